// What happens to a value before it is written.
import { shortened } from '../formula/long-numbers';
import { skipOver } from '../read/bytes';
import { afterCharacters, isContinuation } from '../read/encoding';
import { SLOT_SIZE, Tag } from '../shared/memory-map';
import {
  Counting,
  NUMBER_FEWEST_PLACES,
  NUMBER_MOST_PLACES,
  TRIM_LEFT,
  TRUNCATIONS_SHOWN,
  TRIM_RIGHT,
} from '../shared/write-descriptors';
import { MAX_SAFE, copySlot, detailOf, endOf, setNumber, setText, startOf, tagOf, unitsOf } from '../slot';
import { isNegative, scaled } from './digits';

const SPACE = 0x20;

/** Whether the character that starts at `at` is surely not white space. */
function isVisible(at: usize): bool {
  const byte: i32 = load<u8>(at);
  return byte > SPACE && byte != 0xc2 && (byte < 0xe1 || byte > 0xe3) && byte != 0xef;
}

export function isFilled(slot: usize): bool {
  const tag = tagOf(slot);
  return tag == Tag.Text ? isVisible(startOf(slot)) : tag > Tag.Text && tag <= Tag.Large;
}

function isIdentical(left: usize, right: usize): bool {
  if (tagOf(left) != tagOf(right)) return false;
  if (tagOf(left) == Tag.Empty) return true;
  if (tagOf(left) != Tag.Text) return load<u64>(left) == load<u64>(right) && detailOf(left) == detailOf(right);
  const length = endOf(left) - startOf(left);
  if (length != endOf(right) - startOf(right)) return false;
  for (let index: usize = 0; index < length; index++) {
    if (load<u8>(startOf(left) + index) != load<u8>(startOf(right) + index)) return false;
  }
  return true;
}

export function isAmong(slot: usize, list: usize, count: i32): bool {
  for (let index = 0; index < count; index++) if (isIdentical(slot, list + index * SLOT_SIZE)) return true;
  return false;
}

/** Copies a value that is left as it is, unless only the slow path can tell. */
function pass(slot: usize, source: usize): bool {
  if (tagOf(source) > Tag.Large) return false;
  copySlot(slot, source);
  return true;
}

export function trim(slot: usize, source: usize, sides: i32, longest: usize): bool {
  if (tagOf(source) != Tag.Text) return pass(slot, source);
  let start = startOf(source);
  let end = endOf(source);
  if (sides & TRIM_LEFT) {
    while (start < end && load<u8>(start) == SPACE) start++;
    if (start < end && !isVisible(start)) return false;
  }
  if (sides & TRIM_RIGHT) {
    while (start < end && load<u8>(end - 1) == SPACE) end--;
    let last = end - 1;
    while (last > start && (load<u8>(last) & 0xc0) == 0x80) last--;
    if (start < end && !isVisible(last)) return false;
  }
  if (end - start > longest) return false;
  setText(slot, start, end);
  return true;
}

export function round(slot: usize, source: usize, cell: usize): bool {
  if (tagOf(source) == Tag.Large && load<i32>(cell, NUMBER_FEWEST_PLACES) >= 0) {
    source = shortened(source, load<i32>(cell, NUMBER_MOST_PLACES));
    if (!source) return false;
  }
  if (tagOf(source) != Tag.Number) return tagOf(source) == Tag.Empty && pass(slot, source);
  const number = scaled(source, cell);
  const magnitude = <f64>(number >> 4);
  if (number < 0 || magnitude > MAX_SAFE) return false;
  setNumber(slot, isNegative(source, number) ? -magnitude : magnitude, (<i32>number) & 15);
  return true;
}

export function keepDate(slot: usize, source: usize, parts: i32): bool {
  return (tagOf(source) == Tag.Empty || (tagOf(source) == Tag.Date && detailOf(source) == parts)) && pass(slot, source);
}

export function truncate(slot: usize, source: usize, size: usize, counting: i32, tally: usize): bool {
  copySlot(slot, source);
  const start = startOf(source);
  const end = endOf(source);
  if (tagOf(source) != Tag.Text || end - start <= size) return true;
  if (counting == Counting.AsciiOnly) for (let at = start; at < end; at++) if (load<u8>(at) >= 0x80) return true;
  let cut = counting == Counting.Characters ? afterCharacters(start, end, size) : start + size;
  if (cut >= end) return true;
  while (isContinuation(cut)) cut--;
  if (cut == start) return true;
  if (skipOver(cut, end, SPACE) < end) {
    if (unitsOf(tally) < TRUNCATIONS_SHOWN) return true;
    store<f64>(tally, unitsOf(tally) + 1);
  }
  setText(slot, start, cut);
  return true;
}
