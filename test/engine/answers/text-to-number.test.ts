// Text that a formula turns into a number. The first field of each record is `Raw`.
import { expect, test } from 'vitest';
import { convert } from '../../../src/index';
import { input, lines, output, row, section, setting } from '../mapping/build';
import { answers } from './cases';

const from = (notation, fields, to, written = '') =>
  setting(input(section('r*', 'Raw', ...fields), `format="delimited" delimiter=";" ${notation}`), output(to, written));
const COMMA = 'decimal=","';
const computed = (formula) => from(COMMA, [], row('o*', formula));
const derived = (field, notation = '') => from(notation, [field], section('o*', 'N'));

answers([
  ['NUMBER follows the decimal of the input', computed('NUMBER(Raw)'), '1.250 1,250 1.234,5', '1250 1.250 1234.5'],
  ['so does a part of the text', computed("NUMBER(EXTRACT(Raw, '[0-9.,]+'))"), 'EUR1.250', '1250'],
  ['and a part of the line', computed('NUMBER(MID(LINE(), 2))'), 'C1.250', '1250'],
  ['and text that a total takes in', from(COMMA, [], row('t', 'SUM(NUMBER(Raw))')), '1.250 0,5', '1250.5'],
  ['and text beside a constant', computed("NUMBER(COALESCE(MID(Raw, 2), '0.00'))"), 'C1.250 C', '1250 0.00'],
  ['and a condition', from(COMMA, [], row('o* when="NUMBER(Raw) > 2"', 'Raw')), '1.250 1,250', '1.250'],
  [
    'and the text of a derived field',
    from(COMMA, ['T formula="MID(Raw, 2)"'], row('o*', 'NUMBER(T)')),
    'C1.250',
    '1250',
  ],
  ['and text that fills a Numeric field', from(COMMA, [], section('o*', '#N source="Raw"')), '1.250', '1250'],
  ['a point that the formula puts in is a point', computed("NUMBER(REPLACE(Raw, ',', '.'))"), '1,250', '1.250'],
  ['so is one that it joins on', computed("NUMBER(LEFT(Raw, 1) & '.' & MID(Raw, 2))"), '1250', '1.250'],
  ['and that of a number made text', computed('NUMBER(TEXT(NUMBER(Raw)))'), '1,250', '1.250'],
  ['and that of a constant', computed("NUMBER('1.250')"), 'x', '1.250'],
  ['and one that can be nothing else', computed('NUMBER(Raw)'), '1.5', '1.5'],
  [
    'the properties of an output field say only how it is written',
    from(
      '',
      [],
      section('o*', '#A source="Raw" scale="3"', '#B source="Raw" decimal=","'),
      'format="delimited" delimiter=";"',
    ),
    '1.250 7',
    '1250;1,250 7000;7',
  ],
  [
    'a derived field has its own decimal',
    derived('#N decimal="," formula="MID(Raw, 2)"'),
    'C1,234 C1.234',
    '1.234 1234',
  ],
  ['or that of its layout', derived('#N formula="MID(Raw, 2)"', COMMA), 'C1.250', '1250'],
  ['also for a NUMBER inside it', derived('#N decimal="," formula="2 * NUMBER(Raw)"'), '1.250', '2500'],
  ['a derived field has its own scale', derived('#N scale="2" formula="MID(Raw, 2)"'), 'C1234', '12.34'],
  ['which is not applied twice', derived('#N scale="2" formula="NUMBER(Raw) / 100"'), '1234', '12.34'],
  ['and its own sign', derived('#N scale="1" sign="overpunch" formula="Raw"'), '12L', '-12.3'],
  ['and its own words for yes and no', derived('N type="Boolean" format="J/N" formula="Raw"'), 'J N', 'true false'],
]);

test('text that is no number in either notation is an error', async () => {
  await expect(convert(computed('NUMBER(Raw)'), '1,2,3\n')).rejects.toThrow(/1,2,3/);
});

const EXTRAS = '<param code="P" default="1.500"/><lookup code="l"><entry key="x" value="2.500"/></lookup>';
const withExtras = (template, extras = EXTRAS) => template.replace('<input', `${extras}$&`);
const rates = (...values) =>
  `<lookup code="l">${values.map((value, key) => `<entry key="${key}" value="${value}"/>`).join('')}</lookup>`;
const json = (to, written) =>
  setting(input(section('r*', 'A', 'B'), 'format="jsonl" decimal=","'), output(to, written));
const headed = setting(input(section('r*', 'K', 'A'), 'format="csv" headings="true"'), output(row('o*', 'NUMBER(A)')));

/** The template, its input, its output, and whether a number was guessed. */
const SOURCES = {
  ...Object.fromEntries(
    [
      "COALESCE(Raw, '0.000')",
      "COALESCE(Raw, '1.000')",
      'COALESCE(Raw, param|P)',
      'TRIM(COALESCE(Raw, param|P))',
      'TEXT(Raw)',
      "LOOKUP('l', Raw, Raw)",
      "IF(Raw = '', 'n.a.', Raw)",
      "SWITCH(Raw, 'x', '1.000', Raw)",
      'TRY(Raw, param|P)',
    ].map((text) => [
      `a branch that is not taken: ${text}`,
      [withExtras(computed(`NUMBER(${text})`)), '1.250 1,250', '1250 1.250'],
    ]),
  ),
  'a parameter that is taken': [
    withExtras(computed('NUMBER(COALESCE(MID(Raw, 2), param|P))')),
    'C C1.500',
    '1.500 1500',
  ],
  'a lookup that has the key': [withExtras(computed("NUMBER(LOOKUP('l', Raw, Raw))")), 'x 2.500', '2.500 2500'],
  'a point put in by one branch': [
    computed("NUMBER(IF(LEFT(Raw, 1) = 'a', REPLACE(MID(Raw, 2), ',', '.'), MID(Raw, 2)))"),
    'a1,250 b1,250 b1.250',
    '1.250 1.250 1250',
  ],
  'fields with different separators': [
    from(COMMA, ['Other decimal="."'], row('o*', 'NUMBER(COALESCE(Raw, Other))')),
    '1.250; ;1.250',
    '1250 1.250',
  ],
  'a derived number with branches': [
    withExtras(derived('#N formula="COALESCE(MID(Raw, 2), param|P)"', COMMA)),
    'C1.250 C',
    '1250 1.500',
  ],
  'derived text with branches': [
    withExtras(from(COMMA, ['T formula="COALESCE(Raw, param|P)"'], row('o*', 'NUMBER(T)'))),
    '1,250 1.250',
    '1.250 1.250',
    true,
  ],
  'JSON numbers and strings': [
    json(section('o*', '#A')),
    '{"A":1.250} {"A":1.25} {"A":"1.250"} {"A":"1,250"}',
    '1.250 1.25 1250 1.250',
  ],
  'JSON numbers in a total': [json(row('t', 'SUM(NUMBER(COALESCE(A, B)))')), '{"A":1.250} {"B":"1.250"}', '1251.250'],
  'JSON text that outlives its record': [json(row('t', 'NUMBER(LAST(A))')), '{"A":"1.250"}', '1250', true],
  'a comma in a file with semicolons': [from('', [], section('o*', '#N source="Raw"')), '1,234', '1234', true],
  'a point there': [from('', [], section('o*', '#N source="Raw"')), '1.250', '1.250', true],
  'also where the semicolons are detected': [headed, 'K;A a;1,234', '1234', true],
  'and in a total': [from('', [], row('t', 'SUM(NUMBER(Raw))')), '1,234', '1234', true],
  'and in one that is needed ahead': [
    from('', [], [row('t', 'SUM(NUMBER(Raw))'), row('o*', '1')]),
    '1,234',
    '1234 1',
    true,
  ],
  'but not in other files': [headed, 'K,A a,"1,234"', '1234'],
  'nor with a stated point': [from('decimal="."', [], row('o*', 'NUMBER(Raw)')), '1,234', '1234'],
  'nor where it has one meaning': [from('', [], row('o*', 'NUMBER(Raw)')), '1,234.5', '1234.5'],
  'a comma in a lookup': [withExtras(computed("NUMBER(LOOKUP('l', Raw))"), rates('1,085')), '0', '1085', true],
  'its hint': [withExtras(computed("NUMBER(REPLACE(LOOKUP('l', Raw), ',', '.'))"), rates('1,085')), '0', '1.085'],
  'a lookup that shows what its commas mean': [
    withExtras(computed("NUMBER(LOOKUP('l', Raw))"), rates('1,085', '2,000.50')),
    '0',
    '1085',
  ],
};

test.each(Object.entries(SOURCES))('%s', async (_, [template, records, expected, isGuessed]) => {
  const { outputs, report } = await convert(template, lines(records));
  expect(Buffer.from(outputs[0].bytes).toString()).toBe(lines(expected));
  expect(report.warnings.map(({ code }) => code)).toEqual(isGuessed ? ['number-guessed'] : []);
});
