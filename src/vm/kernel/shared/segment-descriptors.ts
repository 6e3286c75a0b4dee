/**
 * The separators in force are eight bytes, one for each role, and 0 where there is none. They are kept as two counts
 * of four bytes, in slots that stand side by side.
 */
export enum Role {
  Delimiter = 0,
  /** A line feed stands for any line end. */
  Terminator = 1,
  Release = 2,
  Decimal = 3,
  /** This and the later ones part components and repetitions. */
  Component = 4,
}
export const ROLES = 8;

/** A segment is cut into a copy without line ends, after a header: its separators, and its number as a float. */
export const SEGMENT_NUMBER = 8;
export const SEGMENT_HEADER = 16;

// The rules of a stream of segments.
export const RULES_SEPARATORS = 0;
/** Not 0 if spaces and tabs before a segment mean nothing. */
export const RULES_INDENTS = 32;
/** The tags of segments that declare separators: their number, and then for each four bytes and four of a mask. */
export const RULES_TAG_COUNT = 36;
export const RULES_TAGS = 40;

// The way to a component: a step into each composite value around it.
export const PATH_DEPTH = 0;
/** Not 0 for a number whose decimal mark the file declares. */
export const PATH_DECIMAL = 4;
export const PATH_STEPS = 8;
export const STEP_ROLE = 0;
export const STEP_INDEX = 4;
/** The number of components that the value may have. */
export const STEP_FEWEST = 8;
export const STEP_MOST = 12;
export const STEP_SIZE = 16;

/** A record is written with these marks in place of its separators, and then finished. No value may hold one. */
export enum Mark {
  /** Plus a role: it follows each value or component. */
  Separator = 0,
  /** Up to the next mark, the layout's decimal mark stands for the declared one. */
  Number = 0x0e,
  /** Up to the next mark, the text has its own separators and releases. */
  Verbatim = 0x0f,
  /** Plus a role: a composite value ends. */
  Close = 0x10,
  /** The next character declares a separator. */
  Declared = 0x18,
}
