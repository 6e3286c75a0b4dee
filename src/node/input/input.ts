import type { Source } from '../../engine/execute/job';

/** The bytes to convert, as they are stored. */
export interface Input extends Source {
  /** Absent if it is not known ahead. */
  size?: number;
  /** It must be unpacked. */
  gzip?: boolean;
  /** Throws if the bytes are no longer those that were there at the start. */
  checkUnchanged?(): void;
  close?(): void;
}

const CHUNK_SIZE = 512 * 1024;

/** In slices, since the engine copies each chunk and the event loop is served between them. */
export function* slices(bytes: Uint8Array): Generator<Uint8Array> {
  for (let start = 0; start < bytes.length; start += CHUNK_SIZE) yield bytes.subarray(start, start + CHUNK_SIZE);
}

export function chunkBuffer(size = CHUNK_SIZE): Uint8Array {
  return new Uint8Array(Math.min(size, CHUNK_SIZE));
}

export function memoryInput(bytes: Uint8Array, name = 'input'): Input {
  return { name, size: bytes.length, repeatable: true, open: () => slices(bytes) };
}
