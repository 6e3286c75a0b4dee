import type { Diagnostic, Span } from '../../base/diagnostics/diagnostic';
import type { Block, Field, Node, Section } from '../../language/layout/layout';
import type { Assembler } from '../../vm/assembler';
import type { Label } from '../../vm/machine';
import type { Slot } from '../../vm/slots';
import type { Trim } from '../../language/template/model';
import type { Dialect } from './dialect';
import type { Dropped } from './open/dropped';
import { type RawRecord } from './raw-record';

/** Looks for oddities in bytes of records, and adds to the input's warnings. */
export interface Watch {
  take(chunk: Uint8Array): void;
  /** The last chunk was the file's last. */
  end(): void;
}

/** An input whose start has been examined. */
export interface OpenInput {
  /** Plain data that survives JSON: equal dialects can share a program, and threads are handed it. */
  dialect: Dialect;
  /** What stands before the records, in the file's own bytes. */
  preamble: Uint8Array;
  /** Headings that stand below some records, and so are not in the preamble. A rejects file needs them after it. */
  headings?: Uint8Array;
  /** What stands after the records and belongs to none, once `chunks` have ended. */
  postamble: Uint8Array[];
  /** For `Reader.start`, if records may be rejected and characters are ignored. */
  dropped?: Dropped;
  /** The line on which `chunks` start. */
  firstLine: number;
  /** The rest, for `Reader.feed`. A chunk is good until the next is asked for. */
  chunks: AsyncIterable<Uint8Array>;
  /** In place of `chunks`, for one who reads only the records from `offset` bytes on. */
  watchFrom(offset: number): Watch;
  /** A copy of the first bytes of `chunks`, for working out why a file does not fit. */
  head: Uint8Array;
  warnings: Diagnostic[];
}

/** A record whose fields can be decoded. */
export interface View {
  /** Holds the record, tagged `Bytes`. A copy of this slot is enough to open another view of it later. */
  readonly record: Slot;
}

/** A position in a record: `offset` positions (fixed) or values (otherwise) after the count in `base`, if any. */
export interface Position {
  base: Slot | undefined;
  offset: number;
}

/** A record for a message. It has a place of its own where `text` is not a line of the file. */
export interface Excerpt {
  text: string;
  span?: Span;
  line?: number;
  column?: number;
  /** Its number in the file, where it carries that. */
  number?: number;
  /** Where lines and columns say little: the record and the part of it, in words. */
  nameOf?(span: Span | undefined): string;
}

/** What a blank line is at some point of a file: nothing, a record, or a line of a record that has several. */
export type BlankLine = 'skipped' | 'record' | 'part';

export interface DecodeOptions {
  /** Replaces the field's own `trim`. */
  trim?: Trim;
  /** A blank field is empty, whatever its `default` and its rules say. What `invalid` would blank is given as text. */
  mayBeEmpty?: boolean;
}

/**
 * Cuts bytes into records and records into values, by emitting instructions. All that it remembers between records is
 * in state slots, made in its constructor, and in the bytes that are `pending`.
 */
export interface Reader {
  /** The record that `emitNext` cut. Its slot is a state slot, and is empty after the last record. */
  readonly current: View;
  readonly raw: RawRecord;
  /** Counts, in state slots: the line on which the current record starts, and its number from 1. */
  readonly line: Slot;
  readonly number: Slot;
  /** A count: the records so far, the current one included, with each continuation record counted too. */
  readonly physicalNumber: Slot;
  /** A count: the blank, comment and all-delimiter rows passed over, and what `emitSkip` took. */
  readonly skipped: Slot;

  /** Starts a file, on a machine that was just reset. */
  start(firstLine: number, dropped?: Dropped): void;
  /** Adds bytes. It compacts the machine first. After the `last`, `emitNext` never suspends. */
  feed(bytes: Uint8Array, last: boolean): void;
  /** The bytes fed but not yet cut: a view, good until the next `feed`. */
  pending(): Uint8Array;
  /** Forgets the pending bytes and nothing else, for a machine whose state is about to be restored. */
  dropPending(): void;

  /** Cuts the record that follows one of `after`, or answers `SUSPEND_AND_REPEAT` until it has been fed all of it. */
  emitNext(code: Assembler, after: Section | undefined, blank: BlankLine): void;
  /** Counts the current record as a skipped line, and no longer as a record. */
  emitSkip(code: Assembler): void;
  /**
   * May take in any number of records, for a program that has nothing to do for them. It takes only those that surely
   * have the section's identifiers, and are neither filler nor held back. Their fields cannot be decoded.
   */
  emitPassOver(code: Assembler, section: Section): void;
  /** Jumps if the current record is one of the file's last `heldBack`, filler aside. */
  emitJumpIfHeldBack(code: Assembler, target: Label): void;
  /** Jumps unless the current record has the section's identifiers, or names it. In a tree, it must also start `via`. */
  emitIdentify(code: Assembler, section: Section, otherwise: Label, via?: Node): void;
  /** Jumps unless the current record is made of the layout's `filler`. */
  emitIsFiller(code: Assembler, otherwise: Label): void;
  /** Readies the current record for decoding as `section`. It may be tried as several sections in turn. */
  emitTry(code: Assembler, section: Section): void;
  /**
   * Settles that the current record ends at `end`. Where only the section tells the length, this cuts it; elsewhere,
   * with `verify`, it is a fault for the record to be longer or shorter than the section allows.
   */
  emitAccept(code: Assembler, section: Section, end: Position, verify: boolean): void;
  /** Opens a view of a record that was copied from `current` after `emitAccept`. It leaves `current` alone. */
  emitView(code: Assembler, section: Section, record: Slot): View;
  /** Jumps unless the record holds anything from `position` on. */
  emitHasMore(code: Assembler, view: View, position: Position, otherwise: Label, block?: Block): void;
  /** Adds to `position`, where a measured block's field starts, the size that it has in this record. */
  emitMeasure(code: Assembler, view: View, field: Field, position: Slot): void;
  /**
   * Decodes the field at `field.offset` after `base`: padding, `trim`, `null`, `default`, type, `invalid`, `required`,
   * `pattern`, `values`, `value` and, in a delimited file, `size`. Its faults carry the field's span in the record.
   */
  emitDecode(
    code: Assembler,
    view: View,
    field: Field,
    base: Slot | undefined,
    target: Slot,
    options?: DecodeOptions,
  ): void;
  /** The whole record as text, for `LINE()`. */
  emitLine(code: Assembler, record: Slot, target: Slot): void;

  /** Whether decoding the field can fail or warn; if not, and nothing uses it, it is not decoded. */
  canFail(field: Field): boolean;
  /** The current record exactly as it stands in the file, its line end included. */
  sourceBytes(): Uint8Array;
  /** Like `excerpt`, for a field at `field.offset` after `base` in a view that is open. */
  locate(view: View, field: Field, base: Slot | undefined): Excerpt;
  /** A record for a message: its text (or hex), and where in it a field lies that is in no variable place. */
  excerpt(record: Slot, field?: Field): Excerpt;
}
