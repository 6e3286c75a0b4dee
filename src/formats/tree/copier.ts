// Copies a document while the tokenizer goes through it, for a handler that leaves parts out or changes them.
import type { Encoding } from '../../base/values/encoding';
import { joinBytes, NO_BYTES } from '../read/bytes';
import type { Chunks } from '../read/open/head';
import type { Tokenizer, TreeHandler } from './tokenizer';

export interface Reopened {
  tokenizer: Tokenizer;
  text: Chunks;
  encoding: Encoding;
  mark: Uint8Array;
}

export abstract class Copier {
  readonly output: Uint8Array[] = [];
  /** The bytes that are neither copied nor left out yet, and their offset. */
  private pending: Uint8Array = NO_BYTES;
  private offset = 0;

  constructor(protected readonly tokenizer: Tokenizer) {}

  feed(chunk: Uint8Array): void {
    this.pending = joinBytes([this.pending, chunk]);
    this.tokenizer.write(chunk);
    this.settle?.();
  }

  finish(): void {
    this.tokenizer.close();
    this.copy(this.pending);
  }

  /** After each chunk. */
  protected settle?(): void;

  /** The pending bytes up to an offset. */
  protected take(end: number): Uint8Array {
    const bytes = this.pending.subarray(0, Math.max(0, end - this.offset));
    this.pending = this.pending.subarray(bytes.length);
    this.offset += bytes.length;
    return bytes;
  }

  protected copy(bytes: Uint8Array): void {
    this.output.push(bytes);
  }
}

/** In the encoding that the document came in. */
export async function* copyDocument(
  { tokenizer, text, encoding, mark }: Reopened,
  copier: Copier & TreeHandler,
): AsyncGenerator<Uint8Array> {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  const take = (): Uint8Array => {
    const bytes = joinBytes(copier.output.splice(0));
    return encoding.kind === 'utf-8' ? bytes : encoding.encode(decoder.decode(bytes, { stream: true }));
  };
  tokenizer.handler = copier;
  yield mark;
  for await (const chunk of text) {
    copier.feed(chunk);
    yield take();
  }
  copier.finish();
  yield take();
}
