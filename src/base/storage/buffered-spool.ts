import type { Spool, Storage } from './spool';

/** A spool that keeps its first bytes in memory, and asks its storage for room only once they are `inMemory`. */
export class BufferedSpool implements Spool {
  size = 0;
  /** Pages that are never touched cost nothing. */
  private head: Uint8Array | undefined;
  private rest: Spool | undefined;

  constructor(
    private readonly storage: Storage,
    private readonly inMemory: number,
  ) {}

  append(bytes: Uint8Array): void {
    const held = bytes.subarray(0, Math.max(0, this.inMemory - this.size));
    if (held.length > 0) (this.head ??= new Uint8Array(this.inMemory)).set(held, this.size);
    if (held.length < bytes.length) (this.rest ??= this.storage.createSpool()).append(bytes.subarray(held.length));
    this.size += bytes.length;
  }

  read(position: number, target: Uint8Array): number {
    const end = Math.min(this.size, position + target.length);
    const held = Math.max(0, Math.min(end, this.inMemory) - position);
    if (held > 0) target.set(this.head!.subarray(position, position + held));
    if (position + held >= end) return held;
    return held + this.rest!.read(position + held - this.inMemory, target.subarray(held));
  }

  clear(): void {
    this.rest?.clear();
    this.size = 0;
  }
}
