import type { Limits } from '../base/diagnostics/limits';
import type { Custom } from './load/custom';

export interface LoadOptions extends Custom {
  /** Folders to search for templates and layouts, before the usual ones. */
  templates?: string | readonly string[];
  limits?: Partial<Limits>;
}

export interface Progress {
  /** From 1. */
  pass: number;
  passes: number;
  /** Read so far in this pass. */
  records: number;
  bytes: number;
  /** Absent for a stream. */
  totalBytes?: number;
}

export interface RunOptions extends LoadOptions {
  /** The values of the template's parameters, by code. */
  params?: Readonly<Record<string, string | number | bigint | boolean>>;
  /** The further inputs of a join, by code. A string is a path, but for `convert`, where it is the text. */
  inputs?: Readonly<Record<string, string | Uint8Array>>;
  /** The clock for `TODAY` and `NOW`. With no zone, text counts as it is written, and a `Date` is taken in UTC. */
  now?: string | Date;
  /** The zone of that clock, such as `Europe/Berlin`, in place of the template's. */
  zone?: string;
  /** The most threads to use. By default a large file gets one for each core. */
  threads?: number;
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
  /** A warning fails the run: a `TemplateError` for one about the template, a `DataError` for one about the data. */
  strict?: boolean;
  /** The run fails if it rejects more records than this. */
  maxRejects?: number;
  /** The digest, in hex, that the input must have. */
  sha256?: string;
  /** The bytes that the input must have. */
  expectedSize?: number;
  /** The records that the input must have. */
  expectedRecords?: number;
}

export interface ConvertOptions extends RunOptions {
  /** Sets bad records aside, in the result's `rejects`, and goes on. */
  rejects?: boolean;
  /** Adds SHA-256 digests and the balance of every amount field to the report. */
  receipt?: boolean;
}

export interface FileOptions extends RunOptions {
  /** Sets bad records aside in this file, and goes on. */
  rejects?: string;
  /** Adds SHA-256 digests and the balance of every amount field to the report. A path also saves it as JSON. */
  receipt?: boolean | string;
}
