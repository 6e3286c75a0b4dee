import {
  CELL_MAXIMUM,
  CELL_WIDTH,
  NUMBER_DIGITS,
  NUMBER_GROUPING,
  NUMBER_LITERALS,
  NUMBER_SHIFT,
  NUMBER_MINUS,
  NUMBER_POINT,
  NUMBER_PUNCHES,
  NUMBER_SHOWS_POINT,
  NUMBER_SIGN,
  NUMBER_ZEROS,
  NUMBER_ZERO_PADDED,
  STAGE_SIZE,
  SignStyle,
} from '../shared/write-descriptors';
import { putNumber, unitsAt } from '../formula/units';
import { detailOf } from '../slot';
import { closeCell, fillPad, fitsCell, openCell } from './cell';
import { countDigits, isNegative, lastBytes, scaled, sixteenDigits } from './digits';
import { placeText } from './text';

/** Where text is built that is then placed like any other. */
export const STAGE = memory.data(STAGE_SIZE + 32, 16);

const SHIFTED = memory.data(16, 16);

const PLUS = 0x2b;
const MINUS = 0x2d;
const ZERO = 0x30;

function punch(cell: usize, digit: i32, negative: bool): u8 {
  return load<u8>(cell + digit + <i32>negative * 10, NUMBER_PUNCHES);
}

/** A number with nothing after it but the suffix. Its sign is a minus, or is punched over its last digit. */
export function writeNumber(buffer: usize, slot: usize, cell: usize): bool {
  const zoned = load<i32>(cell, NUMBER_SIGN) == SignStyle.Overpunch;
  const number = inline.always(scaled(slot, cell));
  if (number < 0 || !fitsCell(buffer, cell, 0)) return false;
  const places = (<i32>number) & 15 & load<i32>(cell, NUMBER_SHOWS_POINT);
  const negative = isNegative(slot, number);
  const digits = inline.always(sixteenDigits(number >> 4));
  const count = countDigits(number >> 4, places + load<i32>(cell, NUMBER_DIGITS));
  const signs = (<i32>negative) & (<i32>!zoned);
  const length = signs + count + <i32>(places != 0);
  if (length > load<i32>(cell, CELL_MAXIMUM)) return false;

  let target = openCell(buffer, cell);
  const width = load<i32>(cell, CELL_WIDTH);
  const spare = max(width - length, 0);
  if (width) fillPad(target, cell, width);
  if (signs) {
    if (load<i32>(cell, NUMBER_SIGN) == SignStyle.None) return false;
    store<u8>(target + (spare & ~load<i32>(cell, NUMBER_ZERO_PADDED)), load<u8>(cell, NUMBER_MINUS));
  }
  target += spare + signs;
  const characters = i8x16.add(digits, v128.load(cell, NUMBER_ZEROS));
  v128.store(target, lastBytes(characters, count));
  target += count;
  if (places) {
    store<u8>(target - places, load<u8>(cell, NUMBER_POINT));
    v128.store(++target - places, lastBytes(characters, places));
  }
  if (zoned) store<u8>(target - 1, punch(cell, i8x16.extract_lane_u(digits, 15), negative));
  return closeCell(buffer, cell, target);
}

/** Puts `count` digits with their separators before `end`, and returns where they start. */
function stageDigits(end: usize, magnitude: u64, count: i32, places: i32, cell: usize): usize {
  const grouping = load<u8>(cell, NUMBER_GROUPING);
  for (let index = 0, nextGroup = places + 3; index < count; index++) {
    if (index == nextGroup && grouping) {
      store<u8>(--end, grouping);
      nextGroup += 3;
    }
    store<u8>(--end, ZERO + <i32>(magnitude % 10));
    magnitude /= 10;
    if (index + 1 == places) store<u8>(--end, load<u8>(cell, NUMBER_POINT));
  }
  return end;
}

/** A slot with the number times a power of ten, or 0. */
function shifted(slot: usize, shift: i32): usize {
  const scale = max(detailOf(slot), shift);
  return putNumber(SHIFTED, unitsAt(slot, scale), scale - shift) ? SHIFTED : 0;
}

function placeBetween(buffer: usize, cell: usize, start: usize, end: usize, spans: usize): bool {
  const first = start - load<u32>(spans, 4);
  for (let at = first; at < start; at++) store<u8>(at, load<u8>(load<u32>(spans) + at - first));
  v128.store(end, v128.load(load<u32>(spans, 8)));
  return placeText(buffer, cell, first, <i32>(end + load<u32>(spans, 12) - first));
}

/** Builds the text in ASCII, from its end. */
export function writeStyledNumber(buffer: usize, source: usize, cell: usize): bool {
  const slot = load<i32>(cell, NUMBER_SHIFT) ? shifted(source, load<i32>(cell, NUMBER_SHIFT)) : source;
  if (!slot) return false;
  const number = scaled(slot, cell);
  const negative = isNegative(slot, number);
  const sign = load<i32>(cell, NUMBER_SIGN);
  if (number < 0 || (negative && sign == SignStyle.None)) return false;
  const places = (<i32>number) & 15 & load<i32>(cell, NUMBER_SHOWS_POINT);
  const fewest = places + load<i32>(cell, NUMBER_DIGITS);
  const count = countDigits(number >> 4, fewest);
  const leads = sign == SignStyle.Leading || (sign == SignStyle.Minus && negative);

  let end = STAGE + STAGE_SIZE - 1;
  let start = stageDigits(end, number >> 4, count, places, cell);
  const literals: usize = load<u32>(cell, NUMBER_LITERALS);
  if (literals) return placeBetween(buffer, cell, start, end, literals + (negative ? 16 : 0));
  if (sign == SignStyle.Trailing) store<u8>(end++, negative ? MINUS : PLUS);
  const width = load<i32>(cell, CELL_WIDTH) & load<i32>(cell, NUMBER_ZERO_PADDED);
  while (<i32>(end - start) + <i32>leads < width) store<u8>(--start, ZERO);
  if (leads) store<u8>(--start, negative ? MINUS : PLUS);
  if (sign >= SignStyle.Overpunch) {
    const punched = sign == SignStyle.Overpunch ? end - 1 : start;
    store<u8>(punched, punch(cell, load<u8>(punched) - ZERO, negative));
  }
  return placeText(buffer, cell, start, <i32>(end - start));
}
