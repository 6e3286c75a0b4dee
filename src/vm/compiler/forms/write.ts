// Adds the usual value of each type to a buffer. Bytes past its top mean nothing, so a form may write and still decline.
import { Tag } from '../../kernel/shared/memory-map';
import * as Write from '../../kernel/shared/write-descriptors';
import { SignStyle } from '../../kernel/shared/write-descriptors';
import type { Slot } from '../../slots';
import { f64, i32, i64, i64x2, i8x16, v128, type I32, type I64, type V128 } from '../../wasm/expressions';
import { Span } from '../facts';
import { VECTOR, type Form, type InlineForms, type Inlined } from '../form';
import {
  countWithin,
  followerTest,
  holdsMasked,
  isVisible,
  loadVectors,
  maskOf,
  reachOf,
  SPACE,
  storeBytes,
  unusualTest,
} from './bytes';
import { powerOfTen, spreadDigits, spreadPairs, wholeOf } from './digits';

const WIDEST = 256;
/** The most that any form writes. */
const ROOM = 2 * WIDEST;
/** One check of the room serves this many forms. */
const ROOMS = 16;
/** Each costs a comparison. */
const MOST_MARKS = 4;
/** The digits in a 64-bit word. */
const HALF = 8;
const PRINTABLE = Array.from({ length: 0x80 - SPACE }, (_, index) => SPACE + index);

/** A cell's descriptor, with the code that writes what stands around its value. */
class Cell {
  readonly prefix: Uint8Array;
  readonly suffix: Uint8Array;
  readonly width: number;
  readonly maximum: number;
  readonly pad: number;
  private room: Room | undefined;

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
    const { top } = (this.room = roomIn(this.form, this.buffer));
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
    this.room!.keep(i32.add(position, this.suffix.length));
  }

  /** Whether an empty value is written as text of no length would be. */
  get padsEmpty(): boolean {
    const start = this.word(Write.CELL_EMPTY);
    const padded = [...this.prefix, ...Array<number>(this.width).fill(this.pad), ...this.suffix];
    return start !== 0 && this.form.bytes(start, this.word(Write.CELL_EMPTY + 4)).join() === padded.join();
  }
}

/** Where up to `ROOM` bytes may go, and what moves the buffer's top to their end. */
interface Room {
  top: I32;
  keep(end: I32): void;
}

function roomIn(form: Form, buffer: number): Room {
  const [address, subject] = [buffer + Write.BUFFER_TOP, buffer + Write.BUFFER_TOP + Span.Room];
  const top = form.i32(i32.load(address));
  const known = form.segment.known(subject);
  if (!known) form.declineIf(i32.gtU(i32.add(top, ROOMS * ROOM), i32.load(buffer + Write.BUFFER_END)));
  const left = (known ?? ROOMS * ROOM) - ROOM;
  return {
    top,
    keep(end) {
      form.do(i32.store(address, end));
      if (left > 0) form.learn(subject, left);
    },
  };
}

function writeBytes(form: Form, buffer: number, bytes: Uint8Array): Inlined {
  if (bytes.length > ROOM - VECTOR) return false;
  const { top, keep } = roomIn(form, buffer);
  storeBytes(form, top, bytes);
  keep(i32.add(top, bytes.length));
}

/** Printable ASCII through a table, sixteen characters of it at a time. */
function recoded(form: Form, table: number, bytes: V128): V128 {
  return PRINTABLE.filter((byte) => byte % VECTOR === 0)
    .map((first) => i8x16.swizzle(v128.load(table + first), i8x16.sub(bytes, form.vector(first))))
    .reduce(v128.or);
}

/** Short printable text with nothing to escape. */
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

  const constant = form.slots.constants.has(value) ? form.slots.get(value) : undefined;
  const bytes = typeof constant === 'string' ? [...form.slots.bytesOf(value)] : constant === null ? [] : undefined;
  const isPlain = (byte: number): boolean =>
    PRINTABLE.includes(byte) && !(actionOf(byte) & ~cell.word(Write.CELL_QUOTED));
  if (bytes?.every(isPlain) && bytes.length <= cell.maximum && (bytes.length > 0 || cell.padsEmpty)) {
    const padding = Array<number>(Math.max(width - bytes.length, 0)).fill(cell.pad);
    const padded = align === 0 ? [...bytes.map(encoded), ...padding] : [...padding, ...bytes.map(encoded)];
    return writeBytes(form, buffer, Uint8Array.from([...cell.prefix, ...padded, ...cell.suffix]));
  }
  const { start, length } = form.textOf(value);
  if (!cell.padsEmpty) form.declineIf(i32.eqz(length));
  if (PRINTABLE.some((byte) => actionOf(byte) & Write.ACTION_DECLINE_FIRST)) {
    form.declineIf(i32.and(i32.load8(i32.load8(start), actions), Write.ACTION_DECLINE_FIRST));
  }
  const longest = Math.min(cell.maximum, reachOf(form, value));
  const vectors = loadVectors(form, start, longest);
  const takesWide =
    form.segment.sample.isWide && cell.word(Write.CELL_COPIES) !== 0 && !cell.word(Write.CELL_ASCII_ONLY) && !recoding;
  const holdsAny = (unusual: number[]): I32 =>
    holdsMasked(length, maskOf(vectors, unusualTest(form, unusual, takesWide)), longest);
  const recodes = PRINTABLE.some((byte) => encoded(byte) !== byte);
  const copyTo = (target: I32): void =>
    vectors.forEach((bytes, index) =>
      form.do(v128.store(target, recodes ? recoded(form, recoding, bytes) : bytes, index * VECTOR)),
    );

  const target = cell.open();
  if (quoted.length > 0) {
    const [first, qualifiers, qualifier] = [form.i32(target), form.i32(0), cell.word(Write.CELL_QUALIFIER)];
    form.code.when(holdsAny(marks), () => {
      form.declineIf(holdsAny(marks.filter((mark) => !quoted.includes(mark))));
      form.do(i32.store8(first, qualifier));
      form.code.set(first, i32.add(first, 1));
      form.code.set(qualifiers, 1);
    });
    copyTo(first);
    const end = form.i32(i32.add(first, length));
    form.do(i32.store8(end, qualifier));
    return cell.close(i32.add(end, qualifiers));
  }
  form.declineIf(holdsAny(marks));
  if (align !== 0 && width > 0) {
    cell.fill(target);
    copyTo(form.i32(i32.sub(i32.add(target, width), length)));
  } else {
    copyTo(target);
    cell.fill(i32.add(target, length));
  }
  const countsCharacters = takesWide && width > 0 && cell.word(Write.CELL_COUNTS_CHARACTERS);
  const followers = countsCharacters ? countWithin(maskOf(vectors, followerTest(form)), length) : 0;
  cell.close(i32.add(target, width ? i32.add(width, followers) : length));
}

/** Stores eight digits but for the first `skipped`. */
function storeDigits(form: Form, cell: Cell, target: I32, digits: I64, skipped: I32): void {
  const zeros = BigInt(cell.word(Write.NUMBER_ZEROS) & 0xff) * 0x0101010101010101n;
  form.do(i64.store(target, i64.shrU(i64.add(digits, zeros), i64.extend(i32.shl(skipped, 3)))));
}

/** The last eight digits, and the eight before them if there may be more. */
function digitsOf(form: Form, magnitude: I64, most: number): { high?: I64; low: I64 } {
  if (most <= HALF) return { low: spreadDigits(form, magnitude) };
  const high = form.i64(i64.divU(magnitude, 1e8));
  return { high: spreadDigits(form, high), low: spreadDigits(form, i64.sub(magnitude, i64.mul(high, 1e8))) };
}

function leadingZeros(form: Form, digits: I64): I32 {
  return form.i32(i32.shrU(i32.wrap(i64.ctz(digits)), 3));
}

/** A number below 2^52 that needs no rounding, and has no more than seven places. */
function writeNumber(form: Form, buffer: number, value: Slot, _textCell: number, address: number): Inlined {
  const cell = new Cell(form, buffer, address);
  const { width, maximum } = cell;
  const seen = form.seen(value);
  const [fewest, fewestDigits] = [cell.word(Write.NUMBER_FEWEST_PLACES), cell.word(Write.NUMBER_DIGITS)];
  const [showsPoint, isZeroPadded] = [cell.word(Write.NUMBER_SHOWS_POINT), cell.word(Write.NUMBER_ZERO_PADDED)];
  const isPunched = cell.word(Write.NUMBER_SIGN) === SignStyle.Overpunch;
  // Digits that fill their field need not be counted.
  const isFilled = isZeroPadded && (!showsPoint || fewest <= 0) && width >= Math.max(fewestDigits, 1);
  const mostPlaces = isFilled ? 0 : HALF - Math.max(fewestDigits, 1);
  if (width > WIDEST || (width > 0 && maximum !== width) || mostPlaces < (showsPoint ? Math.max(fewest, 0) : 0))
    return false;

  const highestScale = fewest >= 0 ? fewest : mostPlaces;
  const scale = form.scaleOf(value);
  form.declineIf(i32.gtU(scale, highestScale));
  const known = typeof scale === 'number' ? Math.min(scale, highestScale) : undefined;
  const takesMinus = cell.word(Write.NUMBER_SIGN) === SignStyle.Minus && !isZeroPadded;
  const isSigned = isPunched || (takesMinus && (seen.lowest < 0 || seen.tags === 0));
  const negative = isSigned ? form.i32(i32.shrU(i32.load(value + 4), 31)) : 0;
  const units = isSigned ? f64.abs(f64.load(value)) : f64.load(value);
  const isScaled = fewest > 0 && known !== fewest;
  const largest = Math.max(seen.highest, -seen.lowest) * 10 ** (isScaled ? fewest - (known ?? 0) : 0);
  const most = Math.min(isFilled ? width : Infinity, largest < 1e8 ? HALF : 2 * HALF);
  const scaled = isScaled ? f64.mul(units, powerOfTen(form, i32.sub(fewest, scale))) : units;
  const { high, low } = digitsOf(form, wholeOf(form, scaled, Number(`1e${most}`)), most);

  const target = cell.open();
  const end = form.i32(i32.add(target, width));
  if (isFilled) {
    if (width > most) cell.fill(target);
    if (high) storeDigits(form, cell, i32.sub(end, most), high, 2 * HALF - most);
    storeDigits(form, cell, i32.sub(end, Math.min(most, HALF)), low, Math.max(HALF - most, 0));
  } else {
    const places = !showsPoint ? 0 : fewest >= 0 ? fewest : scale;
    const needed = i32.add(places, fewestDigits);
    const stop = i64.select(needed, i64.shl(1, i64.extend(i32.shl(i32.sub(HALF, needed), 3))), 0);
    const highZeros = high ? leadingZeros(form, high) : HALF;
    const lowZeros = leadingZeros(form, i64.or(low, high ? i64.or(stop, i64.extend(i64.ne(high, 0))) : stop));
    const minuses = isPunched ? 0 : negative;
    const tail = i32.add(i32.sub(HALF, lowZeros), i32.ne(places, 0));
    const length = form.i32(i32.add(i32.add(minuses, i32.sub(HALF, highZeros)), tail));
    if (maximum <= most + 1) form.declineIf(i32.gtU(length, maximum));
    if (width > 0) cell.fill(target);
    else form.code.set(end, i32.add(target, length));
    const first = width > 0 ? form.i32(i32.sub(end, length)) : target;
    if (minuses !== 0) form.do(i32.store8(first, cell.word(Write.NUMBER_MINUS)));
    if (high) storeDigits(form, cell, i32.add(first, minuses), high, highZeros);
    storeDigits(form, cell, high ? i32.sub(end, tail) : i32.add(first, minuses), low, lowZeros);
    if (places !== 0) {
      // With no places, these land past the end.
      const point = form.i32(i32.sub(i32.sub(end, places), i32.ne(places, 0)));
      form.do(i32.store8(point, cell.word(Write.NUMBER_POINT)));
      storeDigits(form, cell, i32.add(point, 1), low, i32.sub(HALF, places));
    }
  }
  if (isPunched) {
    const punch = i32.add(i32.wrap(i64.shrU(low, 56)), i32.mul(negative, 10));
    form.do(i32.store8(i32.sub(end, 1), i32.load8(punch, address + Write.NUMBER_PUNCHES)));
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
  const { top, keep } = roomIn(form, buffer);
  for (let done = 0; done < length; done += VECTOR) {
    const picture = word(Write.DATE_FORM) + 2 * done;
    form.do(v128.store(top, i8x16.add(v128.load(picture), i8x16.swizzle(digits, v128.load(picture + VECTOR))), done));
  }
  keep(i32.add(top, length));
}

export const WRITE_FORMS: InlineForms = {
  WriteText: writeText,
  WriteNumber: writeNumber,
  WriteDate: writeDate,
  WriteConstant: (form, buffer, bytes, length) => writeBytes(form, buffer, form.bytes(bytes, length)),
  RoundForCell(form, result, value, cell) {
    const places = form.word(cell + Write.NUMBER_FEWEST_PLACES);
    if (places < 0) return false;
    form.declineIf(i32.ne(form.scaleOf(value), places));
    form.setNumber(result, f64.load(value), places);
  },
  Required(form, value) {
    form.code.when(i32.gtU(i32.sub(form.tagOf(value), Tag.Number), Tag.Large - Tag.Number), () => {
      form.expect(value, Tag.Text);
      form.declineIf(i32.eqz(isVisible(i32.load(value))));
    });
  },
};
