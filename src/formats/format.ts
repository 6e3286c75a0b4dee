import type { Limits } from '../base/diagnostics/limits';
import type { Storage } from '../base/storage/spool';
import type { LayoutFormat } from '../language/layout/format';
import type { Layout } from '../language/layout/layout';
import type { Framing, FramingContext } from './read/cut/framing';
import type { Examination } from './read/diagnosis/mismatch';
import type { Chunks } from './read/open/head';
import type { Opening } from './read/open/opening';
import type { Edit } from './read/raw-record';
import type { RecordStream } from './read/record-stream';
import type { Shape } from './read/shape';
import type { DocumentStart } from './tree/elements';
import type { RecordFormat, WriterTarget } from './write/record-format';
import type { ByteSink, Finisher } from './write/writer';

export interface UnpackContext {
  limits: Limits;
  storage: Storage;
  warn: Opening['warn'];
  /** Records may be rejected. */
  rejects?: boolean;
}

/** Makes a rejects file where rejected records, one after another, would not be one. */
export interface Rejects {
  /** Takes whole records, as the reader was fed them. */
  add(records: Uint8Array): void;
  /** Goes through the input once more. */
  write(file: Chunks): AsyncIterable<Uint8Array>;
}

/** Changes values of a file whose records are no ranges of its bytes. An edit is of a whole value of a fed record. */
export interface Rewriter {
  edited: (record: Uint8Array, edits: Edit[]) => Uint8Array;
  /** Keeps the edits for `write`. */
  add(record: Uint8Array, edits: Edit[]): void;
  clear(): void;
  /** Goes through the input once more. */
  write(file: Chunks): AsyncIterable<Uint8Array>;
}

/** All that sets one file format apart. Reading goes through these members in their order, and so does writing. */
export interface Format extends LayoutFormat {
  /** For a file whose records are no ranges of its bytes: a stream in which they are, and the layout of that stream. */
  unpacking?: {
    unpack(layout: Layout, file: Chunks, context: UnpackContext): Chunks;
    layoutOf(layout: Layout): Layout;
    createRejects?(layout: Layout, context: UnpackContext): Rejects;
    createRewriter?(layout: Layout, context: UnpackContext): Rewriter;
    /** For showing and drafting. `isWhole` says that the file is not just the start of one. */
    listElements?(layout: Layout, file: Chunks, context: UnpackContext, isWhole: boolean): Promise<DocumentStart>;
  };
  /** Notes in the dialect what the start of the file says, such as its delimiter, and moves to the first record. */
  open?(opening: Opening): void;
  /** How bytes fall into records. */
  framing(context: FramingContext): Framing;
  /** How fields lie in a record. */
  createShape(stream: RecordStream): Shape;
  /** Ways to find why a record does not fit its layout, the most telling first. */
  examinations?: readonly Examination[];

  /** How values are joined into records. */
  createWriter(target: WriterTarget): RecordFormat;
  /** What is done to the bytes of each file after the writer. */
  createFinisher?(layout: Layout, sink: ByteSink): Finisher;
}

export function formatOf(layout: Layout): Format {
  return layout.format as Format;
}

/** The layout of the bytes that a reader is fed. */
export function fedLayout(layout: Layout): Layout {
  return formatOf(layout).unpacking?.layoutOf(layout) ?? layout;
}
