// Files as people save them, through whole conversions and at any chunk size.
import { Readable } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { convert, convertFile, convertStream } from '../../../src/index';
import { folderWith } from '../../node/run/fixtures';
import { atAnyChunkSize, copying } from './converting';

const FIELDS =
  '<field code="Name"/><field code="Amount" type="Numeric"/><field code="Due" type="Date" format="MM/DD/YYYY"/>';
const HEADED = copying('format="csv" headings="true"', FIELDS);
const CSV = 'Name,Amount,Due\nZoë,1234.50,03/07/2026\nBo,-5,12/31/2025\n';
const SIZED = '<field code="Id" size="3" type="Numeric"/><field code="Name" size="5"/>';
const FIXED = copying('format="fixed"', SIZED, undefined, 'size="8"');
const RECORDS = '001Zoë  \n002Bo   \n';
const JSON_FIELDS = copying('format="json"', FIELDS);

const latin1 = (text) => Buffer.from(text, 'latin1');
const utf16 = (text) => Buffer.from(text, 'utf16le');
const codesOf = (diagnostics) => diagnostics?.map(({ code }) => code);

const ENCODINGS = [
  ['with a byte-order mark', (text) => `\ufeff${text}`, []],
  ['as UTF-16', (text) => utf16(`\ufeff${text}`), []],
  ['as UTF-16 with no mark', utf16, []],
  ['as big-endian UTF-16', (text) => utf16(`\ufeff${text}`).swap16(), []],
  ['as windows-1252', latin1, ['encoding-guessed']],
  ['with CRLF', (text) => text.replaceAll('\n', '\r\n'), []],
  ['with CR', (text) => text.replaceAll('\n', '\r'), []],
  ['with mixed line ends', (text) => text.replace('\n', '\r\n'), []],
  ['with blank lines', (text) => text.replaceAll('\n', '\n\n'), []],
  ['with no last line end', (text) => text.slice(0, -1), []],
] as const;

describe.each(ENCODINGS)('saved %s', (_name, save, warnings) => {
  test.each([
    ['a delimited file', HEADED, CSV, 'Zoë|1234.50|2026-03-07\nBo|-5|2025-12-31\n'],
    ['a fixed file', FIXED, RECORDS, '1|Zoë\n2|Bo\n'],
    ['JSON', JSON_FIELDS, '[\n{"Name":"Zoë",\n"Amount":1.10}]\n', 'Zoë|1.10|\n'],
    ['JSON Lines', copying('format="jsonl"', FIELDS), '{"Name":"Zoë"}\n{"Amount":1e2}\n', 'Zoë||\n|100|\n'],
  ])('%s reads as a clean one', async (_kind, template, text, expected) => {
    const result = await atAnyChunkSize(template, save(text));
    expect([result.text, codesOf(result.warnings)]).toEqual([expected, warnings]);
  });

  test('a template and its lookup file read as clean ones', async () => {
    const template = copying('format="csv"', '<field code="A"/>')
      .replace('<input', '<lookup code="t" file="t.csv" key="Code" value="Name"/><input')
      .replace(/(<output.*)<field code="A"\/>/, `$1<field code="A" formula="LOOKUP(t, A) &amp; 'é'"/>`);
    const { path, read } = folderWith({
      't.xml': save(`${template}\n`),
      't.csv': save('Code;Name\nQ;Québec\n'),
      in: 'Q',
    });
    const report = await convertFile(path('t.xml'), path('in'), path('out'));
    expect([read('out'), report.warnings.length]).toEqual(['Québecé\n', 2 * warnings.length]);
  });
});

test.each([
  ['rows of delimiters and a Ctrl-Z', `${CSV.replace('Bo', ',,\nBo')}\x1a`, []],
  ['a title', `Payroll, March\n\n${CSV}`, ['title-skipped']],
  ['a sep= line', `sep=;\n${CSV.replaceAll(',', ';')}`, []],
  ['tabs', CSV.replaceAll(',', '\t'), []],
  ['NUL bytes that fill a block', CSV + '\0'.repeat(30), ['ends-in-nuls']],
  ['ISO and short dates', CSV.replace('03/07', '3/7').replace('12/31/2025', '2025-12-31'), []],
  ['a grouped amount', CSV.replace('1234.50', '" $1,234.50"'), []],
  ...['5-', '(5)', '−5', ' -5 '].map((number) => [`the number ${number}`, CSV.replace('-5', number), []]),
])('a delimited file with %s', async (_name, input, warnings) => {
  const result = await atAnyChunkSize(HEADED, input);
  expect([result.text, codesOf(result.warnings)]).toEqual([(await convert(HEADED, CSV)).text, warnings]);
});

test.each([
  ['stripped spaces', '001Zoë\n002Bo\n', []],
  ['spare spaces', '001Zoë      \n002Bo    \n', []],
  ['no line ends', RECORDS.replaceAll('\n', ''), ['no-line-ends']],
  ['widths in bytes', '001Zoë \n002Bo   \n', ['widths-in-bytes']],
  ['NUL bytes that fill a block', RECORDS + '\0'.repeat(30), ['ends-in-nuls']],
])('a fixed file with %s', async (_name, input, warnings) => {
  const result = await atAnyChunkSize(FIXED, input);
  expect([result.text, codesOf(result.warnings)]).toEqual(['1|Zoë\n2|Bo\n', warnings]);
});

const TEXTS = '<field code="A"/><field code="B"/>';
test.each([
  ['files-joined', copying('format="csv" headings="true"', TEXTS), 'A,B\r\n1,2\r\nA,B\r\n3,4\r\n'],
  ['files-joined', copying('format="csv"', TEXTS), '\ufeff1,2\n\ufeff3,4\n'],
  ['encoding-doubted', copying('format="csv" encoding="windows-1252"', TEXTS), 'Zoë,1\n'],
  ['totals-read', HEADED, `${CSV}Total,1229.50,\n,,\n`],
  ['maybe-cut-off', FIXED, `${RECORDS}003Gr`],
  ['key-unmatched', JSON_FIELDS, '[{"Name":"a","Amout":1}]'],
  [undefined, FIXED, '001Zoë\n002Bo   \n003Gr'],
  [undefined, HEADED, `${CSV}Total Oil,1,\n`],
  [undefined, copying('format="csv" headings="true"', TEXTS), 'A,B\nA,Bo\n'],
  [undefined, JSON_FIELDS, '[{"Name":"a","Other":1}]'],
])('what passes but is seldom meant gets the warning %s', async (code, template, input) => {
  expect(codesOf((await atAnyChunkSize(template, input)).warnings)).toEqual(code ? [code] : []);
});

const LONG = 'a,1\n'.repeat(40_000);
test.each([
  ['headings', 'headings="true"', `A,B\n${LONG}A,B\nb,2\n`, 'after 160000 bytes'],
  ['a byte-order mark', '', `\ufeff${LONG}\ufeffb,2\n`, 'after 160000 bytes'],
  ['nothing', 'headings="true"', `A,B\n${LONG}A,Bo\nxA,B\n`, undefined],
])('far into a file, %s shows a join', async (_, properties, text, place) => {
  const bytes = Buffer.from(text);
  for (const cut of [bytes.length, ...[9, 8, 7, 6, 5, 4].map((back) => bytes.length - back)]) {
    const stream = convertStream(copying(`format="csv" ${properties}`, TEXTS));
    Readable.from([bytes.subarray(0, cut), bytes.subarray(cut)])
      .pipe(stream)
      .resume();
    const { warnings } = await stream.report;
    expect(warnings.map(({ message }) => message)).toEqual(place ? [expect.stringContaining(place)] : []);
  }
});

test.each([
  ['K,V\r\na,"x\r\ny"\r\n', []],
  ['K,V\ra,"x\r\ny"\r', []],
  ['K,V\na,"x\r\ny"\n\ufeffb,2\n', ['files-joined']],
  ['K,V\na,"x\r\ny"\nK,V\n', ['files-joined']],
])('the lookup file %j is read as an input is', async (table, codes) => {
  const { path, read } = folderWith({
    'table.csv': table,
    'in.csv': 'a\n',
    't.xml': `<setting><lookup code="l" file="table.csv" key="K" value="V"/>
      <input format="csv"><section code="r" isdetail="true"><field code="A"/></section></input>
      <output format="csv"><section each="r"><field formula="LOOKUP('l', A)"/></section></output></setting>`,
  });
  const { warnings } = await convertFile(path('t.xml'), path('in.csv'), path('out.csv'));
  expect([read('out.csv'), codesOf(warnings)]).toEqual(['"x\r\ny"\n', codes]);
});

test.each([
  ['empty-file', HEADED, ''],
  ['not-text', HEADED, 'PK\x03\x04abc'],
  ['wrong-encoding', FIXED, Buffer.from('f0f0f1c184814040', 'hex')],
  ['wrong-delimiter', copying('format="csv" delimiter=","', FIELDS), 'a;1;\n'],
  ['duplicate-column', HEADED, 'Name,Amount,Due,amount\n'],
  ['unclosed-qualifier', HEADED, `${CSV}"Cy,1,\nDi,2,\n`],
  ['value-cut-short', FIXED, '00\n'],
  ['text-past-end', FIXED, '001Ada  x\n'],
  ['invalid-number', HEADED, 'Name\tAmount\tDue\na\t1.234,5\t\n'],
  ['ambiguous-number', HEADED, 'Name;Amount;Due\na;1,234;\n'],
  ['invalid-date', HEADED, CSV.replace('12/31', '31/12')],
  ['missing-column', JSON_FIELDS, '{"rows":[{"Name":"a"}]}'],
  ['invalid-json', JSON_FIELDS, '[{"Name":"a"}'],
])('%s is refused', async (code, template, input) => {
  expect(codesOf((await atAnyChunkSize(template, input)).faults)).toEqual([code]);
});

test.each([0, 9000])('a guessed encoding holds for the whole file, after %d plain records', async (count) => {
  const plain = Buffer.from('001Ada  \n'.repeat(count));
  const outcome = (...parts) => atAnyChunkSize(FIXED, Buffer.concat([plain, ...parts]), [4099]);
  const [western, unicode] = [latin1('002Ãâë  \n'), Buffer.from('003Zoë  \n')];
  const guessed = await outcome(western, western);
  expect([guessed.text.endsWith('2|Ãâë\n'), guessed.warnings[0].place.line]).toEqual([true, count + 1]);
  expect((await outcome(western, unicode)).faults).toMatchObject([
    { code: 'mixed-encodings', place: { line: count + 2 } },
  ]);
  expect((await outcome(unicode, western)).faults).toMatchObject([
    { code: 'invalid-encoding', place: { line: count + 2 } },
  ]);
});
