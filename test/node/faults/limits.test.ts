import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { DEFAULT_LIMITS } from '../../../src/base/diagnostics/limits';
import { convert, convertFile } from '../../../src/index';
import { copying, refused, streamed } from '../../formats/read/converting';
import { folderWith } from '../run/fixtures';

const ONE = '<field code="A"/>';
const PLAIN = copying('format="csv"', ONE);
const computing = (formula) => PLAIN.replace(/(<output.*)<field code="A"/, `$1<field code="B" formula="${formula}"`);
const nested = (depth) =>
  PLAIN.replace(/<section code="row".*?<\/section>/, (section) =>
    Array.from({ length: depth }).reduce((inner, _, index) => `<group code="g${index}">${inner}</group>`, section),
  );
const chain = Object.fromEntries(
  Array.from({ length: 13 }, (_, index) => [
    `l${index}.xml`,
    index < 12
      ? `<layout layout="l${index + 1}.xml"/>`
      : `<layout format="csv"><section code="row" isdetail="true">${ONE}</section></layout>`,
  ]),
);
const fromLayout = PLAIN.replace(/<input.*<\/input>/, '<input layout="l0.xml"/>');
const counted = '<field code="N" type="Numeric"/><field code="A" repeat="N"/>';

/** Each is refused with the limit at 10, and converts with it at 1000. */
const CASES = [
  ['recordLength', 'a line', copying('format="fixed"', '<field code="A" size="5"/>'), `a${' '.repeat(50)}\n`],
  ['recordLength', 'a row', PLAIN, `${'a'.repeat(50)}\n`],
  ['recordLength', 'an object', copying('format="json"', ONE), `[{"A":"${'a'.repeat(50)}"}]`],
  ['recordLength', 'a computed text', computing('PADLEFT(A, 50)'), 'a\n'],
  ['fieldsPerRecord', 'a row', copying('format="csv"', ONE, undefined, 'rest="ignore"'), `${'a,'.repeat(50)}\n`],
  ['fieldsPerRecord', 'an object', copying('format="jsonl"', ONE), `{"A":1,"B":[${'1,'.repeat(50)}1]}\n`],
  ['templateSize', 'a template', PLAIN, 'a\n'],
  ['lookupSize', 'a lookup', PLAIN.replace('<input', '<lookup code="t" file="t.csv" key="K" value="V"/><input'), 'a\n'],
  ['nesting', 'groups', nested(12), 'a\n'],
  ['nesting', 'layout files', fromLayout, 'a\n'],
  ['nesting', 'a formula', computing(`${'TRIM('.repeat(12)}A${')'.repeat(12)}`), 'a\n'],
  ['nesting', 'JSON', copying('format="jsonl"', ONE), `{"A":1,"B":${'['.repeat(12)}${']'.repeat(12)}}\n`],
  [
    'repeatCount',
    'a count',
    copying('format="csv"', counted).replace('"A"/>', '"B" formula="N"/>'),
    `12${',a'.repeat(12)}\n`,
  ],
  ['digits', 'a value', copying('format="csv"', '<field code="A" type="Numeric"/>'), '123456789012\n'],
  ['digits', 'a product', computing('NUMBER(A) * NUMBER(A)'), '123456789\n'],
  ['decompressedSize', 'gzip', PLAIN, 'a\n'.repeat(50)],
  ['validatedSize', 'XML', copying('format="xml" path="r" schema="r.xsd"', ONE), '<r><row><A>a</A></row></r>'],
];

test.each(CASES)('%s bounds %s, and can be raised', async (limit, _what, template, input) => {
  const { path } = folderWith({
    ...chain,
    't.xml': template,
    'r.xsd': '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="r"/></schema>',
    't.csv': 'K,V\na,b\nc,d\n',
    'in.gz': gzipSync(input),
  });
  const run = (value) => convertFile(path('t.xml'), path('in.gz'), path('out'), { limits: { [limit]: value } });
  await expect(run(10)).rejects.toMatchObject({
    diagnostics: expect.arrayContaining([
      expect.objectContaining({ code: 'limit-exceeded', hint: expect.stringContaining(`--limit ${limit}=N`) }),
    ]),
  });
  expect((await run(1000)).records.written).toBeGreaterThan(0);
});

test('every limit is tested here, and documented with its default', () => {
  expect([...new Set(CASES.map(([limit]) => limit))].sort()).toEqual(Object.keys(DEFAULT_LIMITS).sort());
  const rows = readFileSync(`${__dirname}/../../../docs/guarantees.md`, 'utf8').matchAll(/^\| `(\w+)` +\| ([\d,]+)/gm);
  expect(Object.fromEntries([...rows].map(([, name, value]) => [name, Number(value.replaceAll(',', ''))]))).toEqual(
    DEFAULT_LIMITS,
  );
});

test.each([
  ['a fixed line', copying('format="fixed"', '<field code="A" size="5"/>'), '', 'a'],
  ['a row', PLAIN, 'a\n', 'a'],
  ['a row of delimiters', PLAIN, 'a\n', ','],
  ['headings', copying('format="csv" headings="true"', ONE), '', 'a'],
  ['a quoted value', PLAIN, 'a\n"', 'a\n'],
  ['a JSON string', copying('format="json"', ONE), '[{"A":"', 'a'],
  ['JSON brackets', copying('format="jsonl"', ONE), '{"A":', '['],
  ['a continued record', copying('format="csv" continuation="88"', ONE), 'a\n', '88,a\n'],
])('%s that never ends is refused after a bounded read', async (_what, template, start, rest) => {
  const recordLength = 100_000;
  const chunk = Buffer.alloc(10_000, rest);
  let given = 0;
  function* endless() {
    yield Buffer.from(start);
    for (; given < 100 * recordLength; given += chunk.length) yield chunk;
  }
  const { faults } = await streamed(template, endless(), { limits: { recordLength } });
  expect([faults[0].code, given < 10 * recordLength]).toEqual(['limit-exceeded', true]);
});

test('a layout file or a block that includes itself is refused', async () => {
  const { path } = folderWith({ 't.xml': fromLayout, 'l0.xml': '<layout layout="l0.xml"/>' });
  expect((await refused(path('t.xml'), '')).message).toMatch(/itself/);
  const block = PLAIN.replace(ONE, '<fields use="b"/>').replace(
    '<input',
    '<fields code="b"><fields use="b"/></fields><input',
  );
  expect((await refused(block, '')).message).toMatch(/itself/);
});

// A backtracking engine would need longer than the universe has had.
test.each(['(a+)+b', '(a|aa)*b', 'a*a*a*a*a*a*a*a*a*a*a*a*b', '(.*a){20}b'])(
  'the pattern %s cannot run away',
  async (pattern) => {
    const text = 'a'.repeat(5000);
    const checked = copying('format="csv"', `<field code="A" pattern="${pattern}"/>`);
    expect((await refused(checked, text)).code).toBe('pattern-mismatch');
    const formula = `MATCHES(A, '${pattern}') &amp; EXTRACT(A, '${pattern}')`;
    expect((await convert(computing(formula), text)).text).toBe('false\n');
  },
);

test.each(['__proto__', 'constructor', 'toString', 'hasOwnProperty'])('%s is an ordinary code', async (code) => {
  const template = (input, output) => `<setting>
    <param code="${code}"/>
    <lookup code="${code}"><entry key="${code}" value="found"/></lookup>
    <fields code="${code}"><field code="${code}"/></fields>
    <input format="${input}" headings="true"><section code="${code}" isdetail="true"><fields use="${code}"/></section></input>
    <output code="${code}" format="${output}"><section code="${code}" isdetail="true">
      <field code="${code}" formula="LOOKUP(${code}, ${code}|${code}, 'none') &amp; param|${code}"/>
    </section></output></setting>`;
  const options = { params: { [code]: '!' }, receipt: true };
  const json = await convert(template('csv', 'jsonl'), `${code}\n${code}\nvalueOf\n`, options);
  expect(json.text).toBe(`{"${code}":"found!"}\n{"${code}":"none!"}\n`);
  expect((await convert(template('jsonl', 'csv'), `{"${code}":"${code}"}\n{}`, options)).text).toBe('found!\nnone!\n');
  expect((await refused(template('csv', 'csv'), code)).code).toBe('missing-parameter');
});
