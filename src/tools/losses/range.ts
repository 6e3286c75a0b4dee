// All the values that something can have. A range may hold too much, but must not hold too little.
import { compareExact, dropTrailingZeros, magnitude, negate, powerOfTen } from '../../base/values/exact';
import { countCharacters, valueToText } from '../../base/values/text';
import { isExact, isMoment, whole, type Exact, type Value } from '../../base/values/value';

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
