// The usual spelling of each type of value, by the field's descriptor.
import { Tag } from '../../kernel/shared/memory-map';
import * as Read from '../../kernel/shared/read-descriptors';
import { FieldFlag, FieldKind } from '../../kernel/shared/read-descriptors';
import type { Slot } from '../../slots';
import { f64, i32, i64, i8x16, v128, type I32, type I64, type V128 } from '../../wasm/expressions';
import { VECTOR, type Form, type TextOperand } from '../form';
import type { Seen } from '../profile';
import {
  anyOf,
  expectVisibleEdges,
  isAlwaysFull,
  isText,
  loadVectors,
  maskOf,
  MASK_WIDTH,
  MINUS,
  SPACE,
  ZERO,
} from './bytes';
import { joinAsFloat, joinDigits, lastLanes, nonDigits, twoDigits } from './digits';

export const LONGEST_TRIMMED = 4 * MASK_WIDTH;
const MOST_CHOICES = 32;
const EBCDIC_ZERO = 0xf0;
const SAFE_DIGITS = 15;
const DAYS_IN_MONTH = [0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
/** The day that a time alone stands on. */
const NO_DAY = (1970 << 9) | (1 << 5) | 1;
/** A field with any other flag is left to its routine. */
const UNDERSTOOD_FLAGS =
  FieldFlag.TrimLeft |
  FieldFlag.TrimRight |
  FieldFlag.TrimNul |
  FieldFlag.Unsigned |
  FieldFlag.Overpunch |
  FieldFlag.ShortParts |
  FieldFlag.DoubtsPoint;

interface Source {
  /** The size of a fixed field. A cell has none. */
  size: number | undefined;
  ebcdic: boolean;
}

/** Writes the code that puts the value of a field's bytes in a slot. */
type ValueReader = (result: Slot, text: TextOperand) => void;

/** A field's identifier, or the text that stands for null in it. */
export function fieldText(form: Form, field: number): Uint8Array {
  const start = form.word(field + Read.FIELD_TEXT);
  return form.bytes(start, form.word(field + Read.FIELD_TEXT_END) - start);
}

/** Nothing if the field has no inline form. */
export function valueReader(form: Form, field: number, source: Source): ValueReader | undefined {
  const isLong = form.word(field + Read.FIELD_CHOICE_COUNT) > MOST_CHOICES || fieldText(form, field).length > VECTOR;
  const flags = form.word(field + Read.FIELD_FLAGS);
  if (isLong || source.size === 0 || flags & ~UNDERSTOOD_FLAGS) return undefined;
  const kind = form.word(field + Read.FIELD_KIND);
  if (kind !== FieldKind.Number) return (kind === FieldKind.Text ? textReader : dateReader)(form, field, source);
  return (flags & FieldFlag.Overpunch ? punchedReader : numberReader)(form, field, source);
}

function declineNull(form: Form, field: number, text: TextOperand): void {
  const bytes = fieldText(form, field);
  if (bytes.length > 0) form.declineIf(isText(text, bytes));
}

/** Declines units with the digits of the field's null, however they are spelt. */
function declineNullUnits(form: Form, field: number, units: I64): void {
  const digits = String.fromCharCode(...fieldText(form, field)).replace(/\D/g, '');
  if (digits !== '') form.declineIf(i64.eq(units, BigInt(digits)));
}

/** A field without the spaces at its right, and with `dropsNul` the NULs among them. */
export function trimmed(form: Form, start: I32, size: number, dropsNul: boolean): TextOperand {
  if (size === 1) return { start, length: form.i32(i32.ne(i32.or(i32.load8(start), dropsNul ? SPACE : 0), SPACE)) };
  const spaces = form.v128(form.vector(SPACE));
  const isPadding = (bytes: V128): V128 => i8x16.eq(dropsNul ? v128.or(bytes, spaces) : bytes, spaces);
  const length = form.i32(0);
  for (let done = 0; done < size; done += MASK_WIDTH) {
    const width = Math.min(size - done, MASK_WIDTH);
    const padding = maskOf(loadVectors(form, start, width, done), isPadding);
    const filled = form.i32(i32.and(i32.xor(padding, -1), 2 ** width - 1));
    const through = i32.sub(done + MASK_WIDTH, i32.clz(filled));
    form.code.set(length, done === 0 ? through : i32.select(filled, through, length));
  }
  return { start, length };
}

function choicesOf(form: Form, field: number): Uint8Array[] {
  const list = form.word(field + Read.FIELD_CHOICES);
  return Array.from({ length: form.word(field + Read.FIELD_CHOICE_COUNT) }, (_, index) => {
    const start = form.word(list + 8 * index);
    return form.bytes(start, form.word(list + 8 * index + 4) - start);
  });
}

/** The lowest and the highest byte for each position, if those alone make text of this length match. */
function rangesOf(form: Form, automaton: number, length: number): [number, number][] | undefined {
  const ranges: [number, number][] = [];
  let row = Read.AUTOMATON_ROW;
  while (ranges.length < length) {
    const next = form.bytes(automaton + row, Read.AUTOMATON_ACCEPTS);
    const [lowest, highest] = [next.findIndex(Boolean), next.findLastIndex(Boolean)];
    if (lowest < 0 || next.subarray(lowest, highest + 1).some((state) => state !== next[lowest])) return undefined;
    ranges.push([lowest, highest]);
    row = next[lowest]! * Read.AUTOMATON_ROW;
  }
  return form.bytes(automaton + row + Read.AUTOMATON_ACCEPTS, 1)[0] ? ranges : undefined;
}

function expectMatch(form: Form, automaton: number, { start, length }: TextOperand, { shortest, longest }: Seen): void {
  const ranges = shortest === longest && longest <= VECTOR && rangesOf(form, automaton, longest);
  if (ranges) {
    const offsets = i8x16.sub(v128.load(start), form.vector(...ranges.map(([lowest]) => lowest)));
    const excess = i8x16.addSatU(offsets, form.vector(...ranges.map(([lowest, highest]) => 127 - highest + lowest)));
    form.declineIf(i32.ne(length, longest));
    return form.declineIf(i32.and(i8x16.bitmask(excess), 2 ** longest - 1));
  }
  const [position, end, row] = [form.i32(start), form.i32(i32.add(start, length)), form.i32(Read.AUTOMATON_ROW)];
  form.code.loop((again) => {
    const byte = form.i32(i32.load8(position));
    form.declineIf(i32.geU(byte, Read.AUTOMATON_ACCEPTS));
    form.code.set(row, i32.mul(i32.load8(i32.add(row, byte), automaton), Read.AUTOMATON_ROW));
    form.code.set(position, i32.add(position, 1));
    form.code.branchIf(i32.ltU(position, end), again);
  });
  form.declineIf(i32.eqz(i32.load8(row, automaton + Read.AUTOMATON_ACCEPTS)));
}

/** Text whose edges are visible, once a fixed field's padding is off its right. Then no rule of trimming changes it. */
function textReader(form: Form, field: number, { size, ebcdic }: Source): ValueReader | undefined {
  const flags = form.word(field + Read.FIELD_FLAGS);
  const choices = choicesOf(form, field);
  const isLong = (size ?? 0) > LONGEST_TRIMMED || choices.some(({ length }) => length > MASK_WIDTH);
  if (ebcdic || isLong) return undefined;
  return (result, given) => {
    // A field that was always full is taken so, and its last byte then shows any padding.
    const isPadded = size && flags & FieldFlag.TrimRight && !isAlwaysFull(form, result, size);
    const text = isPadded ? trimmed(form, given.start, size, false) : given;
    expectVisibleEdges(form, text);
    declineNull(form, field, text);
    if (choices.length > 0) form.declineIf(i32.eqz(anyOf(choices.map((choice) => isText(text, choice)))));
    const automaton = form.word(field + Read.TEXT_AUTOMATON);
    if (automaton) expectMatch(form, automaton, text, form.seen(result));
    form.setText(result, text);
  };
}

/** Declines unless the number is one of the choices that are plain digits. */
function expectChoice(form: Form, choices: Uint8Array[], units: I64): void {
  const spelt = choices.map((choice) => String.fromCharCode(...choice.subarray(0, VECTOR)));
  const numbers = spelt.filter((text) => /^(0|[1-9]\d{0,14})$/.test(text)).map(Number);
  const highest = Math.max(0, ...numbers);
  if (highest >= 1000) return form.declineIf(i32.eqz(anyOf(numbers.map((number) => i64.eq(units, number)))));
  const allowed = Array.from({ length: highest + 1 }, (_, number) => Number(numbers.includes(number)));
  form.declineIf(i64.gtU(units, highest));
  form.declineIf(i32.eqz(i32.load8(i32.wrap(units), form.table(allowed))));
}

function isPlainCode(form: Form, result: Slot, field: number): boolean {
  const { tags, detail, lowest, highest } = form.seen(result);
  return tags === 1 << Tag.Number && detail === form.word(field + Read.FIELD_SCALE) && lowest === 0 && highest >= 10;
}

/** Two digits, without vectors. A jump often waits for such a code, and cannot be foreseen. */
function readCode(form: Form, result: Slot, field: number, start: I32): void {
  const digits = form.i32(i32.xor(i32.load16(start), ZERO * 0x0101));
  form.declineIf(i32.and(i32.or(digits, i32.add(digits, 0x0606)), 0xf0f0));
  const units = form.i64(i64.extend(twoDigits(start, 0)));
  const choices = choicesOf(form, field);
  if (choices.length > 0) expectChoice(form, choices, units);
  declineNullUnits(form, field, units);
  form.setNumber(result, f64.fromI64(units), form.word(field + Read.FIELD_SCALE));
}

/** Spaces, perhaps a minus, and then up to sixteen digits to the very end, with perhaps a point between two of them. */
function numberReader(form: Form, field: number, { size, ebcdic }: Source): ValueReader | undefined {
  const flags = form.word(field + Read.FIELD_FLAGS);
  const choices = choicesOf(form, field);
  if ((size ?? 0) > MASK_WIDTH) return undefined;
  const isBare = ebcdic || choices.length > 0;
  const zero = ebcdic ? EBCDIC_ZERO : ZERO;
  const point = isBare ? -1 : form.word(field + Read.FIELD_POINT);
  const { code } = form;
  const digitsBefore = (end: I32, back: number): V128 => i8x16.sub(v128.load(i32.sub(end, back)), form.vector(zero));
  const countOf = (byte: number, start: I32): I32 =>
    i32.ctz(i32.xor(i8x16.bitmask(i8x16.eq(v128.load(start), form.vector(byte))), -1));

  return (result, { start, length }) => {
    if (size === 2 && !ebcdic && isPlainCode(form, result, field)) return readCode(form, result, field, start);
    const end = form.i32(i32.add(start, length));
    const digits = form.v128(digitsBefore(end, VECTOR));
    const others = form.i32(nonDigits(form, digits));
    // Numbers that were never negative, and always had so many places, need no code for others.
    const [seen, scale] = [form.seen(result), form.word(field + Read.FIELD_SCALE)];
    const usualPlaces = seen.detail === undefined ? undefined : seen.detail - scale;
    const isSigned = !isBare && !(flags & FieldFlag.Unsigned) && (seen.lowest < 0 || seen.tags === 0);
    const [count, negative, places] = [form.i32(length), form.i32(0), form.i32(0)];
    const first = i32.sub(end, count);
    code.block((plain) => {
      if (size && size <= VECTOR) code.branchIf(i32.eqz(i32.shrU(others, VECTOR - size)), plain);
      if (size && !ebcdic) code.set(count, i32.sub(count, countOf(SPACE, start)));
      if (isSigned) {
        code.set(negative, i32.eq(i32.load8(first), MINUS));
        code.set(count, i32.sub(count, negative));
      }
      if (size && size > VECTOR) {
        const extra = form.i32(i32.sub(count, VECTOR));
        code.set(count, i32.select(i32.leU(extra, countOf(zero, first)), VECTOR, count));
      }
      form.declineIf(i32.geU(i32.sub(count, 1), VECTOR));
      code.set(others, i32.shrU(others, i32.sub(VECTOR, count)));
      if (point < 0 || usualPlaces === 0) return form.declineIf(others);
      code.branchIf(i32.eqz(others), plain);
      const before = form.i32(i32.ctz(others));
      form.declineIf(i32.and(others, i32.or(i32.sub(others, 1), 1)));
      form.declineIf(i32.ne(i32.load8(i32.add(first, before)), point));
      code.set(count, i32.sub(count, 1));
      code.set(places, i32.sub(count, before));
      form.declineIf(i32.eqz(places));
      if (flags & FieldFlag.DoubtsPoint) form.declineIf(i32.eq(places, 3));
      code.set(digits, v128.select(lastLanes(form, places), digits, digitsBefore(end, VECTOR + 1)));
    });
    if (usualPlaces) form.declineIf(i32.ne(places, usualPlaces));
    const own = form.v128(v128.and(digits, lastLanes(form, count)));
    const magnitude = form.f64(joinAsFloat(form, own, size ?? VECTOR));
    if ((size ?? VECTOR) > SAFE_DIGITS) form.declineIf(f64.gt(magnitude, form.float(Number.MAX_SAFE_INTEGER)));
    if (choices.length > 0 || fieldText(form, field).length > 0) {
      const units = form.i64(joinDigits(form, own, size ?? VECTOR));
      if (choices.length > 0) expectChoice(form, choices, units);
      declineNullUnits(form, field, units);
    }
    // Adding zero turns -0 into 0.
    const sign = f64.fromI32(i32.sub(1, i32.shl(negative, 1)));
    const signed = isSigned ? f64.add(f64.mul(magnitude, sign), form.float(0)) : magnitude;
    form.setNumber(result, signed, i32.add(usualPlaces ?? places, scale));
  };
}

/** Digits that fill a fixed field, with the sign punched over the last. */
function punchedReader(form: Form, field: number, { size, ebcdic }: Source): ValueReader | undefined {
  const isRuled = choicesOf(form, field).length > 0 || fieldText(form, field).length > 0;
  if (!size || size > SAFE_DIGITS || isRuled) return undefined;
  // For each last byte: its digit, plus 10 if it is negative.
  const punches = new Uint8Array(256).fill(0xff);
  for (let digit = 0; digit <= 9; digit++) {
    const [plain, positive, negative] = ebcdic
      ? [EBCDIC_ZERO + digit, 0xc0 + digit, 0xd0 + digit]
      : [ZERO + digit, '{ABCDEFGHI'.charCodeAt(digit), '}JKLMNOPQR'.charCodeAt(digit)];
    [punches[plain], punches[positive], punches[negative]] = [digit, digit, digit + 10];
  }
  return (result, { start }) => {
    const punch = form.i32(i32.load8(i32.load8(start, size - 1), form.table(punches)));
    form.declineIf(i32.geU(punch, 20));
    const bytes = v128.load(i32.add(start, size - 1 - VECTOR));
    const digits = form.v128(
      v128.and(i8x16.sub(bytes, form.vector(ebcdic ? EBCDIC_ZERO : ZERO)), lastLanes(form, size - 1)),
    );
    form.declineIf(nonDigits(form, digits));
    const negative = form.i32(i32.geU(punch, 10));
    const last = i64.extend(i32.sub(punch, i32.mul(negative, 10)));
    const units = form.i64(i64.add(i64.mul(joinDigits(form, digits, size - 1), 10), last));
    form.setNumber(
      result,
      f64.fromI64(i64.select(negative, i64.sub(0, units), units)),
      form.word(field + Read.FIELD_SCALE),
    );
  };
}

/** A real date that fills its pattern exactly, other than a leap day. */
function dateReader(form: Form, field: number, { size, ebcdic }: Source): ValueReader | undefined {
  const word = (offset: number): number => form.word(field + offset);
  const width = word(Read.DATE_WIDTH);
  // The picture and the null are in ASCII.
  const isDigitsOnly =
    form.bytes(field + Read.DATE_PICTURE, width).every((byte) => byte === ZERO) && fieldText(form, field).length === 0;
  if ((size ?? width) !== width || width > MASK_WIDTH || (ebcdic && !isDigitsOnly)) return undefined;

  return (result, { start, length }) => {
    const partAt = (offset: number): I32 => (word(offset) < 0 ? 0 : form.i32(twoDigits(start, word(offset))));
    form.declineIf(i32.ne(length, width));
    declineNull(form, field, { start, length });
    for (let done = 0; done < width; done += VECTOR) {
      const expected = ebcdic ? form.vector(EBCDIC_ZERO) : v128.load(field + Read.DATE_PICTURE + done);
      const excess = i8x16.addSatU(
        i8x16.sub(v128.load(start, done), expected),
        v128.load(field + Read.DATE_MARGINS + done),
      );
      form.declineIf(i32.and(i8x16.bitmask(excess), 2 ** Math.min(width - done, VECTOR) - 1));
    }
    let [packed, time]: [I32, I32] = [NO_DAY, 0];
    if (word(Read.DATE_HOUR) >= 0) {
      const [hour, minute, second] = [partAt(Read.DATE_HOUR), partAt(Read.DATE_MINUTE), partAt(Read.DATE_SECOND)];
      form.declineIf(anyOf([i32.geU(hour, 24), i32.geU(minute, 60), i32.geU(second, 60)]));
      time = i32.mul(i32.add(i32.mul(i32.add(i32.mul(hour, 60), minute), 60), second), 1000);
    }
    if (word(Read.DATE_MONTH) >= 0) {
      const pivot = word(Read.DATE_PIVOT);
      const year = form.i32(
        word(Read.DATE_YEAR) >= 0
          ? i32.add(i32.mul(partAt(Read.DATE_YEAR), 100), twoDigits(start, word(Read.DATE_YEAR) + 2))
          : i32.add(i32.remU(i32.add(partAt(Read.DATE_SHORT_YEAR), 100 - (pivot % 100)), 100), pivot),
      );
      const [month, day] = [partAt(Read.DATE_MONTH), partAt(Read.DATE_DAY)];
      form.declineIf(i32.gtU(i32.sub(year, 1), 9998));
      form.declineIf(i32.gtU(month, 12));
      form.declineIf(i32.geU(i32.sub(day, 1), i32.load8(month, form.table(DAYS_IN_MONTH))));
      packed = anyOf([i32.shl(year, 9), i32.shl(month, 5), day]);
    }
    form.do(i64.store(result, i64.or(i64.extend(packed), i64.shl(i64.extend(time), 32))));
    form.setKind(result, word(Read.DATE_PARTS), Tag.Date);
  };
}
