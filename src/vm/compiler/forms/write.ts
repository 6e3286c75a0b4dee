// Adds the usual value of each type to a buffer. Bytes past its top mean nothing, so a form may write and still decline.
import { Tag } from '../../kernel/shared/memory-map';
import * as Write from '../../kernel/shared/write-operations';
import { SignStyle } from '../../kernel/shared/write-operations';
import type { Slot } from '../../slots';
import { f64, i32, i64, i64x2, i8x16, v128, type I32, type V128 } from '../../wasm/expressions';
import { VECTOR, type Form, type InlineForms, type Inlined } from '../form';
import { countBefore, isVisible, loadVectors, maskOf, MASK_WIDTH, SPACE, storeBytes } from './bytes';
import { bitsOf, dropLanes, powerOfTen, spreadDigits, spreadPairs, TWO_TO_THE_52, wholeOf } from './digits';

const WIDEST = 256;
/** The most that any form writes. */
const ROOM = 2 * WIDEST;
/** Each costs a comparison. */
const MOST_MARKS = 4;
const MOST_PLACES = 15;
const PRINTABLE = Array.from({ length: 0x80 - SPACE }, (_, index) => SPACE + index);

/** A cell's descriptor, with the code that writes what stands around its value. */
class Cell {
  readonly prefix: Uint8Array;
  readonly suffix: Uint8Array;
  readonly width: number;
  readonly maximum: number;
  readonly pad: number;

  constructor(
    private readonly form: Form,
    private readonly buffer: number,
    readonly address: number,
  ) {
    this.prefix = form.bytes(address + Write.CELL_PREFIX, this.word(Write.CELL_PREFIX_LENGTH));
    this.suffix = form.bytes(address + Write.CELL_SUFFIX, this.word(Write.CELL_SUFFIX_LENGTH));
    this.width = this.word(Write.CELL_WIDTH);
    this.maximum = this.word(Write.CELL_MAXIMUM);
    this.pad = this.word(Write.CELL_PAD) & 0xff;
  }

  word(offset: number): number {
    return this.form.word(this.address + offset);
  }

  /** Returns where the value goes. */
  open(): I32 {
    const top = topOf(this.form, this.buffer);
    storeBytes(this.form, top, this.prefix);
    return this.form.i32(i32.add(top, this.prefix.length));
  }

  /** Filling the whole width keeps the number of stores the same from record to record. */
  fill(target: I32): void {
    storeBytes(this.form, this.form.i32(target), new Uint8Array(this.width).fill(this.pad));
  }

  close(end: I32): void {
    const { form } = this;
    const position = form.i32(end);
    storeBytes(form, position, this.suffix);
    form.do(i32.store(this.buffer + Write.BUFFER_TOP, i32.add(position, this.suffix.length)));
  }

  /** Whether an empty value is written as text of no length would be. */
  get padsEmpty(): boolean {
    const start = this.word(Write.CELL_EMPTY);
    const padded = [...this.prefix, ...Array<number>(this.width).fill(this.pad), ...this.suffix];
    return start !== 0 && this.form.bytes(start, this.word(Write.CELL_EMPTY + 4)).join() === padded.join();
  }
}

function topOf(form: Form, buffer: number): I32 {
  const top = form.i32(i32.load(buffer + Write.BUFFER_TOP));
  form.declineIf(i32.gtU(i32.add(top, ROOM), i32.load(buffer + Write.BUFFER_END)));
  return top;
}

/** Printable ASCII through a table, sixteen characters of it at a time. */
function recoded(form: Form, table: number, bytes: V128): V128 {
  return PRINTABLE.filter((byte) => byte % VECTOR === 0)
    .map((first) => i8x16.swizzle(v128.load(table + first), i8x16.sub(bytes, form.vector(first))))
    .reduce(v128.or);
}

/** Short printable ASCII with nothing to escape. */
function writeText(form: Form, buffer: number, value: Slot, address: number): Inlined {
  const cell = new Cell(form, buffer, address);
  const { width } = cell;
  const [actions, recoding, align] = [Write.CELL_ACTIONS, Write.CELL_RECODING, Write.CELL_ALIGN].map((offset) =>
    cell.word(offset),
  ) as [number, number, number];
  if (!actions || width > WIDEST || align === 1 || (width > 0 && cell.maximum > width) || cell.maximum < 1)
    return false;
  const encoded = (byte: number): number => (recoding ? form.memory.bytes[recoding + byte]! : byte);
  const actionOf = (byte: number): number =>
    encoded(byte) ? form.memory.bytes[actions + byte]! : Write.ACTION_DECLINE;
  const ignored = Write.ACTION_DECLINE_FIRST | cell.word(Write.CELL_QUOTED);
  const marks = PRINTABLE.filter((byte) => actionOf(byte) & ~ignored);
  const quoted = width === 0 ? marks.filter((byte) => (actionOf(byte) & ~ignored) === Write.ACTION_QUOTE) : [];
  if (marks.length > MOST_MARKS) return false;

  const { start, length } = form.textOf(value);
  if (!cell.padsEmpty) form.declineIf(i32.eqz(length));
  if (PRINTABLE.some((byte) => actionOf(byte) & Write.ACTION_DECLINE_FIRST)) {
    form.declineIf(i32.and(i32.load8(i32.load8(start), actions), Write.ACTION_DECLINE_FIRST));
  }
  const longest = Math.min(cell.maximum, MASK_WIDTH);
  const vectors = loadVectors(form, start, longest);
  const holdsAny = (unusual: number[]): I32 => {
    const isUnusual = (bytes: V128): V128 =>
      unusual.reduce(
        (any, mark) => v128.or(any, i8x16.eq(bytes, form.vector(mark))),
        i8x16.ltS(bytes, form.vector(SPACE)),
      );
    return i32.gtU(length, countBefore(maskOf(vectors, isUnusual), longest));
  };
  const recodes = PRINTABLE.some((byte) => encoded(byte) !== byte);
  const copyTo = (target: I32): void =>
    vectors.forEach((bytes, index) =>
      form.do(v128.store(target, recodes ? recoded(form, recoding, bytes) : bytes, index * VECTOR)),
    );

  const target = cell.open();
  if (quoted.length === 0) form.declineIf(holdsAny(marks));
  else {
    form.code.when(holdsAny(marks), () => {
      form.declineIf(holdsAny(marks.filter((mark) => !quoted.includes(mark))));
      form.do(i32.store8(target, cell.word(Write.CELL_QUALIFIER)));
      copyTo(i32.add(target, 1));
      form.do(i32.store8(i32.add(target, length), cell.word(Write.CELL_QUALIFIER), 1));
      cell.close(i32.add(i32.add(target, length), 2));
      form.finishEarly();
    });
  }
  if (align !== 0 && width > 0) {
    cell.fill(target);
    copyTo(form.i32(i32.sub(i32.add(target, width), length)));
  } else {
    copyTo(target);
    cell.fill(i32.add(target, length));
  }
  cell.close(i32.add(target, width || length));
}

/** A number below 2^52 that needs no rounding. */
function writeNumber(form: Form, buffer: number, value: Slot, _textCell: number, address: number): Inlined {
  const cell = new Cell(form, buffer, address);
  const { width, maximum } = cell;
  const [fewest, fewestDigits] = [cell.word(Write.NUMBER_FEWEST_PLACES), cell.word(Write.NUMBER_DIGITS)];
  const [showsPoint, isZeroPadded] = [cell.word(Write.NUMBER_SHOWS_POINT), cell.word(Write.NUMBER_ZERO_PADDED)];
  const sign = cell.word(Write.NUMBER_SIGN);
  if (width > WIDEST || (width > 0 && maximum !== width)) return false;
  // Digits that fill their field need not be counted.
  const isFilled = isZeroPadded && (!showsPoint || fewest <= 0) && width >= Math.max(fewestDigits, 1);
  const most = isFilled ? Math.min(width, VECTOR) : VECTOR;

  form.expect(value, Tag.Number);
  const scale = form.i32(form.detailOf(value));
  form.declineIf(i32.gtU(scale, fewest >= 0 ? fewest : isFilled ? 0 : MOST_PLACES));
  const isSigned = sign === SignStyle.Overpunch || (sign === SignStyle.Minus && !isZeroPadded);
  const negative = isSigned ? form.i32(i32.shrU(i32.load(value + 4), 31)) : 0;
  const units = isSigned ? f64.abs(f64.load(value)) : f64.load(value);
  const magnitude = form.f64(fewest > 0 ? f64.mul(units, powerOfTen(form, i32.sub(fewest, scale))) : units);
  form.declineIf(i64.geU(i64.bitsOf(magnitude), bitsOf(Math.min(Number(`1e${most}`), TWO_TO_THE_52))));
  const digits = spreadDigits(form, wholeOf(magnitude), most);
  const characters = form.v128(i8x16.add(digits, v128.load(address + Write.NUMBER_ZEROS)));

  const target = cell.open();
  const end = form.i32(i32.add(target, width));
  if (isFilled) {
    if (width > most) cell.fill(target);
    form.do(v128.store(target, i8x16.rotate(characters, most), width - most));
  } else {
    const places = !showsPoint ? 0 : fewest >= 0 ? fewest : scale;
    const others = i32.xor(i8x16.bitmask(i8x16.eq(digits, form.vector(0))), -1);
    const zeros = form.i32(i32.ctz(i32.or(others, i32.shrU(1 << (VECTOR - fewestDigits), places))));
    const minuses = sign === SignStyle.Overpunch ? 0 : negative;
    const length = form.i32(i32.add(i32.sub(i32.add(minuses, VECTOR), zeros), i32.ne(places, 0)));
    if (maximum <= VECTOR + 1) form.declineIf(i32.gtU(length, maximum));
    if (width > 0) cell.fill(target);
    else form.code.set(end, i32.add(target, length));
    const first = width > 0 ? form.i32(i32.sub(end, length)) : target;
    if (minuses !== 0) form.do(i32.store8(first, cell.word(Write.NUMBER_MINUS)));
    form.do(v128.store(i32.add(first, minuses), dropLanes(form, characters, zeros)));
    form.code.when(places, () => {
      const fraction = form.i32(i32.sub(end, places));
      form.do(i32.store8(i32.sub(fraction, 1), cell.word(Write.NUMBER_POINT)));
      form.do(v128.store(fraction, dropLanes(form, characters, i32.sub(VECTOR, places))));
    });
  }
  if (sign === SignStyle.Overpunch) {
    const last = form.i32(i32.sub(end, 1));
    const punch = i32.add(i32.and(i32.load8(last), 15), i32.mul(negative, 10));
    form.do(i32.store8(last, i32.load8(punch, address + Write.NUMBER_PUNCHES)));
  }
  cell.close(end);
}

/** Adds the digits of a date with no time to a picture that holds all else: padding, quotes, prefix and suffix. */
function writeDate(form: Form, buffer: number, value: Slot, _textCell: number, address: number): Inlined {
  const word = (offset: number): number => form.word(address + offset);
  const length = word(Write.DATE_FORM_LENGTH);
  if (!word(Write.DATE_FORM_PARTS) || word(Write.DATE_FORM_HAS_TIME) || length > WIDEST) return false;
  form.expect(value, Tag.Date);
  form.declineIf(i32.eqz(i32.and(i32.shrU(word(Write.DATE_FORM_PARTS), form.detailOf(value)), 1)));
  const date = form.i32(i32.load(value));
  const year = form.i32(i32.shrU(date, 9));
  form.declineIf(i32.geU(i32.sub(year, word(Write.DATE_LOWEST_YEAR)), word(Write.DATE_YEARS)));
  const century = form.i32(i32.divU(year, 100));
  const years = i32.or(century, i32.shl(i32.sub(year, i32.mul(century, 100)), 16));
  const days = i32.or(i32.and(i32.shrU(date, 5), 15), i32.shl(i32.and(date, 31), 16));
  const digits = form.v128(i64x2.splat(spreadPairs(form, i64.or(i64.extend(years), i64.shl(i64.extend(days), 32)))));
  const top = topOf(form, buffer);
  for (let done = 0; done < length; done += VECTOR) {
    const picture = word(Write.DATE_FORM) + 2 * done;
    form.do(v128.store(top, i8x16.add(v128.load(picture), i8x16.swizzle(digits, v128.load(picture + VECTOR))), done));
  }
  form.do(i32.store(buffer + Write.BUFFER_TOP, i32.add(top, length)));
}

export const WRITE_FORMS: InlineForms = {
  WriteText: writeText,
  WriteNumber: writeNumber,
  WriteDate: writeDate,
  WriteConstant(form, buffer, bytes, length) {
    if (length > WIDEST) return false;
    const top = topOf(form, buffer);
    storeBytes(form, top, form.bytes(bytes, length));
    form.do(i32.store(buffer + Write.BUFFER_TOP, i32.add(top, length)));
  },
  Required(form, value) {
    form.code.when(i32.gtU(i32.sub(form.tagOf(value), Tag.Number), Tag.Large - Tag.Number), () => {
      form.expect(value, Tag.Text);
      form.declineIf(i32.eqz(isVisible(i32.load(value))));
    });
  },
};
