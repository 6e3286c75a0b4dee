import { RoundingMode } from './shared/write-descriptors';

/** Whether `kept` goes up by one, when `dropped` of a `unit` comes off it. */
export function roundsAway(mode: i32, kept: i64, dropped: i64, unit: i64, negative: bool): bool {
  if (mode == RoundingMode.HalfUp) return dropped << 1 >= unit;
  if (mode == RoundingMode.HalfEven) return (dropped << 1) + (kept & 1) > unit;
  return dropped != 0 && (mode == RoundingMode.Up || mode == (negative ? RoundingMode.Floor : RoundingMode.Ceiling));
}
