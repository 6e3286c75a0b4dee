/** Operations of formulas. Unless noted, the operands are the result slot and then the slots of the arguments. */
export enum Formula {
  /** target, left, right, outcomes: jumps if the comparison has one of the outcomes */
  JumpOnOutcome = 64,
  /** target, slot, 1 or 0: jumps if the slot's truth is that */
  JumpOnTruth = 65,
  /** target, slot, 1 or 0: jumps if the slot's blankness is that */
  JumpOnBlank = 66,
  /** target, result, key, table: jumps if the table has the key */
  JumpIfFound = 67,
  Add = 68,
  Subtract = 69,
  Multiply = 70,
  Divide = 71,
  Negate = 72,
  Absolute = 73,
  Modulo = 74,
  /** result, dividend, divisor, places, rounding */
  RoundQuotient = 75,
  /** result, left, right, the outcome for which the right one is taken */
  Choose = 76,
  ToNumber = 77,
  ToText = 78,
  /** result, left, right, longest result */
  Join = 79,
  /** result, text, the first ASCII letter to change, letter table */
  ChangeCase = 80,
  Trim = 81,
  Left = 82,
  Right = 83,
  Middle = 84,
  Length = 85,
  /** result, text, width, pad, longest result, 1 to pad on the left */
  Pad = 86,
  /** result, date, shift, mask */
  DatePart = 87,
  AddDays = 88,
  DaysBetween = 89,
  Luhn = 90,
  AbaCheck = 91,
  /** sum, value */
  AddToSum = 92,
  /** count, value */
  AddToCount = 93,
  /** result, sum, the part of the sum that outgrew it */
  Total = 94,
  /** kept value, value, the outcomes for which the value replaces the kept one, 1 if it may be text */
  Keep = 95,
  /** result, number, places, rounding */
  Round = 96,
  /** result, number, fewest digits before the point, fewest places, most places, 1 for groups of three */
  FormatNumber = 97,
  /** result, date, picture, its length, its parts, its pivot or 0 if the year is in full */
  FormatDate = 98,
  /** As `FormatDate`, from text. */
  ParseDate = 99,
  AddMonths = 100,
  Weekday = 101,
  /** result, text, old, new, longest result */
  Replace = 102,
  Split = 103,
  /** result, text, letter table */
  ToAscii = 104,
  /** result, text, letter table of upper case, and of lower case */
  ProperCase = 105,
  Mask = 106,
  /** result, text, replacement, letter table */
  ToAsciiOr = 107,
}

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

export const QUOTIENT_DIGITS = 34;
