// A `repeat` that names a derived field.
import { expect, test } from 'vitest';
import { loadTemplate } from '../../../src/index';
import { block, input, mapping, marked, output, row, section, setting } from '../mapping/build';
import { answers } from './cases';

const COUNTED = ['#Length', 'N formula="Length - 1"', 'V repeat="N"', 'Z'];

answers([
  ['delimited', mapping(section('r*', ...COUNTED), row('o*', 'V[2]', 'Z')), '3,a,b,Z 1,Y 4,c,d,e,X', 'b,Z ,Y d,X'],
  [
    'fixed',
    setting(
      input(section('r*', '#Length size="1"', COUNTED[1], 'V size="1" repeat="N"', 'Z size="1"'), 'format="fixed"'),
      output(row('o each="V"', 'V', 'Z')),
    ),
    '3abZ 2cY',
    'a,Z b,Z c,Y',
  ],
  ['after a sort', mapping(section('r*', ...COUNTED), row('o each="V"', 'V'), 'sort="Z"'), '3,a,b,Z 2,c,Y', 'c a b'],
  [
    'inside a repetition',
    mapping(section('r*', block('B repeat="2"', ...COUNTED)), row('o each="V"', 'V', 'Z')),
    '2,a,Z,3,b,c,Y',
    'a,Z b,Y c,Y',
  ],
  [
    'from the header',
    mapping(
      [marked('H', '#Width'), marked('D*', 'N formula="Width"', 'V repeat="N"', 'Z')],
      row('o each="D"', 'V[2]', 'Z'),
    ),
    'H,2 D,a,b,Z D,c,d,Y',
    'b,Z d,Y',
  ],
  ['a count below zero is a bad record', mapping(section('r*', ...COUNTED), row('o*', 'Z')), '0,Z 1,Y', 'Y', '0,Z'],
]);

test('a count cannot depend on what comes after the repetitions', async () => {
  const template = mapping(section('r*', 'N formula="Z"', 'V repeat="N"', '#Z'), row('o*', 'Z'));
  await expect(loadTemplate(template)).rejects.toThrow(/can depend only on fields before it/);
});
