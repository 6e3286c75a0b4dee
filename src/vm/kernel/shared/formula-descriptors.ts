/** How a left value stands to a right one. These are bits, so that a set of them is one operand. */
export enum Outcome {
  Less = 1,
  Equal = 2,
  Greater = 4,
  BothEmpty = 8,
  OneEmpty = 16,
  Any = 31,
}

/** The fast path leaves numbers with more decimal places than this to the slow path. */
export const HIGHEST_FAST_SCALE = 22;

/** A letter table has two bytes for each code point below this: what it becomes in UTF-8, with 0 for none. */
export const LETTER_TABLE_SIZE = 0x530;

// A lookup table is a word with its number of buckets less one, and then the buckets, probed in turn. A bucket is four
// words: the start and end of a key (0 and 0 if it is free), and of its value. Keys are hashed by FNV-1a.
export const BUCKET_SIZE = 16;
export const HASH_START = -2128831035;
export const HASH_FACTOR = 16777619;

/** A byte of a date's picture is itself in ASCII, or this plus a place in `YYYYMMDDHHmmss`. */
export const PICTURE_DIGIT = 0x80;
/** The most digits that a number pattern may ask the fast path for, on either side of the point. */
export const MOST_PATTERN_DIGITS = 18;

/** The parts of a date that has no time. */
export const DATE_ONLY = 1;
