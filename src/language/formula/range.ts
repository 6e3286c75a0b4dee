// All the values that something can have. A range may hold too much, but must not hold too little.
import {
  add,
  compareExact,
  divide,
  dropTrailingZeros,
  magnitude,
  multiply,
  negate,
  powerOfTen,
  roundExact,
  subtract,
  type Rounding,
} from '../../base/values/exact';
import { countCharacters, valueToText } from '../../base/values/text';
import { HAS_DATE, isExact, isMoment, whole, type Exact, type Moment, type Value } from '../../base/values/value';

export interface Range {
  low: Exact;
  high: Exact;
  /** Every number is a multiple of 10 to the minus this. `Infinity` for a quotient. */
  places: number;
  /** The places of its default form, trailing zeros included. */
  shownPlaces: number;
  /** It comes from a field that does not declare its places, so it may have more. */
  vague: boolean;
  /** The most characters of a text. */
  length: number;
  years: [first: number, last: number];
  /** All of them, where they are few. Empty is not listed. */
  values?: Value[];
}

export const ZERO = whole(0);
/** Stands for no bound, and is so far out that no arithmetic on real bounds brings it back. */
export const UNBOUNDED: Exact = { units: powerOfTen(600), scale: 0 };
const FAR: Exact = { units: powerOfTen(300), scale: 0 };
export const MOST_VALUES = 256;

export const ANYTHING: Range = {
  low: negate(UNBOUNDED),
  high: UNBOUNDED,
  places: 0,
  shownPlaces: 0,
  vague: true,
  length: Infinity,
  years: [1, 9999],
};

export function absolute({ units, scale }: Exact): Exact {
  return { units: magnitude(units), scale };
}

export function isUnbounded(bound: Exact): boolean {
  return compareExact(absolute(bound), FAR) > 0;
}

export function least(...numbers: Exact[]): Exact {
  return numbers.reduce((left, right) => (compareExact(right, left) < 0 ? right : left));
}

export function greatest(...numbers: Exact[]): Exact {
  return numbers.reduce((left, right) => (compareExact(right, left) > 0 ? right : left));
}

/** 10 to the minus `places`. */
export function stepOf(places: number): Exact {
  return places < 0 ? { units: powerOfTen(-places), scale: 0 } : { units: 1n, scale: Math.min(places, 34) };
}

/** The numbers from the least of `bounds` to the greatest. */
export function between(bounds: Exact[], precision: Partial<Range> = {}): Range {
  const clamped = bounds.map((bound) => (!isUnbounded(bound) ? bound : bound.units < 0n ? ANYTHING.low : UNBOUNDED));
  const { places = 0, shownPlaces = Math.max(places, 0), vague = false } = precision;
  return { ...ANYTHING, low: least(...clamped), high: greatest(...clamped), places, shownPlaces, vague };
}

export function textUpTo(length: number): Range {
  return { ...ANYTHING, length };
}

function placesOf(number: Exact): number {
  const { units, scale } = dropTrailingZeros(number);
  return units === 0n ? -99 : scale - /0*$/.exec(`${units}`)![0].length;
}

export function rangeOfValues(all: Value[]): Range {
  const values = all.filter((value) => value !== null);
  const [numbers, years] = [values.filter(isExact), values.filter(isMoment).map(({ year }) => year)];
  const most = (counts: number[], floor: number): number =>
    counts.reduce((left, right) => Math.max(left, right), floor);
  return {
    ...between(numbers.length > 0 ? numbers : [ZERO], {
      places: most(numbers.map(placesOf), -99),
      shownPlaces: most(
        numbers.map(({ scale }) => scale),
        0,
      ),
    }),
    length: most(
      values.map((value) => countCharacters(valueToText(value))),
      0,
    ),
    years: [Math.min(9999, ...years), most(years, 1)],
    values: values.length <= MOST_VALUES ? values : undefined,
  };
}

export function union(ranges: Range[]): Range {
  const filled = ranges.filter(({ values }) => values?.length !== 0);
  if (filled.length <= 1 || filled.every(({ values }) => values)) {
    return filled.length === 1 ? filled[0]! : rangeOfValues(filled.flatMap(({ values }) => values!));
  }
  const most = (pick: (range: Range) => number): number => Math.max(...filled.map(pick));
  return {
    low: least(...filled.map(({ low }) => low)),
    high: greatest(...filled.map(({ high }) => high)),
    places: most(({ places }) => places),
    shownPlaces: most(({ shownPlaces }) => shownPlaces),
    vague: filled.some(({ vague }) => vague),
    length: most(({ length }) => length),
    years: [-most(({ years }) => -years[0]), most(({ years }) => years[1])],
  };
}

/** What is left of `range` if its values are also within `limit`. */
export function within(range: Range, limit: Partial<Range>): Range {
  const { low = range.low, high = range.high, length = Infinity, years = range.years, places } = limit;
  const values = (range.values ?? limit.values)?.filter(
    (value) => !isExact(value) || (compareExact(value, low) >= 0 && compareExact(value, high) <= 0),
  );
  if (values) return rangeOfValues(limit.values && limit.values.length < values.length ? limit.values : values);
  const top = least(range.high, high);
  return {
    ...range,
    ...(places !== undefined && { places: range.vague ? places : Math.min(range.places, places), vague: false }),
    low: least(greatest(range.low, low), top),
    high: top,
    length: Math.min(range.length, length),
    years: [Math.max(range.years[0], years[0]), Math.min(range.years[1], years[1])],
  };
}

/** Its month has the longest name, and every other part has all its digits. */
export const WIDEST_DATE: Moment = { year: 2026, month: 9, day: 30, time: 81_296_000, parts: HAS_DATE };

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

export function ofArithmetic(name: string, left: Range, right: Range): Range {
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

/** The most that a count can be. */
export function countIn(bound: Exact): number {
  return isUnbounded(bound) ? Infinity : Math.max(0, Number(valueToText(bound)));
}

/** Its value as text, if it has only one. */
export function onlyText(range: Range | undefined): string | undefined {
  return range?.values?.length === 1 ? valueToText(range.values[0]!) : undefined;
}

/** Text as long as the first argument. A change of case or spelling lengthens a few letters, such as ß: too few to warn of. */
export function noLonger([text]: Range[]): Range {
  return textUpTo(text!.length);
}
