import { visibleJson } from '../base/diagnostics/render';
import type { Outcome } from '../engine/execute/job';
import { PACKAGE_VERSION } from './package-files';

export interface FileReport {
  name: string;
  /** In bytes, as stored: a gzip file counts packed. */
  size: number;
  /** Present when a receipt is asked for. */
  sha256?: string;
}

export interface OutputFileReport extends FileReport {
  /** The code of the template's output. */
  code?: string;
  /** The value of its `split` formula. */
  part?: string;
}

/** What a run read, wrote and verified. */
export interface Report extends Outcome {
  /** The clock that formulas saw. */
  now: string;
  files: {
    template: FileReport;
    /** The layout and lookup files of the template. */
    used: FileReport[];
    input: FileReport;
    /** The further inputs, if there are any. */
    inputs?: (FileReport & { code: string })[];
    /** What is inside an OpenPGP input, and the fingerprint of the key that signed it. */
    content?: FileReport & { signedBy?: string };
    outputs: OutputFileReport[];
    rejects?: FileReport;
  };
}

/** Raised when a member changes its meaning or goes; schemas/report.schema.json describes the format. */
const FORMAT_VERSION = 1;

/** @internal */
export function receiptBytes({ now, files, ...outcome }: Report): Uint8Array {
  const receipt = { formatVersion: FORMAT_VERSION, flatwright: PACKAGE_VERSION, now, files, ...outcome };
  return Buffer.from(`${visibleJson(JSON.stringify(receipt, undefined, 2))}\n`);
}
