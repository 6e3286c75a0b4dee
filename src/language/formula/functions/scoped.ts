// Functions that the scope resolves. They are listed here for the reference, completion and suggestions.
import { optional, required, type FunctionDescriptor, type FunctionGroup, type FunctionParameter } from './descriptor';

type Row = [
  name: string,
  returns: FunctionDescriptor['returns'],
  parameters: FunctionParameter[],
  summary: string,
  example: string,
];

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
  {
    name: 'MATCHED',
    group: 'logic',
    parameters: [required('section', 'Any')],
    returns: 'Boolean',
    summary: 'Whether the current record has a partner in a [join](joins.md).',
    example: ['NOT MATCHED(customer)'],
    scoped: true,
    yields: true,
  },
  ...described('aggregate', [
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
