import { Fault } from '../../base/diagnostics/fault';
import { aggregateType, convertTo, needsScope } from '../../language/formula/check';
import { signatureOf } from '../../language/formula/functions/descriptor';
import { aggregateOf, FUNCTIONS } from '../../language/formula/functions/table';
import type { Syntax } from '../../language/formula/expression';
import type { Layout } from '../../language/layout/layout';
import type { ValueType } from '../../base/values/value';
import { append } from '../collections';
import type { Accumulator, AccumulatorName, AggregateName, Feed, Formula, Origin, OutputNode } from './plan-types';
import { holds, nodeOf, repeatDepth, type Item } from './tree';
import { isOutput } from './dependencies';
import { deepest, findItem, itemsNamed, labelOf, requireOwnField } from './names';
import {
  check,
  checkCondition,
  expectArguments,
  leafOf,
  partsOf,
  resolveShared,
  type PlannedCall,
  type Planner,
  type Resolve,
} from './planner';

export function isAggregate(name: string): boolean {
  return aggregateOf(name) !== undefined;
}

/** Whether it is an aggregate up to the current record. */
export function isRunning({ name }: Pick<PlannedCall, 'name'>): boolean {
  return aggregateOf(name)?.runningOf !== undefined;
}

/** What an accumulator takes in, before it is known where it lives. */
export interface AccumulatorIntake {
  name: AccumulatorName;
  triggers: Item[];
  values: Formula[];
  condition?: Formula;
}

export type Home = Pick<Accumulator, 'side' | 'scope' | 'fedBy' | 'origin'>;

/** An accumulator that nothing feeds or resets yet. */
export function describeAccumulator(home: Home, { name, triggers, values, condition }: AccumulatorIntake): Accumulator {
  const accumulator: Accumulator = {
    ...home,
    name,
    type: values[0]?.type,
    feeds: [],
    readRunning: false,
    readAhead: false,
  };
  accumulator.feeds = triggers.map((trigger): Feed => ({ accumulator, trigger, values, condition }));
  return accumulator;
}

/** One that input feeds takes in what reaches `feeder`, which is its scope unless another is given. */
export function addAccumulator(home: Home, intake: AccumulatorIntake, feeder?: OutputNode): Accumulator {
  const { side, fedBy } = home;
  const accumulator = describeAccumulator(home, intake);
  side.accumulators.push(accumulator);
  for (const feed of accumulator.feeds) {
    if (isOutput(side) && fedBy === 'input') append(side.inputFeeds, feeder ?? side.nodes.get(home.scope)!, feed);
    // An input record is walked again for its repetitions; an output's are met only while they are written.
    else append(side.steps, side.layout.side === 'input' ? nodeOf(feed.trigger) : feed.trigger, { kind: 'feed', feed });
  }
  return accumulator;
}

/** One accumulator serves all who count the same thing in the same scope. */
export function counterOf(home: Home, name: 'occurrences' | 'records', triggers: Item[]): Accumulator {
  const isSame = (known: Accumulator): boolean =>
    known.name === name &&
    known.scope === home.scope &&
    known.fedBy === home.fedBy &&
    known.feeds.length === triggers.length &&
    known.feeds.every((feed, index) => feed.trigger === triggers[index] && !feed.condition);
  return home.side.accumulators.find(isSame) ?? addAccumulator(home, { name, triggers, values: [] });
}

export function resultType({ name, type }: Pick<Accumulator, 'name' | 'type'>): ValueType | undefined {
  if (name === 'first' || name === 'latest') return type;
  if (!isAggregate(name)) return 'Numeric';
  return aggregateType(name, type);
}

export function resultOf(accumulator: Accumulator, ahead: boolean): Formula {
  accumulator[ahead ? 'readAhead' : 'readRunning'] = true;
  return leafOf({ kind: 'aggregate', accumulator, ahead }, resultType(accumulator));
}

export interface AggregateSite {
  planner: Planner;
  origin: Origin;
  /** Whose records it covers. */
  layout: Layout;
  near: Item[];
  /** What it covers if its arguments name nothing. */
  fallback(): Item | undefined;
  /** Resolves names as they stand at one occurrence of the trigger. */
  at(trigger: Item): Resolve;
}

/** Works out what a call to an aggregate covers, and checks its arguments there. */
export function planIntake(call: PlannedCall, site: AggregateSite): AccumulatorIntake {
  const { parameters } = FUNCTIONS.get(call.name)!;
  const valued = parameters.filter(({ optional }) => !optional);
  expectArguments(call, 0, parameters.length);
  const { planner, origin, layout, near } = site;
  const [argument, test]: (Syntax | undefined)[] = [call.arguments[0], call.arguments[valued.length]];
  if (!argument)
    throw new Fault('wrong-argument-count', `${call.name} has nothing to cover`, {
      hint: `write ${call.name}(section|Field)`,
    });
  if (call.arguments.length < valued.length) {
    const hint = `write ${signatureOf(FUNCTIONS.get(call.name)!)}`;
    throw new Fault('wrong-argument-count', `${call.name} lacks its ${valued.at(-1)!.name}`, { hint });
  }
  const { countsParts, runningOf } = aggregateOf(call.name)!;
  const counted = countsParts ? findItem(layout, argument) : undefined;
  const trigger =
    counted ?? chooseTrigger(itemsNamed(layout, argument, near), itemsNamed(layout, test, near)) ?? site.fallback();
  if (!trigger) {
    for (const part of partsOf(argument, needsScope))
      if (part.kind === 'reference' && !resolveShared(planner, part)) requireOwnField(layout, part, near);
    check(planner, origin, argument, site.at(near[0] ?? layout.root));
    throw new Fault('aggregate-without-section', `${call.name} does not say which records it covers`, {
      hint: 'name a field in it, or count records with COUNT(section)',
    });
  }
  const condition = test && checkCondition(planner, origin, test, site.at(trigger));
  if (counted) return { name: 'occurrences', triggers: [trigger], values: [], condition };
  const name = (runningOf ?? call.name) as AggregateName;
  const values = valued.map(({ type }, index) => {
    const value = check(planner, origin, call.arguments[index], site.at(trigger));
    return type === 'Char' ? convertTo(value, type) : value;
  });
  aggregateType(name, values[0]!.type);
  return { name, triggers: [trigger], values, condition };
}

function chooseTrigger(inValue: Item[], inCondition: Item[]): Item | undefined {
  const [value] = deepest(inValue);
  const [test] = deepest(inCondition);
  return value && test && holds(value, test) && repeatDepth(test) > repeatDepth(value) ? test : (value ?? test);
}

/** `RECORD(SUM(x))`: an aggregate over the repetitions inside `from`. */
export function overRepetitions(home: Home, intake: AccumulatorIntake, from: Item): Formula {
  const [trigger] = intake.triggers as [Item];
  if (from.kind === 'group' || !holds(from, trigger)) {
    const hint = 'give it a repeated field of the current record, or leave out RECORD';
    throw new Fault('outside-scope', `${labelOf(trigger)} is not part of the current record`, { hint });
  }
  const accumulator = describeAccumulator(home, intake);
  return leafOf({ kind: 'repetitions', accumulator, from }, resultType(accumulator));
}

/** The call inside `FILE(...)` or `RECORD(...)`. */
export function wrappedCall(call: PlannedCall, accepts: (name: string) => boolean): PlannedCall {
  expectArguments(call, 1, 1);
  const inner = call.arguments[0]!;
  if (inner.kind === 'call' && accepts(inner.name)) return inner;
  throw new Fault('type-mismatch', `${call.name} must stand directly around an aggregate`, {
    hint: `write ${call.name}(SUM(section|Field))`,
  });
}
