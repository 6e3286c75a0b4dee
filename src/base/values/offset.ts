// What only some times have: an offset from UTC, and decimals finer than a millisecond. Both lie in the higher bits of
// `Moment.parts`, so they go wherever the value goes, and a fast path knows by them to decline.
import { dayFromNumber, dayNumber, MILLISECONDS_A_DAY } from './calendar';
import type { Moment } from './value';

const HAS_OFFSET = 8;
const HAS_NANOSECONDS = 16;
/** Seven bits: quarters of an hour plus 64, or 0 for an offset that is spelt `Z`. */
const OFFSET_SHIFT = 5;
const OFFSET_BITS = HAS_OFFSET | (127 << OFFSET_SHIFT);
/** Twenty bits: those past the millisecond. */
const NANOSECONDS_SHIFT = 12;

/** The parts of the offset `Z`. */
export const IN_UTC = HAS_OFFSET;
export const OFFSET_PATTERN = 'Z|[+-]\\d\\d(?::?\\d\\d)?';

/** The bits of `parts` for an offset, unless no place has such a one. */
export function offsetParts(minutes: number): number | undefined {
  return minutes % 15 === 0 && Math.abs(minutes) < 15 * 60
    ? HAS_OFFSET | ((minutes / 15 + 64) << OFFSET_SHIFT)
    : undefined;
}

/** As `offsetParts`, for text that matches `OFFSET_PATTERN`. */
export function readOffset(text: string): number | undefined {
  if (text.length === 1) return IN_UTC;
  const [hours, minutes] = [Number(text.slice(1, 3)), text.length > 3 ? Number(text.slice(-2)) : 0];
  return minutes > 59 ? undefined : offsetParts((text[0] === '-' ? -1 : 1) * (60 * hours + minutes));
}

export function offsetBitsOf({ parts }: Moment): number {
  return parts & OFFSET_BITS;
}

/** In minutes east of UTC. */
export function offsetOf({ parts }: Moment): number | undefined {
  const code = (parts >> OFFSET_SHIFT) & 127;
  return parts & HAS_OFFSET ? code && 15 * (code - 64) : undefined;
}

export function withOffset(moment: Moment, offset: number): Moment {
  return { ...moment, parts: (moment.parts & ~OFFSET_BITS) | offset };
}

export function offsetToText(minutes: number, separator: string): string {
  const digits = [Math.floor(Math.abs(minutes) / 60), Math.abs(minutes) % 60].map((part) =>
    String(part).padStart(2, '0'),
  );
  return (minutes < 0 ? '-' : '+') + digits.join(separator);
}

export function nanosecondParts(count: number): number {
  return count === 0 ? 0 : HAS_NANOSECONDS | (count << NANOSECONDS_SHIFT);
}

export function nanosecondsOf({ parts }: Moment): number {
  return parts >>> NANOSECONDS_SHIFT;
}

/** Milliseconds since 1970, by its own clock. */
export function millisecondsOf(moment: Moment): number {
  return dayNumber(moment) * MILLISECONDS_A_DAY + moment.time;
}

/** The clock that many milliseconds later. The year may be out of range. */
export function shifted(moment: Moment, milliseconds: number): Moment {
  const total = millisecondsOf(moment) + milliseconds;
  const days = Math.floor(total / MILLISECONDS_A_DAY);
  return { ...dayFromNumber(days), time: total - days * MILLISECONDS_A_DAY, parts: moment.parts };
}

/** What a clock in UTC shows then. One with no offset stays as it is. */
export function inUtc(moment: Moment): Moment {
  const offset = offsetOf(moment);
  return offset ? withOffset(shifted(moment, -60_000 * offset), IN_UTC) : moment;
}

/** Two times on one clock: UTC if both have an offset, and otherwise each as it is written. */
export function onOneClock(first: Moment, second: Moment): [Moment, Moment] {
  return first.parts & second.parts & HAS_OFFSET ? [inUtc(first), inUtc(second)] : [first, second];
}
