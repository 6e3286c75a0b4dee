// A header may carry totals of the records after it. While those are still being made, the totals are taken from the
// pass before, until two passes agree.
import { SpillFile } from '../../base/storage/spill-file';
import type { Storage } from '../../base/storage/spool';
import type { Value } from '../../base/values/value';
import type { Group } from '../../language/layout/layout';
import { entryOf } from '../collections';
import { leavesOf } from '../plan/dependencies';
import type { Accumulator, Check, Formula, InputPlan, Leaf } from '../plan/plan-types';
import { constant, leafOf } from '../plan/planner';

/** Each pass settles one more level of totals that rest on totals. */
const MOST_PASSES = 8;

const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];

/** What is known only at the end of a group: a total, a check, or what an assertion reads beyond its own record. */
export type Deferred = Accumulator | Check | Leaf;

/** Each with the formula that gives it when the group ends. */
export function deferredIn(side: InputPlan, group: Group): Map<Deferred, Formula> {
  const deferred = new Map<Deferred, Formula>();
  for (const accumulator of side.accumulators.filter(({ scope, readAhead }) => scope === group && readAhead))
    deferred.set(accumulator, leafOf({ kind: 'aggregate', accumulator, ahead: false }, undefined));
  for (const check of side.closingChecks.get(group) ?? []) {
    deferred.set(check, check.kind === 'control' ? check.formula : constant(null));
    for (const leaf of check.kind === 'control' ? [] : leavesOf(check.formula))
      if (leaf.kind === 'aggregate' || (leaf.kind === 'cell' && leaf.cell.node !== check.section))
        deferred.set(leaf, leafOf(leaf, undefined));
  }
  return deferred;
}

export class Assumptions {
  /** All that this pass assumed has come true so far. */
  private isSettled = false;
  private passes = 0;
  private earlier = new Map<Group, SpillFile>();
  private later = new Map<Group, SpillFile>();
  private readonly assumed = new Map<Group, string | undefined>();

  constructor(private readonly storage: Storage) {}

  /** Starts another pass, if one is needed and may still help. */
  nextPass(): boolean {
    if (this.isSettled || this.passes++ === MOST_PASSES) return false;
    [this.earlier, this.later] = [this.later, this.earlier];
    for (const spill of this.earlier.values()) spill.rewind();
    for (const spill of this.later.values()) spill.clear();
    return (this.isSettled = true);
  }

  /** What the next occurrence of the group ended with in the pass before. */
  predict(group: Group): (Value | undefined)[] | undefined {
    const bytes = this.earlier.get(group)?.next();
    const text = bytes && decoder.decode(bytes);
    this.assumed.set(group, text);
    if (text === undefined) return undefined;
    const revive = (key: string, value: unknown): unknown => (key === 'units' ? BigInt(value as string) : value);
    return (JSON.parse(text, revive) as [Value?][]).map(([value]) => value);
  }

  /** A value is absent if it rests on one that this pass did not have yet. */
  record(group: Group, values: (Value | undefined)[]): void {
    const known = values.map((value) => (value === undefined ? [] : [value]));
    const text = JSON.stringify(known, (_, value: unknown) => (typeof value === 'bigint' ? `${value}` : value));
    if (text !== this.assumed.get(group)) this.isSettled = false;
    entryOf(this.later, group, () => new SpillFile(this.storage)).append(encoder.encode(text));
  }
}
