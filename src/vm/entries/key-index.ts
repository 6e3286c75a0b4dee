// Entries by their keys: a hash table in the machine's memory. One that outgrows its budget moves to disk, and a new
// one starts. A bucket is two words: the hash of a key, and the address of its entry or else 0.
import type { Storage } from '../../base/storage/spool';
import type { Assembler } from '../assembler';
import type { Label } from '../instruction';
import {
  ENTRY_KEY,
  INDEX_BUCKETS,
  INDEX_IS_PARTIAL,
  INDEX_MASK,
  INDEX_ROOM,
  INDEX_SIZE,
} from '../kernel/shared/entries';
import type { Machine } from '../machine';
import { Op } from '../opcodes';
import type { Slot } from '../slots';
import { SortKey } from '../sort/sort-key';
import { entrySize, payloadAt, sizeAt, writeEntry } from './entry';
import { hashOfKey, haveSameKey, SpilledIndex, type Chunk } from './spilled-index';
import { Range } from './range';
import { SlotList } from './slot-list';

const FIRST_BUCKETS = 64;
const [FIRST_CHUNK, LARGEST_CHUNK] = [16 * 1024, 4 * 1024 * 1024];
/** What a bucket costs, with the smaller tables that came before its own. */
const BUCKET_COST = 16;
/** This many buckets are fetched at once, before entries are added to them. */
const BATCH = 64;

export class KeyIndex extends Range {
  /** The bytes that the indexes of a run share. Tests lower it. */
  static budget = 224 * 1024 * 1024;
  /** With more buckets than this it does not stay in the processor's cache. Tests lower it. */
  static cached = 128 * 1024;

  /** Memory is never freed, so chunks and tables are kept for the next use. */
  private readonly chunks: Chunk[] = [];
  private readonly tables = new Map<number, number>();
  private chunksInUse = 0;
  private spilled: SpilledIndex | undefined;
  private readonly key = new SortKey();
  private entry = new Uint8Array(0);
  /** Of a batch; the last word takes what was fetched. */
  private readonly hashes = new Int32Array(BATCH + 1);

  constructor(
    private readonly machine: Machine,
    private readonly storage: Storage,
    /** How many indexes share the budget. */
    private readonly sharers: () => number,
  ) {
    super(machine.memory, INDEX_SIZE);
    this.empty();
  }

  get isLarge(): boolean {
    return this.get(INDEX_MASK) >= KeyIndex.cached;
  }

  /** Forgets what an earlier run left, whose storage is closed. */
  reset(): void {
    this.spilled = undefined;
    this.clear();
  }

  clear(): void {
    this.spilled?.clear();
    this.spilled = undefined;
    this.set(INDEX_IS_PARTIAL, 0);
    this.empty();
  }

  /** Adds whole entries, and returns their number. `onKnown` is given the payloads of two that have the same key. */
  addEntries(bytes: Uint8Array, onKnown: (first: Uint8Array, second: Uint8Array) => never): number {
    const { hashes } = this;
    let total = 0;
    for (let at = 0; at < bytes.length;) {
      let count = 0;
      for (let next = at; next < bytes.length && count < BATCH; next += sizeAt(bytes, next))
        hashes[count++] = hashOfKey(bytes, next);
      const [table, mask] = [this.table(), this.get(INDEX_MASK)];
      let fetched = 0;
      for (let index = 0; index < count; index++) fetched |= table[2 * (hashes[index]! & mask)]!;
      hashes[BATCH] = fetched;
      total += count;
      for (let index = 0; index < count; index++, at += sizeAt(bytes, at)) {
        const known = this.add(bytes, at, hashes[index]);
        if (known) onKnown(known, payloadAt(bytes, at));
      }
    }
    return total;
  }

  /** Adds the entry that starts at `at`. If one has its key already, it gives the payload of that instead. */
  add(bytes: Uint8Array, at: number, hash: number = hashOfKey(bytes, at)): Uint8Array | undefined {
    const size = sizeAt(bytes, at);
    if (this.get(INDEX_ROOM) === 0) this.growTable();
    if (size > this.remaining) this.nextChunk(size);
    const bucket = this.bucketOf(hash, bytes, at);
    const known = this.payloadIn(bucket) ?? this.spilled?.find(hash, bytes, at);
    if (known) return known;
    const { next, memory } = this;
    memory.bytes.set(bytes.subarray(at, at + size), next);
    memory.words[bucket] = hash;
    memory.words[bucket + 1] = next;
    this.next = next + size;
    this.set(INDEX_ROOM, this.get(INDEX_ROOM) - 1);
    return undefined;
  }

  /** The payloads, in the order in which they were added. */
  *payloads(): Generator<Uint8Array> {
    const inMemory = function* (this: KeyIndex): Generator<Uint8Array> {
      for (const { start, used } of this.filledChunks()) yield this.memory.bytes.slice(start, start + used);
    };
    for (const source of [this.spilled?.chunks() ?? [], inMemory.call(this)])
      for (const bytes of source)
        for (let at = 0; at < bytes.length; at += sizeAt(bytes, at)) yield payloadAt(bytes, at);
  }

  /** Adds a key with no values, or jumps if it is there. */
  emitAdd(code: Assembler, key: Slot[], known: Label): void {
    const [keys, values] = [new SlotList(this.memory, key), new SlotList(this.memory, [])];
    code.emit(Op.AddToIndex, [known, this.address, keys.address, values.address], () =>
      this.add(this.entryOf(keys.slots, this.machine.packer.pack(values.slots)), 0) ? known : undefined,
    );
  }

  /** Unpacks the entry with a key, or jumps if there is none. */
  emitFind(code: Assembler, key: Slot[], into: Slot[], missing: Label): void {
    const [keys, values] = [new SlotList(this.memory, key), new SlotList(this.memory, into)];
    code.emit(Op.FindInIndex, [missing, this.address, keys.address, values.address], () => {
      const { slots } = values;
      const entry = this.entryOf(keys.slots, new Uint8Array(0));
      const hash = hashOfKey(entry, 0);
      const payload = this.payloadIn(this.bucketOf(hash, entry, 0)) ?? this.spilled?.find(hash, entry, 0);
      if (!payload) return missing;
      this.machine.packer.unpack(slots, payload);
      return undefined;
    });
  }

  emitPrefetch(code: Assembler, key: Slot[]): void {
    const keys = new SlotList(this.memory, key);
    // The kernel knows a list only once it has been asked for.
    code.emit(Op.PrefetchFromIndex, [this.address, keys.address], () => void keys.slots);
  }

  private entryOf(slots: readonly Slot[], payload: Uint8Array): Uint8Array {
    this.key.reset();
    for (const slot of slots) this.key.addValue(this.machine.slots.get(slot), false);
    const key = this.key.bytes();
    if (this.entry.length < entrySize(key, payload))
      this.entry = new Uint8Array(2 * entrySize(key, payload) + ENTRY_KEY);
    writeEntry(this.entry, 0, key, payload);
    return this.entry;
  }

  private get(offset: number): number {
    return this.memory.words[(this.address + offset) >> 2]!;
  }

  private set(offset: number, value: number): void {
    this.memory.words[(this.address + offset) >> 2] = value;
  }

  /** The first word of the bucket that has the key, or else of the free one where it belongs. */
  private bucketOf(hash: number, bytes: Uint8Array, at: number): number {
    const { words, bytes: memory } = this.memory;
    const [first, mask] = [this.get(INDEX_BUCKETS) >> 2, this.get(INDEX_MASK)];
    for (let place = hash; ; place++) {
      const bucket = first + 2 * (place & mask);
      const entry = words[bucket + 1]!;
      if (entry === 0 || (words[bucket] === hash && haveSameKey(memory, entry, bytes, at))) return bucket;
    }
  }

  private payloadIn(bucket: number): Uint8Array | undefined {
    const entry = this.memory.words[bucket + 1]!;
    return entry === 0 ? undefined : payloadAt(this.memory.bytes, entry).slice();
  }

  private empty(): void {
    this.next = this.end = this.chunksInUse = 0;
    this.useTable(FIRST_BUCKETS);
  }

  private useTable(buckets: number): void {
    const known = this.tables.get(buckets);
    const table = known ?? this.memory.allocate(8 * buckets);
    this.tables.set(buckets, table);
    if (known) this.memory.bytes.fill(0, table, table + 8 * buckets);
    this.set(INDEX_BUCKETS, table);
    this.set(INDEX_MASK, buckets - 1);
    this.set(INDEX_ROOM, buckets / 2);
  }

  private table(): Int32Array {
    const first = this.get(INDEX_BUCKETS) >> 2;
    return this.memory.words.subarray(first, first + 2 * (this.get(INDEX_MASK) + 1));
  }

  /** Whether it may take more memory than it has ever had. */
  private hasBudgetFor(bytes: number): boolean {
    const held = this.chunks.reduce((sum, { size }) => sum + size, BUCKET_COST * Math.max(...this.tables.keys()));
    return held + bytes <= KeyIndex.budget / this.sharers();
  }

  private growTable(): void {
    const buckets = this.get(INDEX_MASK) + 1;
    if (!this.tables.has(2 * buckets) && !this.hasBudgetFor(BUCKET_COST * buckets)) return this.spill();
    const from = this.get(INDEX_BUCKETS) >> 2;
    this.useTable(2 * buckets);
    this.set(INDEX_ROOM, buckets / 2);
    const [{ words }, table, mask] = [this.memory, this.table(), 2 * buckets - 1];
    for (let bucket = from; bucket < from + 2 * buckets; bucket += 2) {
      if (words[bucket + 1] === 0) continue;
      let place = words[bucket]! & mask;
      while (table[2 * place + 1] !== 0) place = (place + 1) & mask;
      table[2 * place] = words[bucket]!;
      table[2 * place + 1] = words[bucket + 1]!;
    }
  }

  private filledChunks(): Chunk[] {
    const last = this.chunks[this.chunksInUse - 1];
    if (last) last.used = this.next - last.start;
    return this.chunks.slice(0, this.chunksInUse);
  }

  private nextChunk(needed: number): void {
    const size = Math.max(needed, Math.min(LARGEST_CHUNK, FIRST_CHUNK * 2 ** this.filledChunks().length));
    const fits = (): boolean => (this.chunks[this.chunksInUse]?.size ?? 0) >= needed;
    if (!fits() && this.chunksInUse > 0 && !this.hasBudgetFor(size)) this.spill();
    if (!fits()) this.chunks.splice(this.chunksInUse, 0, { start: this.memory.allocate(size), size, used: 0 });
    const chunk = this.chunks[this.chunksInUse++]!;
    [this.next, this.end] = [chunk.start, chunk.start + chunk.size];
  }

  private spill(): void {
    (this.spilled ??= new SpilledIndex(this.storage)).append(this.memory.bytes, this.filledChunks(), this.table());
    this.set(INDEX_IS_PARTIAL, 1);
    this.empty();
  }
}
