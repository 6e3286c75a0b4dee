import { Fault } from '../../../base/diagnostics/fault';
import { limitFault, type Limits } from '../../../base/diagnostics/limits';
import { suggest } from '../../../base/diagnostics/suggest';
import { HIGHEST_FAST_SCALE, Outcome } from '../../../vm/kernel/shared/formula-descriptors';
import { Op, type Opcode } from '../../../vm/opcodes';
import { RoundingMode } from '../../../vm/kernel/shared/write-descriptors';
import {
  add,
  divide,
  multiply,
  negate,
  powerOfTen,
  roundExact,
  subtract,
  type Rounding,
} from '../../../base/values/exact';
import { valueToText } from '../../../base/values/text';
import { whole, type Exact, type Value } from '../../../base/values/value';
import { compare } from '../comparison';
import type { Expression } from '../expression';
import { badArgument, blaming, wholeNumber } from './arguments';
import { optional, repeated, required, type FunctionDescriptor, type Paths } from './descriptor';
import { absolute, between, greatest, least, ofArithmetic, onlyText, rounded, stepOf, union, ZERO } from '../range';

const ROUNDINGS = new Map<string, RoundingMode>([
  ['half-up', RoundingMode.HalfUp],
  ['half-even', RoundingMode.HalfEven],
  ['down', RoundingMode.Down],
  ['up', RoundingMode.Up],
  ['floor', RoundingMode.Floor],
  ['ceiling', RoundingMode.Ceiling],
]);

/** The kernel makes no quotient with more digits or places than this. */
const LONGEST_FAST_QUOTIENT = 128;

/** Only numbers past the fast path's reach are measured, so that the two paths agree under any limit. */
function bounded(number: Exact, limits: Limits): Exact {
  if (number.scale <= HIGHEST_FAST_SCALE && Number.isSafeInteger(Number(number.units))) return number;
  if (Math.max(number.scale, absolute(number).units.toString().length) <= limits.digits) return number;
  throw limitFault(limits, 'digits', 'the number that the formula makes is too long');
}

function modulo(dividend: Exact, divisor: Exact): Exact {
  // Division has the words for this fault.
  if (divisor.units === 0n) return divide(dividend, divisor);
  const scale = Math.max(dividend.scale, divisor.scale);
  const unitsOf = (number: Exact): bigint => number.units * powerOfTen(scale - number.scale);
  const modulus = unitsOf(divisor);
  return { units: ((unitsOf(dividend) % modulus) + modulus) % modulus, scale };
}

function roundingOf(operand: Expression<unknown>): Rounding {
  const name = operand.kind === 'constant' ? valueToText(operand.value).toLowerCase() : undefined;
  if (name === undefined)
    throw new Fault('invalid-argument', "the rounding must be constant text, such as 'half-even'");
  if (!ROUNDINGS.has(name))
    throw badArgument('the rounding must be a known one', name, suggest(name, ROUNDINGS.keys()));
  return name as Rounding;
}

function roundingPaths(rounding: Rounding, limits: Limits): Paths {
  const round = (number: Exact, places: Exact): Exact => {
    const count = wholeNumber(places, 'the places of ROUND');
    if (Math.abs(count) <= Math.max(limits.digits, HIGHEST_FAST_SCALE)) return roundExact(number, count, rounding);
    throw limitFault(limits, 'digits', 'ROUND is asked for too many places');
  };
  const extras = (): number[] => [ROUNDINGS.get(rounding)!];
  const ofQuotient: Paths = {
    evaluate: (dividend: Exact, divisor: Exact, places: Exact) => round(divide(dividend, divisor), places),
    fast: Op.RoundQuotient,
    extras,
  };
  return { evaluate: round, fast: Op.Round, extras, arity: 2, ofQuotient };
}

type Operate = (left: Exact, right: Exact) => Exact;

export function arithmeticPaths(fast: Opcode, operate: Operate, limits: Limits): Paths {
  return {
    evaluate: (left: Exact, right: Exact) => bounded(operate(left, right), limits),
    fast,
    extras: () => (fast === Op.Divide ? [Number(limits.digits >= LONGEST_FAST_QUOTIENT)] : []),
  };
}

function arithmetic(
  name: string,
  fast: Opcode,
  operate: Operate,
  summary: string,
  example: [string, string],
): FunctionDescriptor {
  return {
    name,
    group: 'operator',
    parameters: [repeated('number', 'Numeric')],
    returns: 'Numeric',
    summary,
    example,
    folds: true,
    keepsPlaces: name === '+' || name === '-',
    range: (ranges) => ranges.reduce((left, right) => ofArithmetic(name, left, right)),
    paths: (_, limits) => arithmeticPaths(fast, operate, limits),
  };
}

function toWhole(name: string, rounding: Rounding, summary: string, example: [string, string]): FunctionDescriptor {
  const parameters = [required('number', 'Numeric')];
  const paths: Paths = {
    evaluate: (number: Exact) => roundExact(number, 0, rounding),
    fast: Op.Round,
    extras: ({ slots }) => [slots.constant(whole(0)), ROUNDINGS.get(rounding)!],
  };
  return {
    name,
    group: 'number',
    parameters,
    returns: 'Numeric',
    summary,
    example,
    paths,
    range: ([number]) => rounded(number!, 0, rounding),
    keepsValue: true,
  };
}

function extreme(name: string, beaten: Outcome, summary: string, example: [string, string]): FunctionDescriptor {
  const paths: Paths = {
    evaluate: (left: Value, right: Value) => (compare(left, right) === beaten ? right : left),
    fast: Op.Choose,
    extras: () => [beaten],
  };
  const parameters = [repeated('value', 'Result')];
  const pick = beaten === Outcome.Greater ? least : greatest;
  const range: FunctionDescriptor['range'] = (ranges, { type }) =>
    type === 'Numeric'
      ? between([pick(...ranges.map(({ low }) => low)), pick(...ranges.map(({ high }) => high))], union(ranges))
      : union(ranges);
  return { name, group: 'number', parameters, returns: 'Result', summary, example, folds: true, paths, range };
}

export const NUMBER_FUNCTIONS: FunctionDescriptor[] = [
  arithmetic('+', Op.Add, add, 'The sum, with the larger number of places.', ['1.5 + 2.25', '3.75']),
  arithmetic('-', Op.Subtract, subtract, 'The difference.', ['10 - 0.50', '9.50']),
  arithmetic('*', Op.Multiply, multiply, 'The product, with the places of both.', ['1.5 * 1.20', '1.800']),
  arithmetic('/', Op.Divide, divide, 'The quotient, to 34 significant digits.', ['10.00 / 4', '2.5']),
  {
    name: 'NEGATE',
    group: 'operator',
    parameters: [required('number', 'Numeric')],
    returns: 'Numeric',
    summary: 'The number with the other sign.',
    example: ['-(1 + 2)', '-3'],
    range: ([number]) => between([negate(number!.low), negate(number!.high)], number),
    keepsPlaces: true,
    paths: { evaluate: negate, fast: Op.Negate },
  },
  {
    name: 'ROUND',
    group: 'number',
    parameters: [
      required('number', 'Numeric'),
      optional('places', 'Numeric', whole(0)),
      optional('rounding', 'Char', 'half-up'),
    ],
    returns: 'Numeric',
    summary:
      'The number with exactly that many places (default 0; -2 rounds to hundreds). `rounding` is `half-up` (the ' +
      'default), `half-even`, `down`, `up`, `floor` or `ceiling`.',
    example: ['ROUND(2.345, 2)', '2.35'],
    range([number, places, rounding]) {
      const count = Number(valueToText(places!.high));
      return Math.abs(count) > 100 ? number! : rounded(number!, count, onlyText(rounding)!.toLowerCase() as Rounding);
    },
    keepsValue: true,
    refines: true,
    paths: ([, , operand], limits) =>
      roundingPaths(
        blaming(operand!, () => roundingOf(operand!)),
        limits,
      ),
  },
  {
    name: 'ABS',
    group: 'number',
    parameters: [required('number', 'Numeric')],
    returns: 'Numeric',
    summary: 'The number without its sign.',
    example: ['ABS(-4.20)', '4.20'],
    range([number]) {
      const { low, high } = number!;
      return between([greatest(ZERO, low, negate(high)), greatest(absolute(low), absolute(high))], number);
    },
    argumentRange: (highest) => ({ low: negate(highest), high: highest }),
    keepsValue: true,
    keepsPlaces: true,
    paths: { evaluate: absolute, fast: Op.Absolute },
  },
  {
    name: 'MOD',
    group: 'number',
    parameters: [required('number', 'Numeric'), required('divisor', 'Numeric')],
    returns: 'Numeric',
    summary: 'The remainder, with the sign of the divisor.',
    example: ['MOD(-7, 3)', '2'],
    range([number, divisor]) {
      const precision = union([number!, divisor!]);
      const step = stepOf(Math.max(precision.places, 0));
      const below = subtract(divisor!.high, step);
      const top = number!.low.units >= 0n ? least(number!.high, below) : below;
      return between([least(ZERO, add(divisor!.low, step)), greatest(ZERO, top)], precision);
    },
    paths: { evaluate: modulo, fast: Op.Modulo },
  },
  toWhole('FLOOR', 'floor', 'The nearest whole number that is not greater.', ['FLOOR(-1.2)', '-2']),
  toWhole('CEILING', 'ceiling', 'The nearest whole number that is not less.', ['CEILING(1.2)', '2']),
  extreme('LEAST', Outcome.Greater, 'The lowest number, date or text; empty if any is empty.', [
    'LEAST(3, 1.5)',
    '1.5',
  ]),
  extreme('GREATEST', Outcome.Less, 'The highest number, date or text; empty if any is empty.', [
    'GREATEST(3, 7)',
    '7',
  ]),
];
