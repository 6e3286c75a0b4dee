// Cuts the next record, if it is a line of printable ASCII with nothing quoted. Each form does just what its routine would.
import { SLOT_DETAIL, Tag } from '../../kernel/shared/memory-map';
import * as Read from '../../kernel/shared/read-descriptors';
import { Form as RecordForm, StreamFlag } from '../../kernel/shared/read-descriptors';
import type { Slot } from '../../slots';
import { f64, i32, i64, i8x16, v128, type I32, type I64, type V128 } from '../../wasm/expressions';
import type { Form, InlineForms, Inlined } from '../form';
import { isVisible, loadVectors, maskOf, MASK_WIDTH, SPACE } from './bytes';

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
const BLOCK = 2 * MASK_WIDTH;
const CELLS_AT_ONCE = 4;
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

/** Declines unless a line end stands at `stop`, and then makes what is before it the current record. */
function take(form: Form, stream: Slot, start: I32, stop: I32, end: I32): void {
  const length = form.i32(i32.sub(stop, start));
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
  form.do(i32.store(stream + SLOT_DETAIL, RecordForm.Ascii));
  form.setTag(stream, Tag.Bytes);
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
  const [stop, stops] = [form.i32(start), form.i64(0)];
  code.loop((again) => {
    form.declineIf(i32.geU(stop, end));
    code.set(stops, blockMask(form, loadVectors(form, stop, BLOCK), isUnusual));
    code.set(stop, i32.add(stop, BLOCK));
    code.branchIf(i64.eqz(stops), again);
  });
  take(form, stream, start, form.i32(i32.add(i32.sub(stop, BLOCK), i32.wrap(i64.ctz(stops)))), end);
}

/** It may decline after it has overwritten the table of cells, as its routine may. */
function nextRow(form: Form, stream: Slot): Inlined {
  const word = (offset: number): number => form.word(stream + offset);
  if (!isPlainStream(form, stream)) return false;
  const { code } = form;
  const [start, end] = [form.i32(i32.load(stream + Read.STREAM_CURSOR)), form.i32(i32.load(stream + Read.STREAM_END))];
  expectOpening(form, stream, start, end);
  refuseBytes(form, stream, start, [Read.STREAM_QUALIFIER]);
  const isUnusual = unusualTest(
    form,
    [word(Read.STREAM_QUALIFIER), word(Read.STREAM_ESCAPE)].filter((byte) => byte >= 0),
  );
  const delimiter = form.v128(form.vector(word(Read.STREAM_DELIMITER)));
  const cells = form.i32(i32.load(stream + Read.VIEW_CELLS));
  const room = form.i32(i32.sub(i32.load(stream + Read.VIEW_CAPACITY), Read.SPARE_CELLS));
  const [offset, count, stops] = [form.i32(0), form.i32(0), form.i64(0)];
  form.do(i32.store(cells, 0));
  code.loop((again) => {
    const block = form.i32(i32.add(start, offset));
    form.declineIf(i32.geU(block, end));
    form.declineIf(i32.gtU(count, room));
    const vectors = loadVectors(form, block, BLOCK);
    const delimiters = form.i64(blockMask(form, vectors, (bytes) => i8x16.eq(bytes, delimiter)));
    code.set(stops, i64.and(blockMask(form, vectors, isUnusual), i64.xor(delimiters, -1)));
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
  take(form, stream, start, form.i32(i32.add(start, length)), end);
  form.do(i32.store(stream + Read.VIEW_COUNT, i32.add(count, 1)));
  form.do(i32.store(stream + Read.VIEW_FLAW, 0));
}

export const CUT_FORMS: InlineForms = { NextLine: nextLine, NextRow: nextRow };
