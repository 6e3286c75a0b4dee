import { joinBytes, NO_BYTES } from '../bytes';
import type { CutterInput } from '../cut/cutter';

export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** A stream whose start can be looked at before it is read. */
export class Head {
  private readonly iterator: AsyncIterator<Uint8Array> | Iterator<Uint8Array>;
  private taken: Uint8Array = NO_BYTES;
  /** The part of the latest chunk that is not taken yet. */
  private spare: Uint8Array = NO_BYTES;
  private ended = false;

  constructor(chunks: Chunks) {
    this.iterator = Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
  }

  /** Exactly the first `length` bytes, whatever the chunks are; or all there are, if those are fewer. */
  async peek(length: number): Promise<CutterInput> {
    const parts = [this.taken];
    let total = this.taken.length;
    while (total < length && !this.ended) {
      if (this.spare.length === 0) {
        const { done, value } = await this.iterator.next();
        if (done) this.ended = true;
        else this.spare = value;
      }
      // A copy, which `slice` would not make of a Node buffer.
      const part = new Uint8Array(this.spare.subarray(0, length - total));
      this.spare = this.spare.subarray(part.length);
      parts.push(part);
      total += part.length;
    }
    if (parts.length > 1) this.taken = joinBytes(parts);
    return { bytes: this.taken.subarray(0, length), last: total < length };
  }

  /** Everything from `position` on, which must have been peeked at. */
  async *from(position: number): AsyncGenerator<Uint8Array> {
    try {
      if (position < this.taken.length) yield this.taken.subarray(position);
      if (this.spare.length > 0) yield this.spare;
      while (!this.ended) {
        const { done, value } = await this.iterator.next();
        if (done) return;
        yield value;
      }
    } finally {
      await this.close();
    }
  }

  async close(): Promise<void> {
    await this.iterator.return?.();
  }
}
