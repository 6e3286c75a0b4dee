// Cuts the next record, if it is a line of printable characters. Each form does just what its routine would.
import { Tag } from '../../kernel/shared/memory-map';
import * as Read from '../../kernel/shared/read-descriptors';
import { Form as RecordForm, StreamFlag } from '../../kernel/shared/read-descriptors';
import type { Slot } from '../../slots';
import { f64, i32, i64, i8x16, v128, type I32 } from '../../wasm/expressions';
import { VECTOR, type Form, type InlineForms, type Inlined } from '../form';
import { BLOCK, blockMask, Utf8Check } from './blocks';
import { isVisible, loadVectors, SPACE, unusualTest } from './bytes';
import { findCells } from './cells';

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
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

/** Declines unless a line end follows, and then makes these bytes the current record. */
function take(form: Form, stream: Slot, start: I32, length: I32, end: I32, check?: Utf8Check): void {
  const isWide = check ? form.i32(i32.ltU(check.plain, length)) : 0;
  if (check)
    form.declineIf(i32.and(isWide, f64.ne(f64.load(stream + Read.STREAM_WIDE_FORM), form.float(RecordForm.Utf8))));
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
  form.setKind(stream, check ? i32.mul(isWide, RecordForm.Utf8) : RecordForm.Ascii, Tag.Bytes);
  form.do(i64.store(stream + Read.VIEW_MARK, 0));
  form.do(i32.store(stream + Read.VIEW_PLAIN_END, check ? i32.select(isWide, check.plain, length) : length));
  form.do(i32.store(stream + Read.STREAM_SOURCE, start));
  form.do(i32.store(stream + Read.STREAM_CURSOR, next));
}

function checkOf(form: Form): Utf8Check | undefined {
  return form.segment.sample.isUtf8 ? new Utf8Check(form) : undefined;
}

function nextLine(form: Form, stream: Slot): Inlined {
  if (!isPlainStream(form, stream)) return false;
  const { code } = form;
  const [start, end] = [form.i32(i32.load(stream + Read.STREAM_CURSOR)), form.i32(i32.load(stream + Read.STREAM_END))];
  expectOpening(form, stream, start, end);
  const check = checkOf(form);
  const isUnusual = unusualTest(form, [], check !== undefined);
  const { shortest, longest } = form.seen(stream);
  if (!check && shortest === longest && longest >= VECTOR && longest <= LONGEST_FITTED) {
    // With the length a constant, the next record need not wait for this one's end to be found.
    const offsets = Array.from({ length: Math.ceil(longest / VECTOR) }, (_, index) => index * VECTOR);
    form.declineIf(i32.geU(i32.add(start, longest), end));
    const lowest = offsets.map((offset) => v128.load(start, Math.min(offset, longest - VECTOR))).reduce(i8x16.minS);
    form.declineIf(i8x16.bitmask(isUnusual(lowest)));
    return take(form, stream, start, longest, end);
  }
  const [offset, stops] = [form.i32(0), form.i64(0)];
  code.loop((again) => {
    const block = form.i32(i32.add(start, offset));
    form.declineIf(i32.geU(block, end));
    const vectors = loadVectors(form, block, BLOCK);
    code.set(stops, blockMask(form, vectors, isUnusual));
    check?.take(vectors, offset, stops);
    code.set(offset, i32.add(offset, BLOCK));
    code.branchIf(i64.eqz(stops), again);
  });
  take(form, stream, start, form.i32(i32.add(i32.sub(offset, BLOCK), i32.wrap(i64.ctz(stops)))), end, check);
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
    const check = checkOf(form);
    const { length, count } = findCells(form, stream, { start: start!, end: end!, isCut: false, check });
    take(form, stream, start!, length, end!, check);
    setCells(form, stream, count);
  },
  SplitRow(form, view) {
    if (!isPlainStream(form, form.word(view + Read.VIEW_STREAM))) return false;
    const [start, end] = [form.i32(i32.load(view)), form.i32(i32.load(view + 4))];
    const { length, count } = findCells(form, view, { start, end, isCut: true });
    form.declineIf(i32.ne(i32.add(start, length), end));
    setCells(form, view, count);
  },
};
