import type { Block, Field, Group, Section } from '../../language/layout/layout';
import type { Assembler } from '../../vm/assembler';
import type { Slot } from '../../vm/slots';

/** From a field's bytes in the open record, with what stands around them, to its value's in the finished one. */
export type Relocation = (field: Field, start: number, end: number) => [start: number, end: number];

/** Gets the text of a record once it is written, and may give lines to stand in its place. */
export type Revise = (line: string) => string[] | undefined;

/**
 * Joins values into records, by emitting instructions that add to its buffer. All that it remembers between records is
 * in state slots, made in its constructor. Every field's `type` is filled in by now.
 */
export interface Writer {
  /** What starts and ends a file: a byte-order mark, headings, the brackets of a JSON array. */
  emitStartFile(code: Assembler): void;
  emitEndFile(code: Assembler): void;
  emitEndGroup(code: Assembler, group: Group): void;

  /** One record: `body` emits its members in order, all but derived and hidden fields. */
  emitRecord(code: Assembler, section: Section, body: () => void, revise?: Revise): void;
  /**
   * Writes the gap before the field, then the value: `null`, pattern, rounding, sign, usage, `trim`, padding,
   * `overflow`, quoting, encoding, `required`, `pattern` and `values`. The slot may hold text whatever the field's
   * type, where `invalid="keep"` let it through. A spacer gets an empty slot. `around` emits what it will
   * around the field's own bytes.
   */
  emitField(code: Assembler, field: Field, value: Slot, around?: (write: () => void) => void): void;
  /** A block: `body` emits a loop, with `emitRepetition` around the members. */
  emitBlock(code: Assembler, block: Block, body: () => void): void;
  emitRepetition(code: Assembler, block: Block, body: () => void): void;
  /** The value as `emitField` writes it and a reader would get it back: rounded, trimmed, truncated. */
  emitAsWritten(code: Assembler, field: Field, value: Slot): Slot;
  /** For a format that finishes a record once its fields are written: where that will put the value of each. */
  relocation(section: Section): Relocation | undefined;
  /** A line of constant text, for `printremarks`. */
  emitRemarks(code: Assembler, text: string): void;
  /** One record of the layout's `filler`. */
  emitFiller(code: Assembler): void;

  /** The bytes in the buffer. The buffer grows as needed. */
  readonly length: number;
  /** Empties the buffer. The bytes are good until the machine runs again. */
  take(): Uint8Array;
}

/** What must be done to a file's bytes, in order, after the writer: recoding, blocking, or packing a workbook. */
export interface Finisher {
  /** Takes whole records. */
  push(bytes: Uint8Array): Promise<void>;
  end(): Promise<void>;
}

/** Takes bytes, which are good only until it has returned or its promise has settled. */
export type ByteSink = (bytes: Uint8Array) => void | Promise<void>;
