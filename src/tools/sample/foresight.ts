// A header may carry totals of the records after it. They are taken from the pass before, until two passes agree.
import type { Group } from '../../language/layout/layout';
import { entryOf } from '../../engine/collections';
import type { Storage } from '../../base/storage/spool';
import { SpillFile } from '../../base/storage/spill-file';
import type { Value } from '../../base/values/value';

/** Each pass settles one more level of totals that rest on totals. */
export const MOST_PASSES = 8;

const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];

export class Foresight {
  /** All that this pass took for granted has come true so far. */
  isSettled = true;
  private earlier = new Map<Group, SpillFile>();
  private later = new Map<Group, SpillFile>();
  private readonly assumed = new Map<Group, string | undefined>();

  constructor(private readonly storage: Storage) {}

  startPass(): void {
    [this.earlier, this.later] = [this.later, this.earlier];
    for (const spill of this.earlier.values()) spill.rewind();
    for (const spill of this.later.values()) spill.clear();
    this.isSettled = true;
  }

  /** What the next occurrence of the group ended with in the pass before. */
  foresee(group: Group): Value[] | undefined {
    const bytes = this.earlier.get(group)?.next();
    const text = bytes && decoder.decode(bytes);
    this.assumed.set(group, text);
    if (text === undefined) return undefined;
    return JSON.parse(text, (key, value: unknown) => (key === 'units' ? BigInt(value as string) : value)) as Value[];
  }

  record(group: Group, values: Value[]): void {
    const text = JSON.stringify(values, (_, value: unknown) => (typeof value === 'bigint' ? `${value}` : value));
    if (text !== this.assumed.get(group)) this.isSettled = false;
    entryOf(this.later, group, () => new SpillFile(this.storage)).append(encoder.encode(text));
  }
}
