export const TRUNCATIONS_SHOWN = 10;

// A buffer: three addresses.
export const BUFFER_TOP = 0;
export const BUFFER_END = 4;
export const BUFFER_RECORD = 8;

export const LENGTH_WORD_SIZE = 4;
export const TRIM_LEFT = 1;
export const TRIM_RIGHT = 2;

// A cell starts with vectors, in the output's encoding.
export const CELL_PREFIX = 0;
export const CELL_SUFFIX = 16;
export const CELL_PAD = 32;
/** Bit `h` of byte `l` is set if the ASCII character `16h + l` has an action. */
export const CELL_SPECIAL = 48;
// Then words.
export const CELL_PREFIX_LENGTH = 64;
export const CELL_SUFFIX_LENGTH = 68;
/** What it is padded to, or 0. */
export const CELL_WIDTH = 72;
export const CELL_MAXIMUM = 76;
/** How many halves of the padding go before the value. */
export const CELL_ALIGN = 80;
/** The most that it adds to the bytes of a value, a number or a date included. */
export const CELL_ROOM = 84;
/** A span (address, length) of all that is written for an empty value. Its address is 0 if that must decline. */
export const CELL_EMPTY = 88;
/** The address of the `ACTION_` bits of every UTF-8 byte. */
export const CELL_ACTIONS = 96;
/** The address of a byte for each code point below 65536, 0 where there is none; or 0 if text is not recoded. */
export const CELL_RECODING = 100;
/** All ones if a width counts characters rather than UTF-8 bytes. */
export const CELL_COUNTS_CHARACTERS = 104;
/** All ones if bytes outside ASCII need a closer look. */
export const CELL_ASCII_ONLY = 108;
export const CELL_QUALIFIER = 112;
export const CELL_ESCAPE = 116;
/** `ACTION_QUOTE` if the prefix and the suffix already hold qualifiers. */
export const CELL_QUOTED = 120;
/** Not 0 if printable ASCII that has no action is written as it is, with no padding before it. */
export const CELL_COPIES = 124;
export const CELL_SIZE = 176;

export const ACTION_QUOTE = 1;
/** Takes the escape character, if the value is quoted. */
export const ACTION_ESCAPE = 2;
export const ACTION_DECLINE = 4;
export const ACTION_DECLINE_FIRST = 8;

// The cell of a number goes on.
/** A vector of the digit 0. */
export const NUMBER_ZEROS = 176;
/** Below zero: the number keeps the places that it has. */
export const NUMBER_FEWEST_PLACES = 192;
export const NUMBER_MOST_PLACES = 196;
export const NUMBER_ROUNDING = 200;
/** All ones if the point is written, 0 if it is implied. */
export const NUMBER_SHOWS_POINT = 204;
/** The fewest digits before the point; or in all, if the point is implied. */
export const NUMBER_DIGITS = 208;
export const NUMBER_POINT = 212;
export const NUMBER_MINUS = 216;
/** The separator between groups of three, or 0. */
export const NUMBER_GROUPING = 220;
export const NUMBER_SIGN = 224;
/** All ones if it is padded with zeros, which go after the sign. */
export const NUMBER_ZERO_PADDED = 228;
/** Twenty bytes: the digits punched as positive, then as negative. */
export const NUMBER_PUNCHES = 232;
/** A 64-bit float: the first magnitude that a packed or binary field cannot hold. */
export const NUMBER_LIMIT = 256;
/** The power of ten that a styled number is multiplied by, as for a percentage. */
export const NUMBER_SHIFT = 264;
/** The address of four spans of UTF-8, or 0: what stands before and after a styled number, and a negative one. */
export const NUMBER_LITERALS = 268;
export const NUMBER_CELL_SIZE = 272;
export const LONGEST_LITERAL = 16;

export enum SignStyle {
  Minus = 0,
  None = 1,
  Leading = 2,
  Trailing = 3,
  Overpunch = 4,
  LeadingOverpunch = 5,
}

export enum RoundingMode {
  HalfUp = 0,
  HalfEven = 1,
  Down = 2,
  Up = 3,
  Floor = 4,
  Ceiling = 5,
}

// The cell of a date goes on.
/** For each value of a date's parts, the address of its steps, or 0. */
export const DATE_STEPS = 176;
export const DATE_LOWEST_YEAR = 208;
export const DATE_YEARS = 212;
/** Bit `p` is set if a date with parts `p` fits the form. */
export const DATE_FORM_PARTS = 216;
/** The address of pairs of vectors: the bytes with every digit 0, and which of `YYYYMMDDHHmmss` to add to each. */
export const DATE_FORM = 220;
export const DATE_FORM_LENGTH = 224;
export const DATE_FORM_HAS_TIME = 228;
/** The address of twelve month names, 16 bytes apart and ended by 0. */
export const DATE_MONTHS = 232;
export const DATE_CELL_SIZE = 240;

/** A step is two bytes: one of these, and the fewest digits, the most letters or a literal byte. */
export enum DateStep {
  End = 0,
  Literal = 1,
  Year = 2,
  ShortYear = 3,
  Month = 4,
  MonthName = 5,
  Day = 6,
  DayOfYear = 7,
  Hour = 8,
  ClockHour = 9,
  Minute = 10,
  Second = 11,
  Millisecond = 12,
  Meridiem = 13,
}

/** The longest text of a number or a date that the kernel builds. */
export const STAGE_SIZE = 192;

/** What `Truncate` counts. Text outside ASCII that may yet be respelt is left to the slow path. */
export enum Counting {
  Bytes,
  Characters,
  AsciiOnly,
}
