// These are compiled to jumps, so an argument that is not needed is not computed.
import { COMPARISONS } from '../comparison';
import { optional, repeated, required, type FunctionDescriptor } from './descriptor';

function comparison(name: string): FunctionDescriptor {
  return {
    name,
    group: 'operator',
    parameters: [required('left', 'Compared'), required('right', 'Compared')],
    returns: 'Boolean',
    summary: 'Compares two values of one type.',
    example: [`2.0 ${name} 2`, String(name.includes('='))],
  };
}

export const LOGIC_FUNCTIONS: FunctionDescriptor[] = [
  ...[...COMPARISONS.keys()].map(comparison),
  {
    name: 'IN',
    group: 'operator',
    parameters: [required('value', 'Compared'), repeated('choice', 'Compared')],
    returns: 'Boolean',
    summary: 'Whether the value equals one of a list.',
    example: ["'b' IN ('a', 'b')", 'true'],
  },
  {
    name: 'AND',
    group: 'operator',
    parameters: [repeated('condition', 'Boolean')],
    returns: 'Boolean',
    summary: 'Whether all conditions hold.',
    example: ['1 < 2 AND 2 < 1', 'false'],
  },
  {
    name: 'OR',
    group: 'operator',
    parameters: [repeated('condition', 'Boolean')],
    returns: 'Boolean',
    summary: 'Whether any condition holds.',
    example: ['1 < 2 OR 2 < 1', 'true'],
  },
  {
    name: 'NOT',
    group: 'operator',
    parameters: [required('condition', 'Boolean')],
    returns: 'Boolean',
    summary: 'Whether the condition does not hold.',
    example: ['NOT 1 < 2', 'false'],
  },
  {
    name: 'IF',
    group: 'logic',
    parameters: [required('condition', 'Boolean'), required('then', 'Result'), optional('otherwise', 'Result', null)],
    returns: 'Result',
    summary: '`then` if the condition holds, else `otherwise` or empty.',
    example: ["IF(5 < 0, 'debit', 'credit')", 'credit'],
  },
  {
    name: 'SWITCH',
    group: 'logic',
    parameters: [
      required('value', 'Compared'),
      repeated('case', 'Compared'),
      repeated('result', 'Result'),
      optional('otherwise', 'Result', null),
    ],
    returns: 'Result',
    summary: 'The result after the first case that equals the value, else `otherwise` or empty.',
    example: ["SWITCH('S', 'C', 22, 'S', 32, 0)", '32'],
  },
  {
    name: 'COALESCE',
    group: 'logic',
    parameters: [repeated('value', 'Result')],
    returns: 'Result',
    summary: 'The first value that is not empty or only white space.',
    example: ["COALESCE('', ' ', 'none')", 'none'],
  },
  {
    name: 'ISEMPTY',
    group: 'logic',
    parameters: [required('value', 'Any')],
    returns: 'Boolean',
    summary: 'Whether the value is empty or only white space.',
    example: ['ISEMPTY(0)', 'false'],
  },
  {
    name: 'LOOKUP',
    group: 'logic',
    parameters: [required('table', 'Char'), required('key', 'Char'), optional('fallback', 'Char')],
    returns: 'Char',
    summary: 'The value of the key in a `lookup`. Keys match exactly; a missing one with no fallback is an error.',
    example: ["LOOKUP('states', 'TX', '?')", 'Texas'],
  },
];
