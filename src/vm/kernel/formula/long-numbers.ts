// Quotients that do not end: making their 34 digits, and taking from them what is needed to round them.
import { QUOTIENT_DIGITS } from '../../../base/values/precision';
import { HIGHEST_FAST_SCALE } from '../shared/formula-descriptors';
import { SLOT_DETAIL, SLOT_TAG, Tag } from '../shared/memory-map';
import { detailOf, endOf, keepScratch, scratchFor, setNumber, setText, startOf, unitsOf } from '../slot';

const ZERO: u8 = 0x30;
const MINUS: u8 = 0x2d;
/** A whole number of this many digits is always safe, and one of two more never is. */
const SAFE_DIGITS = 15;
const SHORTENED = memory.data(16, 16);

/** Long division of two numbers, the divisor not zero. It declines a quotient that is short enough to be safe. */
export function divideLong(result: usize, left: usize, right: usize): bool {
  const start = scratchFor(QUOTIENT_DIGITS + 1);
  let rest = <u64>(<i64>abs(unitsOf(left)));
  let divisor = <u64>(<i64>abs(unitsOf(right)));
  if (!start || rest == 0) return false;
  // Brings the first digit just before the point.
  let scale = detailOf(left) - detailOf(right) + QUOTIENT_DIGITS - 1;
  for (; rest >= 10 * divisor; scale--) divisor *= 10;
  for (; rest < divisor; scale++) rest *= 10;
  store<u8>(start, MINUS);
  const first = start + <usize>(unitsOf(left) < 0 != unitsOf(right) < 0);
  store<u8>(first, ZERO + <u8>(rest / divisor));
  rest %= divisor;
  let end = first + 1;
  // The divisor is safe, so 64 bits have room for three digits a step.
  for (; end < first + QUOTIENT_DIGITS; end += 3) {
    const digits = <u32>((rest * 1000) / divisor);
    rest = rest * 1000 - <u64>digits * divisor;
    store<u8>(end, ZERO + <u8>(digits / 100));
    store<u8>(end, ZERO + <u8>((digits / 10) % 10), 1);
    store<u8>(end, ZERO + <u8>(digits % 10), 2);
  }
  if (2 * rest >= divisor) {
    // No quotient of such operands has 34 nines, so the carry stops.
    for (; load<u8>(end - 1) == ZERO + 9; scale--) end--;
    store<u8>(end - 1, load<u8>(end - 1) + 1);
  }
  for (; load<u8>(end - 1) == ZERO; scale--) end--;
  if (scale < 0 || <i32>(end - first) < SAFE_DIGITS + 2) return false;
  keepScratch(end);
  setText(result, start, end);
  store<i32>(result, scale, SLOT_DETAIL);
  store<i32>(result, Tag.Large, SLOT_TAG);
  return true;
}

/**
 * A slot with a short number that rounds to `places` just as the large one does, or 0. It has one more place, and then
 * a digit that says whether anything follows.
 */
export function shortened(large: usize, places: i32): usize {
  const negative = load<u8>(startOf(large)) == MINUS;
  const first = startOf(large) + <usize>negative;
  const dropped = detailOf(large) - places - 1;
  const kept = <i32>(endOf(large) - first) - dropped;
  if (places < 0 || places + 2 > HIGHEST_FAST_SCALE || dropped < 0 || kept >= SAFE_DIGITS) return 0;
  let units: i64 = 0;
  let position = first;
  for (let index = 0; index < kept; index++) units = units * 10 + (load<u8>(position++) - ZERO);
  while (position < endOf(large) && load<u8>(position) == ZERO) position++;
  units = units * 10 + <i64>(position < endOf(large));
  setNumber(SHORTENED, <f64>(negative ? -units : units), places + 2);
  return SHORTENED;
}
