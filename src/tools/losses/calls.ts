// The range of a function's result, from the ranges of its arguments.
import type { Limits } from '../../base/diagnostics/limits';
import { evaluate, unlessFault } from '../../language/formula/evaluate';
import type { LookupTable } from '../../language/formula/expression';
import type { Formula } from '../../engine/plan/plan-types';
import { createCodec, type Codec } from '../../base/values/codec';
import { DEFAULT_PIVOT } from '../../base/values/date-pattern';
import {
  add,
  compareExact,
  divide,
  multiply,
  negate,
  powerOfTen,
  roundExact,
  subtract,
  type Rounding,
} from '../../base/values/exact';
import { countCharacters, valueToText } from '../../base/values/text';
import {
  HAS_DATE,
  HAS_TIME,
  isExact,
  whole,
  type Exact,
  type Moment,
  type Value,
  type ValueType,
} from '../../base/values/value';
import { absolute, ANYTHING, between, greatest, isUnbounded, least, MOST_VALUES, rangeOfValues } from './range';
import { stepOf, textUpTo, union, ZERO, type Range } from './range';

export type Call = Formula & { kind: 'call' };

/** Its month has the longest name, and every other part has all its digits. */
export const WIDEST_DATE: Moment = { year: 2026, month: 9, day: 30, time: 81_296_000, parts: HAS_DATE };
const CHECK_LENGTHS: Record<string, number> = { LUHN: 1, ABACHECK: 1, MOD11: 1, MOD97: 2, CRC32: 8, SHA256: 64 };
const DATE_PARTS: Record<string, number> = { MONTH: 12, DAY: 31, WEEKDAY: 7 };

/** The numbers of a range that are likeliest to be too large or too long. */
export function extremesOf({ low, high, places, shownPlaces, values }: Range): Exact[] {
  if (values) return values.filter(isExact);
  const step = stepOf(places === Infinity ? 32 : places);
  const shown = (number: Exact): Exact => roundExact(number, Math.min(32, Math.max(shownPlaces, 0)), 'down');
  const inner = compareExact(subtract(high, low), step) > 0 ? [subtract(high, step), add(low, step)] : [];
  return [high, low, ...inner].filter((number) => !isUnbounded(number)).map(shown);
}

export function isOpen({ low, high }: Range): boolean {
  return isUnbounded(low) || isUnbounded(high);
}

function lengthAs(codec: Codec | undefined, range: Range, type: ValueType | undefined): number {
  if (type === 'Char' || type === undefined) return range.length;
  if (!codec || (type === 'Numeric' && isOpen(range))) return Infinity;
  const samples = { Numeric: () => extremesOf(range), Date: () => [WIDEST_DATE], Boolean: () => [true, false] }[type]();
  const format = (value: Value): string =>
    unlessFault(() => codec.format(value)) ?? codec.format({ ...WIDEST_DATE, parts: HAS_DATE | HAS_TIME });
  return Math.max(0, ...samples.map((value) => countCharacters(format(value))));
}

function corners(left: Range, right: Exact[], operate: (left: Exact, right: Exact) => Exact): Exact[] {
  return [left.low, left.high].flatMap((bound) => right.map((other) => operate(bound, other)));
}

function quotient(left: Range, right: Range): Range {
  const step = stepOf(Math.max(right.places, 0));
  const divisors = [right.low, right.high, step, negate(step)].filter(
    (each) => each.units !== 0n && compareExact(each, right.low) >= 0 && compareExact(each, right.high) <= 0,
  );
  // A quotient ends only if its divisor is made of twos and fives.
  const inverses = right.values
    ?.filter(isExact)
    .filter(({ units }) => units !== 0n)
    .map((each) => ({ each, inverse: divide(whole(1), each) }));
  const ends = inverses?.every(({ each, inverse }) => compareExact(multiply(each, inverse), whole(1)) === 0);
  const places = ends ? left.places + rangeOfValues(inverses!.map(({ inverse }) => inverse)).places : Infinity;
  return between(divisors.length > 0 ? corners(left, divisors, divide) : [ZERO], { places, vague: left.vague && ends });
}

export function arithmetic(name: string, left: Range, right: Range): Range {
  if (name === '/') return quotient(left, right);
  const join = name === '*' ? (first: number, second: number): number => first + second : Math.max;
  return between(corners(left, [right.low, right.high], name === '*' ? multiply : name === '+' ? add : subtract), {
    places: join(left.places, right.places),
    shownPlaces: join(left.shownPlaces, right.shownPlaces),
    vague: left.vague || right.vague,
  });
}

export function rounded(range: Range, places: number, rounding: Rounding): Range {
  const bounds = [range.low, range.high].map((bound) => roundExact(bound, places, rounding));
  return between(bounds, {
    places: range.vague ? places : Math.min(places, range.places),
    shownPlaces: Math.max(places, 0),
  });
}

function countIn(bound: Exact): number {
  return isUnbounded(bound) ? Infinity : Math.max(0, Number(valueToText(bound)));
}

function numberRange(name: string, ranges: Range[], constants: Value[]): Range | undefined {
  const [first, second] = ranges as [Range, Range];
  const upTo = (highest: number): Range => between([ZERO, highest === Infinity ? ANYTHING.high : whole(highest)]);
  if (['+', '-', '*', '/'].includes(name)) return ranges.reduce((left, right) => arithmetic(name, left, right));
  if (name in DATE_PARTS) return between([whole(1), whole(DATE_PARTS[name]!)]);
  switch (name) {
    case 'NEGATE':
      return between([negate(first.low), negate(first.high)], first);
    case 'ABS':
      return between(
        [greatest(ZERO, first.low, negate(first.high)), greatest(absolute(first.low), absolute(first.high))],
        first,
      );
    case 'FLOOR':
    case 'CEILING':
      return rounded(first, 0, name === 'FLOOR' ? 'floor' : 'ceiling');
    case 'ROUND': {
      const places = Number(valueToText(second.high));
      return Math.abs(places) > 100
        ? first
        : rounded(first, places, valueToText(constants[2] ?? 'half-up').toLowerCase() as Rounding);
    }
    case 'MOD': {
      const precision = union([first, second]);
      const step = stepOf(Math.max(precision.places, 0));
      const top = first.low.units >= 0n ? least(first.high, subtract(second.high, step)) : subtract(second.high, step);
      return between([least(ZERO, add(second.low, step)), greatest(ZERO, top)], precision);
    }
    case 'LEAST':
    case 'GREATEST': {
      const pick = name === 'LEAST' ? least : greatest;
      return between([pick(...ranges.map(({ low }) => low)), pick(...ranges.map(({ high }) => high))], union(ranges));
    }
    case 'LEN':
      return upTo(first.length);
    case 'YEAR':
      return between(first.years.map(whole));
    // Text that is read as a number is taken to be digits, as identifiers and counts are.
    case 'NUMBER':
      return first.length > 100 ? upTo(Infinity) : between([ZERO, { units: powerOfTen(first.length) - 1n, scale: 0 }]);
  }
  return undefined;
}

function textLength(call: Call, ranges: Range[], constants: Value[], limits: Limits): number {
  const [first, second, third] = ranges as [Range, Range, Range | undefined];
  switch (call.name) {
    case '&':
    case 'CONCAT':
      return ranges.reduce((sum, { length }) => sum + length, 0);
    case 'LEFT':
    case 'RIGHT':
      return Math.min(first.length, countIn(second.high));
    case 'MID':
      return Math.max(
        0,
        Math.min(
          first.length - Math.max(0, countIn(greatest(second.low, ZERO)) - 1),
          third?.values?.length !== 0 && third ? countIn(third.high) : Infinity,
        ),
      );
    case 'PADLEFT':
    case 'PADRIGHT':
      return Math.max(first.length, countIn(second.high));
    case 'REPLACE': {
      const sought = countCharacters(valueToText(constants[1] ?? null)) || 1;
      return third!.length <= sought
        ? first.length
        : first.length + Math.floor(first.length / sought) * (third!.length - sought);
    }
    case 'TEXT': {
      const { type = 'Char' } = call.arguments[0]!;
      const isKnown = !second || second.values?.length === 0 || constants[1];
      const format = valueToText(constants[1] ?? null) || undefined;
      return lengthAs(isKnown ? unlessFault(() => createCodec({ type, format, limits })) : undefined, first, type);
    }
    // A change of case or spelling lengthens a few letters, such as ß. That is too rare to warn of.
    default:
      return ['UPPER', 'LOWER', 'PROPER', 'TRIM', 'SPLIT', 'EXTRACT', 'ASCII', 'MASK'].includes(call.name)
        ? first.length
        : (CHECK_LENGTHS[call.name] ?? Infinity);
  }
}

/** Every result, where the arguments have so few values that all can be tried. */
function everyResult(call: Call, ranges: Range[]): Range | undefined {
  let rows: Formula[][] = [[]];
  for (const [index, { values }] of ranges.entries()) {
    if (!values || rows.length * values.length > MOST_VALUES) return undefined;
    const { kind, type, span } = call.arguments[index]!;
    const tried = kind === 'constant' && values.length > 0 ? values : [...values, null];
    rows = rows.flatMap((row) => tried.map((value): Formula[] => [...row, { kind: 'constant', value, type, span }]));
  }
  return rangeOfValues(rows.map((row) => unlessFault(() => evaluate({ ...call, arguments: row }, () => null)) ?? null));
}

export function rangeOfCall(call: Call, ranges: Range[], limits: Limits): Range {
  const { name, type } = call;
  const constants = ranges.map(({ values }) => (values?.length === 1 ? values[0]! : null));
  const exact = everyResult(call, ranges);
  if (exact) return exact;
  if (type === 'Boolean') return rangeOfValues([true, false]);
  if (name === 'LOOKUP')
    return union([rangeOfValues([...(call.prepared as LookupTable).entries.values()]), ...ranges.slice(2)]);
  if (type === 'Numeric') return numberRange(name, ranges, constants) ?? { ...ANYTHING, vague: name !== 'DAYSBETWEEN' };
  if (name === 'LEAST' || name === 'GREATEST') return union(ranges);
  if (type === 'Char') return textUpTo(textLength(call, ranges, constants, limits));
  // Days or months are added to reach a due date, not another century.
  if (name === 'ADDDAYS' || name === 'ADDMONTHS') return { ...ANYTHING, years: ranges[0]!.years };
  const isShort = name === 'DATE' && !/yyyy/i.test(valueToText(constants[1] ?? 'YYYY'));
  return isShort ? { ...ANYTHING, years: [DEFAULT_PIVOT, DEFAULT_PIVOT + 99] } : ANYTHING;
}
