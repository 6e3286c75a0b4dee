export type ValueType = 'Char' | 'Numeric' | 'Date' | 'Boolean';

/** An exact decimal that remembers its places: 25.0 is 250 units at scale 1. The scale is never negative. */
export interface Exact {
  readonly units: bigint;
  readonly scale: number;
}

/** The bits of `Moment.parts`: what the value holds, and so what its default form shows. */
export const HAS_DATE = 1;
export const HAS_TIME = 2;
export const HAS_MILLISECONDS = 4;

/** A date, a time of day or both, as a clock shows it. A time alone stands on 1970-01-01. See also `offset.ts`. */
export interface Moment {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  /** Milliseconds since midnight. */
  readonly time: number;
  readonly parts: number;
}

/** A value on the slow path. `null` is empty; text of no length is the same as `null`. */
export type Value = string | Exact | Moment | boolean | null;

export function isExact(value: Value): value is Exact {
  return typeof value === 'object' && value !== null && 'units' in value;
}

export function isMoment(value: Value): value is Moment {
  return typeof value === 'object' && value !== null && 'year' in value;
}

export function whole(count: number): Exact {
  return { units: BigInt(count), scale: 0 };
}
