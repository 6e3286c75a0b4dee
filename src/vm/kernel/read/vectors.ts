// Vector constants, kept in memory: loading one is a single instruction, where building it takes three.
const ZEROS = memory.data<u64>([0x3030303030303030, 0x3030303030303030], 16);
const PAST_NINE = memory.data<u64>([0x7676767676767676, 0x7676767676767676], 16);
const PAIR_WEIGHTS = memory.data<u64>([0x0a010a010a010a01, 0x0a010a010a010a01], 16);
const FOUR_WEIGHTS = memory.data<u64>([0x0001006400010064, 0x0001006400010064], 16);
const EIGHT_WEIGHTS = memory.data<u64>([0x0001271000012710, 0x0001271000012710], 16);
const SIXTEENS = memory.data<u64>([0x1010101010101010, 0x1010101010101010], 16);
const SIXTY_FOURS = memory.data<u64>([0x4040404040404040, 0x4040404040404040], 16);
const EDGE = memory.data<i64>([0, 0, -1, -1], 32);

/** Sixteen bytes, each as the digit that it is. */
export function digitsAt(position: usize): v128 {
  return i8x16.sub(v128.load(position), v128.load(ZEROS));
}

export function nonDigits(digits: v128): u32 {
  return i8x16.bitmask(i8x16.add_sat_u(digits, v128.load(PAST_NINE)));
}

/** A mask of the last `count` lanes. */
export function lastLanes(count: usize): v128 {
  return v128.load(EDGE + count);
}

/** Sixteen digits, the highest first, as one number. */
export function joinDigits(digits: v128): i64 {
  const pairs = i16x8.shr_u(i16x8.mul(digits, v128.load(PAIR_WEIGHTS)), 8);
  const fours = i32x4.dot_i16x8_s(pairs, v128.load(FOUR_WEIGHTS));
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), v128.load(EIGHT_WEIGHTS));
  const both = <u64>i64x2.extract_lane(eights, 0);
  return <i64>(<u64>(<u32>both) * 100000000 + (both >> 32));
}

/** The entries of a table for bytes below 64, and 0 for others. Each swizzle takes the next sixteen. */
function lookUpQuarter(bytes: v128, table: usize): v128 {
  const sixteens = v128.load(SIXTEENS);
  const second = i8x16.sub(bytes, sixteens);
  const third = i8x16.sub(second, sixteens);
  const low = v128.or(i8x16.swizzle(v128.load(table), bytes), i8x16.swizzle(v128.load(table, 16), second));
  const last = i8x16.swizzle(v128.load(table, 48), i8x16.sub(third, sixteens));
  return v128.or(low, v128.or(i8x16.swizzle(v128.load(table, 32), third), last));
}

/** The entries of a table for the bytes from 64 up, which in EBCDIC are the printable ones; 0 for others. */
export function lookUpPrintable(bytes: v128, table: usize): v128 {
  const quarter = v128.load(SIXTY_FOURS);
  const first = i8x16.sub(bytes, quarter);
  const second = i8x16.sub(first, quarter);
  const low = v128.or(
    inline.always(lookUpQuarter(first, table + 64)),
    inline.always(lookUpQuarter(second, table + 128)),
  );
  return v128.or(low, inline.always(lookUpQuarter(i8x16.sub(second, quarter), table + 192)));
}
