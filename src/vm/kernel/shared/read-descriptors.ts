/** How records are told apart. */
export enum CutBy {
  Line = 0,
  Row = 1,
  Count = 2,
  Length = 3,
  LengthWord = 4,
}

/** Ends a list of keys or tags. */
export const LIST_END = 0;
export const KEY_SIZE = 12;

/** What a record's bytes are known to be: the detail of its slot. */
export enum Form {
  Ascii = 0,
  /** Valid UTF-8, not all of it ASCII. */
  Utf8 = 1,
  /** One byte a character, to be recoded by table. */
  Table = 2,
  /** Not looked at, since binary fields or the next record may be among them. */
  Unchecked = 3,
  /** Not text in the file's encoding. */
  Damaged = 4,
}

// A view: the slot of a record and, where values are delimited, the table of its cells.
export const VIEW_COUNT = 16;
export const VIEW_CAPACITY = 20;
export const VIEW_CELLS = 24;
/** Not 0 if the record has a flaw of shape that accepting it must report. */
export const VIEW_FLAW = 28;
/**
 * A place in a fixed record, as a count of positions and of bytes, and the position up to which the record goes on from
 * there in ASCII or EBCDIC. So UTF-8 is walked only once, and a field in that span needs no other check. The three
 * words are a slot, which whatever changes the view's record must set to a count of 0.
 */
export const VIEW_MARK = 32;
export const VIEW_MARK_BYTES = 36;
export const VIEW_PLAIN_END = 40;
/** The stream that the record came from. */
export const VIEW_STREAM = 48;
export const VIEW_SIZE = 64;

// A cell is two words: where its value starts and ends, from the record's start. Flags ride on the second.
export const CELL_SIZE = 8;
/** The kernel wants room for this many cells beyond those in use. */
export const SPARE_CELLS = 80;
export const CELL_END = 0x0fffffff;
export const CELL_QUOTED = 0x10000000;
/** It holds doubled qualifiers or escapes. */
export const CELL_ESCAPED = 0x20000000;
/** It is not in the record: its first word is the length of a JSON array. */
export const CELL_COUNT = 0x40000000;

// A stream starts with the view of the current record. State slots follow.
export const STREAM_LINE = 64;
export const STREAM_NUMBER = 80;
export const STREAM_PHYSICAL_NUMBER = 96;
export const STREAM_SKIPPED = 112;
export const STREAM_NEXT_LINE = 128;
/** The form of a record that is not all ASCII; `Form.Ascii` while the encoding is undecided. */
export const STREAM_WIDE_FORM = 144;
/** 1 if the current record is one of the last. */
export const STREAM_HELD = 160;
/** 1 from when a window is given until its record is cut. */
export const STREAM_UNCUT = 176;
// Then the input buffer's registers.
export const STREAM_CURSOR = 192;
export const STREAM_END = 196;
/** Where the current record's own bytes start; they end at the cursor. */
export const STREAM_SOURCE = 200;
// Then constants. A byte that the layout does not use is -1.
export const STREAM_LONGEST = 204;
export const STREAM_HELD_BACK = 208;
export const STREAM_LENGTH = 212;
export const STREAM_FLAGS = 216;
export const STREAM_DELIMITER = 220;
export const STREAM_QUALIFIER = 224;
/** A record with this byte in it is left to the slow path. */
export const STREAM_ESCAPE = 228;
export const STREAM_COMMENT = 232;
export const STREAM_FILLER = 236;
export const STREAM_BLANK = 240;
/** For each byte a word: its UTF-8 in the low three bytes and their number in the highest; 0 if it is unassigned. */
export const STREAM_TABLE = 244;
/** The same, for numbers. */
export const STREAM_DIGITS = 248;
/** Three bytes, any of which ends a line. */
export const STREAM_LINE_ENDS = 252;
/** A delimiter of two to four bytes, and their number; `STREAM_DELIMITER` is then its first. Otherwise both are 0, but a length of 1 stands for runs of white space. */
export const STREAM_LONG_DELIMITER = 256;
export const STREAM_DELIMITER_LENGTH = 260;
export const STREAM_SIZE = 272;
export const LONGEST_DELIMITER = 4;

/** After a table's words comes a byte for each: its character if that is ASCII, else 0. */
export const TABLE_IN_ASCII = 1024;

export enum StreamFlag {
  Ebcdic = 1,
  /** Positions count bytes. */
  Bytes = 2,
  /** Records are not checked against the encoding as they are cut. */
  Unchecked = 4,
  ExclusiveLength = 8,
  LittleEndianLength = 16,
  /** The delimiter also follows the last value. */
  Terminated = 32,
  /** A record cut by length may hold no line end. */
  NoLineEnds = 64,
  /** What is cut is a window, in which accepting finds the record's end. */
  Window = 128,
  /** Some bytes of the table are unassigned. */
  Holes = 256,
  /** A line with a tab or another control character is declined. */
  Printable = 512,
}

// The description of a field.
export const FIELD_KIND = 0;
export const FIELD_FLAGS = 4;
export const FIELD_SCALE = 8;
/** The decimal separator, like the grouping one, is -1 where the kernel is not to accept it. */
export const FIELD_POINT = 12;
/** The slot that an empty field takes its value from, or 0 if it is left to the slow path. */
export const FIELD_EMPTY = 16;
/** The addresses of a text's first byte and of the byte after its last: `null`, or the identifier. */
export const FIELD_TEXT = 20;
export const FIELD_TEXT_END = 24;
/** Texts of which the field must hold one: their number, and the address of a start and an end for each. */
export const FIELD_CHOICE_COUNT = 28;
export const FIELD_CHOICES = 32;
export const FIELD_GROUPING = 36;
/** Text: the address of the automaton of its `pattern`, or 0. */
export const TEXT_AUTOMATON = 40;
/** Dates: the pattern's width and parts, where each part starts (or -1), and a picture with `0` for each digit. */
export const DATE_WIDTH = 40;
export const DATE_PARTS = 44;
export const DATE_YEAR = 48;
export const DATE_SHORT_YEAR = 52;
export const DATE_MONTH = 56;
export const DATE_DAY = 60;
export const DATE_HOUR = 64;
export const DATE_MINUTE = 68;
export const DATE_SECOND = 72;
export const DATE_PIVOT = 76;
export const DATE_PICTURE = 80;
/** For each byte of the picture: 127, less how far above it the text's byte may be. */
export const DATE_MARGINS = 112;
export const FIELD_SIZE = 144;

// A row of an automaton: the next state for each ASCII byte, and then whether a text may end in this state.
export const AUTOMATON_ACCEPTS = 128;
export const AUTOMATON_ROW = 129;

export enum FieldKind {
  Text = 0,
  Number = 1,
  Date = 2,
}

export enum FieldFlag {
  TrimLeft = 1,
  TrimRight = 2,
  /** NULs at the right come off with the spaces. */
  TrimNul = 4,
  /** Zeros at the left are padding. */
  LeadingZeros = 8,
  Unsigned = 16,
  Overpunch = 32,
  LeadingOverpunch = 64,
  /** A month, a day or an hour may have one digit. */
  ShortParts = 128,
  /** The value runs to the end of the record. */
  Greedy = 256,
  /** A number with three decimals is declined, since its point may mark thousands. */
  DoubtsPoint = 512,
}
