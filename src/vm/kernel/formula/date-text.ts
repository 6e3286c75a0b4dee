// Dates to and from text whose digits are always in the same places.
import { DATE_ONLY, PICTURE_DIGIT } from '../shared/formula-descriptors';
import { Tag } from '../shared/memory-map';
import { endOf, scratchFor, setDate, startOf, tagOf } from '../slot';
import { putDigits, SPARE_SLOT, toText, ZERO } from './convert';
import { daysInMonth, hasDate } from './dates';
import { passEmpty, putScratch } from './text';

/** `YYYYMMDDHHmmss`, and room for a whole vector. */
const DIGITS = memory.data(16, 16);

export function formatDate(result: usize, date: usize, picture: usize, length: usize, parts: i32, pivot: i32): bool {
  if (tagOf(date) != Tag.Date) return passEmpty(result, date);
  const packed = load<u32>(date);
  const top = scratchFor(length);
  if (top == 0 || ((parts & DATE_ONLY) != 0 && !hasDate(date))) return false;
  if (pivot != 0 && (packed >> 9) - pivot >= 100) return false;
  putDigits(DIGITS + 8, (packed >> 9) * 10000 + ((packed >> 5) & 15) * 100 + (packed & 31), 8);
  if (parts != DATE_ONLY) {
    const seconds = load<u32>(date, 4) / 1000;
    putDigits(DIGITS + 14, (seconds / 3600) * 10000 + ((seconds / 60) % 60) * 100 + (seconds % 60), 6);
  }
  for (let done: usize = 0; done < length; done++) {
    const byte: i32 = load<u8>(picture + done);
    store<u8>(top + done, byte < PICTURE_DIGIT ? byte : load<u8>(DIGITS + byte - PICTURE_DIGIT));
  }
  return putScratch(result, top, top + length);
}

function pairAt(place: usize): u32 {
  return <u32>load<u8>(DIGITS + place) * 10 + load<u8>(DIGITS + place, 1);
}

function readDigits(start: usize, picture: usize, length: usize): bool {
  v128.store(DIGITS, i8x16.splat(0));
  for (let done: usize = 0; done < length; done++) {
    const wanted: u32 = load<u8>(picture + done);
    const byte: u32 = load<u8>(start + done);
    if (wanted < <u32>PICTURE_DIGIT ? byte != wanted : byte - ZERO > 9) return false;
    if (wanted >= <u32>PICTURE_DIGIT) store<u8>(DIGITS + wanted - PICTURE_DIGIT, byte - ZERO);
  }
  return true;
}

export function parseDate(result: usize, value: usize, picture: usize, length: usize, parts: i32, pivot: u32): bool {
  if (tagOf(value) != Tag.Text && tagOf(value) != Tag.Number) return passEmpty(result, value);
  if (!toText(SPARE_SLOT, value) || endOf(SPARE_SLOT) - startOf(SPARE_SLOT) != length) return false;
  if (!readDigits(startOf(SPARE_SLOT), picture, length)) return false;
  const year = pivot == 0 ? pairAt(0) * 100 + pairAt(2) : pivot + ((pairAt(2) + 100 - (pivot % 100)) % 100);
  const month = pairAt(4);
  const day = pairAt(6);
  if (year == 0 || month - 1 >= 12 || day - 1 >= daysInMonth(year, month)) return false;
  if (pairAt(8) > 23 || pairAt(10) > 59 || pairAt(12) > 59) return false;
  setDate(result, (year << 9) | (month << 5) | day, ((pairAt(8) * 60 + pairAt(10)) * 60 + pairAt(12)) * 1000, parts);
  return true;
}
