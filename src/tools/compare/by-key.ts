// Pairs the records of two files by key, whatever their order. The keys are sorted on disk.
import { copyOf } from '../../base/storage/bytes';
import type { Storage } from '../../base/storage/spool';
import { createPacer } from '../../node/pacer';
import { Sorter } from '../../vm/sort/sorter';
import { align } from './align';
import type { ComparedRecord, Pair, Rules } from './record';

const SORT_MEMORY = 32 * 1024 * 1024;

function compareKeys(left: Uint8Array, right: Uint8Array): number {
  for (let index = 0; index < left.length && index < right.length; index++) {
    if (left[index] !== right[index]) return left[index]! - right[index]!;
  }
  return left.length - right.length;
}

export class KeyedRecords {
  /** The key of the next record. */
  key: Uint8Array | undefined;
  private payload: Uint8Array | undefined;
  private readonly sorter: Sorter;

  /** `open` may keep the payload that it is given. */
  constructor(
    storage: Storage,
    private readonly open: (payload: Uint8Array) => ComparedRecord,
  ) {
    this.sorter = new Sorter(storage, SORT_MEMORY);
  }

  add(key: Uint8Array, payload: Uint8Array): void {
    this.sorter.add(key, payload);
  }

  finish(): void {
    this.sorter.finish();
    this.advance();
  }

  has(key: Uint8Array): boolean {
    return this.key !== undefined && compareKeys(this.key, key) === 0;
  }

  take(key: Uint8Array): ComparedRecord | undefined {
    if (!this.has(key)) return undefined;
    const record = this.open(this.payload!);
    this.advance();
    return record;
  }

  private advance(): void {
    const payload = this.sorter.next();
    this.payload = payload && copyOf(payload);
    this.key = payload && this.sorter.key.slice();
  }
}

function* restOf(records: KeyedRecords, key: Uint8Array, first: ComparedRecord | undefined): Generator<ComparedRecord> {
  for (let record = first; record; record = records.take(key)) yield record;
}

/** Gives every record of both sides once, in the order of the keys. Those that share a key are paired by order. */
export function* alignByKey(left: KeyedRecords, right: KeyedRecords, rules: Rules): Generator<Pair> {
  left.finish();
  right.finish();
  while (left.key || right.key) {
    const key = !right.key || (left.key && compareKeys(left.key, right.key) <= 0) ? left.key! : right.key;
    const [before, after] = [left.take(key), right.take(key)];
    if (left.has(key) || right.has(key)) yield* align(restOf(left, key, before), restOf(right, key, after), rules);
    else yield [before, after];
  }
}

const STRIDE = 1024;

/** Goes through a long list, and still hears Ctrl-C. */
export async function paced<Item>(
  items: Iterable<Item>,
  signal: AbortSignal | undefined,
  visit: (item: Item) => void,
): Promise<void> {
  const pace = createPacer(signal);
  let count = 0;
  for (const item of items) {
    visit(item);
    if (++count % STRIDE === 0) await pace();
  }
}
