import { closeSync, openSync, readSync } from 'node:fs';
import type { Limits } from '../../base/diagnostics/limits';
import { END_LENGTH, START_LENGTH, type Sample } from '../../tools/init/sample';
import { attempt } from '../../node/failures';
import { gunzip } from '../../node/gzip';
import { fileInput } from '../../node/input/file-input';

function readEnd(path: string, size: number): Uint8Array {
  const descriptor = openSync(path, 'r');
  try {
    const end = new Uint8Array(END_LENGTH);
    return end.subarray(0, readSync(descriptor, end, 0, END_LENGTH, size - END_LENGTH));
  } finally {
    closeSync(descriptor);
  }
}

/** A small file whole; of a large one its start and its end; of a large stream its start. */
export async function readSample(path: string, limits: Limits): Promise<Sample> {
  const input = fileInput(path);
  const { name, size, gzip, repeatable } = input;
  async function* stored(): AsyncGenerator<Uint8Array> {
    yield* input.open();
  }
  const open = (): AsyncIterable<Uint8Array> => (gzip ? gunzip(name, stored(), limits) : stored());
  const chunks: Buffer[] = [];
  let [length, end] = [0, Buffer.alloc(0)];
  for await (const chunk of open()) {
    if (length <= START_LENGTH + END_LENGTH) chunks.push(Buffer.from(chunk));
    length += chunk.length;
    // The end of a packed file can only be reached through all of it.
    if (gzip && repeatable) end = Buffer.concat([end, chunk]).subarray(-END_LENGTH);
    else if (length > START_LENGTH + END_LENGTH) break;
  }
  const bytes = Buffer.concat(chunks);
  if (length <= START_LENGTH + END_LENGTH) return { name, bytes, complete: true };
  if (!repeatable) return { name, bytes, complete: false };
  const last = gzip ? end : attempt(`read ${path}`, () => readEnd(path, size!));
  return { name, bytes, complete: false, rest: { end: last, source: { name, repeatable, open } } };
}
