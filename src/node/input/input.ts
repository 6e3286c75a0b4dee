import { Fault } from '../../base/diagnostics/fault';
import { findEncoding } from '../../base/values/encoding';
import type { Source } from '../../engine/execute/job';
import type { Layout } from '../../language/layout/layout';
import { wrongCall, wrongInput } from '../failures';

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

const CHUNK_SIZE = 1024 * 1024;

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

/** A string is already text, so it becomes the bytes that the layout will read as that text. */
export function inputBytes(input: unknown, layout: Layout): Uint8Array {
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  if (typeof input !== 'string') throw wrongCall('invalid-option', 'the input must be a string or bytes');
  const encoding = findEncoding(layout.model.encoding ?? 'utf-8');
  try {
    return encoding.encode(encoding.kind === 'utf-8' ? input : input.replace(/^\ufeff/, ''));
  } catch (error) {
    throw error instanceof Fault ? wrongInput('input', error) : error;
  }
}

/** The bytes of chunks of text or bytes. A character may be cut between two strings. */
export async function* streamedBytes(chunks: AsyncIterable<unknown>, layout: Layout): AsyncGenerator<Uint8Array> {
  let half = '';
  for await (const chunk of chunks) {
    const isText = typeof chunk === 'string';
    const text = isText ? half + chunk : half;
    half = isText && /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
    if (text !== '') yield* slices(inputBytes(text.slice(0, text.length - half.length), layout));
    if (!isText) yield* slices(inputBytes(chunk, layout));
  }
  if (half !== '') yield inputBytes(half, layout);
}
