// The kernel takes elements at paths that have been met. The tokenizer alone, which saxes vouches for, is its oracle.
import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { Fault } from '../../../src/base/diagnostics/fault';
import { DEFAULT_LIMITS } from '../../../src/base/diagnostics/limits';
import { createMemoryStorage } from '../../../src/base/storage/memory-storage';
import { compileTemplate } from '../../../src/engine/compile';
import { formatOf } from '../../../src/formats/format';
import { Collector } from '../../../src/formats/tree/collector';
import { runs } from '../../support/property';
import { chunksOf } from '../read/converting';
import { reading, textOf } from './support';

const NODES = `<section code="head" path="."><field code="X" path="b" repeat="*"/></section>
  <group code="outer" path="a" isdetail="true">
    <section code="own" path=".">
      <field code="A" path="@a"/><field code="Again" path="@a"/><field code="E" path="@é"/><field code="B" path="b"/>
      <field code="Mixed" path="é"/><field code="Below" path="é/b"/><field code="Space" path="ab/@xmlns"/>
    </section>
    <section code="inner" path="a" isdetail="true">
      <fields code="Each" path="b" repeat="*"><field code="Text" path="."/><field code="Unit" path="@ab"/></fields>
    </section>
  </group>`;
const LAYOUT = 'format="xml" path="r"';
const { input } = compileTemplate(
  { file: 'test.xml', content: reading(LAYOUT, NODES, 'outer', 'A') },
  {
    limits: DEFAULT_LIMITS,
  },
).plan;
/** The fast path is off where a record might reach this limit unseen. */
const SLOW = { ...DEFAULT_LIMITS, recordLength: 1e6 };

async function unpacked(document: Buffer, size: number, limits) {
  const [records, faults] = [[], []];
  const note = ({ code, message, details }) => faults.push([code, message, details.line, details.column]);
  const context = { limits, storage: createMemoryStorage(), warn: note, rejects: true };
  try {
    for await (const chunk of formatOf(input).unpacking.unpack(input, chunksOf(document, size), context))
      records.push(Buffer.from(chunk).toString('hex'));
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    note(error);
  }
  return { records: records.join(''), faults };
}

const joined = (piece, maxLength) => fc.array(piece, { minLength: 1, maxLength }).map((pieces) => pieces.join(''));
const PIECES = [...'a \n\r\té€😀]>', '\r\n', '&amp;', '&lt;', '&gt;', '&quot;', '&apos;', '&#9;', 'seventeen letters'];
const text = joined(fc.constantFrom(...PIECES), 3);
const attributes = fc
  .tuple(fc.subarray(['a', 'ab', 'é']), text, fc.constantFrom('"', "'"), fc.constantFrom('', ' '))
  .map(([names, value, quote, gap]) => names.map((name) => ` ${name}=${quote}${value}${quote}`).join('') + gap);
const name = fc.constantFrom('a', 'a', 'b', 'b', 'ab', 'é', 'p:b', 'a-name-of-more-than-sixteen-bytes');
const { children } = fc.letrec((tie) => ({
  element: fc
    .tuple(
      name,
      fc.oneof(fc.constant(''), attributes),
      fc.oneof({ maxDepth: 2 }, text, fc.constant(null), tie('children')),
    )
    .map(([tag, rest, inner]) => `<${tag}${rest}${inner === null ? '/>' : `>${inner}</${tag}>`}`),
  children: joined(fc.oneof(tie('element'), tie('element'), fc.constantFrom('\n  ', '\r\n', 'x')), 4),
}));
const DAMAGE = [...'<>&"\'/= x\0\uffff', ']]>', ' a="1"', '<!--c-->', [0xc3], [0xed, 0xa0, 0x80], ''].map((mark) =>
  Buffer.from(mark),
);

it('gives the records and faults that the tokenizer gives', async () => {
  const replay = vi.spyOn(Collector.prototype, 'replay');
  let [refused, taken] = [0, 0];
  // The first copy makes the paths known, and the second may be damaged.
  const check = async (inner, edits, size) => {
    let copy = Buffer.from(inner);
    for (const [place, count, mark] of edits) {
      const at = place % (copy.length + 1);
      copy = Buffer.concat([copy.subarray(0, at), mark, copy.subarray(at + count)]);
    }
    const document = Buffer.concat([`<r xmlns:p="u">${inner}`, copy, `${inner}</r>`].map((part) => Buffer.from(part)));
    const found = await unpacked(document, size, DEFAULT_LIMITS);
    taken += replay.mock.calls.filter(([, start, end]) => end > start).length;
    replay.mockClear();
    refused += Number(found.faults.length > 0);
    expect(found).toEqual(await unpacked(document, size, SLOW));
  };
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom(...DAMAGE)), { maxLength: 1 });
  await fc.assert(fc.asyncProperty(children, edits, fc.constantFrom(29, 1e5, 1e5), check), runs(600));
  expect(refused).toBeGreaterThan(50);
  expect(taken).toBeGreaterThan(150);
});

it('leaves a record with very many values to the slow path', async () => {
  const template = reading(LAYOUT, NODES, 'inner', 'RECORD(COUNT(Text))');
  const counts = [2, 120, 140, 3000, 1];
  const records = counts.map((count) => `<a>${'<b ab="u">1</b>'.repeat(count)}</a>`);
  expect(await textOf(template, `<r><a>${records.join('')}</a></r>`)).toBe(`${counts.join('\n')}\n`);
});
