import { write } from 'node:fs';
import { writeFully } from '../descriptors';

const BLOCK = 1024 * 1024;

/**
 * Appends to a regular file. Copying into the system's cache takes about a third of a simple conversion, so after the
 * first block, that is done off this thread, while the next block is made.
 */
export class WriteBehind {
  /** Set while a block is being written. It never rejects: the error is kept for the next call. */
  pending: Promise<void> | undefined;
  private blocks: [filling: Uint8Array, spare: Uint8Array] | undefined;
  private filled = 0;
  private direct = 0;
  private error: Error | undefined;

  constructor(private readonly descriptor: () => number) {}

  /** If it returns a promise, the bytes must stay as they are, and nothing more be written, until that is settled. */
  write(bytes: Uint8Array): void | Promise<void> {
    if (this.error) throw this.error;
    if (this.filled === BLOCK) throw new Error('a write was not awaited');
    let rest = bytes;
    if (this.direct < BLOCK) {
      const first = rest.subarray(0, BLOCK - this.direct);
      writeFully(this.descriptor(), first);
      this.direct += first.length;
      rest = rest.subarray(first.length);
    }
    while (rest.length > 0) {
      const [filling] = (this.blocks ??= [new Uint8Array(BLOCK), new Uint8Array(BLOCK)]);
      const part = rest.subarray(0, BLOCK - this.filled);
      filling.set(part, this.filled);
      this.filled += part.length;
      rest = rest.subarray(part.length);
      if (this.filled < BLOCK) return;
      if (this.pending) return this.pending.then(() => (this.send(), this.write(rest)));
      this.send();
    }
  }

  async flush(): Promise<void> {
    await this.pending;
    if (this.filled > 0) this.send();
    await this.pending;
    this.blocks = undefined;
    if (this.error) throw this.error;
  }

  private send(): void {
    if (this.error) throw this.error;
    const [full, spare] = this.blocks!;
    const [descriptor, length] = [this.descriptor(), this.filled];
    this.blocks = [spare, full];
    this.filled = 0;
    this.pending = new Promise((resolve) => {
      const writeFrom = (start: number): void =>
        write(descriptor, full, start, length - start, null, (error, count) => {
          if (!error && start + count < length) return writeFrom(start + count);
          this.error = error ?? undefined;
          this.pending = undefined;
          resolve();
        });
      writeFrom(0);
    });
  }
}
