// Whatever is done to a template or its data, a conversion ends with a result or a diagnostic, the same by every path.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { renderDiagnostic } from '../../../src/base/diagnostics/render';
import { convert, DataError, TemplateError } from '../../../src/index';
import { readingModel, writingModel } from '../../../src/engine/mirror';
import { resolveTemplate } from '../../../src/node/load/open-template';
import { chunksOf, streamed } from '../read/converting';
import { runs } from '../../support/property';
import { layoutWithRecords } from './layouts';
import { CONVERSIONS } from './templates';

const now = '2026-01-31T08:00:00';

/** Any error but the user's own is a crash. */
async function outcome(work) {
  try {
    const { text, report, rejects } = await work();
    return { text, warnings: report.warnings, records: report.records, ...(rejects && { rejects }) };
  } catch (error) {
    if (!(error instanceof DataError || error instanceof TemplateError)) throw error;
    expect(error.diagnostics.some(({ severity }) => severity === 'error')).toBe(true);
    for (const each of error.diagnostics) expect(renderDiagnostic(each)).not.toMatch(/undefined|\[object |NaN/);
    return { faults: error.diagnostics };
  }
}

async function byEveryPath(template, bytes: Uint8Array, size: number) {
  const run = (options) => outcome(() => convert(template, bytes, { now, ...options }));
  const plain = await run({});
  expect(await run({ fastPath: false })).toEqual(plain);
  expect(await streamed(template, chunksOf(bytes, size), { now })).toEqual(plain);
  const rejecting = await run({ rejects: true });
  if (!plain.faults) expect(rejecting.text).toBe(plain.text);
  expect((await run({ maxFaults: 100 })).faults === undefined).toBe(plain.faults === undefined);
}

const BYTES = [
  ...'\n\r\0\x1a\t ",;|/\\-+.09e{}[]:',
  '',
  '\r\n',
  '\xc3\xa9',
  '\xe9',
  '\xff',
  '\xef\xbb\xbf',
  '9'.repeat(25),
];
const edits = (pieces) =>
  fc.array(fc.record({ at: fc.nat(), remove: fc.constantFrom(0, 1, 1, 2, 40), insert: pieces }), {
    minLength: 1,
    maxLength: 3,
  });
const byteEdits = edits(fc.constantFrom(...BYTES));
const sizes = fc.integer({ min: 3, max: 300 });

function damaged(bytes: Uint8Array, changes) {
  let text = Buffer.from(bytes).toString('latin1');
  for (const { at, remove, insert } of changes) {
    const start = at % (text.length + 1);
    text = text.slice(0, start) + insert + text.slice(start + remove);
  }
  return Buffer.from(text, 'latin1');
}

const SHIPPED = [
  ['nacha', 'mixed.ach'],
  ['bai2', 'statement.bai'],
  ['aba', 'payments.aba'],
  ['cnab240', 'retorno-240.ret'],
  ['ghcn-daily', 'station.dly'],
  ['x12-835', 'remittance.x12'],
  ['edifact-invoic', 'invoices.edi'],
  ['mt940', 'statement.sta'],
].map(([name, sample]) => [`${name}-to-csv`, readFileSync(`${__dirname}/../../../templates/samples/${sample}`)]);

test('damaged data, for shipped and elaborate templates', async () => {
  const loaded = [...SHIPPED, ...CONVERSIONS].map(([source, input]) => [
    resolveTemplate(source, {}),
    Buffer.from(input),
  ]);
  for (const [template, bytes] of loaded) expect((await convert(template, bytes)).text).not.toBe('');
  const property = fc.asyncProperty(fc.nat(loaded.length - 1), byteEdits, sizes, (index, changes, size) =>
    byEveryPath(loaded[index][0], damaged(loaded[index][1], changes), size),
  );
  await fc.assert(property, runs(50));
}, 0);

test('damaged data, for random layouts', async () => {
  const property = fc.asyncProperty(layoutWithRecords, byteEdits, sizes, async ({ xml, records }, changes, size) => {
    const [writing, reading] = [writingModel, readingModel].map((transform) => resolveTemplate(xml, { transform }));
    await byEveryPath(reading, damaged((await convert(writing, records)).bytes, changes), size);
  });
  await fc.assert(property, runs(30));
}, 0);

const ATTRIBUTES =
  `isdetail="true" isdetail="false" min="0" min="2" max="2" choice="true" size="1" size="9" start="2" repeat="2"
  repeat="*" type="Numeric" type="Date" type="Boolean" scale="2" scale="-2" pad="0" sign="overpunch" usage="packed" null="0"
  default="1" invalid="keep" invalid="blank" required="true" overflow="truncate" overflow="extend" trim="true" greedy="true"
  identifier="E" value="1" when="TRUE" when="SEQ()=1" control="RECORDS()" each="entry" by="Name" sort="Amount" split="Name"
  format="xlsx" format="json" format="fixed" format="csv" format="0.0" format="YY" newline="none" newline="rdw" widths="bytes"
  encoding="cp037" encoding="utf-16le" headings="true" skip="1" tagged="true" rest="ignore" missing="blank" reject="whole"
  terminator=";" endmark="/" continuation="8" ignore="0" comment="E" printremarks="true"`.split(/\s+/);
const WORDS =
  `0 1 -1 0.5 99999999999 '' 'x' + - * / = , ( ) AND NOT SUM MIN AVG FIRST COUNT COUNTDISTINCT RUNNINGSUM FILE SEQ
  RECORDNO LINE() INDEX() TODAY() TEXT DATE NUMBER ROUND MID PADLEFT ADDDAYS MOD entry batch Amount Due Name $1`.split(
    /\s+/,
  );

/** Sets or removes an attribute, drops or doubles a field, or changes a word in a formula: the result is still XML. */
function mutated(xml: string, { at, kind, attribute, word }) {
  const replace = (pattern: RegExp, change) => {
    const found = [...xml.matchAll(pattern)];
    const { 0: text, index } = found[at % found.length];
    return xml.slice(0, index) + change(text) + xml.slice(index + text.length);
  };
  if (kind === 'remove') return replace(/ (?!code)\w+="[^"]*"/g, () => '');
  if (kind === 'field')
    return replace(/<field [^<]*\/>/g, (field) => (at % 2 ? '' : field + field.replace('code="', 'code="X')));
  if (kind === 'formula') return replace(/(?<=(?:formula|control|when|by|sort)="[^"]*)(?:[\w|]+|[-+*/,])/g, () => word);
  const same = new RegExp(` ${attribute.split('=')[0]}="[^"]*"`);
  return replace(/<(?:input|output|group|section|fields?) [^<]*>/g, (tag) =>
    tag.replace(same, '').replace(' ', ` ${attribute} `),
  );
}

test('mutated templates and formulas', async () => {
  const change = fc.record({
    at: fc.nat(),
    kind: fc.constantFrom('set', 'set', 'remove', 'field', 'formula', 'formula'),
    attribute: fc.constantFrom(...ATTRIBUTES),
    word: fc.constantFrom(...WORDS),
  });
  let loaded = 0;
  const changes = fc.array(change, { minLength: 1, maxLength: 2 });
  const property = fc.asyncProperty(fc.nat(CONVERSIONS.length - 1), changes, async (index, each) => {
    const [xml, input] = [each.reduce(mutated, CONVERSIONS[index][0]), Buffer.from(CONVERSIONS[index][1])];
    let template;
    const run = (options) =>
      outcome(() => convert((template ??= resolveTemplate(xml, {})), input, { now, ...options }));
    try {
      const plain = await run({});
      if (!template) return;
      loaded++;
      expect(await run({ fastPath: false })).toEqual(plain);
      await run({ rejects: true, receipt: true });
      await run({ maxFaults: 100 });
    } catch (error) {
      throw new Error(xml, { cause: error });
    }
  });
  await fc.assert(property, runs(200));
  // Templates that fail at load would never try the engine.
  expect(loaded).toBeGreaterThan(runs(200).numRuns / 5);
}, 0);
