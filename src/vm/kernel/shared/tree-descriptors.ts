// A record of a tree is a header and entries, in little-endian words. An entry is a value or the start of a repetition,
// with its place in the document, and its text padded to a whole word.
export const RECORD_LENGTH = 0;
/** The index of its section, or of the first of several that share its element. */
export const RECORD_SECTION = 4;
/** The depth of the outermost group that starts with it, or 0. */
export const RECORD_OPENS = 8;
export const RECORD_LINE = 12;
export const RECORD_COLUMN = 16;
export const HEADER_SIZE = 20;

/** The member's number times 256, plus a `Kind`. */
export const ENTRY_MEMBER = 0;
export const ENTRY_LINE = 4;
export const ENTRY_COLUMN = 8;
export const ENTRY_LENGTH = 12;
export const ENTRY_SIZE = 16;

export enum Kind {
  Text = 0,
  /** A number, `true` or `false` of JSON. */
  Word = 1,
  /** It holds other elements, where a value was expected. */
  Branch = 2,
  Repetition = 3,
  /** Not of a member: the offset of a repeating element around the record, as a float, for the rejects. */
  Origin = 4,
}

/** The table of `SplitEntries` has two words for each of so many entries, and then `NO_ENTRY` for each member. */
export const MOST_FAST_ENTRIES = 1024;
export const NO_ENTRY = 0x7fffffff;

// A scan by `read/elements.ts`. It goes on from its position, and leaves the place that it reached.
export const SCAN_POSITION = 0;
/** The end of the events. */
export const SCAN_EVENTS = 4;
/** Floats: the line, and what a position exceeds its column by. */
export const SCAN_LINE = 8;
export const SCAN_LINE_ORIGIN = 16;
export const SCAN_SIZE = 24;

// An element or an attribute at one path. Its name follows.
export const PATH_NAME_LENGTH = 0;
/** The bytes of the name, less its characters. */
export const PATH_SURPLUS = 4;
export const PATH_FIRST_CHILD = 8;
export const PATH_FIRST_ATTRIBUTE = 12;
export const PATH_SIBLING = 16;
/** The child that came first the last time, and the sibling that came next. */
export const PATH_FIRST_GUESS = 20;
export const PATH_NEXT_GUESS = 24;
/** The numbers of the events for its start and end, and for its text; 0 for none. */
export const PATH_BOUNDS_EVENT = 28;
export const PATH_TEXT_EVENT = 32;
/** Of an element: whether it may hold others although its text is wanted. Of an attribute: a bit of its own. */
export const PATH_DETAIL = 36;
export const PATH_NAME = 40;

// An event is four words: its number times 4 plus its kind, a line, a column, and the length of its text, which follows
// padded with zeros to a whole word. A start has its position in place of a length.
export const EVENT_SIZE = 16;

export enum EventKind {
  Text = 0,
  Start = 1,
  End = 2,
}
