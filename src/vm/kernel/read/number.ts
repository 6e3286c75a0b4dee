import { FIELD_FLAGS, FIELD_GROUPING, FIELD_POINT, FIELD_SCALE, FieldFlag } from '../shared/read-descriptors';
import { MAX_SAFE, setNumber } from '../slot';
import { byteAt, skipOver, ZERO } from './bytes';
import { digitsAt, joinDigits, lastLanes, nonDigits } from './vectors';

const PLUS: u32 = 0x2b;
const MINUS: u32 = 0x2d;
const LETTER_A: u32 = 0x41;
const OPEN_BRACE: u32 = 0x7b;
const CLOSE_BRACE: u32 = 0x7d;
const VECTOR: usize = 16;
const LONGEST: usize = 48;
/** Room to rewrite a number in, with a margin on each side for whole vectors. */
const REWRITTEN = memory.data(128) + 32;

export function setUnits(target: usize, description: usize, units: i64, negative: bool, places: i32): bool {
  if (<u64>units > <u64>MAX_SAFE) return false;
  if (negative && load<i32>(description, FIELD_FLAGS) & FieldFlag.Unsigned) return false;
  inline.always(setNumber(target, <f64>(negative ? -units : units), places + load<i32>(description, FIELD_SCALE)));
  return true;
}

/** Reads 1 to 16 bytes, all digits but for one point between two of them, with no branch on their number. */
function readDigits(target: usize, description: usize, start: usize, end: usize, negative: bool): bool {
  let count = end - start;
  let digits = inline.always(digitsAt(end - VECTOR));
  const others = inline.always(nonDigits(digits)) >> (<u32>(VECTOR - count));
  let places = 0;
  if (others) {
    const point = start + ctz(others);
    places = <i32>(end - point) - 1;
    if (others & (others - 1)) return false;
    if (point == start || places == 0) return false;
    if (places == 3 && load<i32>(description, FIELD_FLAGS) & FieldFlag.DoubtsPoint) return false;
    if (byteAt(point) != load<u32>(description, FIELD_POINT)) return false;
    digits = v128.bitselect(digits, inline.always(digitsAt(end - VECTOR - 1)), lastLanes(places));
    count--;
  }
  const units = inline.always(joinDigits(v128.and(digits, lastLanes(count))));
  return inline.always(setUnits(target, description, units, negative, places));
}

/** The digit that an overpunch stands for, plus 10 if it is negative; or -1. */
function unpunch(byte: u32): i32 {
  if (byte == OPEN_BRACE) return 0;
  if (byte == CLOSE_BRACE) return 10;
  const letter = byte - LETTER_A;
  return letter < 9 ? letter + 1 : letter < 18 ? letter + 2 : -1;
}

/** Copies a number without the separators between its groups of three, and returns its end; 0 if they are misplaced. */
function ungroup(description: usize, start: usize, end: usize): usize {
  const grouping = load<u32>(description, FIELD_GROUPING);
  let whole = start;
  while (whole < end && byteAt(whole) != load<u32>(description, FIELD_POINT)) whole++;
  if (byteAt(start) - ZERO - 1 > 8) return 0;
  let written = REWRITTEN;
  for (let position = start; position < end; position++) {
    const separates = position < whole && (whole - position) % 4 == 0;
    if (separates != (byteAt(position) == grouping)) return 0;
    if (!separates) store<u8>(written++, byteAt(position));
  }
  return written;
}

function readUnsigned(target: usize, description: usize, from: usize, end: usize, negative: bool): bool {
  if (from >= end) return false;
  const start = end - from > VECTOR ? skipOver(from, end - VECTOR, ZERO) : from;
  return end - start <= VECTOR && readDigits(target, description, start, end, negative);
}

/** A number with no space around it. */
export function readNumber(target: usize, description: usize, from: usize, to: usize): bool {
  if (to - from > LONGEST) return false;
  const flags = load<i32>(description, FIELD_FLAGS);
  if (flags & (FieldFlag.Overpunch | FieldFlag.LeadingOverpunch)) {
    const index = flags & FieldFlag.Overpunch ? to - from - 1 : 0;
    const punched = unpunch(byteAt(from + index));
    if (punched >= 0) {
      for (let done: usize = 0; done < to - from; done += VECTOR) v128.store(REWRITTEN + done, v128.load(from + done));
      store<u8>(REWRITTEN + index, ZERO + (punched % 10));
      return readUnsigned(target, description, REWRITTEN, REWRITTEN + to - from, punched >= 10);
    }
  }
  const leads = byteAt(from) == PLUS || byteAt(from) == MINUS;
  const trails = !leads && (byteAt(to - 1) == PLUS || byteAt(to - 1) == MINUS);
  const negative = byteAt(leads ? from : to - 1) == MINUS;
  const start = from + <usize>leads;
  const end = to - <usize>trails;
  if (readUnsigned(target, description, start, end, negative)) return true;
  return start < end && readUnsigned(target, description, REWRITTEN, ungroup(description, start, end), negative);
}

/** Up to eight bytes as a big-endian number. */
export function bigEndian(start: usize, end: usize): u64 {
  const reversed = i8x16.swizzle(v128.load64_zero(start), i8x16(7, 6, 5, 4, 3, 2, 1, 0, 8, 8, 8, 8, 8, 8, 8, 8));
  return (<u64>i64x2.extract_lane(reversed, 0)) >> (<u64>(64 - 8 * (end - start)));
}

export function readPacked(target: usize, description: usize, from: usize, end: usize): bool {
  const start = end - from > 8 ? skipOver(from, end - 8, 0) : from;
  if (end - start > 8) return false;
  const nibbles = inline.always(bigEndian(start, end));
  const sign = (<u32>nibbles) & 15;
  let digits = nibbles >> 4;
  if (sign < 10 || digits & ((digits << 1) | (digits << 2)) & 0x0888888888888888) return false;
  digits -= ((digits >> 4) & 0x0f0f0f0f0f0f0f0f) * 6;
  digits -= ((digits >> 8) & 0x00ff00ff00ff00ff) * 156;
  digits -= ((digits >> 16) & 0x0000ffff0000ffff) * 55536;
  const units = (digits >> 32) * 100000000 + (digits & 0xffffffff);
  return inline.always(setUnits(target, description, <i64>units, sign == 0xb || sign == 0xd, 0));
}

export function readBinary(target: usize, description: usize, start: usize, end: usize): bool {
  const spare = <i64>(64 - 8 * (end - start));
  const bits = <i64>inline.always(bigEndian(start, end));
  if (load<i32>(description, FIELD_FLAGS) & FieldFlag.Unsigned) return setUnits(target, description, bits, false, 0);
  const units = (bits << spare) >> spare;
  return setUnits(target, description, abs(units), units < 0, 0);
}
