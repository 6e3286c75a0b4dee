// The inner loop of `sort/merge.ts`: a tree of losers with offset-value codes.
//
// A key is taken as columns of five bytes. Its code says in which column it first differs from a key that comes before it,
// and holds that column. Of two codes against the same key, the lower is that of the earlier entry, so most matches
// compare two integers and no bytes.
import { ENTRY_KEY, MOST_RUNS, RANGE_END, RANGE_NEXT } from '../shared/entries';
import { copyBytes } from '../slot';
import { CACHE_LINE, holdsEntry, keyLengthOf, SINK, sizeOf } from './entry';

const COLUMN: usize = 5;
// From its lowest bit, a code has its run's number, how many bytes of the key remain, the column, and `COLUMNS` less its place.
const RUN_BITS: u64 = 9;
const RUN: u64 = (1 << RUN_BITS) - 1;
const LENGTH_BITS: u64 = 3;
/** Keys that agree in so many columns get the lowest code, as equal ones do. */
const COLUMNS: usize = 4095;
/** Match `n` is between the winners of `2n` and `2n + 1`, and the runs are numbered after the matches. */
const LOSERS = memory.data(8 * MOST_RUNS, 8);
const WINNERS = memory.data(16 * MOST_RUNS, 8);

const PREFETCHED: usize = 1024;

/** The processor follows only a few streams by itself. This loads the lines of one at once, a little ahead. */
function prefetch(next: usize, end: usize): void {
  const start = (next & -PREFETCHED) + PREFETCHED / 4;
  let all: u32 = 0;
  for (let line = start; line < min(end, start + PREFETCHED); line += CACHE_LINE) all ^= load<u8>(line);
  store<u32>(SINK, all);
}

/** How many bytes of two keys agree. */
function sharedLength(left: usize, right: usize): usize {
  const shorter = min(keyLengthOf(left), keyLengthOf(right));
  for (let done: usize = 0; done < shorter; done += 32) {
    const low = i8x16.bitmask(i8x16.ne(v128.load(left + done, ENTRY_KEY), v128.load(right + done, ENTRY_KEY)));
    const high = i8x16.ne(v128.load(left + done, ENTRY_KEY + 16), v128.load(right + done, ENTRY_KEY + 16));
    const differing = low | (i8x16.bitmask(high) << 16);
    if (differing) return min(done + ctz(differing), shorter);
  }
  return shorter;
}

/** The code of a key that agrees with an earlier one in `shared` bytes. */
function codeOf(entry: usize, shared: usize): u64 {
  const column = shared / COLUMN;
  if (column >= COLUMNS) return 0;
  const remaining = <u64>min(keyLengthOf(entry) - column * COLUMN, COLUMN);
  const bytes = bswap<u64>(load<u64>(entry + column * COLUMN, ENTRY_KEY)) & ~((<u64>-1) >> (remaining * 8));
  const value = (bytes >> (64 - 8 * COLUMN - LENGTH_BITS)) | remaining;
  return (((<u64>(COLUMNS - column)) << (8 * COLUMN + LENGTH_BITS)) | value) << RUN_BITS;
}

function entryOf(runs: usize, code: u64): usize {
  return load<u32>(load<u32>(runs + 4 * <usize>(code & RUN)), RANGE_NEXT);
}

/** A match that the codes do not decide. It stores the loser, with its code against the winner, and returns the winner. */
function breakTie(runs: usize, one: u64, other: u64, loser: usize): u64 {
  const earlier = min(one, other);
  const later = max(one, other);
  const left = entryOf(runs, earlier);
  const right = entryOf(runs, later);
  const shared = inline.always(sharedLength(left, right));
  const hasLeft = shared < keyLengthOf(left);
  const hasRight = shared < keyLengthOf(right);
  const leftByte = select<i32>(load<u8>(left + shared, ENTRY_KEY), -1, hasLeft);
  const rightByte = select<i32>(load<u8>(right + shared, ENTRY_KEY), -1, hasRight);
  const isLeft = leftByte <= rightByte;
  const code = leftByte == rightByte ? 0 : inline.always(codeOf(select(right, left, isLeft), shared));
  store<u64>(loser, code | (select(later, earlier, isLeft) & RUN));
  return select(earlier, later, isLeft);
}

/** Stores the loser, and returns the winner. */
function play(runs: usize, one: u64, other: u64, loser: usize): u64 {
  if ((one ^ other) <= RUN) return breakTie(runs, one, other, loser);
  store<u64>(loser, max(one, other));
  return min(one, other);
}

/** The place in the list of a range that holds no whole entry, or -1. */
export function findSpentRun(runs: usize, count: i32): i32 {
  for (let place = 0; place < count; place++) if (!holdsEntry(load<u32>(runs + 4 * place))) return place;
  return -1;
}

/**
 * Copies entries in order, until one does not fit or a run has no whole one left. It returns where they end. `runs` lists
 * ranges that each hold an entry. Of equal keys, that of the earlier run comes first.
 */
export function mergeRuns(runs: usize, count: usize, target: usize, end: usize): usize {
  for (let run: usize = 0; run < count; run++)
    store<u64>(WINNERS + 8 * (count + run), codeOf(entryOf(runs, run), 0) | run);
  for (let match = count - 1; match > 0; match--) {
    const one = load<u64>(WINNERS + 16 * match);
    store<u64>(WINNERS + 8 * match, play(runs, one, load<u64>(WINNERS + 16 * match, 8), LOSERS + 8 * match));
  }
  for (let winner = load<u64>(WINNERS, 8); ;) {
    const number = <usize>(winner & RUN);
    const run: usize = load<u32>(runs + 4 * number);
    const entry: usize = load<u32>(run, RANGE_NEXT);
    const next = entry + sizeOf(entry);
    if (target + (next - entry) > end) break;
    target = inline.always(copyBytes(target, entry, next));
    store<u32>(run, next, RANGE_NEXT);
    if ((entry ^ next) >= PREFETCHED) inline.always(prefetch(next, load<u32>(run, RANGE_END)));
    if (!inline.always(holdsEntry(run))) break;
    const shared = inline.always(sharedLength(entry, next));
    // With the same key, the run wins every match again.
    if (shared == keyLengthOf(next)) continue;
    winner = inline.always(codeOf(next, shared)) | number;
    for (let match = (count + number) >> 1; match > 0; match >>= 1)
      winner = inline.always(play(runs, winner, load<u64>(LOSERS + 8 * match), LOSERS + 8 * match));
  }
  return target;
}
