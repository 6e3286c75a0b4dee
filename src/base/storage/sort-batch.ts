import { WORD, writeWord } from './bytes';
import { entryLength, HEADER, type Entries } from './sort-entry';
import { sortIndex } from './sort-index';
import type { Spool } from './spool';

/** What an entry costs in the index. */
const INDEXED = 8;
/** The start of `bytes` gathers entries for writing: a copy within one array needs no view of each entry. */
const STAGING = 64 * 1024;
/** Past this, the whole budget is taken at once: untouched pages cost nothing, while outgrown arrays linger. */
const LARGE = 4 * 1024 * 1024;

/** The entries of a sorter that are in memory. */
export class SortBatch implements Entries {
  buffer = new ArrayBuffer(0);
  bytes: Uint8Array = new Uint8Array(this.buffer);
  at = 0;
  count = 0;
  private index = new Uint32Array(0);
  private end = STAGING;
  private cursor = 0;

  constructor(private readonly budget: number) {}

  /** An empty batch has room for an entry of any size. */
  hasRoom(key: Uint8Array, payload: Uint8Array): boolean {
    const used = this.end - STAGING + (this.count + 1) * INDEXED;
    return used + HEADER + key.length + payload.length <= this.budget || this.count === 0;
  }

  add(key: Uint8Array, payload: Uint8Array): void {
    const at = this.end;
    const end = at + HEADER + key.length + payload.length;
    if (end > this.bytes.length) this.growBytes(end);
    if (this.count * 2 === this.index.length) this.growIndex();
    const { bytes } = this;
    writeWord(bytes, at, key.length);
    writeWord(bytes, at + WORD, payload.length);
    bytes.set(key, at + HEADER);
    bytes.set(payload, at + HEADER + key.length);
    this.index[this.count++ * 2] = at;
    this.end = end;
  }

  sort(): void {
    sortIndex(this.bytes, this.index, this.count);
  }

  rewind(): this {
    this.cursor = 0;
    return this;
  }

  advance(): boolean {
    if (this.cursor === this.count) return false;
    this.at = this.index[this.cursor++ * 2]!;
    return true;
  }

  writeTo(spool: Spool): void {
    const { bytes, index } = this;
    let staged = 0;
    for (let entry = 0; entry < this.count; entry++) {
      const at = index[entry * 2]!;
      const length = entryLength(bytes, at);
      if (staged + length > STAGING) {
        spool.append(bytes.subarray(0, staged));
        staged = 0;
      }
      if (length > STAGING) {
        spool.append(bytes.subarray(at, at + length));
        continue;
      }
      bytes.copyWithin(staged, at, at + length);
      staged += length;
    }
    spool.append(bytes.subarray(0, staged));
  }

  clear(): void {
    this.count = this.cursor = 0;
    this.end = STAGING;
  }

  private growBytes(needed: number): void {
    const kept = this.bytes.subarray(0, this.end);
    this.buffer = new ArrayBuffer(Math.max(needed, needed > LARGE ? STAGING + this.budget : needed * 2));
    this.bytes = new Uint8Array(this.buffer);
    this.bytes.set(kept);
  }

  private growIndex(): void {
    const larger = new Uint32Array(Math.max(256, this.index.length * 2));
    larger.set(this.index);
    this.index = larger;
  }
}
