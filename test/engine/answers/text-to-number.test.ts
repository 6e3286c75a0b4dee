// Text that a formula turns into a number. The first field of each record is `Raw`.
import { expect, test } from 'vitest';
import { convert } from '../../../src/index';
import { input, output, row, section, setting } from '../mapping/build';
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
