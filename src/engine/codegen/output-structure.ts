// An output as reactions to the events of the input: groups open and close, and sections are written.
import type { Block } from '../../language/layout/layout';
import type { Label } from '../../vm/machine';
import type { Slot } from '../../vm/slots';
import type { Feed, OutputGroup, OutputNode } from '../plan/plan-types';
import {
  concernedBy,
  defersRecords,
  isStreaming,
  isWithinRecord,
  laterStreams,
  outputStages,
  reachOfGroup,
  streamsOf,
} from '../plan/output-tree';
import { holds, lineage, pathFrom, repeats, type Event, type Item } from '../plan/tree';
import { emitFlag, emitSummaryFlag, isSummary } from './accounts';
import { emitCloseScope, emitFeed, emitOpenScope } from './accumulators';
import { emitClosingChecks } from './checks';
import { emitForgetValues } from './distinct';
import {
  emitConditionDoubts,
  emitFilterDoubts,
  emitForgetKeys,
  emitKeyDoubt,
  emitRoundingDoubts,
  emitValueDoubts,
} from './doubts';
import { guard } from './faults';
import { emitValue } from './formulas';
import { emptyFrame, type Frame } from './context';
import { emitIfKeyChanges, emitLimit, keySlots } from './group-keys';
import { emitEndFile, emitStartFile } from './output-file';
import { emitGate, emitMinimums, firstRecordOf, hasGate, outputSite, recordAt, type Outlet } from './output-gates';
import { emitOutputCheck, emitOutputSection } from './output-record';
import { emitRecording, emitReplay } from './replay';
import { emitForEach } from './walking';

/** The states of a group that can be closed, or open while its `when` keeps it from being written. */
const CLOSED = 0;
const SILENT = 1;
const WRITING = 2;

function stateOf({ context }: Outlet, group: OutputGroup): Slot | undefined {
  return group.isKeyGroup || hasGate(group) ? context.instance.slot(group, 'state') : undefined;
}

function emitIfState(outlet: Outlet, group: OutputGroup, lowest: number, body: () => void): void {
  const { code } = outlet.context;
  const state = stateOf(outlet, group);
  code.block((skip) => {
    if (state !== undefined) code.jumpUnlessBetween(skip, state, lowest, WRITING);
    body();
  });
}

function emitSetState(outlet: Outlet, group: OutputGroup, value: number): void {
  const state = stateOf(outlet, group);
  if (state !== undefined) outlet.context.code.setCount(state, value);
}

export function emitOutputEvent(outlet: Outlet, frame: Frame, event: Event): void {
  const { root } = outlet.output;
  if (!outlet.context.demand.follows(root)) return;
  const isFile = lineage(event.item).length === 1;
  if (!root.isKeyGroup) return emitOccurrence(outlet, frame, root, event, isFile);
  if (isFile && event.moment === 'enter') emitSetState(outlet, root, CLOSED);
  emitDelivery(outlet, frame, [root], event);
  if (isFile && event.moment === 'exit') emitEndRun(outlet, root);
}

/** The block inside `item` whose repetitions a node is written for. */
function blockBelow(item: Item, node: OutputNode): Block | undefined {
  const driver = node.drivers.find((each) => each.kind === 'block' && each !== item && holds(item, each));
  return driver && item.kind !== 'group' ? (pathFrom(item, driver).find(repeats) as Block) : undefined;
}

/** Hands an event to the nodes of one stream, in their order. */
export function emitDelivery(outlet: Outlet, frame: Frame, stream: OutputNode[], event: Event): void {
  const { context } = outlet;
  const positions = concernedBy(stream, event.item).filter((position) => context.demand.follows(stream[position]!));
  const nodes = positions.map((position) => stream[position]!);
  for (const node of nodes) if (node.kind === 'group' && node.isKeyGroup) emitBreak(outlet, frame, node, event, stream);
  for (let index = 0; index < nodes.length;) {
    const block = blockBelow(event.item, nodes[index]!);
    const first = index++;
    if (!block) {
      emitOffer(outlet, frame, nodes[first]!, event);
      continue;
    }
    // Neighbours that are written for one block take turns at each repetition.
    while (positions[index] === positions[index - 1]! + 1 && blockBelow(event.item, nodes[index]!) === block) index++;
    const sharing = nodes.slice(first, index);
    guard(context, outputSite(outlet, frame, sharing[0]!), () => {
      emitForEach(context, frame, block, (repetition) =>
        emitDelivery(outlet, repetition, sharing, { item: block, moment: 'enter' }),
      );
    });
  }
}

/** Ends a run whose key changes or whose limit is reached, or which a record of a neighbouring node would otherwise land inside. */
function emitBreak(
  outlet: Outlet,
  frame: Frame,
  run: OutputGroup,
  { item, moment }: Event,
  stream: OutputNode[],
): void {
  const { context } = outlet;
  if (!run.drivers.includes(item)) {
    const isOutside = !run.drivers.some(
      (driver) => holds(driver, item) || (driver.kind === 'block' && holds(item, driver)),
    );
    if (isOutside && stream.some((other) => other.drivers.includes(item))) emitEndRun(outlet, run);
    return;
  }
  if (moment === 'exit') return;
  const emitEnd = (): void => emitEndRun(outlet, run);
  emitIfKeyChanges(context, frame, run, item, emitEnd);
  const emitJumpIfClosed = (target: Label): void => context.code.jumpIfBetween(target, stateOf(outlet, run)!, CLOSED);
  if (run.limit) emitLimit(context, frame, run.limit, item, { emitJumpIfClosed, emitEnd });
}

function emitEndRun(outlet: Outlet, run: OutputGroup): void {
  outlet.context.callOnce(run, () => emitIfState(outlet, run, SILENT, () => emitClose(outlet, emptyFrame(), run)));
}

function emitOffer(outlet: Outlet, frame: Frame, node: OutputNode, event: Event): void {
  const { code, instance } = outlet.context;
  const { item, moment } = event;
  const isDriver = node.drivers.includes(item);
  if (node.kind === 'section') {
    if (isDriver && moment === 'enter') emitFeeds(outlet, frame, node, item);
    if (isDriver && moment === node.moment) emitOutputSection(outlet, frame, node, item);
  } else if (node.isKeyGroup) {
    if (isDriver && moment === 'enter') {
      code.block((isOpen) => {
        code.jumpUnlessBetween(isOpen, stateOf(outlet, node)!, CLOSED);
        const next = keySlots(instance, node, 'next key');
        keySlots(instance, node).forEach((key, index) => code.copy(key, next[index]!));
        emitKeepFirstRecord(outlet, frame, node, item);
        emitOpen(outlet, frame, node, item);
      });
      emitConditionDoubts(outlet, frame, node, item, true);
      if (outlet.output.doubts.get(node.node)?.some(({ kind }) => kind.startsWith('differing-'))) {
        emitIfState(outlet, node, WRITING, () => {
          emitValueDoubts(outlet, frame, node, item);
          emitConditionDoubts(outlet, frame, node, item, false);
        });
      }
      if (isSummary(instance.plan, node, item))
        emitIfState(outlet, node, WRITING, () => emitSummaryFlag(outlet.context, frame, node, item));
    }
    if (!reachOfGroup(node).some((reach) => holds(reach, item))) return;
    if (!isDriver && moment === 'enter') emitWiderFeeds(outlet, frame, node, item, CLOSED);
    emitIfState(outlet, node, SILENT, () => emitPassOn(outlet, frame, node, event));
  } else if (node.drivers.length === 0) emitPassOn(outlet, frame, node, event);
  else if (isDriver || node.drivers.some((driver) => driver.kind === 'group' && holds(driver, item)))
    emitOccurrence(outlet, frame, node, event, isDriver);
}

function emitKeepFirstRecord({ context }: Outlet, frame: Frame, run: OutputGroup, item: Item): void {
  const [kept, first] = [firstRecordOf(context, run), recordAt(context, frame, item)];
  // Where records are sorted or gone through again, only that of the event itself is at hand.
  if (!first || (item.kind === 'group' && defersRecords(context.instance.plan))) return;
  context.code.copy(kept.record, first.record);
  context.code.copy(kept.line, first.line);
}

/** An event inside the input occurrence that a group is written for; with `isDriver`, its start or end. */
function emitOccurrence(outlet: Outlet, frame: Frame, group: OutputGroup, event: Event, isDriver: boolean): void {
  if (isDriver && event.moment === 'enter') emitOpen(outlet, frame, group, event.item);
  emitPassOn(outlet, frame, group, event);
  if (isDriver && (event.moment === 'exit' || event.item.kind !== 'group')) emitClose(outlet, frame, group, event.item);
}

function emitFeeds(outlet: Outlet, frame: Frame, node: OutputNode, item: Item, only?: Feed[]): void {
  const feeds = only ?? outlet.output.inputFeeds.get(node) ?? [];
  const isFedBy = (trigger: Item): boolean =>
    trigger === item || (node.kind === 'group' && item.kind !== 'group' && holds(item, trigger));
  for (const feed of feeds) if (isFedBy(feed.trigger)) emitFeed(outlet.context, frame, feed);
  if (!only) emitFilterDoubts(outlet, frame, node, isFedBy);
}

/** A running total that reaches beyond a group is fed within it. It must not miss the records while that is closed or kept out. */
function emitWiderFeeds(outlet: Outlet, frame: Frame, group: OutputGroup, item: Item, state: number): void {
  const { code } = outlet.context;
  const isFedAnyway = (feeder: OutputNode): boolean => feeder === group && state === SILENT;
  const feeds = [...outlet.output.inputFeeds]
    .flatMap(([feeder, fed]) => (!isFedAnyway(feeder) && holds(group.node, feeder.node) ? fed : []))
    .filter(({ accumulator }) => !holds(group.node, accumulator.scope));
  if (feeds.length === 0) return;
  code.block((otherState) => {
    code.jumpUnlessBetween(otherState, stateOf(outlet, group)!, state);
    emitFeeds(outlet, frame, group, item, feeds);
  });
}

/** A group that stands for one record is fed before anything in it is written, so its totals need no earlier pass. */
function isFedAtOnce(group: OutputGroup): boolean {
  return isWithinRecord(group) && group.drivers.length > 0;
}

function emitPassOn(outlet: Outlet, frame: Frame, group: OutputGroup, event: Event): void {
  const { context } = outlet;
  if (event.moment === 'enter' && !isFedAtOnce(group)) emitFeeds(outlet, frame, group, event.item);
  const streams = streamsOf(group);
  if (!context.demand.enters(group) || streams.length === 0) return;
  if (event.moment === 'enter' && hasGate(group)) emitWiderFeeds(outlet, frame, group, event.item, SILENT);
  emitIfState(outlet, group, WRITING, () => {
    // Validation writes nothing, so it need not keep one list from the next.
    for (const stream of context.pass.kind === 'validate' ? streams : streams.slice(0, 1))
      emitDelivery(outlet, frame, stream, event);
    if (context.pass.kind !== 'validate') emitRecording(outlet, frame, group, 0, event);
  });
}

function emitOpen(outlet: Outlet, outer: Frame, group: OutputGroup, item: Item): void {
  const frame = { ...outer, driver: item };
  const { context, output } = outlet;
  const { code, instance, demand } = context;
  emitSetState(outlet, group, SILENT);
  for (const cell of group.captures.filter((capture) => demand.wantsCell(capture))) {
    guard(context, outputSite(outlet, frame, group, item), () =>
      code.copy(instance.cell(cell), emitValue(context, frame, cell.formula!)),
    );
  }
  emitOpenScope(context, output, group.node, 'input');
  if (isFedAtOnce(group)) emitFeeds(outlet, frame, group, item);
  if (!demand.enters(group)) return;
  code.block((skip) => {
    emitGate(outlet, frame, group, item, skip);
    emitSetState(outlet, group, WRITING);
    emitKeyDoubt(outlet, frame, group, item);
    emitForgetValues(outlet, group);
    if (!group.isKeyGroup && group.drivers.length > 0 && item.kind === 'group') emitFlag(context, item, 1);
    if (!group.parent) emitStartFile(outlet);
    emitOpenScope(context, output, group.node, 'own');
    for (const step of output.steps.get(group.node) ?? [])
      if (step.kind === 'feed') emitFeed(context, frame, step.feed);
    const stages = outputStages(group);
    const first = stages.findIndex((stage) => stage.some(isStreaming));
    for (const stage of stages.slice(0, context.pass.kind === 'validate' && first >= 0 ? undefined : first + 1)) {
      if (stage.some(isStreaming)) emitStartStream(outlet, frame, stage, item);
      else if (stages.indexOf(stage) < first) emitSingle(outlet, frame, stage[0]!, item);
    }
  });
}

function emitClose(outlet: Outlet, frame: Frame, group: OutputGroup, item: Item = group.subject): void {
  const { context, output } = outlet;
  const stages = outputStages(group);
  const first = stages.findIndex((stage) => stage.some(isStreaming));
  const finish = (): void => {
    for (const stage of stages.slice(Math.max(first, 0))) {
      if (!stage.some(isStreaming)) emitSingle(outlet, frame, stage[0]!, item);
      else if (stage === stages[first] || context.pass.kind === 'validate') emitEndStream(outlet, frame, stage, item);
      else emitLaterStream(outlet, frame, group, stage, item);
    }
    emitMinimums(outlet, frame, group);
    emitRoundingDoubts(outlet, frame, group, item);
    const site = outputSite(outlet, frame, group, item);
    emitClosingChecks(context, output, group.node, (check) => emitOutputCheck(context, frame, check, site));
    emitCloseScope(context, output, group.node, 'own');
    if (!group.parent) emitEndFile(outlet);
    else if (context.writes)
      guard(context, site, () => context.instance.writers[output.index]!.emitEndGroup(context.code, group.node));
  };
  if (context.demand.enters(group)) emitIfState(outlet, group, WRITING, finish);
  emitCloseScope(context, output, group.node, 'input');
  emitSetState(outlet, group, CLOSED);
}

function emitLaterStream(outlet: Outlet, frame: Frame, group: OutputGroup, stream: OutputNode[], item: Item): void {
  emitStartStream(outlet, frame, stream, item);
  if (isWithinRecord(group)) emitDelivery(outlet, frame, stream, { item, moment: 'enter' });
  else
    emitReplay(
      outlet,
      group,
      laterStreams(group).findIndex((later) => later[0] === stream[0]),
      (replayed, event) => emitDelivery(outlet, replayed, stream, event),
    );
  emitEndStream(outlet, frame, stream, item);
}

function emitSingle(outlet: Outlet, frame: Frame, node: OutputNode, item: Item): void {
  if (!outlet.context.demand.follows(node)) return;
  if (node.kind === 'section') return emitOutputSection(outlet, frame, node, item);
  emitOpen(outlet, frame, node, item);
  emitClose(outlet, frame, node, item);
}

function groupsOf({ context }: Outlet, stream: OutputNode[]): OutputGroup[] {
  return stream.filter((node): node is OutputGroup => node.kind === 'group' && context.demand.follows(node));
}

function emitStartStream(outlet: Outlet, frame: Frame, stream: OutputNode[], item: Item): void {
  for (const group of groupsOf(outlet, stream)) {
    emitForgetKeys(outlet, group);
    if (group.isKeyGroup) emitSetState(outlet, group, CLOSED);
    else if (group.drivers.length === 0) emitOpen(outlet, frame, group, item);
  }
}

function emitEndStream(outlet: Outlet, frame: Frame, stream: OutputNode[], item: Item): void {
  for (const group of groupsOf(outlet, stream)) {
    if (group.isKeyGroup) emitEndRun(outlet, group);
    else if (group.drivers.length === 0) emitClose(outlet, frame, group, item);
  }
}
