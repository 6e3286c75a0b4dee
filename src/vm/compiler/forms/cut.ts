// Cuts the next record, if it is a line of printable ASCII with nothing quoted. Each form does just what its routine would.
import { Tag } from '../../kernel/shared/memory-map';
import * as Read from '../../kernel/shared/read-descriptors';
import { Form as RecordForm, StreamFlag } from '../../kernel/shared/read-descriptors';
import type { Slot } from '../../slots';
import { f64, i32, i64, i8x16, v128, type I32, type I64, type V128 } from '../../wasm/expressions';
import { VECTOR, type Form, type InlineForms, type Inlined } from '../form';
import { isVisible, loadVectors, maskOf, MASK_WIDTH, SPACE } from './bytes';

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
const BLOCK = 2 * MASK_WIDTH;
const CELLS_AT_ONCE = 4;
const LONGEST_FITTED = 1024;
/** A record is taken as not the last only if more than this many bytes follow it. */
const FEWEST_AFTER = 4;
/** None of these bears on a line of printable ASCII. A stream with any other is left to the routines. */
const UNDERSTOOD_FLAGS = StreamFlag.Bytes | StreamFlag.Unchecked | StreamFlag.Holes | StreamFlag.Printable;

function isPlainStream(form: Form, stream: Slot): boolean {
  const word = (offset: number): number => form.word(stream + offset);
  const isUnusual = word(Read.STREAM_FLAGS) & ~UNDERSTOOD_FLAGS;
  return !isUnusual && !word(Read.STREAM_DELIMITER_LENGTH) && word(Read.STREAM_HELD_BACK) <= 1;
}

/** Declines if the byte is one of those that these words of the stream hold. */
function refuseBytes(form: Form, stream: Slot, position: I32, offsets: number[]): void {
  for (const byte of offsets.map((offset) => form.word(stream + offset))) {
    if (byte >= 0) form.declineIf(i32.eq(i32.load8(position), byte));
  }
}

/** Declines unless the line is surely neither blank nor a comment. It may start with up to fifteen spaces. */
function expectOpening(form: Form, stream: Slot, start: I32, end: I32): void {
  refuseBytes(form, stream, start, [Read.STREAM_COMMENT]);
  const first = form.i32(start);
  form.code.block((visible) => {
    form.code.branchIf(isVisible(start), visible);
    const spaces = i8x16.bitmask(i8x16.eq(v128.load(start), form.vector(SPACE)));
    form.code.set(first, i32.add(start, i32.ctz(i32.xor(spaces, -1))));
    form.declineIf(i32.or(i32.geU(first, end), i32.eqz(isVisible(first))));
  });
  refuseBytes(form, stream, first, [Read.STREAM_DELIMITER]);
}

/** Taken as signed, bytes outside ASCII are below the space, as controls are: one comparison finds either. */
function unusualTest(form: Form, others: number[] = []): (bytes: V128) => V128 {
  const [bound, ...marks] = [SPACE, ...others].map((byte) => form.v128(form.vector(byte)));
  return (bytes) => marks.reduce((any: V128, mark) => v128.or(any, i8x16.eq(bytes, mark)), i8x16.ltS(bytes, bound!));
}

/** Declines unless a line end follows, and then makes these bytes the current record. */
function take(form: Form, stream: Slot, start: I32, length: I32, end: I32): void {
  const stop = form.i32(i32.add(start, length));
  const next = form.i32(i32.add(stop, 1));
  form.code.block((ended) => {
    form.code.branchIf(i32.eq(i32.load8(stop), LINE_FEED), ended);
    const pairs = form.bytes(stream + Read.STREAM_LINE_ENDS + 1, 2).includes(LINE_FEED);
    form.declineIf(pairs ? i32.ne(i32.load16(stop), CARRIAGE_RETURN | (LINE_FEED << 8)) : 1);
    form.code.set(next, i32.add(stop, 2));
  });
  form.declineIf(i32.gtU(next, end));
  form.declineIf(i32.gtU(length, form.word(stream + Read.STREAM_LONGEST)));
  if (form.word(stream + Read.STREAM_HELD_BACK)) {
    form.declineIf(i32.geU(i32.add(next, FEWEST_AFTER), end));
    refuseBytes(form, stream, next, [Read.STREAM_FILLER]);
    expectOpening(form, stream, next, end);
  }
  const [line, one] = [form.f64(f64.load(stream + Read.STREAM_NEXT_LINE)), form.f64(form.float(1))];
  form.do(f64.store(stream + Read.STREAM_LINE, line));
  form.do(f64.store(stream + Read.STREAM_NEXT_LINE, f64.add(line, one)));
  for (const count of [stream + Read.STREAM_NUMBER, stream + Read.STREAM_PHYSICAL_NUMBER]) {
    form.do(f64.store(count, f64.add(f64.load(count), one)));
  }
  form.do(i64.store(stream + Read.STREAM_HELD, 0));
  form.do(i32.store(stream, start));
  form.do(i32.store(stream + 4, stop));
  form.setKind(stream, RecordForm.Ascii, Tag.Bytes);
  form.do(i64.store(stream + Read.VIEW_MARK, 0));
  form.do(i32.store(stream + Read.VIEW_PLAIN_END, length));
  form.do(i32.store(stream + Read.STREAM_SOURCE, start));
  form.do(i32.store(stream + Read.STREAM_CURSOR, next));
}

/** A bit for each byte of a block that passes the test. */
function blockMask(form: Form, vectors: V128[], test: (bytes: V128) => V128): I64 {
  const [low, high] = [vectors.slice(0, 2), vectors.slice(2)].map((half) => i64.extend(maskOf(half, test)));
  return form.i64(i64.or(low!, i64.shl(high!, MASK_WIDTH)));
}

function nextLine(form: Form, stream: Slot): Inlined {
  if (!isPlainStream(form, stream)) return false;
  const { code } = form;
  const [start, end] = [form.i32(i32.load(stream + Read.STREAM_CURSOR)), form.i32(i32.load(stream + Read.STREAM_END))];
  expectOpening(form, stream, start, end);
  const isUnusual = unusualTest(form);
  const { shortest, longest } = form.seen(stream);
  if (shortest === longest && longest >= VECTOR && longest <= LONGEST_FITTED) {
    // With the length a constant, the next record need not wait for this one's end to be found.
    const offsets = Array.from({ length: Math.ceil(longest / VECTOR) }, (_, index) => index * VECTOR);
    form.declineIf(i32.geU(i32.add(start, longest), end));
    const lowest = offsets.map((offset) => v128.load(start, Math.min(offset, longest - VECTOR))).reduce(i8x16.minS);
    form.declineIf(i8x16.bitmask(isUnusual(lowest)));
    return take(form, stream, start, longest, end);
  }
  const [stop, stops] = [form.i32(start), form.i64(0)];
  code.loop((again) => {
    form.declineIf(i32.geU(stop, end));
    code.set(stops, blockMask(form, loadVectors(form, stop, BLOCK), isUnusual));
    code.set(stop, i32.add(stop, BLOCK));
    code.branchIf(i64.eqz(stops), again);
  });
  take(form, stream, start, form.i32(i32.add(i32.sub(i32.sub(stop, start), BLOCK), i32.wrap(i64.ctz(stops)))), end);
}

/**
 * Finds the cells up to the first unusual byte, or up to `end` if the row `isCut`, and returns the length to there. It may
 * decline after it has overwritten the table of cells, as its routine may.
 */
function findCells(form: Form, view: Slot, start: I32, end: I32, isCut: boolean): { length: I32; count: I32 } {
  const word = (offset: number): number => form.word(form.word(view + Read.VIEW_STREAM) + offset);
  const { code } = form;
  const isUnusual = unusualTest(
    form,
    [word(Read.STREAM_QUALIFIER), word(Read.STREAM_ESCAPE)].filter((byte) => byte >= 0),
  );
  const delimiter = form.v128(form.vector(word(Read.STREAM_DELIMITER)));
  const cells = form.i32(i32.load(view + Read.VIEW_CELLS));
  const room = form.i32(i32.sub(i32.load(view + Read.VIEW_CAPACITY), Read.SPARE_CELLS));
  const [offset, count, stops] = [form.i32(0), form.i32(0), form.i64(0)];
  form.do(i32.store(cells, 0));
  code.loop((again) => {
    const block = form.i32(i32.add(start, offset));
    if (!isCut) form.declineIf(i32.geU(block, end));
    form.declineIf(i32.gtU(count, room));
    const vectors = loadVectors(form, block, BLOCK);
    const delimiters = form.i64(blockMask(form, vectors, (bytes) => i8x16.eq(bytes, delimiter)));
    code.set(stops, i64.and(blockMask(form, vectors, isUnusual), i64.xor(delimiters, -1)));
    if (isCut) {
      const left = form.i32(i32.sub(end, block));
      const last = form.i64(i64.select(i32.ltU(left, BLOCK), i64.shl(1, i64.extend(left)), 0));
      code.set(stops, i64.or(stops, last));
      code.set(delimiters, i64.and(delimiters, i64.xor(last, -1)));
    }
    code.set(delimiters, i64.and(delimiters, i64.xor(stops, i64.sub(stops, 1))));
    const cell = form.i32(i32.add(cells, i32.mul(count, Read.CELL_SIZE)));
    code.set(count, i32.add(count, i32.wrap(i64.popcnt(delimiters))));
    // Each delimiter ends a cell and starts the next. With no bit left, this writes what nobody reads.
    code.loop((more) => {
      for (let index = 0; index < CELLS_AT_ONCE; index++) {
        const at = form.i32(i32.add(offset, i32.wrap(i64.ctz(delimiters))));
        form.do(i32.store(cell, at, index * Read.CELL_SIZE + 4));
        form.do(i32.store(cell, i32.add(at, 1), (index + 1) * Read.CELL_SIZE));
        code.set(delimiters, i64.and(delimiters, i64.sub(delimiters, 1)));
      }
      code.set(cell, i32.add(cell, CELLS_AT_ONCE * Read.CELL_SIZE));
      code.branchIf(i64.ne(delimiters, 0), more);
    });
    code.set(offset, i32.add(offset, BLOCK));
    code.branchIf(i64.eqz(stops), again);
  });
  const length = form.i32(i32.add(i32.sub(offset, BLOCK), i32.wrap(i64.ctz(stops))));
  form.declineIf(i32.geU(count, word(Read.STREAM_LENGTH)));
  form.do(i32.store(i32.add(cells, i32.mul(count, Read.CELL_SIZE)), length, 4));
  return { length, count: i32.add(count, 1) };
}

function setCells(form: Form, view: Slot, count: I32): void {
  form.do(i32.store(view + Read.VIEW_COUNT, count));
  form.do(i32.store(view + Read.VIEW_FLAW, 0));
}

export const CUT_FORMS: InlineForms = {
  NextLine: nextLine,
  NextRow(form, stream) {
    if (!isPlainStream(form, stream)) return false;
    const [start, end] = [Read.STREAM_CURSOR, Read.STREAM_END].map((offset) => form.i32(i32.load(stream + offset)));
    expectOpening(form, stream, start!, end!);
    refuseBytes(form, stream, start!, [Read.STREAM_QUALIFIER]);
    const { length, count } = findCells(form, stream, start!, end!, false);
    take(form, stream, start!, length, end!);
    setCells(form, stream, count);
  },
  SplitRow(form, view) {
    if (!isPlainStream(form, form.word(view + Read.VIEW_STREAM))) return false;
    const [start, end] = [form.i32(i32.load(view)), form.i32(i32.load(view + 4))];
    const { length, count } = findCells(form, view, start, end, true);
    form.declineIf(i32.ne(i32.add(start, length), end));
    setCells(form, view, count);
  },
};
