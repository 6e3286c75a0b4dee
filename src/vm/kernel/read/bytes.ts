// Scans over ranges of bytes. They read whole vectors, so they may look a little past either end.
export const SPACE: u32 = 0x20;
export const ZERO: u32 = 0x30;
export const LINE_FEED: u32 = 0x0a;
export const CARRIAGE_RETURN: u32 = 0x0d;
/** Stands for no range. */
export const NO_RANGE: u64 = 0;

export function rangeOf(start: usize, end: usize): u64 {
  return ((<u64>end) << 32) | (<u64>start);
}

export function startIn(range: u64): usize {
  return <usize>range;
}

export function endIn(range: u64): usize {
  return <usize>(range >> 32);
}

export function byteAt(position: usize): u32 {
  return load<u8>(position);
}

export function splat(byte: u32): v128 {
  return i8x16.splat(<i8>byte);
}

/** Where the first byte outside ASCII is, or `end`. */
export function firstWide(start: usize, end: usize): usize {
  for (let position = start; position < end; position += 16) {
    const wide = i8x16.bitmask(v128.load(position));
    if (wide) return min(position + ctz(wide), end);
  }
  return end;
}

/** Where the first byte other than `byte` is, or `end`. */
export function skipOver(start: usize, end: usize, byte: u32): usize {
  for (let position = start; position < end; position += 16) {
    const others = i8x16.bitmask(i8x16.ne(v128.load(position), splat(byte)));
    if (others) return min(position + ctz(others), end);
  }
  return end;
}

/** Where the first of three bytes, given in one word, is; or `end`. */
export function findAny(start: usize, end: usize, bytes: u32): usize {
  for (let position = start; position < end; position += 16) {
    const block = v128.load(position);
    const two = v128.or(i8x16.eq(block, splat(bytes)), i8x16.eq(block, splat(bytes >> 8)));
    const found = i8x16.bitmask(v128.or(two, i8x16.eq(block, splat(bytes >> 16))));
    if (found) return min(position + ctz(found), end);
  }
  return end;
}

function paddingIn(block: v128, blank: v128, other: v128): u32 {
  return i8x16.bitmask(v128.or(i8x16.eq(block, blank), i8x16.eq(block, other)));
}

/** The end of the range without the bytes `blank` and `other` at its right. */
export function trimEnd(start: usize, end: usize, blank: u32, other: u32): usize {
  const blanks = splat(blank);
  const others = splat(other);
  let position = end;
  do {
    const low = inline.always(paddingIn(v128.load(position - 32), blanks, others));
    const padding = clz(~(low | (inline.always(paddingIn(v128.load(position - 16), blanks, others)) << 16)));
    position -= padding;
    if (padding < 32) break;
  } while (position > start);
  return max(position, start);
}

/** Passes over zeros, but never over the last byte. */
export function skipZeros(start: usize, end: usize, zero: u32): usize {
  return start < end ? skipOver(start, end - 1, zero) : start;
}

export function isSame(start: usize, end: usize, other: usize, otherEnd: usize): bool {
  const length = end - start;
  if (length != otherEnd - other) return false;
  for (let done: usize = 0; done < length; done += 16) {
    const differing = i8x16.bitmask(i8x16.ne(v128.load(start + done), v128.load(other + done)));
    if (differing) return done + ctz(differing) >= length;
  }
  return true;
}
