import { PLAIN_PARTS } from '../shared/memory-map';
import {
  DATE_FORM,
  DATE_FORM_HAS_TIME,
  DATE_FORM_LENGTH,
  DATE_FORM_PARTS,
  DATE_LOWEST_YEAR,
  DATE_MONTHS,
  DATE_STEPS,
  DATE_YEARS,
  DateStep,
} from '../shared/write-descriptors';
import { detailOf } from '../slot';
import { fitsCell, setTop, topOf } from './cell';
import { spreadPairs } from './digits';
import { STAGE } from './number';
import { placeText } from './text';

const DAYS_BEFORE = memory.data<u16>([0, 0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334]);
const ZERO = 0x30;
const LETTER_A = 0x41;
const LETTER_M = 0x4d;
const LETTER_P = 0x50;

export function hasWritableYear(slot: usize, cell: usize): bool {
  return <u32>((load<i32>(slot) >> 9) - load<i32>(cell, DATE_LOWEST_YEAR)) < load<u32>(cell, DATE_YEARS);
}

export function dateDigits(date: u32): u64 {
  const century = (date >> 9) / 100;
  const year = century | (((date >> 9) - century * 100) << 16);
  return spreadPairs((<u64>year) | ((<u64>(((date >> 5) & 15) | ((date & 31) << 16))) << 32));
}

function timeDigits(time: u32): u64 {
  const seconds = time / 1000;
  const minutes = seconds / 60;
  const hours = minutes / 60;
  return spreadPairs((<u64>(hours | ((minutes - hours * 60) << 16))) | ((<u64>(seconds - minutes * 60)) << 32));
}

/** Adds the date's digits to a form that holds all else: padding, quotes, prefix and suffix. */
export function writeFixedDate(buffer: usize, slot: usize, cell: usize): bool {
  if (!((load<i32>(cell, DATE_FORM_PARTS) >> detailOf(slot)) & 1)) return writeDate(buffer, slot, cell);
  if (!hasWritableYear(slot, cell) || !fitsCell(buffer, cell, 0)) return false;
  let digits = i64x2.splat(inline.always(dateDigits(load<u32>(slot))));
  if (load<i32>(cell, DATE_FORM_HAS_TIME)) digits = i64x2.replace_lane(digits, 1, timeDigits(load<u32>(slot, 4)));
  const top = topOf(buffer);
  const length: usize = load<u32>(cell, DATE_FORM_LENGTH);
  let form: usize = load<u32>(cell, DATE_FORM);
  for (let done: usize = 0; done < length; done += 16, form += 32) {
    v128.store(top + done, i8x16.add(v128.load(form), i8x16.swizzle(digits, v128.load(form, 16))));
  }
  setTop(buffer, top + length);
  return true;
}

function partOf(step: i32, date: u32, time: u32): u32 {
  const year = date >> 9;
  const month = (date >> 5) & 15;
  switch (step) {
    case DateStep.Year:
      return year;
    case DateStep.ShortYear:
      return year % 100;
    case DateStep.Month:
      return month;
    case DateStep.Day:
      return date & 31;
    case DateStep.DayOfYear: {
      const isLeap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
      return <u32>load<u16>(DAYS_BEFORE + (month << 1)) + (date & 31) + <u32>(isLeap && month > 2);
    }
    case DateStep.Hour:
      return time / 3600000;
    case DateStep.ClockHour:
      return ((time / 3600000 + 11) % 12) + 1;
    case DateStep.Minute:
      return (time / 60000) % 60;
    case DateStep.Second:
      return (time / 1000) % 60;
  }
  return time % 1000;
}

/** Only parts below 100 are written with fewer digits than they can have. */
function stagePart(start: usize, value: u32, fewest: i32): usize {
  const end = start + max(fewest, 1 + <i32>(value > 9));
  for (let at = end; at > start; value /= 10) store<u8>(--at, ZERO + (value % 10));
  return end;
}

function stageMonth(end: usize, name: usize, most: i32): usize {
  for (let index = 0; index < most && load<u8>(name + index); index++) store<u8>(end++, load<u8>(name + index));
  return end;
}

export function writeDate(buffer: usize, slot: usize, cell: usize): bool {
  if (detailOf(slot) & ~PLAIN_PARTS) return false;
  let steps: usize = load<u32>(cell + (detailOf(slot) << 2), DATE_STEPS);
  if (steps == 0 || !hasWritableYear(slot, cell)) return false;
  const date = load<u32>(slot);
  const time = load<u32>(slot, 4);
  let end = STAGE;
  for (let step: i32 = load<u8>(steps); step != DateStep.End; step = load<u8>((steps += 2))) {
    const detail: i32 = load<u8>(steps, 1);
    if (step == DateStep.Literal) store<u8>(end++, detail);
    else if (step == DateStep.MonthName) {
      end = stageMonth(end, load<u32>(cell, DATE_MONTHS) + ((((date >> 5) & 15) - 1) << 4), detail);
    } else if (step == DateStep.Meridiem) {
      store<u8>(end++, time < 43200000 ? LETTER_A : LETTER_P);
      store<u8>(end++, LETTER_M);
    } else end = stagePart(end, partOf(step, date, time), detail);
  }
  return placeText(buffer, cell, STAGE, <i32>(end - STAGE));
}
