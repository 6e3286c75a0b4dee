// What a caller asks of the workers. It stands in a work folder on the shared storage; a job names only that folder.
import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import type { Limits } from '../../../base/diagnostics/limits';
import { attempt } from '../../../node/failures';
import type { RunPaths } from '../../../node/file-endpoints';
import type { Template } from '../../../node/load/template';
import { packagePath } from '../../../node/package-files';
import type { PgpSettings } from '../../../node/pgp/settings';
import type { Report } from '../../../node/report';
import type { RunSettings } from '../../../node/run';
import type { FailureData } from '../log/disclosure';

export const QUEUE_NAME = 'flatwright';

const DAY_SECONDS = 24 * 60 * 60;
/** A failure of the system is tried again, perhaps on another machine. Bad data is an answer, not a failure. */
export const JOB_OPTIONS = {
  attempts: 3,
  backoff: { type: 'exponential', delay: 500 },
  removeOnComplete: { age: DAY_SECONDS },
  removeOnFail: { age: DAY_SECONDS },
};

/** Paths are absolute. */
export interface Order {
  /** A path; or, for a template that ships with Flatwright, its name. */
  template: string;
  templates: string[];
  limits: Limits;
  hasPlugins: boolean;
  paths: RunPaths & { input: string };
  /** What messages call the input. */
  inputName: string;
  gzip: boolean;
  /** The input's size and time of change when the order was given. */
  stamp: string;
  settings: Omit<RunSettings, 'signal' | 'onProgress'>;
  pgp: PgpSettings;
  rangeSize: number;
  /** Each output is left as a folder of parts. */
  parts: boolean;
}

export type StepResult = { report: Report } | { failure: FailureData };

export interface JobData {
  folder: string;
  /** The digests of the template with the files that it uses, and of the engine, whose state a range carries. */
  template: string;
  engine: string;
  /** Set for a part of a file. */
  range?: { index: number; start: number; end: number; isScan: boolean };
  /** The latest step whose jobs are all in the queue. */
  step?: number;
}

export function stampOf(path: string): string {
  const { size, mtimeMs } = attempt(`read ${path}`, () => statSync(path));
  return `${size} ${mtimeMs}`;
}

const sha256 = (content: string | Uint8Array): string => createHash('sha256').update(content).digest('hex');

export function templateDigest(template: Template): string {
  const files = template.describeFiles(true);
  return sha256([files.template, ...files.used].map((file) => file.sha256).join());
}

let engine: string | undefined;

export function engineDigest(): string {
  return (engine ??= sha256(readFileSync(packagePath('dist', 'cli-convert.js'))));
}
