import { sameBytes } from '../../base/storage/bytes';
import type { Storage } from '../../base/storage/spool';
import { dropTrailingZeros } from '../../base/values/exact';
import { inUtc, millisecondsOf, nanosecondsOf } from '../../base/values/offset';
import { valueToText } from '../../base/values/text';
import { isExact, isMoment, type Value } from '../../base/values/value';
import { Sorter } from '../../vm/sort/sorter';

/** Keys wait in memory until they take about this many bytes. */
const HELD_BYTES = 16 * 1024 * 1024;
const KEY_OVERHEAD = 48;
const SORTER_BYTES = 16 * 1024 * 1024;
const NO_PAYLOAD = new Uint8Array(0);

/** Equal values have one key. */
function keyOf(value: Value): string {
  if (isMoment(value)) return `${millisecondsOf(inUtc(value))}+${nanosecondsOf(value)}`;
  return valueToText(isExact(value) ? dropTrailingZeros(value) : value);
}

/** Counts different values in bounded memory. */
export class DistinctValues {
  private readonly held = new Set<string>();
  private heldBytes = 0;
  private spilled: Sorter | undefined;
  /** The last count, while nothing has been added since. */
  private counted: number | undefined;

  constructor(
    private readonly storage: () => Storage,
    private readonly budget: number = HELD_BYTES,
  ) {}

  add(value: Value): void {
    const key = keyOf(value);
    if (this.held.has(key)) return;
    this.held.add(key);
    this.counted = undefined;
    this.heldBytes += KEY_OVERHEAD + 2 * key.length;
    if (this.heldBytes > this.budget) this.spill();
  }

  count(): number {
    return this.spilled ? (this.counted ??= this.merge()) : this.held.size;
  }

  release(): void {
    this.spilled?.clear();
  }

  private spill(): Sorter {
    const sorter = (this.spilled ??= new Sorter(this.storage(), SORTER_BYTES));
    const encoder = new TextEncoder();
    for (const key of this.held) sorter.add(encoder.encode(key), NO_PAYLOAD);
    this.held.clear();
    this.heldBytes = 0;
    return sorter;
  }

  /** A finished sorter takes no more keys, so the different ones move to a new one as they are counted. */
  private merge(): number {
    const sorted = this.spill();
    const unique = (this.spilled = new Sorter(this.storage(), SORTER_BYTES));
    let count = 0;
    let previous: Uint8Array | undefined;
    sorted.finish();
    sorted.rewind();
    while (sorted.next()) {
      if (previous && sameBytes(previous, sorted.key)) continue;
      previous = sorted.key.slice();
      unique.add(previous, NO_PAYLOAD);
      count++;
    }
    sorted.clear();
    return count;
  }
}
