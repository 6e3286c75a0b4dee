import { withCapacity } from './bytes';
import type { Spool, Storage } from './spool';

class MemorySpool implements Spool {
  size = 0;
  private bytes: Uint8Array = new Uint8Array(0);

  append(bytes: Uint8Array): void {
    this.bytes = withCapacity(this.bytes, this.size, this.size + bytes.length);
    this.bytes.set(bytes, this.size);
    this.size += bytes.length;
  }

  read(position: number, target: Uint8Array): number {
    const part = this.bytes.subarray(position, Math.min(this.size, position + target.length));
    target.set(part);
    return part.length;
  }

  clear(): void {
    this.bytes = new Uint8Array(0);
    this.size = 0;
  }
}

/** Spools held in memory: for a browser, and for input that is in memory already. */
export function createMemoryStorage(): Storage {
  return { createSpool: () => new MemorySpool() };
}
