import type { Source } from '../../engine/execute/job';

/** How much of a large file is drafted from. Both are even, which keeps UTF-16 in step. */
export const START_LENGTH = 1024 * 1024;
export const END_LENGTH = 64 * 1024;

export interface Sample {
  /** For messages. */
  name: string;
  /** The file, or its start. */
  bytes: Uint8Array;
  /** `bytes` is all of the file. */
  complete: boolean;
  /** If it is not: the last bytes, and all of it as a stream, on which the draft is then verified. */
  rest?: { end: Uint8Array; source: Source };
}

export function sourceOf(name: string, bytes: Uint8Array): Source {
  return { name, repeatable: true, open: () => [bytes] };
}

/** No more of the sample than is drafted from. */
export function bounded(sample: Sample): Sample {
  const { name, bytes, complete } = sample;
  if (bytes.length <= START_LENGTH + END_LENGTH) return sample;
  const rest = complete ? { end: bytes.subarray(-END_LENGTH), source: sourceOf(name, bytes) } : sample.rest;
  return { name, bytes: bytes.subarray(0, START_LENGTH), complete: false, rest };
}
