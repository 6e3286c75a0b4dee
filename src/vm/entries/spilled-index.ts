// The hash tables that a `KeyIndex` has moved to disk. Of each bucket one byte of its hash stays in memory, so that a
// table which lacks a key seldom has to be read.
import { readWord, withCapacity, WORD } from '../../base/storage/bytes';
import type { Spool, Storage } from '../../base/storage/spool';
import { ENTRY_KEY, ENTRY_KEY_LENGTH } from '../kernel/shared/entries';
import { HASH_FACTOR, HASH_START } from '../kernel/shared/formula-descriptors';
import { payloadAt, sizeAt } from './entry';

/** Memory that holds whole entries. */
export interface Chunk {
  start: number;
  size: number;
  used: number;
}

interface Table {
  fingerprints: Uint8Array;
  /** Where its entries start in the spool. A bucket on disk is the offset of its entry from there. */
  entries: number;
  buckets: number;
  chunkLengths: number[];
}

/** Most entries take one read of this many bytes. */
const FIRST_READ = 256;

export function hashOfKey(bytes: Uint8Array, entry: number): number {
  const end = entry + ENTRY_KEY + readWord(bytes, entry + ENTRY_KEY_LENGTH);
  let hash = HASH_START;
  for (let at = entry + ENTRY_KEY; at < end; at++) hash = Math.imul(hash ^ bytes[at]!, HASH_FACTOR);
  return hash ^ (hash >>> 16);
}

export function haveSameKey(left: Uint8Array, one: number, right: Uint8Array, other: number): boolean {
  const end = ENTRY_KEY + readWord(left, one + ENTRY_KEY_LENGTH);
  for (let offset = ENTRY_KEY_LENGTH; offset < end; offset++)
    if (left[one + offset] !== right[other + offset]) return false;
  return true;
}

/** Never 0, which marks a free bucket. */
function fingerprintOf(hash: number): number {
  return hash >>> 24 || 1;
}

export class SpilledIndex {
  private readonly spool: Spool;
  private readonly tables: Table[] = [];
  private buffer: Uint8Array = new Uint8Array(FIRST_READ);

  constructor(storage: Storage) {
    this.spool = storage.createSpool();
  }

  append(memory: Uint8Array, chunks: Chunk[], table: Int32Array): void {
    const { spool } = this;
    const entries = spool.size;
    const placed = chunks.map(({ start, used }) => {
      spool.append(memory.subarray(start, start + used));
      return { start, shift: spool.size - used - entries - start };
    });
    placed.sort((first, second) => second.start - first.start);
    const [fingerprints, offsets] = [new Uint8Array(table.length / 2), new Uint32Array(table.length / 2)];
    for (let place = 0; place < offsets.length; place++) {
      const address = table[2 * place + 1]!;
      if (address === 0) continue;
      fingerprints[place] = fingerprintOf(table[2 * place]!);
      offsets[place] = address + placed.find(({ start }) => start <= address)!.shift;
    }
    this.tables.push({ fingerprints, entries, buckets: spool.size, chunkLengths: chunks.map(({ used }) => used) });
    spool.append(new Uint8Array(offsets.buffer));
  }

  /** The payload of the entry that has the key of the one at `at`. It is good until the next call. */
  find(hash: number, bytes: Uint8Array, at: number): Uint8Array | undefined {
    const wanted = fingerprintOf(hash);
    for (const { fingerprints, entries, buckets } of this.tables) {
      const mask = fingerprints.length - 1;
      for (let place = hash & mask; fingerprints[place] !== 0; place = (place + 1) & mask) {
        if (fingerprints[place] !== wanted) continue;
        const position = entries + readWord(this.read(buckets + WORD * place, WORD), 0);
        const size = sizeAt(this.read(position, FIRST_READ), 0);
        if (size > FIRST_READ) this.read(position, size);
        if (haveSameKey(this.buffer, 0, bytes, at)) return payloadAt(this.buffer, 0);
      }
    }
    return undefined;
  }

  *chunks(): Generator<Uint8Array> {
    for (const { entries, chunkLengths } of this.tables) {
      let position = entries;
      for (const length of chunkLengths) {
        const bytes = new Uint8Array(length);
        position += this.spool.read(position, bytes);
        yield bytes;
      }
    }
  }

  clear(): void {
    this.spool.clear();
  }

  private read(position: number, length: number): Uint8Array {
    this.buffer = withCapacity(this.buffer, 0, length);
    this.spool.read(position, this.buffer.subarray(0, length));
    return this.buffer;
  }
}
