// Appends to a regular file, off this thread, while the next blocks are made. Filling the system's cache takes a third of
// a simple conversion, and the file is synced before it is released anyway. So a large one goes straight to the disk,
// where the system has direct I/O.
import { closeSync, constants, fstatSync, openSync, write } from 'node:fs';
import { writeFully } from '../descriptors';
import { ifPossible } from '../failures';

/** Waking a thread takes about as long as copying a megabyte, so a block is larger. */
const BLOCK = 2 * 1024 * 1024;
const BLOCKS = 4;
const PAGE = 65536;
/** What is smaller stays in the cache for whoever reads it next. */
const DIRECT_FROM = 8 * BLOCK;

/** Direct I/O wants memory that starts at a page, as that of WebAssembly does. */
function alignedBlocks(): Uint8Array[] {
  const pages = (BLOCKS * BLOCK) / PAGE;
  const { buffer } = new WebAssembly.Memory({ initial: pages, maximum: pages });
  return Array.from({ length: BLOCKS }, (_, index) => new Uint8Array(buffer, index * BLOCK, BLOCK));
}

/** A second descriptor of the same file, if it can be had. */
function openDirect(path: string, descriptor: number): number | undefined {
  const { O_WRONLY, O_NOFOLLOW, O_NONBLOCK, O_DIRECT } = constants;
  const direct = O_DIRECT ? ifPossible(() => openSync(path, O_WRONLY | O_NOFOLLOW | O_NONBLOCK | O_DIRECT)) : undefined;
  if (direct === undefined) return undefined;
  const [own, found] = [descriptor, direct].map((each) => fstatSync(each, { bigint: true }));
  return own!.ino === found!.ino && own!.dev === found!.dev ? direct : void closeSync(direct);
}

export class WriteBehind {
  private readonly writing = new Set<Promise<void>>();
  private spare: Uint8Array[] | undefined;
  private filling: Uint8Array | undefined;
  private filled = 0;
  /** Where the block that is being filled goes. */
  private position = 0;
  private direct: number | undefined;
  private isDirectRefused = false;
  private isWaiting = false;
  private error: Error | undefined;

  constructor(
    private readonly path: string,
    private readonly descriptor: () => number,
  ) {}

  /** Set while blocks are being written. It never rejects: the error is kept for the next call. */
  get pending(): Promise<unknown> | undefined {
    return this.writing.size > 0 ? Promise.all(this.writing) : undefined;
  }

  /** If it returns a promise, the bytes must stay as they are, and nothing more be written, until that is settled. */
  write(bytes: Uint8Array): void | Promise<void> {
    if (this.error) throw this.error;
    if (this.isWaiting) throw new Error('a write was not awaited');
    let rest = bytes;
    if (this.position < BLOCK) {
      const first = rest.subarray(0, BLOCK - this.position);
      writeFully(this.descriptor(), first);
      this.position += first.length;
      rest = rest.subarray(first.length);
    }
    while (rest.length > 0) {
      this.filling ??= (this.spare ??= alignedBlocks()).pop();
      if (!this.filling) return this.writeWhenSpare(rest);
      const part = rest.subarray(0, BLOCK - this.filled);
      this.filling.set(part, this.filled);
      this.filled += part.length;
      rest = rest.subarray(part.length);
      if (this.filled === BLOCK) this.send();
    }
  }

  async flush(): Promise<void> {
    if (this.filled > 0) this.send();
    await this.pending;
    this.spare = undefined;
    if (this.error) throw this.error;
  }

  /** Nothing may be pending. */
  close(): void {
    const { direct } = this;
    this.direct = undefined;
    if (direct !== undefined) closeSync(direct);
  }

  private async writeWhenSpare(bytes: Uint8Array): Promise<void> {
    this.isWaiting = true;
    await Promise.race(this.writing);
    this.isWaiting = false;
    return this.write(bytes);
  }

  private send(): void {
    const [block, length, position, descriptor] = [this.filling!, this.filled, this.position, this.descriptor()];
    [this.filling, this.filled, this.position] = [undefined, 0, position + length];
    if (position === DIRECT_FROM) this.direct = openDirect(this.path, descriptor);
    const written = new Promise<void>((resolve) => {
      const writeFrom = (start: number): void => {
        const direct = length - start === BLOCK && !this.isDirectRefused ? this.direct : undefined;
        write(direct ?? descriptor, block, start, length - start, position + start, (error, count) => {
          // Some file systems refuse direct I/O only when it is tried.
          const isRefused = direct !== undefined && error?.code === 'EINVAL';
          this.isDirectRefused ||= isRefused;
          if (isRefused || (!error && start + count < length)) return writeFrom(isRefused ? start : start + count);
          this.error ??= error ?? undefined;
          this.writing.delete(written);
          this.spare?.push(block);
          resolve();
        });
      };
      writeFrom(0);
    });
    this.writing.add(written);
  }
}
