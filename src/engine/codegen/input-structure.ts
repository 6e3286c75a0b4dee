// The input layout as a program: a parser with one loop for each stream, whose only state is in slots.
import type { Group, Node, Section } from '../../language/layout/layout';
import type { Label } from '../../vm/machine';
import { isLastLeading } from '../grammar';
import { dispatcherOf, leadingOf, lineage, nodesIn, repeats, sectionsIn, stagesOf } from '../plan/tree';
import { emitCloseScope, emitOpenScope } from './accumulators';
import { emitDispatch } from './dispatch';
import { emitClosingChecks } from './checks';
import { emitFault } from './faults';
import { emitInputCheck, emitInputRecord, emitInputSteps, liveFrame } from './input-record';
import { emitEndIndexing, emitListing, emitStartIndexing } from './joins';
import { emptyFrame, type CodegenContext } from './context';
import { emitLookalikeWarning } from './lookalikes';
import { emitAdvance, emitLevel, entryOf, kindSlot, levelSlot, structureSite } from './recognition';
import { emitStartRejecting, emitUnit } from './rejects';
import { tooFew } from './structure-faults';

export function emitReading(context: CodegenContext): void {
  emitStartRejecting(context);
  emitStartIndexing(context);
  emitGroup(context, context.instance.plan.input.root);
  emitEndIndexing(context);
}

/** The records of further inputs come after the main input's, if anything is written for them or covers them. */
function emitFurtherRecords(context: CodegenContext): void {
  const { reading, outputs } = context.instance.plan;
  const triggers = [reading, ...outputs].flatMap(({ accumulators }) => accumulators.flatMap(({ feeds }) => feeds));
  const drivers = outputs.flatMap(({ nodes }) => [...nodes.values()].flatMap((node) => node.drivers));
  for (const join of context.pass.kind === 'validate' ? [] : reading.joins) {
    const { standIn } = join;
    if (!drivers.includes(standIn) && !triggers.some(({ trigger }) => trigger === standIn)) continue;
    emitListing(context, join, () => {
      emitInputSteps(context, emptyFrame(), standIn);
      emitDispatch(context, emptyFrame(), { item: standIn, moment: 'enter' });
    });
  }
}

function isLeading(node: Node): boolean {
  return dispatcherOf(node) !== node;
}

function isCounted(node: Node): boolean {
  return isLeading(node) || (repeats(node) && (node.min > 0 || node.max !== Infinity));
}

function emitGroup(context: CodegenContext, group: Group): void {
  const { code, instance } = context;
  const { reading } = instance.plan;
  const leading = leadingOf(group);
  const dispatches = !isLeading(group);
  const counted = [
    ...(dispatches ? leading.flatMap(nodesIn) : []),
    ...group.children.filter((child) => !isLeading(child) && isCounted(child)),
  ];
  for (const node of counted) code.setCount(instance.occurrences(node), 0);
  emitOpenScope(context, reading, group, 'own');
  emitInputSteps(context, emptyFrame(), group);
  emitLevel(context, undefined);
  if (!group.parent) emitAdvance(context, undefined);
  emitChildren(context, group, leading);
  if (dispatches) emitLeadingDispatches(context, group);
  emitChildren(context, group, group.children.slice(leading.length));
  for (const item of leading.filter((node) => reading.postponed.has(node)))
    emitIfPresent(context, item, () => emitDispatch(context, emptyFrame(), { item, moment: 'enter' }));
  if (!group.parent && reading.joins.length > 0) emitFurtherRecords(context);
  emitClosingChecks(context, reading, group, (check) => emitInputCheck(context, emptyFrame(), check));
  emitCloseScope(context, reading, group, 'own');
  if (dispatches) emitDispatch(context, emptyFrame(), { item: group, moment: 'exit' });
}

function emitIfPresent(context: CodegenContext, node: Node, body: () => void): void {
  context.code.block((absent) => {
    context.code.jumpIfBetween(absent, context.instance.occurrences(node), 0);
    body();
  });
}

/** The outputs hear of a group, and of its leading records, once all of those are read. */
function emitLeadingDispatches(context: CodegenContext, group: Group): void {
  const dispatch = (node: Node): void =>
    emitIfPresent(context, node, () => {
      if (node.kind === 'section')
        return emitDispatch(context, isLastLeading(node) ? liveFrame(context, node) : emptyFrame(), {
          item: node,
          moment: 'enter',
        });
      emitDispatch(context, emptyFrame(), { item: node, moment: 'enter' });
      node.children.forEach(dispatch);
      emitDispatch(context, emptyFrame(), { item: node, moment: 'exit' });
    });
  emitDispatch(context, emptyFrame(), { item: group, moment: 'enter' });
  for (const node of leadingOf(group)) if (!context.instance.plan.reading.postponed.has(node)) dispatch(node);
  for (const section of leadingOf(group).flatMap(sectionsIn).filter(isLastLeading))
    emitIfPresent(context, section, () => emitAdvance(context, section));
}

function emitChildren(context: CodegenContext, group: Group, children: Node[]): void {
  const { code } = context;
  code.block((chosen) => {
    for (const stage of group.model.choice ? children.map((child) => [child]) : stagesOf(children, repeats)) {
      code.block((other) => {
        if (group.model.choice) emitJumpUnlessAt(context, stage[0]!, other);
        emitStage(context, stage);
        if (group.model.choice) code.jump(chosen);
      });
    }
  });
}

function emitJumpUnlessAt(context: CodegenContext, node: Node, target: Label): void {
  const [sections, level] = [sectionsIn(node), levelSlot(context)];
  if (level !== undefined) context.code.jumpUnlessBetween(target, level, lineage(node).length, Infinity);
  context.code.jumpUnlessBetween(target, kindSlot(context), sections[0]!.index, sections.at(-1)!.index);
}

function emitStage(context: CodegenContext, stage: Node[]): void {
  const { code, instance } = context;
  const again = code.mark();
  for (const node of stage) {
    code.block((other) => {
      emitJumpUnlessAt(context, node, other);
      if (repeats(node) && node.max !== Infinity)
        code.jumpUnlessBetween(other, instance.occurrences(node), 0, node.max - 1);
      if (node.kind === 'section') code.mark(entryOf(context, node));
      if (isCounted(node)) code.addCount(instance.occurrences(node));
      if (node.kind === 'group') emitUnit(context, node, () => emitGroup(context, node));
      else emitSection(context, node);
      if (repeats(node)) code.jump(again);
    });
  }
  for (const node of stage.filter((each) => repeats(each) && each.min > 0)) {
    const count = instance.occurrences(node);
    code.block((enough) => {
      code.jumpIfBetween(enough, count, node.min, Infinity);
      emitFault(context, structureSite(context, node), () => tooFew(node, instance.machine.slots.count(count)));
    });
  }
}

function emitSection(context: CodegenContext, section: Section): void {
  emitLookalikeWarning(context, section);
  emitUnit(context, section, () => {
    emitInputRecord(context, section);
    if (!isLeading(section)) emitDispatch(context, liveFrame(context, section), { item: section, moment: 'enter' });
  });
  if (!isLastLeading(section)) emitAdvance(context, section);
}
