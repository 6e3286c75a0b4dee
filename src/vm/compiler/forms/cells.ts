// Finds the cells of a delimited row, as `scanRow` of the kernel does, if no value holds a qualifier or a line end.
import * as Read from '../../kernel/shared/read-descriptors';
import type { Slot } from '../../slots';
import { i32, i64, i8x16, type I32, type I64, type ValueType } from '../../wasm/expressions';
import type { Local } from '../../wasm/function-builder';
import type { Form } from '../form';
import { before, BLOCK, blockMask, not, Shifter, type Utf8Check } from './blocks';
import { loadVectors, unusualTest } from './bytes';

const CELLS_AT_ONCE = 4;

/** Follows the qualifiers from block to block. */
class Quoting {
  /** All ones if the block starts inside a quoted value. */
  private readonly isOpen: Local<ValueType.I64>;
  private readonly starts: Shifter;
  private readonly closings: Shifter;

  constructor(private readonly form: Form) {
    this.isOpen = form.i64(0);
    this.starts = new Shifter(form, 1);
    this.closings = new Shifter(form);
  }

  /**
   * Gives the places where cells end, and those of them that follow a qualifier. It declines unless each qualifier starts
   * or ends a cell.
   */
  take(qualifiers: I64, delimiters: I64, stop: I64): { ends: I64; closed: I64 } {
    const { form, isOpen } = this;
    const inside = form.i64(qualifiers);
    for (let step = 1; step < BLOCK; step *= 2) form.code.set(inside, i64.xor(inside, i64.shl(inside, step)));
    form.code.set(inside, i64.xor(inside, isOpen));
    form.code.set(isOpen, i64.sub(0, i64.shrU(inside, BLOCK - 1)));
    const ends = form.i64(i64.or(i64.and(delimiters, not(inside)), stop));
    const closed = this.closings.shift(form.i64(i64.and(qualifiers, not(inside))));
    const opensLate = i64.and(i64.and(qualifiers, inside), not(this.starts.shift(ends)));
    form.declineIf(i64.ne(i64.or(i64.or(opensLate, i64.and(closed, not(ends))), i64.and(stop, inside)), 0));
    return { ends, closed };
  }
}

/** Stores a cell for each bit, some at a time. With no bit left, it writes what nobody reads. */
function putCells(form: Form, first: I32, ends: I64, put: (cell: I32, offset: number, bit: I64) => void): void {
  const [cell, left] = [form.i32(first), form.i64(ends)];
  form.code.loop((more) => {
    for (let index = 0; index < CELLS_AT_ONCE; index++) {
      put(cell, index * Read.CELL_SIZE, form.i64(i64.ctz(left)));
      form.code.set(left, i64.and(left, i64.sub(left, 1)));
    }
    form.code.set(cell, i32.add(cell, CELLS_AT_ONCE * Read.CELL_SIZE));
    form.code.branchIf(i64.ne(left, 0), more);
  });
}

/**
 * Finds the cells up to the first unusual byte, or up to `end` if the row `isCut`, and returns the length to there. It may
 * decline after it has overwritten the table of cells, as its routine may.
 */
export function findCells(
  form: Form,
  view: Slot,
  { start, end, isCut, check }: { start: I32; end: I32; isCut: boolean; check?: Utf8Check },
): { length: I32; count: I32 } {
  const word = (offset: number): number => form.streamWord(view, offset);
  const { code } = form;
  const { sample } = form.segment;
  const quoting = sample.isQuoted && word(Read.STREAM_QUALIFIER) >= 0 ? new Quoting(form) : undefined;
  const marks = [quoting ? -1 : word(Read.STREAM_QUALIFIER), word(Read.STREAM_ESCAPE)].filter((byte) => byte >= 0);
  const isUnusual = unusualTest(form, marks, isCut ? sample.isWide : check !== undefined);
  const cells = form.i32(i32.load(view + Read.VIEW_CELLS));
  const room = form.i32(i32.sub(i32.load(view + Read.VIEW_CAPACITY), Read.SPARE_CELLS));
  const [offset, count, from, stops] = [form.i32(0), form.i32(0), form.i32(0), form.i64(0)];
  form.do(i32.store(cells, 0));
  code.loop((again) => {
    const block = form.i32(i32.add(start, offset));
    if (!isCut) form.declineIf(i32.geU(block, end));
    form.declineIf(i32.gtU(count, room));
    const vectors = loadVectors(form, block, BLOCK);
    const placesOf = (constant: number): I64 => {
      const sought = form.v128(form.vector(word(constant)));
      return blockMask(form, vectors, (bytes) => i8x16.eq(bytes, sought));
    };
    const found = placesOf(Read.STREAM_DELIMITER);
    code.set(stops, i64.and(blockMask(form, vectors, isUnusual), not(found)));
    if (isCut) {
      const left = form.i32(i32.sub(end, block));
      code.set(stops, i64.or(stops, i64.select(i32.ltU(left, BLOCK), i64.shl(1, i64.extend(left)), 0)));
    }
    check?.take(vectors, offset, stops);
    const within = form.i64(before(stops));
    const delimiters = form.i64(i64.and(found, within));
    const cell = form.i32(i32.add(cells, i32.mul(count, Read.CELL_SIZE)));
    const placeOf = (bit: I64): I32 => form.i32(i32.add(offset, i32.wrap(bit)));
    if (quoting) {
      const qualifiers = form.i64(i64.and(placesOf(Read.STREAM_QUALIFIER), within));
      const { ends, closed } = quoting.take(qualifiers, delimiters, form.i64(i64.and(stops, i64.sub(0, stops))));
      const next = form.i32(from);
      putCells(form, cell, ends, (first, place, bit) => {
        const [at, isQuoted] = [placeOf(bit), form.i32(i32.and(i32.wrap(i64.shrU(closed, bit)), 1))];
        form.do(i32.store(first, i32.add(next, isQuoted), place));
        form.do(i32.store(first, i32.add(at, i32.mul(isQuoted, Read.CELL_QUOTED - 1)), place + 4));
        code.set(next, i32.add(at, 1));
      });
      code.set(from, i32.select(i64.eqz(ends), from, i32.sub(i32.add(offset, BLOCK), i32.wrap(i64.clz(ends)))));
      code.set(count, i32.add(count, i32.wrap(i64.popcnt(ends))));
    } else {
      putCells(form, cell, delimiters, (first, place, bit) => {
        const at = placeOf(bit);
        form.do(i32.store(first, at, place + 4));
        form.do(i32.store(first, i32.add(at, 1), place + Read.CELL_SIZE));
      });
      code.set(count, i32.add(count, i32.wrap(i64.popcnt(delimiters))));
    }
    code.set(offset, i32.add(offset, BLOCK));
    code.branchIf(i64.eqz(stops), again);
  });
  const length = form.i32(i32.add(i32.sub(offset, BLOCK), i32.wrap(i64.ctz(stops))));
  if (!quoting) {
    form.do(i32.store(i32.add(cells, i32.mul(count, Read.CELL_SIZE)), length, 4));
    code.set(count, i32.add(count, 1));
  }
  form.declineIf(i32.gtU(count, word(Read.STREAM_LENGTH)));
  return { length, count };
}
