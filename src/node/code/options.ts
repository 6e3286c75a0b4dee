import type { RunOptions } from '../options';
import type { Report } from '../report';

/** A web stream, whichever typings describe it. */
interface WebStream {
  getReader(): { read(): Promise<{ done: boolean; value?: Uint8Array | string }>; cancel(): Promise<void> };
}

/** A string is the file's text. A file on disk is `{ file: path }`. */
export type LayoutInput = string | Uint8Array | { file: string } | AsyncIterable<Uint8Array | string> | WebStream;

export interface GenerateOptions extends Pick<RunOptions, 'params' | 'now' | 'zone' | 'signal' | 'strict'> {
  /** Called when the run has succeeded. The report holds its counts, warnings and truncations. */
  onReport?(report: Report): void;
}

type Expectations = 'onProgress' | 'maxRejects' | 'sha256' | 'expectedSize' | 'expectedRecords';

export interface ParseOptions extends GenerateOptions, Pick<RunOptions, Expectations> {
  /** Sets bad records aside in this file, and goes on. */
  rejects?: string;
}
