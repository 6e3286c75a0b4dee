// Fixed records of UTF-8, whose positions count characters.
import * as Read from '../../kernel/shared/read-descriptors';
import { Form as RecordForm, StreamFlag } from '../../kernel/shared/read-descriptors';
import type { Slot } from '../../slots';
import { i32, i64, i8x16, v128, type I32, type I64 } from '../../wasm/expressions';
import type { Form, TextOperand } from '../form';
import { BLOCK, blockMask, not } from './blocks';
import { countWithin, followerTest, loadVectors, maskOf, MASK_WIDTH, SPACE } from './bytes';

/** Shorter fields hold codes. Longer ones would not end within a block. */
const SIZES = { fewest: 6, most: BLOCK - 12 };

export function countsCharacters(form: Form, view: Slot): boolean {
  const flags = form.streamWord(view, Read.STREAM_FLAGS);
  return form.segment.sample.isUtf8 && !(flags & (StreamFlag.Bytes | StreamFlag.Ebcdic));
}

export function mayBeWide(form: Form, view: Slot, size: number): boolean {
  return countsCharacters(form, view) && size >= SIZES.fewest && size <= SIZES.most;
}

/** The characters of the view's record. */
export function lengthOf(form: Form, view: Slot): I32 {
  form.declineIf(i32.gtU(form.detailOf(view), RecordForm.Utf8));
  const [position, end] = [form.i32(i32.load(view)), form.i32(i32.load(view + 4))];
  const [length, isFollower] = [form.i32(i32.sub(end, position)), followerTest(form)];
  form.code.loop((again) => {
    const left = form.i32(i32.sub(end, position));
    const followers = maskOf(loadVectors(form, position, MASK_WIDTH), isFollower);
    form.code.set(
      length,
      i32.sub(length, countWithin(followers, i32.select(i32.ltU(left, MASK_WIDTH), left, MASK_WIDTH))),
    );
    form.code.set(position, i32.add(position, MASK_WIDTH));
    form.code.branchIf(i32.ltU(position, end), again);
  });
  return length;
}

/** How many bytes from `start` on are ASCII, up to `end`. */
function plainFrom(form: Form, start: I32, end: I32): I32 {
  const position = form.i32(start);
  form.code.loop((again) => {
    const wide = form.i32(maskOf(loadVectors(form, position, MASK_WIDTH), (bytes) => bytes));
    form.code.set(position, i32.add(position, i32.ctz(wide)));
    form.code.branchIf(i32.and(i32.eqz(wide), i32.ltU(position, end)), again);
  });
  return i32.sub(i32.select(i32.ltU(position, end), position, end), start);
}

/** The `size` characters from `start`, less their padding. It moves the view's mark past them, to position `next`. */
export function wideText(form: Form, view: Slot, start: I32, size: number, next: I32): TextOperand {
  const { code } = form;
  form.declineIf(i32.gtU(form.detailOf(view), RecordForm.Utf8));
  const vectors = loadVectors(form, start, BLOCK);
  const followers = blockMask(form, vectors, followerTest(form));
  const below = (count: I32): I64 => i64.sub(i64.shl(1, i64.extend(count)), 1);
  const length = form.i32(size);
  // Each follower makes the field a byte longer, which may take in more of them.
  code.loop((again) => {
    const known = form.i32(length);
    code.set(length, i32.add(size, i32.wrap(i64.popcnt(i64.and(followers, below(i32.add(known, 1)))))));
    form.declineIf(i32.geU(length, BLOCK - 1));
    code.branchIf(i32.ne(length, known), again);
  });
  const [stop, end] = [form.i32(i32.add(start, length)), form.i32(i32.load(view + 4))];
  form.declineIf(i32.gtU(stop, end));
  const spaces = form.v128(form.vector(SPACE));
  const padding = blockMask(form, vectors, (bytes) => i8x16.eq(v128.or(bytes, spaces), spaces));
  const filled = form.i32(i32.sub(BLOCK, i32.wrap(i64.clz(i64.and(not(padding), below(length))))));
  form.do(i32.store(view + Read.VIEW_PLAIN_END, i32.add(next, plainFrom(form, stop, end))));
  form.do(i32.store(view + Read.VIEW_MARK, next));
  form.do(i32.store(view + Read.VIEW_MARK_BYTES, i32.sub(stop, i32.load(view))));
  return { start, length: filled };
}
