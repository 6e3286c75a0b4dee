// Accumulators at work. One that is read ahead is gathered in an earlier pass, which leaves the result of each
// occurrence of its scope on a spill file; a later pass takes that result up when the occurrence starts.
import { Fault } from '../../base/diagnostics/fault';
import { Tag } from '../../vm/kernel/shared/memory-map';
import type { Block, Group, Node, Section } from '../../language/layout/layout';
import { BROKEN, type Slot } from '../../vm/slots';
import { indexBy, memoized } from '../collections';
import type { Pass } from '../execute/passes';
import type { Accumulator, Feed, Plan, Side } from '../plan/plan-types';
import { isAggregate } from '../plan/accumulators';
import { dependsOnOutput, feedFormulas, isOutput, leavesOf, reachOf } from '../plan/dependencies';
import { defersRecords } from '../plan/output-tree';
import { holds, nodeOf } from '../plan/tree';
import { formulasOf } from '../plan/unused';
import { emitFault, guard, sourceRecordOf } from './faults';
import { inside, type Frame, type CodegenContext } from './context';
import { latestPosition, registerOf } from './registers';
import { emitByDisposition, rejectUnitOf } from './rejects';
import { emitDryRunOfRow } from './dry-runs';
import { emitForEach } from './walking';

const inputChanged = (): Fault =>
  new Fault('input-changed', 'the input changed between two passes over it', {
    hint: 'run again once nothing is writing to the file',
  });

/** Whether a value that could not be read may reach it, and so leave its result unknown. */
function canBePoisoned({ instance, isLenient }: CodegenContext, accumulator: Accumulator): boolean {
  const { side, name, fedBy } = accumulator;
  if (side === instance.plan.reading) return isLenient && name !== 'first';
  return instance.mode.faults === 'reject' && fedBy === 'input' && isAggregate(name) && restsOnOthers(accumulator);
}

/** Whether what a good record gives to it may rest on a rejected one. That fails the run only if it is written. */
const restsOnOthers = memoized((accumulator: Accumulator): boolean =>
  reachOf(feedFormulas(accumulator)).some(
    (leaf) => leaf.rejection !== undefined || (leaf.kind === 'aggregate' && !isOutput(leaf.accumulator.side)),
  ),
);

function finalSlot({ instance }: CodegenContext, accumulator: Accumulator): Slot {
  return accumulator.side === instance.plan.reading
    ? instance.inputSlot(accumulator, 'final')
    : instance.slot(accumulator, 'final');
}

/** The input's own running totals that an output reads after their record has gone by. They travel with each event. */
export const deferredTotals = memoized((plan: Plan): Set<Accumulator> => {
  const formulas = defersRecords(plan) ? plan.outputs.flatMap(formulasOf) : [];
  const totals = formulas
    .flatMap((formula) => (formula ? leavesOf(formula) : []))
    .flatMap((leaf) => (leaf.kind === 'aggregate' && !leaf.ahead ? [leaf.accumulator] : []));
  return new Set(totals.filter(({ side, name }) => side === plan.reading && isAggregate(name)));
});

export function emitAggregate(context: CodegenContext, accumulator: Accumulator, ahead: boolean): Slot {
  const { code, instance, demand } = context;
  if (ahead) {
    demand.needAhead(accumulator);
    return context.reads(finalSlot(context, accumulator));
  }
  demand.needRunning(accumulator);
  if (context.listeners.length > 0 && deferredTotals(instance.plan).has(accumulator))
    return emitReplayedTotal(context, accumulator);
  const result = context.reads(registerOf(instance, accumulator).emitResult(code));
  if (
    !canBePoisoned(context, accumulator) ||
    accumulator.feeds.every((feed) => feed.values.length === 0 && !feed.condition)
  )
    return result;
  const known = context.temporary();
  code.copy(known, instance.slot(accumulator, 'spoilt'));
  code.block((done) => {
    code.jumpIfTag(done, known, Tag.Broken);
    code.copy(known, result);
  });
  return known;
}

/** See `deferredTotals` and `OutputGroup.replayedTotals`. */
export function emitKeepTotal(context: CodegenContext, accumulator: Accumulator): void {
  if (context.demand.wantsRunning(accumulator))
    context.code.copy(context.instance.inputSlot(accumulator, 'kept'), emitAggregate(context, accumulator, false));
}

export function emitReplayedTotal(context: CodegenContext, accumulator: Accumulator): Slot {
  // Validation hands an event to all streams at once.
  if (context.pass.kind === 'validate') return emitAggregate(context, accumulator, false);
  context.demand.needRunning(accumulator);
  return context.reads(context.instance.inputSlot(accumulator, 'kept'));
}

function emitIntake(
  context: CodegenContext,
  frame: Frame,
  { accumulator, condition, values, trigger }: Feed,
  keeps: boolean,
): void {
  context.code.block((skip) => {
    if (condition) context.formulas.emitTest(context, frame, condition, skip);
    const slots = values.map((value) => context.formulas.emitValue(context, frame, value));
    if (accumulator.name === 'rows') {
      // A row keeps its record too, to show a fault at.
      const { record, line } = sourceRecordOf(context, frame, nodeOf(trigger) as Section)!;
      slots.push(record, line);
    }
    if (keeps) registerOf(context.instance, accumulator).emitAdd(context.code, slots);
    else if (accumulator.name === 'rows') emitDryRunOfRow(context, accumulator, slots);
  });
}

function emitAtTrigger(context: CodegenContext, frame: Frame, { trigger }: Feed, body: (frame: Frame) => void): void {
  if (trigger.kind === 'block') emitForEach(context, frame, trigger, body);
  else body(frame);
}

/** Feeds an accumulator with the occurrence that `frame` is at, or with every repetition in it. */
export function emitFeed(context: CodegenContext, frame: Frame, feed: Feed): void {
  const { instance, pass } = context;
  const { accumulator, trigger } = feed;
  const fromInput = accumulator.fedBy === 'input' || accumulator.side === instance.plan.reading;
  const unit = fromInput ? rejectUnitOf(trigger) : undefined;
  const keeps = context.demand.wantsRunning(accumulator);
  const isTried =
    pass.kind === 'validate' &&
    !accumulator.isAdvisory &&
    unit !== undefined &&
    !dependsOnOutput(feed.condition ? [...feed.values, feed.condition] : feed.values);
  if (!keeps && !isTried) return;
  const node = nodeOf(trigger);
  const poisoned = canBePoisoned(context, accumulator) ? instance.slot(accumulator, 'spoilt') : undefined;
  const recover = (): void => void (poisoned !== undefined && instance.machine.slots.setTag(poisoned, Tag.Broken));
  const sourceRecord = fromInput && node.kind === 'section' ? sourceRecordOf(context, frame, node) : undefined;
  const excuse = (fault: Fault): boolean => {
    const isPutOff = fault === BROKEN && poisoned !== undefined && isOutput(accumulator.side);
    if (isPutOff) recover();
    return isPutOff || accumulator.isAdvisory === true;
  };
  const warnings = accumulator.isAdvisory ? 'none' : 'formulas';
  guard(context, { origin: accumulator.origin, sourceRecord, unit, recover, excuse, warnings }, () => {
    const take = (): void => emitAtTrigger(context, frame, feed, (at) => emitIntake(context, at, feed, keeps));
    if (accumulator.skipsRejects) emitByDisposition(context, trigger, take);
    else take();
  });
}

export function emitOverRepetitions(
  context: CodegenContext,
  frame: Frame,
  accumulator: Accumulator,
  from: Section | Block,
): Slot {
  const register = registerOf(context.instance, accumulator);
  const feed = accumulator.feeds[0]!;
  const loops = new Map([...frame.loops].filter(([block]) => block === from || !holds(from, block)));
  const bases = new Map([...frame.bases].filter(([member]) => !member.block || loops.has(member.block)));
  register.emitReset(context.code);
  emitAtTrigger(context, inside(frame, { loops, bases }), feed, (at) => emitIntake(context, at, feed, true));
  return register.emitResult(context.code);
}

const accumulatorsByScope = memoized((side: Side) => indexBy(side.accumulators, ({ scope }) => [scope]));

function accumulatorsOf(side: Side, scope: Node, fedBy: Accumulator['fedBy']): Accumulator[] {
  return (accumulatorsByScope(side).get(scope) ?? []).filter((accumulator) => accumulator.fedBy === fedBy);
}

/** The results that one pass gathers for one scope share a spill file, which goes by the first of them. */
function gatheredIn(pass: Pass, accumulators: Accumulator[]): Accumulator[] {
  return accumulators.filter((each) => pass.gathers.includes(each));
}

/** Tells a lookahead that a scope has started or ended. */
function emitBoundary({ code, instance }: CodegenContext, [first]: Accumulator[]): void {
  if (!first) return;
  const boundaries = instance.slot(first, 'boundaries');
  instance.scopeBoundaries.add(boundaries);
  code.addCount(boundaries);
}

export function emitReset(context: CodegenContext, accumulator: Accumulator): void {
  const { code, instance } = context;
  registerOf(instance, accumulator).emitReset(code);
  if (canBePoisoned(context, accumulator)) code.clear(instance.slot(accumulator, 'spoilt'));
}

export function emitOpenScope(context: CodegenContext, side: Side, scope: Node, fedBy: Accumulator['fedBy']): void {
  const { instance, demand } = context;
  if (fedBy === 'own' && scope.kind === 'group') emitForgetRecords(context, side, scope);
  for (const accumulator of accumulatorsOf(side, scope, fedBy))
    if (demand.wantsRunning(accumulator)) emitReset(context, accumulator);
  emitBoundary(context, gatheredIn(context.pass, accumulatorsOf(side, scope, fedBy)));
  for (const pass of instance.passes) {
    const gathered = gatheredIn(pass, accumulatorsOf(side, scope, fedBy));
    if (gathered.some((each) => demand.wantsAhead(each))) emitTakeResults(context, gathered);
  }
}

function emitForgetRecords({ code, instance, demand }: CodegenContext, side: Side, scope: Group): void {
  if (!scope.parent) code.setCount(latestPosition(instance, side), 0);
  const start = side.positions.get(scope);
  if (start && demand.wantsCell(start)) code.copy(instance.cell(start), latestPosition(instance, side));
  for (const kept of side.cleared.get(scope) ?? []) {
    if (kept.kind === 'section') code.clear(instance.record(kept).record);
    else if (demand.wantsCell(kept)) code.clear(instance.cell(kept));
  }
}

function emitTakeResults(context: CodegenContext, gathered: Accumulator[]): void {
  const { code, instance } = context;
  const results = gathered.map((each) => finalSlot(context, each));
  code.block((taken) => {
    code.block((missing) => {
      instance.spill(gathered[0]!).emitNext(code, results, missing);
      code.jump(taken);
    });
    emitFault(context, { origin: {}, sourceRecord: undefined, isFatal: true }, inputChanged);
  });
}

export function emitCloseScope(context: CodegenContext, side: Side, scope: Node, fedBy: Accumulator['fedBy']): void {
  const { code, instance, pass } = context;
  const gathered = gatheredIn(pass, accumulatorsOf(side, scope, fedBy));
  if (gathered.length === 0) return;
  const results = gathered.map((accumulator) => {
    const result = context.temporary();
    const recover = (): void => instance.machine.slots.setTag(result, Tag.Broken);
    guard(context, { origin: accumulator.origin, sourceRecord: undefined, recover }, () =>
      code.copy(result, emitAggregate(context, accumulator, false)),
    );
    return result;
  });
  instance.spill(gathered[0]!).emitAppend(code, results);
  emitBoundary(context, gathered);
}
