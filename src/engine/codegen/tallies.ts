import { createSum } from '../../language/formula/functions/aggregates';
import type { Aggregator } from '../../language/formula/functions/descriptor';
import { Assembler } from '../../vm/assembler';
import type { Label, Machine } from '../../vm/machine';
import type { Slot } from '../../vm/slots';
import { add } from '../../base/values/exact';
import { whole, type Exact } from '../../base/values/value';
import { entryOf } from '../collections';

export type Totals = Map<string, Exact>;

export function addTotals(totals: Totals, more: Totals): void {
  for (const [name, amount] of more) totals.set(name, add(totals.get(name) ?? whole(0), amount));
}

/** What is counted for the report alone. No formula reads it, so the tallies of threads are simply added. */
export class Tallies {
  private readonly counts = new Map<string, Slot>();
  private readonly sums = new Map<string, Aggregator>();
  private programs: { reset: Label; read: Label; results: [string, Slot][] } | undefined;

  constructor(private readonly machine: Machine) {}

  counter(name: string): Slot {
    return entryOf(this.counts, name, () => this.machine.slots.temporary());
  }

  sum(name: string): Aggregator {
    return entryOf(this.sums, name, () => createSum(this.machine));
  }

  /** Counts from a slow path. */
  increase(counter: Slot): void {
    this.machine.slots.setCount(counter, this.machine.slots.count(counter) + 1);
  }

  /** Call it after every program is generated, and when none is suspended. */
  reset(): void {
    for (const slot of this.counts.values()) this.machine.slots.setCount(slot, 0);
    if (this.sums.size > 0) this.machine.start(this.context().reset);
  }

  /** Returns what sets the counters back. The sums are part of the machine's state. */
  markUndo(): () => void {
    const { slots } = this.machine;
    const counts = [...this.counts.values()].map((slot) => slots.count(slot));
    return () => [...this.counts.values()].forEach((slot, index) => slots.setCount(slot, counts[index] ?? 0));
  }

  read(): Totals {
    const { slots } = this.machine;
    const totals: Totals = new Map([...this.counts].map(([name, slot]) => [name, whole(slots.count(slot))]));
    if (this.sums.size === 0) return totals;
    const { read, results } = this.context();
    this.machine.start(read);
    for (const [name, slot] of results) totals.set(name, (slots.get(slot) as Exact | null) ?? whole(0));
    return totals;
  }

  private context(): NonNullable<Tallies['programs']> {
    if (this.programs) return this.programs;
    const [reset, read] = [new Assembler(this.machine), new Assembler(this.machine)];
    for (const sum of this.sums.values()) sum.emitReset(reset);
    const results = [...this.sums].map(([name, sum]): [string, Slot] => [name, sum.emitResult(read)]);
    return (this.programs = { reset: reset.finish(), read: read.finish(), results });
  }
}
