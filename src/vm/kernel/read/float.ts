// Floats that stand for a short decimal, as amounts do. Each tries more and more places, until that decimal is stored as
// this very float.
import { power } from '../write/digits';
import { bigEndian, setUnits } from './number';

/** Up to this many, a 32-bit float times the power of ten is exact in a 64-bit one. */
const MOST_PLACES = 12;
/** No two decimals of fewer digits than this share a 64-bit float. */
const DISTINCT: f64 = 1e15;
/** From here on 32-bit floats are further apart than 1, and the shortest decimal may end in zeros. */
const WHOLE_SINGLES: f64 = 16777216;
const LONGEST_SHIFT = 62;

export function readIeee(target: usize, description: usize, start: usize, end: usize): bool {
  const bits = inline.always(bigEndian(start, end));
  const isSingle = end - start == 4;
  const value = isSingle ? <f64>reinterpret<f32>(<u32>bits) : reinterpret<f64>(bits);
  const size = abs(value);
  if (isSingle && size >= WHOLE_SINGLES) return false;
  for (let places = 0; places <= MOST_PLACES; places++) {
    const units = nearest(size * <f64>power(places));
    if (!(units < DISTINCT)) break;
    const decimal = units / <f64>power(places);
    if ((isSingle ? <f64>(<f32>decimal) : decimal) == size)
      return setUnits(target, description, <i64>units, value < 0, places);
  }
  return false;
}

export function readIbm(target: usize, description: usize, start: usize, end: usize): bool {
  const bits = inline.always(bigEndian(start, end));
  if (bits == 0) return setUnits(target, description, 0, false, 0);
  const width = <i64>(8 * (end - start - 1));
  const fraction = (<i64>bits) & (((<i64>1) << width) - 1);
  // The value is the fraction over two to the `shift`.
  const shift = width - 4 * (((<i64>(bits >> width)) & 127) - 64);
  const lowest: i64 = (<i64>1) << (width - 4);
  if (shift < 0 || shift > LONGEST_SHIFT || fraction < lowest) return false;
  const unit: i64 = (<i64>1) << shift;
  for (let places = 0; places <= MOST_PLACES; places++) {
    const units = nearest((<f64>fraction / <f64>unit) * <f64>power(places));
    if (units >= DISTINCT) break;
    // Both products may wrap around, but their small difference does not.
    const twiceApart = 2 * abs(fraction * power(places) - <i64>units * unit);
    if (twiceApart > power(places)) continue;
    // Ties are left to the slow path, and so is a power of 16, below which floats stand closer.
    if (twiceApart == power(places) || twiceApart >= unit || (fraction == lowest && twiceApart != 0)) break;
    return setUnits(target, description, <i64>units, bits >> (width + 7) != 0, places);
  }
  return false;
}
