// `PREVIOUS(x)`: the value that `x` had where the formula was last computed, whichever sections `x` names.
import { Fault } from '../../base/diagnostics/fault';
import { addAccumulator, type Home } from './accumulators';
import type { Accumulator, AccumulatorName, OutputNode } from './plan-types';
import { byDriver, check, expectArguments, type PlannedCall, type Planner, type Resolve } from './planner';
import { repeatDepth, type Item } from './tree';

export interface PreviousSite {
  planner: Planner;
  home: Home;
  /** What the formula is computed for. */
  subjects: Item[];
  at(subject: Item): Resolve;
  feeder?: OutputNode;
  /** The current record is not taken in yet, so the one before it is the latest. */
  isPending?: boolean;
}

export function planPrevious(
  call: PlannedCall,
  { planner, home, subjects, at, feeder, isPending }: PreviousSite,
): Accumulator {
  expectArguments(call, 1, 1);
  if (subjects.some((subject) => repeatDepth(subject) === 0)) {
    throw new Fault('not-repeated', 'PREVIOUS stands in a record that has none before it', {
      hint: 'use it in a section that repeats; for the last value of a group, use LAST',
    });
  }
  const values = new Map(subjects.map((each) => [each, check(planner, home.origin, call.arguments[0], at(each))]));
  const value = byDriver(subjects, (subject) => values.get(subject)!);
  const name: AccumulatorName = isPending ? 'latest' : 'PREVIOUS';
  const accumulator = addAccumulator(home, { name, triggers: subjects, values: [value] }, feeder);
  for (const feed of accumulator.feeds) feed.values = [values.get(feed.trigger)!];
  return accumulator;
}
