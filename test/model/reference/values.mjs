// docs/values.md. A value is null (empty), a string, an `Exact`, a luxon `DateTime`, an `Instant` or a boolean.
import DecimalLibrary from 'decimal.js';
import { DateTime } from 'luxon';

/** So wide that only a quotient ever rounds. */
const Decimal = DecimalLibrary.clone({ precision: 10_000, modulo: DecimalLibrary.ROUND_FLOOR });
const Quotient = DecimalLibrary.clone({ precision: 34, rounding: DecimalLibrary.ROUND_HALF_UP });

const ROUNDINGS = {
  'half-up': Decimal.ROUND_HALF_UP,
  'half-even': Decimal.ROUND_HALF_EVEN,
  down: Decimal.ROUND_DOWN,
  up: Decimal.ROUND_UP,
  floor: Decimal.ROUND_FLOOR,
  ceiling: Decimal.ROUND_CEIL,
};

/** Bad data. Whoever knows the record at fault sets `item`. */
export class Fault extends Error {}

export function fail(message) {
  throw new Fault(message);
}

/** A decimal that keeps its places: `25.0` stays `25.0`. */
export class Exact {
  constructor(value, places = /\.(\d+)/.exec(value)?.[1].length ?? 0) {
    this.value = new Decimal(value);
    this.places = places;
  }

  get isNegative() {
    return this.value.lessThan(0);
  }

  plus(other) {
    return new Exact(this.value.plus(other.value), Math.max(this.places, other.places));
  }

  times(other) {
    return new Exact(this.value.times(other.value), this.places + other.places);
  }

  dividedBy(other) {
    if (other.value.isZero()) fail('division by zero');
    const quotient = Quotient.div(this.value, other.value);
    return new Exact(quotient, quotient.decimalPlaces());
  }

  modulo(other) {
    if (other.value.isZero()) fail('division by zero');
    return new Exact(this.value.modulo(other.value), Math.max(this.places, other.places));
  }

  negated() {
    return new Exact(this.value.negated(), this.places);
  }

  abs() {
    return new Exact(this.value.abs(), this.places);
  }

  /** Moves the point to the right. */
  shifted(digits) {
    return new Exact(this.value.times(`1e${digits}`), Math.max(0, this.places - digits));
  }

  rounded(places, rounding = 'half-up') {
    return new Exact(this.value.toNearest(`1e${-places}`, ROUNDINGS[rounding]), Math.max(0, places));
  }

  toJSON() {
    return this.toString();
  }

  toString() {
    return this.value.toFixed(this.places);
  }
}

export const whole = (number) => new Exact(number, 0);
export const total = (numbers) => numbers.reduce((sum, number) => sum.plus(number), whole(0));

export const CALENDAR = { zone: 'utc', locale: 'en-US', numberingSystem: 'latn' };

/** A time with an offset. It is written by its own clock, and compared by the world's. */
export class Instant {
  constructor(time) {
    this.time = typeof time === 'string' ? DateTime.fromISO(time, { setZone: true }) : time;
    if (!this.time.isValid) fail(`"${time}" is not a time`);
  }

  valueOf() {
    return this.time.toMillis();
  }

  toString() {
    return this.time.toFormat("yyyy-MM-dd'T'HH:mm:ssZZ").replace('+00:00', 'Z');
  }
}

export function typeOf(value) {
  if (value instanceof Exact) return 'Numeric';
  if (value instanceof DateTime || value instanceof Instant) return 'Date';
  return typeof value === 'boolean' ? 'Boolean' : 'Char';
}

/** The default form. */
export const textOf = (value) => (value instanceof DateTime ? value.toISODate() : String(value ?? ''));

export const isBlank = (value) => value === null || (typeof value === 'string' && value.trim() === '');

/** Numbers and dates by value, text by code point, and empty first. */
export function compare(left, right) {
  if (left === null || right === null) return (left !== null) - (right !== null);
  if (left instanceof Exact) return left.value.comparedTo(right.value);
  // UTF-8 keeps the order of code points.
  return typeof left === 'string' ? Buffer.compare(Buffer.from(left), Buffer.from(right)) : left - right;
}

export const equal = (left, right) => compare(left, right) === 0;
