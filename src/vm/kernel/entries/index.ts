// Packs slots into entries, as `packing.ts` defines. A list is a word that holds 0 until its slots are known, and then
// the address of their number, which they follow.
import {
  DESCENDING,
  ENTRY_KEY,
  ENTRY_KEY_LENGTH,
  PACKED_DETAIL,
  PACKED_INTEGER,
  PACKED_TAG,
  PACKED_WHOLE,
  RANGE_END,
  RANGE_NEXT,
} from '../shared/entries';
import { SLOT_DETAIL, SLOT_TAG, TAGS_OF_BYTES } from '../shared/memory-map';
import { copyBytes, detailOf, endOf, keepScratch, scratchFor, startOf, tagOf, unitsOf } from '../slot';
import { holdsEntry, keyLengthOf, sizeOf } from './entry';
import { putKey } from './key';

function pointsToBytes(tag: i32): bool {
  return <bool>((TAGS_OF_BYTES >> tag) & 1);
}

/** The address of the last slot in a list. */
function lastOf(slots: usize): usize {
  return slots + 4 * load<u32>(slots);
}

export function Pack(range: usize, keyList: usize, valueList: usize): bool {
  const keys: usize = load<u32>(keyList);
  const values: usize = load<u32>(valueList);
  const entry: usize = load<u32>(range, RANGE_NEXT);
  const end: usize = load<u32>(range, RANGE_END);
  let at = entry + ENTRY_KEY;
  if (!keys || !values || at > end) return false;
  for (let item = keys + 4, last = lastOf(keys); item <= last; item += 4) {
    const slot = load<u32>(item);
    at = putKey(at, end, slot & ~DESCENDING, -(slot & DESCENDING));
    if (!at || at > end) return false;
  }
  store<u32>(entry, at - entry - ENTRY_KEY, ENTRY_KEY_LENGTH);
  for (let item = values + 4, last = lastOf(values); item <= last; item += 4) {
    const slot: usize = load<u32>(item);
    const head = at++;
    let bits = tagOf(slot);
    if (detailOf(slot)) {
      bits |= PACKED_DETAIL;
      store<i32>(at, detailOf(slot));
      at += 4;
    }
    if (pointsToBytes(tagOf(slot))) {
      const length = endOf(slot) - startOf(slot);
      if (at + length > end) return false;
      store<u32>(at, length);
      at = copyBytes(at + 4, startOf(slot), endOf(slot));
    } else if (load<u64>(slot)) {
      const integer = <u32>unitsOf(slot);
      const isInteger = reinterpret<u64>(<f64>integer) == load<u64>(slot);
      bits |= isInteger ? PACKED_INTEGER : PACKED_WHOLE;
      store<u64>(at, isInteger ? <u64>integer : load<u64>(slot));
      at += isInteger ? 4 : 8;
    }
    store<u8>(head, bits);
    if (at > end) return false;
  }
  store<u32>(entry, at - entry - 4);
  store<u32>(range, at, RANGE_NEXT);
  return true;
}

export function Unpack(range: usize, valueList: usize): bool {
  const values: usize = load<u32>(valueList);
  if (!values || !holdsEntry(range)) return false;
  const entry: usize = load<u32>(range, RANGE_NEXT);
  let scratch = scratchFor(sizeOf(entry));
  if (!scratch) return false;
  let at = entry + ENTRY_KEY + keyLengthOf(entry);
  for (let item = values + 4, last = lastOf(values); item <= last; item += 4) {
    const slot: usize = load<u32>(item);
    const bits: i32 = load<u8>(at++);
    store<i32>(slot, bits & PACKED_TAG, SLOT_TAG);
    store<i32>(slot, bits & PACKED_DETAIL ? load<i32>(at) : 0, SLOT_DETAIL);
    if (bits & PACKED_DETAIL) at += 4;
    if (pointsToBytes(bits & PACKED_TAG)) {
      const start = at + 4;
      at = start + load<u32>(at);
      store<u32>(slot, scratch);
      scratch = copyBytes(scratch, start, at);
      store<u32>(slot, scratch, 4);
    } else if (bits & PACKED_INTEGER) {
      store<f64>(slot, <f64>load<u32>(at));
      at += 4;
    } else if (bits & PACKED_WHOLE) {
      store<u64>(slot, load<u64>(at));
      at += 8;
    } else store<u64>(slot, 0);
  }
  keepScratch(scratch);
  store<u32>(range, entry + sizeOf(entry), RANGE_NEXT);
  return true;
}
