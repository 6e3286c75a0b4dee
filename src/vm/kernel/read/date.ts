import {
  DATE_DAY,
  DATE_HOUR,
  DATE_MARGINS,
  DATE_MINUTE,
  DATE_MONTH,
  DATE_PARTS,
  DATE_PICTURE,
  DATE_PIVOT,
  DATE_SECOND,
  DATE_SHORT_YEAR,
  DATE_WIDTH,
  DATE_YEAR,
  FIELD_FLAGS,
  FieldFlag,
} from '../shared/read-descriptors';
import { setDate } from '../slot';
import { byteAt, ZERO } from './bytes';

const DAYS_IN_MONTH = memory.data<u8>([0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]);
/** The day that a time alone stands on. */
const NO_DAY = (1970 << 9) | (1 << 5) | 1;
const WIDENED = memory.data(64);

/** A bit for each byte that differs from the picture, in which a zero stands for any digit. */
function misfits(start: usize, picture: usize): u32 {
  const expected = v128.load(picture);
  const found = i8x16.sub(v128.load(start), expected);
  return i8x16.bitmask(i8x16.add_sat_u(found, v128.load(picture, DATE_MARGINS - DATE_PICTURE)));
}

function twoDigits(position: usize): u32 {
  return ((((<u32>load<u16>(position)) & 0x0f0f) * 0x0a01) >> 8) & 0xff;
}

function partAt(start: usize, offset: i32): u32 {
  return offset < 0 ? 0 : inline.always(twoDigits(start + offset));
}

function yearOf(description: usize, start: usize): u32 {
  const offset = load<i32>(description, DATE_YEAR);
  if (offset >= 0) return inline.always(twoDigits(start + offset)) * 100 + inline.always(twoDigits(start + offset + 2));
  const pivot = load<u32>(description, DATE_PIVOT);
  return pivot + ((twoDigits(start + load<u32>(description, DATE_SHORT_YEAR)) + 100 - (pivot % 100)) % 100);
}

function isLeapDay(year: u32, month: u32, day: u32): bool {
  return month == 2 && day == 29 && year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
}

/** Milliseconds since midnight, or -1. */
function timeOf(description: usize, start: usize): i32 {
  const hour = inline.always(partAt(start, load<i32>(description, DATE_HOUR)));
  const minute = inline.always(partAt(start, load<i32>(description, DATE_MINUTE)));
  const second = inline.always(partAt(start, load<i32>(description, DATE_SECOND)));
  return hour < 24 && minute < 60 && second < 60 ? ((hour * 60 + minute) * 60 + second) * 1000 : -1;
}

/** A real date that fills its pattern exactly. */
export function readPlainDate(target: usize, description: usize, start: usize, end: usize): bool {
  const width = load<u32>(description, DATE_WIDTH);
  if (end - start != width) return false;
  let wrong = inline.always(misfits(start, description + DATE_PICTURE));
  if (width > 16) wrong |= inline.always(misfits(start + 16, description + DATE_PICTURE + 16)) << 16;
  const time = load<i32>(description, DATE_HOUR) < 0 ? 0 : inline.always(timeOf(description, start));
  if (ctz(wrong) < width || time < 0) return false;
  let packed: u32 = NO_DAY;
  if (load<i32>(description, DATE_MONTH) >= 0) {
    const year = inline.always(yearOf(description, start));
    const month = inline.always(twoDigits(start + load<u32>(description, DATE_MONTH)));
    const day = inline.always(twoDigits(start + load<u32>(description, DATE_DAY)));
    if (year - 1 > 9998 || month > 12) return false;
    if (day - 1 >= byteAt(DAYS_IN_MONTH + month) && !isLeapDay(year, month, day)) return false;
    packed = (year << 9) | (month << 5) | day;
  }
  setDate(target, packed, time, load<i32>(description, DATE_PARTS));
  return true;
}

/** Whether the text is the picture itself, all zeros, which for a day means that there is none. */
export function isNoDate(description: usize, start: usize, end: usize): bool {
  if (load<i32>(description, DATE_MONTH) < 0 || end - start != load<u32>(description, DATE_WIDTH)) return false;
  for (let index: usize = 0; index < end - start; index++) {
    if (byteAt(start + index) != byteAt(description + DATE_PICTURE + index)) return false;
  }
  return true;
}

function mayBeShort(description: usize, offset: i32): bool {
  if (offset == load<i32>(description, DATE_MONTH) || offset == load<i32>(description, DATE_DAY)) return true;
  return offset == load<i32>(description, DATE_HOUR);
}

/** A date with no space around it. */
export function readDate(target: usize, description: usize, start: usize, end: usize): bool {
  const width = load<i32>(description, DATE_WIDTH);
  if (<i32>(end - start) >= width) return readPlainDate(target, description, start, end);
  if (!(load<i32>(description, FIELD_FLAGS) & FieldFlag.ShortParts)) return false;
  let offset = 0;
  for (let position = start; position < end; position++) {
    if (offset >= width) return false;
    const alone = position + 1 == end || byteAt(position + 1) - ZERO > 9;
    if (alone && mayBeShort(description, offset)) store<u8>(WIDENED + offset++, ZERO);
    store<u8>(WIDENED + offset++, byteAt(position));
  }
  return readPlainDate(target, description, WIDENED, WIDENED + offset);
}
