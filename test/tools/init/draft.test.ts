import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { draftTemplate } from '../../../src/tools/init/draft';
import { START_LENGTH } from '../../../src/tools/init/sample';
import { convert, DataError } from '../../../src/index';
import { writingModel } from '../../../src/engine/mirror';
import { resolveTemplate } from '../../../src/node/load/open-template';
import { findEncoding } from '../../../src/base/values/encoding';
import { layoutWithRecords } from '../../formats/properties/layouts';
import { runs } from '../../support/property';
import { csvOrders, drafted, fixedOrders, LAYOUTS, lines, orders, shipped, zeros } from './drafting';

const controlsOf = ({ sections }) => sections.flatMap(({ members }) => members.flatMap(({ control }) => control ?? []));

test('a CSV file: headings, types, and identifiers that keep their zeros', async () => {
  const { input, sections, text, notes } = await drafted(csvOrders(10));
  expect(input).toMatchObject({ format: 'delimited', delimiter: ',', headings: true });
  expect(sections[0].members.map(({ code, type, format }) => [code, type, format])).toEqual([
    ['Id', undefined, undefined],
    ['CustomerName', undefined, undefined],
    ['Placed', 'Date', 'DD/MM/YYYY'],
    ['Amount', 'Numeric', undefined],
  ]);
  expect([text.split('\n')[1], notes]).toEqual(['0001,Ada Okafor,2026-01-01,43.43', []]);
});

test('day or month first is marked where the sample does not tell', async () => {
  const { xml } = await drafted('Name,Due\nAda,03/07/2026\nBo,01/02/2026\n');
  expect(xml).toMatch(
    /<!-- the order of day and month is a guess: DD\/MM\/YYYY would fit as well -->\s*<field code="Due"/,
  );
});

test.each([
  ['semicolons and decimal commas', 'Name;Sum\nZoë;1.234,50\nBo;2,25\n', { delimiter: ';' }, 'Zoë,1234.50'],
  ['UTF-16 with tabs', Buffer.from('\ufeffName\tSum\r\nZoë\t1.5\r\n', 'utf16le'), { encoding: 'utf-16le' }, 'Zoë,1.5'],
  ['windows-1252', Buffer.from('Name|Sum\nZoë|1.5\n', 'latin1'), { encoding: 'windows-1252' }, 'Zoë,1.5'],
  ['single quotes', "'Ng, C',1\n'Li, B',2\n", { qualifier: "'" }, '"Ng, C",1'],
  ['a title', 'Sales\n\nName,Sum\nAda,1\nBo,2\n', { skip: 2, headings: true }, 'Ada,1'],
  ['JSON', '[{"name":"Ada","sum":12345678901234567890.10}]', { format: 'json' }, 'Ada,12345678901234567890.10'],
  ['JSON Lines', '{"name":"Ada","sum":1.5}\n{"name":"Bo"}\n', { format: 'jsonl' }, 'Ada,1.5'],
])('%s', async (_name, sample, properties, row) => {
  const { input, text } = await drafted(sample);
  expect([input, text.split('\n')[1]]).toMatchObject([properties, row]);
});

test('a fixed file: kinds, boundaries, and a trailer that counts and sums', async () => {
  const draft = await drafted(fixedOrders(20));
  expect(draft.sections.map(({ code, members }) => code + members[0].identifier)).toEqual([
    'headerH',
    'detailD',
    'trailerT',
  ]);
  expect(draft.sections[1].members.map(({ start }) => start)).toEqual([1, 2, 8, 28, 36]);
  expect(controlsOf(draft)).toEqual(['COUNT(detail)', 'SUM(detail|Number)']);
  await expect(convert(draft.xml, fixedOrders(20).replace('4343', '4344'))).rejects.toThrow(/difference/);
});

test('the controls of a large file are found from all of it', async () => {
  const file = fixedOrders(26_000);
  expect(file.length).toBeGreaterThan(1.1 * START_LENGTH);
  expect(controlsOf(await drafted(file))).toEqual(['COUNT(detail)', 'SUM(detail|Number)']);
});

test('a value late in a large file keeps its column text, and the draft says why', async () => {
  const rows = lines(Array.from({ length: 14_000 }, (_, index) => `${'x'.repeat(80)},${index}.5`));
  const { xml } = await drafted(`Name,Sum\n${rows}y,none given\n${rows.slice(0, rows.indexOf('\n', 80_000) + 1)}`);
  expect(xml).toMatch(/<!-- kept as text because of line 14002: .* -->\s*<field code="Sum"\/>/);
});

test('EBCDIC records with no line ends, and a packed number', async () => {
  const records = orders(30).map((o) => [
    findEncoding('cp037').encode(o.name.padEnd(20)),
    Buffer.from(`${zeros(o.cents, 7)}c`, 'hex'),
  ]);
  const { input, sections, text } = await drafted(Buffer.concat(records.flat()));
  expect([input, sections[0].size]).toMatchObject([{ encoding: 'cp037', newline: 'none' }, 24]);
  expect(text.split('\n')[1]).toBe('Ada Okafor,4343');
});

test.each([
  ['nacha', 'payroll.ach'],
  ['bai2', 'statement.bai'],
  ['aba', 'payments.aba'],
  ['cnab240', 'retorno-240.ret'],
  ['cnab400', 'retorno-400.ret'],
  ['ghcn-daily', 'station.dly'],
])('the layout %s is recognised', async (name, file) => {
  const { xml, notes } = await drafted(shipped(file), { layouts: LAYOUTS });
  expect([xml, notes]).toEqual([expect.stringContaining(`layout="${name}"`), [`in is in the layout ${name}`]]);
});

test('a file that breaks a shipped layout is drafted anew, with a note; others get no such note', async () => {
  const broken = shipped('payroll.ach').toString().replace('0000184250', '0000184251');
  const near = async (sample) =>
    (await drafted(sample, { layouts: LAYOUTS })).notes.filter((note) => /the layout/.test(note));
  expect(await near(broken)).toEqual([expect.stringMatching(/starts like the layout nacha, but breaks it at line/)]);
  expect(await near('STATION0001202601 a name of some length\nSTATION0002202602 another name, as long\n')).toEqual([]);
});

test.each([
  ['', 'empty-file'],
  ['%PDF-1.7', 'not-text'],
])('%j is refused', async (sample, code) => {
  await expect(drafted(sample)).rejects.toMatchObject({ diagnostics: [{ code }] });
});

test('a long run of bytes with no records in it is refused', async () => {
  const noise = createHash('shake256', { outputLength: 40_009 }).update('noise').digest();
  await expect(drafted(noise)).rejects.toMatchObject({ diagnostics: [{ code: 'no-records' }] });
});

test('whatever the sample, the draft converts it, or it is refused as no text', async () => {
  const written = layoutWithRecords.map(async ({ xml, records }) => {
    return (await convert(resolveTemplate(xml, { transform: writingModel }), records)).bytes;
  });
  const pieces = fc.constantFrom(...'\n\n\n,,;"\' \t\0\r#0019-./aZé{', '  ', '2026-01-31', 'Total', '\ufeff', '-->');
  const samples = fc.oneof(
    written,
    fc.array(pieces, { maxLength: 60, size: 'max' }).map((parts) => parts.join('')),
    fc.uint8Array({ maxLength: 200, size: 'max' }),
  );
  const property = fc.asyncProperty(samples, async (pending) => {
    const bytes = Buffer.from(await pending);
    const draft = await draftTemplate({ name: 'in', bytes, complete: true }, { workbooks: true }).catch((error) => {
      if (!(error instanceof DataError) || !['empty-file', 'not-text'].includes(error.diagnostics[0].code))
        throw new Error(JSON.stringify(bytes.toString('latin1')), { cause: error });
    });
    if (draft) await convert(draft.xml, bytes);
  });
  await fc.assert(property, runs(60));
}, 0);
