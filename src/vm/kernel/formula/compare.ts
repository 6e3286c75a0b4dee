import { Outcome } from '../shared/formula-descriptors';
import { PLAIN_PARTS, Tag } from '../shared/memory-map';
import { copySlot, detailOf, endOf, setEmpty, startOf, tagOf, unitsOf } from '../slot';
import { unitsAt } from './units';

/** The outcome for values that only the slow path can compare. */
export const UNKNOWN = 0;

function order<T>(left: T, right: T): i32 {
  return (
    <i32>(left < right) * Outcome.Less + <i32>(left == right) * Outcome.Equal + <i32>(left > right) * Outcome.Greater
  );
}

/** The offset of the first byte that differs, or at least `length` if none does. */
export function firstDifference(left: usize, right: usize, length: usize): usize {
  for (let done: usize = 0; done < length; done += 16) {
    const different = i8x16.bitmask(i8x16.ne(v128.load(left + done), v128.load(right + done)));
    if (different != 0) return done + ctz(different);
  }
  return length;
}

/** The order of UTF-8 bytes is that of code points. */
function compareText(left: usize, right: usize): i32 {
  const leftLength = endOf(left) - startOf(left);
  const rightLength = endOf(right) - startOf(right);
  const shared = min(leftLength, rightLength);
  const at = firstDifference(startOf(left), startOf(right), shared);
  if (at >= shared) return order<usize>(leftLength, rightLength);
  return order<usize>(load<u8>(startOf(left) + at), load<u8>(startOf(right) + at));
}

function isPlain(tag: i32): bool {
  return tag <= Tag.Large;
}

export function compare(left: usize, right: usize): i32 {
  const tag = tagOf(left);
  const other = tagOf(right);
  if (tag != other) return min(tag, other) == Tag.Empty && isPlain(tag | other) ? Outcome.OneEmpty : UNKNOWN;
  if (tag == Tag.Text) return compareText(left, right);
  if (tag == Tag.Number) {
    if (detailOf(left) == detailOf(right)) return order<f64>(unitsOf(left), unitsOf(right));
    const scale = max(detailOf(left), detailOf(right));
    return order<f64>(unitsAt(left, scale), unitsAt(right, scale));
  }
  if (tag == Tag.Date && (detailOf(left) | detailOf(right)) & ~PLAIN_PARTS) return UNKNOWN;
  if (tag == Tag.Date) return order<u64>(rotl<u64>(load<u64>(left), 32), rotl<u64>(load<u64>(right), 32));
  if (tag == Tag.Boolean) return order<usize>(load<u32>(left), load<u32>(right));
  return tag == Tag.Empty ? Outcome.BothEmpty : UNKNOWN;
}

export function choose(result: usize, left: usize, right: usize, beaten: i32): bool {
  const outcome = compare(left, right);
  if (outcome == UNKNOWN) return false;
  if (outcome >= Outcome.BothEmpty) setEmpty(result);
  else copySlot(result, outcome == beaten ? right : left);
  return true;
}

export const NO = 0;
export const YES = 1;
export const UNSURE = -1;

/** Whether the character that begins with this byte may be white space other than a space. */
export function mayBeSpace(lead: u32): bool {
  return lead < 0x20 || lead == 0xc2 || lead - 0xe1 <= 2 || lead == 0xef;
}

export function blankness(slot: usize): i32 {
  const tag = tagOf(slot);
  if (tag != Tag.Text) return isPlain(tag) ? <i32>(tag == Tag.Empty) : UNSURE;
  for (let at = startOf(slot); at < endOf(slot); at++) {
    const byte = load<u8>(at);
    if (byte != 0x20) return mayBeSpace(byte) ? UNSURE : NO;
  }
  return YES;
}

export function truth(slot: usize): i32 {
  if (tagOf(slot) == Tag.Boolean) return <i32>(load<i32>(slot) != 0);
  return tagOf(slot) == Tag.Empty ? NO : UNSURE;
}
