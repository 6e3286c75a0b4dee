// The inner loops of `sort/sorter.ts`. They are no operations, and run in the sorter's own memory.
import { ENTRY_KEY, ITEM_SIZE, RANGE_END, RANGE_NEXT } from '../shared/entries';
import { copyBytes } from '../slot';
import { CACHE_LINE, keyLengthOf, SINK, sizeOf } from './entry';

const ITEM_ENTRY = 8;
const ITEM_LENGTH = 12;
/** The bytes of a key that an item holds. */
const STEP: usize = 7;
/** In the last byte of an item's prefix, which otherwise counts the key's remaining bytes. */
const GOES_ON: usize = STEP + 1;
/** Up to this many items are sorted by insertion. */
const FEW: usize = 24;
const STEPS_AT_ONCE = 64;
const BUCKETS = memory.data(256 * 4);
const PREFETCHED: usize = 64 * ITEM_SIZE;

export function countEntries(start: usize, end: usize): i32 {
  let count = 0;
  for (let entry = start; entry < end; entry += sizeOf(entry)) count++;
  return count;
}

function prefixOf(entry: usize, depth: usize): u64 {
  const remaining = keyLengthOf(entry) - depth;
  const bytes = bswap<u64>(load<u64>(entry + depth, ENTRY_KEY));
  return remaining > STEP ? (bytes & ~0xff) | GOES_ON : (bytes & ~((<u64>-1) >> (<u64>remaining * 8))) | remaining;
}

/** Notes items that are still to be sorted. Their keys agree in `depth` bytes, and they hold the next. */
function push(stack: usize, start: usize, end: usize, depth: usize): usize {
  store<u32>(stack, start);
  store<u32>(stack, end, 4);
  store<u32>(stack, depth, 8);
  return stack + 12;
}

/** WebAssembly has no prefetch. In a loop as short as this, many loads that miss the cache are under way at once. */
function prefetch(start: usize, end: usize, isWhole: bool): void {
  let all: u32 = 0;
  for (let item = start; item < min(end, start + PREFETCHED); item += ITEM_SIZE) {
    const entry = load<u32>(item, ITEM_ENTRY);
    const last = isWhole ? load<u32>(item, ITEM_LENGTH) - 1 : 3 * ENTRY_KEY;
    all ^= load<u8>(entry) ^ load<u8>(entry + min<u32>(last, CACHE_LINE)) ^ load<u8>(entry + last);
  }
  store<u32>(SINK, all);
}

/** For items with equal prefixes. */
function pushDeeper(stack: usize, start: usize, end: usize, depth: usize): usize {
  if (end - start == ITEM_SIZE || load<u8>(start) != GOES_ON) return stack;
  for (let item = start; item < end; item += ITEM_SIZE) {
    if ((item - start) % PREFETCHED == 0) prefetch(item, end, false);
    store<u64>(item, prefixOf(load<u32>(item, ITEM_ENTRY), depth + STEP));
  }
  return push(stack, start, end, depth + STEP);
}

function sortFew(stack: usize, start: usize, end: usize, depth: usize): usize {
  for (let item = start + ITEM_SIZE; item < end; item += ITEM_SIZE) {
    const prefix = load<u64>(item);
    const rest = load<u64>(item, 8);
    let place = item;
    for (; place > start && load<u64>(place - ITEM_SIZE) > prefix; place -= ITEM_SIZE) {
      store<u64>(place, load<u64>(place - ITEM_SIZE));
      store<u64>(place, load<u64>(place - ITEM_SIZE, 8), 8);
    }
    store<u64>(place, prefix);
    store<u64>(place, rest, 8);
  }
  for (let first = start, next = start; first < end; first = next) {
    while (next < end && load<u64>(next) == load<u64>(first)) next += ITEM_SIZE;
    stack = pushDeeper(stack, first, next, depth);
  }
  return stack;
}

/** Partitions items by the first eight bits in which they differ. */
function partition(stack: usize, start: usize, end: usize, depth: usize, spare: usize): usize {
  let differences: u64 = 0;
  for (let item = start; item < end; item += ITEM_SIZE) differences |= load<u64>(item) ^ load<u64>(start);
  if (!differences) return pushDeeper(stack, start, end, depth);
  const shift = <u64>max<i64>(0, 56 - <i64>clz(differences));
  memory.fill(BUCKETS, 0, 256 * 4);
  for (let item = start; item < end; item += ITEM_SIZE) {
    const bucket = BUCKETS + 4 * <usize>((load<u64>(item) >> shift) & 255);
    store<u32>(bucket, load<u32>(bucket) + ITEM_SIZE);
  }
  for (let bucket = BUCKETS, offset: usize = 0; offset < end - start; bucket += 4) {
    const size: usize = load<u32>(bucket);
    store<u32>(bucket, spare + offset);
    if (size > <usize>ITEM_SIZE) stack = push(stack, start + offset, start + offset + size, depth);
    offset += size;
  }
  for (let item = start; item < end; item += ITEM_SIZE) {
    const bucket = BUCKETS + 4 * <usize>((load<u64>(item) >> shift) & 255);
    const place = load<u32>(bucket);
    v128.store(place, v128.load(item));
    store<u32>(bucket, place + ITEM_SIZE);
  }
  memory.copy(start, spare, end - start);
  return stack;
}

/** Puts an item for each entry at `index`, and notes them all on the stack. It returns the stack's top. */
export function indexEntries(start: usize, end: usize, index: usize, stack: usize): usize {
  let item = index;
  for (let entry = start; entry < end; entry += sizeOf(entry), item += ITEM_SIZE) {
    store<u64>(item, prefixOf(entry, 0));
    store<u32>(item, entry, ITEM_ENTRY);
    store<u32>(item, sizeOf(entry), ITEM_LENGTH);
  }
  return item > index ? push(stack, index, item, 0) : stack;
}

/** Among a range of items. */
export function longestEntry(start: usize, end: usize): u32 {
  let longest: u32 = 0;
  for (let item = start; item < end; item += ITEM_SIZE) longest = max(longest, load<u32>(item, ITEM_LENGTH));
  return longest;
}

/**
 * A stable radix sort, from the first byte of the keys; so a key with few values costs one partition. It does a little of
 * what is on the stack, and returns the new top: V8 goes over to optimised code only between calls.
 */
export function sortItems(bottom: usize, stack: usize, spare: usize): usize {
  for (let step = 0; step < STEPS_AT_ONCE && stack > bottom; step++) {
    stack -= 12;
    const first: usize = load<u32>(stack);
    const after: usize = load<u32>(stack, 4);
    const depth: usize = load<u32>(stack, 8);
    if (after - first <= FEW * ITEM_SIZE) stack = sortFew(stack, first, after, depth);
    else stack = partition(stack, first, after, depth, spare);
  }
  return stack;
}

/** Copies the entries of a range of items for as long as they fit, and returns where they end. */
export function copyEntries(items: usize, target: usize, end: usize): usize {
  let item: usize = load<u32>(items, RANGE_NEXT);
  for (; item < load<u32>(items, RANGE_END) && target + load<u32>(item, ITEM_LENGTH) <= end; item += ITEM_SIZE) {
    if (item % PREFETCHED == 0) prefetch(item, load<u32>(items, RANGE_END), true);
    const entry = load<u32>(item, ITEM_ENTRY);
    target = copyBytes(target, entry, entry + load<u32>(item, ITEM_LENGTH));
  }
  store<u32>(items, item, RANGE_NEXT);
  return target;
}
