// Entries by their keys, as `entries/key-index.ts` defines.
import {
  ENTRY_KEY,
  INDEX_BUCKETS,
  INDEX_IS_PARTIAL,
  INDEX_MASK,
  INDEX_ROOM,
  RANGE_END,
  RANGE_NEXT,
} from '../shared/entries';
import { HASH_FACTOR, HASH_START } from '../shared/formula-descriptors';
import { Answer } from '../shared/memory-map';
import { firstDifference } from '../formula/compare';
import { unitsOf } from '../slot';
import { keyLengthOf, sizeOf } from './entry';
import { Pack, Unpack } from './index';
import { putKey } from './key';

const LONGEST_KEY = 512;
const KEY = memory.data(LONGEST_KEY + 64);
const FOUND = memory.data(8, 4);
const AWAITED_SIZE = 64 * 8;
/** The buckets that are to be fetched, each with its hash. */
const AWAITED = memory.data(AWAITED_SIZE, 8);
let awaited: usize = 0;

function hashOf(key: usize, length: usize): u32 {
  let hash: u32 = <u32>HASH_START;
  for (let done: usize = 0; done < length; done++) hash = (hash ^ load<u8>(key + done)) * HASH_FACTOR;
  return hash ^ (hash >> 16);
}

/** The bucket that has the key, or else the free one where it belongs. */
function bucketOf(index: usize, hash: u32, key: usize, length: usize): usize {
  const buckets: usize = load<u32>(index, INDEX_BUCKETS);
  const mask = load<u32>(index, INDEX_MASK);
  let place = hash;
  let bucket = buckets + (place & mask) * 8;
  for (let entry: usize = load<u32>(bucket, 4); entry; entry = load<u32>(bucket, 4)) {
    const isAlike = load<u32>(bucket) == hash && keyLengthOf(entry) == length;
    if (isAlike && firstDifference(key, entry + ENTRY_KEY, length) >= length) break;
    bucket = buckets + (++place & mask) * 8;
  }
  return bucket;
}

export function AddToIndex(index: usize, keyList: usize, valueList: usize): Answer {
  const entry: usize = load<u32>(index, RANGE_NEXT);
  const room = load<u32>(index, INDEX_ROOM);
  if (!room || load<u32>(index, INDEX_IS_PARTIAL) || !Pack(index, keyList, valueList)) return Answer.Decline;
  const hash = hashOf(entry + ENTRY_KEY, keyLengthOf(entry));
  const bucket = bucketOf(index, hash, entry + ENTRY_KEY, keyLengthOf(entry));
  if (load<u32>(bucket, 4)) {
    store<u32>(index, entry, RANGE_NEXT);
    return Answer.Jump;
  }
  store<u32>(bucket, hash);
  store<u32>(bucket, entry, 4);
  store<u32>(index, room - 1, INDEX_ROOM);
  return Answer.GoOn;
}

/** Puts the key together at `KEY`, and returns its length, or 0. */
function keyOf(keyList: usize): usize {
  const keys: usize = load<u32>(keyList);
  if (!keys) return 0;
  let at = KEY;
  for (let count: u32 = 1; count <= load<u32>(keys); count++) {
    at = putKey(at, KEY + LONGEST_KEY, load<u32>(keys + 4 * count), 0);
    if (!at || at > KEY + LONGEST_KEY) return 0;
  }
  return at - KEY;
}

/** WebAssembly can only load. Within each loop no load waits for another, so the processor has many under way. */
function fetchAwaited(): void {
  const end = AWAITED + AWAITED_SIZE;
  let fetched: u32 = 0;
  for (let item = AWAITED; item < end; item += 8) fetched |= load<u32>(load<u32>(item));
  for (let item = AWAITED; item < end; item += 8) {
    // Most keys are in their own bucket or the next.
    const bucket: usize = load<u32>(item);
    const entry = select<u32>(load<u32>(bucket, 4), load<u32>(bucket, 12), load<u32>(bucket) == load<u32>(item, 4));
    fetched |= load<u32>(entry) | load<u32>(entry, 60);
  }
  store<u32>(AWAITED, fetched);
}

export function PrefetchFromIndex(index: usize, keyList: usize): bool {
  const length = keyOf(keyList);
  if (!length) return false;
  const hash = hashOf(KEY, length);
  store<u32>(AWAITED + awaited, load<u32>(index, INDEX_BUCKETS) + (hash & load<u32>(index, INDEX_MASK)) * 8);
  store<u32>(AWAITED + awaited, hash, 4);
  awaited = (awaited + 8) % AWAITED_SIZE;
  if (!awaited) fetchAwaited();
  return true;
}

export function FindInIndex(index: usize, keyList: usize, valueList: usize): Answer {
  const length = keyOf(keyList);
  if (!length) return Answer.Decline;
  const entry: usize = load<u32>(bucketOf(index, hashOf(KEY, length), KEY, length), 4);
  if (!entry) return load<u32>(index, INDEX_IS_PARTIAL) ? Answer.Decline : Answer.Jump;
  store<u32>(FOUND, entry, RANGE_NEXT);
  store<u32>(FOUND, entry + sizeOf(entry), RANGE_END);
  return Unpack(FOUND, valueList) ? Answer.GoOn : Answer.Decline;
}

export function SetBit(pointer: usize, count: usize): bool {
  const number = <u32>unitsOf(count);
  const byte = load<u32>(pointer) + (number >> 3);
  store<u8>(byte, load<u8>(byte) | (1 << ((<u8>number) & 7)));
  return true;
}
