// A total of a record, beside each of its repetitions.
import { block, group, mapping, row, section } from '../mapping/build';
import { answers } from './cases';

const VALUES = section('r*', 'K', '#V repeat="*"');
const NESTED = section('r*', block('outer repeat="2"', '#V repeat="2"'));

answers([
  [
    'a control over one repetition of what is written',
    mapping(VALUES, [
      section('o*', '#V repeat="*"'),
      section('t', 'First control="SUM(o|V[1])"', 'Third control="SUM(o|V[3])"'),
    ]),
    'a,1,2 b,4,8,16',
    '1,2 4,8,16 5,16',
  ],
  ['starts anew with each record', mapping(VALUES, row('o each="V"', 'RECORD(SUM(V))')), 'a,1,2 b,4,8', '3 3 12 12'],
  [
    'is first wanted at a later repetition',
    mapping(VALUES, row('o each="V"', 'IF(V > 3, RECORD(SUM(V)), 0)')),
    'a,4,1,2 b,1,2,8',
    '7 0 0 0 0 11',
  ],
  [
    'in a derived field of a repetition',
    mapping(
      section('r*', block('B repeat="*"', '#V', 'Share formula="V / RECORD(SUM(V))"')),
      row('o each="B"', 'Share'),
    ),
    '1,3 5,5',
    '0.25 0.75 0.5 0.5',
  ],
  ['in nested repetitions', mapping(NESTED, row('o each="V"', 'RECORD(SUM(V))')), '1,2,4,8', '15 15 15 15'],
  [
    'of an outer repetition',
    mapping(NESTED, group('g each="outer"', row('h', 'RECORD(SUM(V))'), row('o each="V"', 'RECORD(MAX(V))'))),
    '1,2,4,8',
    '3 8 8 12 8 8',
  ],
]);
