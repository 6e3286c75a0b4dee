// Functions that the scope resolves. They are listed here for the reference, completion and suggestions.
import { optional, required, type FunctionDescriptor, type FunctionGroup, type Parameter } from './descriptor';

type Row = [
  name: string,
  returns: FunctionDescriptor['returns'],
  parameters: Parameter[],
  summary: string,
  example: string,
];

const CONDITION = optional('condition', 'Boolean');
const NUMBERS = [required('number', 'Numeric'), CONDITION];
const VALUES = [required('value', 'Result'), CONDITION];
const COUNTED = [required('value', 'Any'), CONDITION];
const AGGREGATE = [required('aggregate', 'Result')];
const PART = [optional('part', 'Any')];

function described(group: FunctionGroup, rows: Row[]): FunctionDescriptor[] {
  return rows.map(([name, returns, parameters, summary, example]) => {
    return { name, group, parameters, returns, summary, example: [example], scoped: true };
  });
}

export const SCOPED_FUNCTIONS: FunctionDescriptor[] = [
  ...described('date', [
    ['TODAY', 'Date', [], 'The date on which the run started; `--now` fixes it.', 'ADDDAYS(TODAY(), 1)'],
    ['NOW', 'Date', [], 'The date and time at which the run started.', "TEXT(NOW(), 'HHmm')"],
  ]),
  ...described('position', [
    ['LINE', 'Char', [], 'The text of the input record.', "LEFT(LINE(), 4) = 'HEAD'"],
    [
      'SEQ',
      'Numeric',
      PART,
      '1, 2, ... for this section in its group, or for the enclosing section or group `part` in its parent.',
      'SEQ(batch)',
    ],
    ['INDEX', 'Numeric', [], 'The number of the current repetition, from 1.', 'INDEX()'],
    ['RECORDNO', 'Numeric', PART, 'The place of the record in the file, or in the group `part`.', 'RECORDNO(batch)'],
    ['RECORDS', 'Numeric', [], 'The number of records in the group or file, filler aside.', 'CEILING(RECORDS() / 10)'],
  ]),
  ...described('aggregate', [
    ['SUM', 'Numeric', NUMBERS, 'The exact total; 0 if there are no values.', "SUM(Amount, Kind = 'D')"],
    [
      'COUNT',
      'Numeric',
      COUNTED,
      'The occurrences of a section or group, or the values that are not empty.',
      'COUNT(entry)',
    ],
    ['MIN', 'Result', VALUES, 'The lowest value.', 'MIN(Due)'],
    ['MAX', 'Result', VALUES, 'The highest value.', 'MAX(Amount)'],
    ['AVG', 'Numeric', NUMBERS, 'The mean, as a quotient; empty if there are no values.', 'ROUND(AVG(Amount), 2)'],
    ['FIRST', 'Result', VALUES, 'The first value that is not empty.', 'FIRST(Name)'],
    ['LAST', 'Result', VALUES, 'The last value that is not empty.', 'LAST(Balance)'],
    ['COUNTDISTINCT', 'Numeric', COUNTED, 'The number of different values; 1.0 and 1 are one.', 'COUNTDISTINCT(Shop)'],
    ['RUNNINGSUM', 'Numeric', NUMBERS, 'The total up to and including the current record.', 'RUNNINGSUM(Amount)'],
    [
      'FILE',
      'Result',
      AGGREGATE,
      'The aggregate or `SEQ` over the whole file, from inside a group.',
      'FILE(SUM(Amount))',
    ],
    [
      'RECORD',
      'Result',
      AGGREGATE,
      'The aggregate over the repetitions of the current record only.',
      'RECORD(SUM(Value))',
    ],
  ]),
];
