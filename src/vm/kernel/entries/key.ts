// The bytes of a sort key, which `sort/sort-key.ts` defines.
import { KeyTag, SMALL_EXPONENT } from '../shared/entries';
import { PLAIN_PARTS, Tag } from '../shared/memory-map';
import { detailOf, endOf, startOf, tagOf, unitsOf } from '../slot';

const DIGITS = memory.data(32);

/** Adds a value at `at`, inverted by `mask`. It returns its end, or 0. Only text is held to `end`: the rest is short. */
export function putKey(at: usize, end: usize, slot: usize, mask: u32): usize {
  const tag = tagOf(slot);
  if (tag == Tag.Text) return putText(at, end, startOf(slot), endOf(slot) - startOf(slot), mask);
  if (tag == Tag.Number) return putNumber(at, unitsOf(slot), detailOf(slot), mask);
  if (tag == Tag.Date) {
    if (detailOf(slot) & ~PLAIN_PARTS) return 0;
    const time = load<u32>(slot, 4);
    store<u32>(at, bswap<u32>((KeyTag.Moment << 24) | (load<u32>(slot) << 1) | (<u32>(time != 0))) ^ mask);
    store<u32>(at, bswap<u32>(time << 1) ^ mask, 4);
    return at + (time ? 8 : 4);
  }
  if (tag == Tag.Boolean) store<u8>(at, (load<u32>(slot) ? KeyTag.True : KeyTag.False) ^ mask);
  else if (tag == Tag.Empty) store<u8>(at, KeyTag.Empty ^ mask);
  else return 0;
  return at + 1;
}

function putText(at: usize, end: usize, start: usize, length: usize, mask: u32): usize {
  if (at + length > end) return 0;
  store<u8>(at, KeyTag.Text ^ mask);
  for (let done: usize = 0; done < length; done += 16)
    v128.store(at + done, v128.xor(i8x16.add(v128.load(start + done), i8x16.splat(1)), i32x4.splat(mask)), 1);
  store<u8>(at + length, mask, 1);
  return at + length + 2;
}

function putNumber(start: usize, units: f64, scale: i32, mask: u32): usize {
  if (units == 0) {
    store<u8>(start, KeyTag.Zero ^ mask);
    return start + 1;
  }
  // From the last digit, after a zero that completes the last pair.
  let count = 0;
  for (let rest = <u64>abs(units); rest > 0; rest /= 10) store<u8>(DIGITS + ++count, <u32>(rest % 10));
  if (abs(count - scale) >= SMALL_EXPONENT) return 0;
  store<u8>(start, (units < 0 ? KeyTag.Negative : KeyTag.Positive) ^ mask);
  const inverse = units < 0 ? ~mask : mask;
  store<u8>(start, (count - scale + 128) ^ inverse, 1);
  let last = 1;
  while (load<u8>(DIGITS + last) == 0) last++;
  let at = start + 2;
  for (let index = count; index >= last; index -= 2)
    store<u8>(at++, (<u32>load<u8>(DIGITS + index) * 10 + load<u8>(DIGITS + index - 1) + 1) ^ inverse);
  store<u8>(at, inverse);
  return at + 1;
}
