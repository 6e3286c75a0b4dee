// Whether an output section or group is written, and whether it is written as often as its layout demands.
import { Fault } from '../../base/diagnostics/fault';
import type { Label } from '../../vm/machine';
import type { Slot } from '../../vm/slots';
import type { OutputGroup, OutputNode, OutputPlan } from '../plan/plan-types';
import { isCounted } from '../plan/output-plan';
import { runAround } from '../plan/output-tree';
import { originOf } from '../plan/planner';
import { leadingOf, nodeOf, sectionsIn, type Item } from '../plan/tree';
import { emitAggregate } from './accumulators';
import { emitDistinct } from './distinct';
import { emitFault, guard, sourceRecordOf, type FaultSite, type SourceRecord } from './faults';
import { emitTest } from './formulas';
import type { Frame, CodegenContext } from './context';
import { rejectUnitOf } from './rejects';

/** A program, and the output that is being emitted into it. */
export interface Outlet {
  context: CodegenContext;
  output: OutputPlan;
}

export function hasGate({ when, node }: OutputNode): boolean {
  return when !== undefined || node.parent?.model.choice === true;
}

/** The record that stands for an occurrence of `item`. */
export function recordAt(context: CodegenContext, frame: Frame, item: Item): SourceRecord | undefined {
  const node = nodeOf(item);
  return sourceRecordOf(
    context,
    frame,
    node.kind === 'section' ? node : node.parent && leadingOf(node).flatMap(sectionsIn)[0],
  );
}

/** The record that started the current occurrence of a `by` group. */
export function firstRecordOf({ instance }: CodegenContext, run: OutputGroup): SourceRecord {
  const join = instance.plan.reading.joins.find(({ standIn }) => standIn === run.subject);
  return { record: instance.slot(run, 'record'), line: instance.slot(run, 'line'), join };
}

/** A fault in an output is shown at the input record that it was being written for. */
export function outputSite({ context }: Outlet, frame: Frame, node: OutputNode, item: Item = node.subject): FaultSite {
  const run = node.drivers.length > 0 && node.kind === 'section' ? undefined : runAround(node);
  const sourceRecord = run ? firstRecordOf(context, run) : recordAt(context, frame, item);
  return {
    origin: originOf(node.node.code, node.node.model),
    sourceRecord,
    unit: runAround(node) ? undefined : rejectUnitOf(item),
    // The record that starts a run in validation may be rejected, and so start none in the end.
    excuse: run && context.pass.kind === 'validate' ? () => true : undefined,
  };
}

/** How often a node has been written in its group. */
function emitWrittenCount({ context, output }: Outlet, { node }: OutputNode): Slot {
  const counter = output.accumulators.find(
    ({ name, scope, fedBy, feeds }) =>
      name === 'occurrences' &&
      fedBy === 'own' &&
      scope === node.parent &&
      feeds[0]!.trigger === node &&
      !feeds[0]!.condition,
  );
  return emitAggregate(context, counter!, false);
}

/** Jumps to `skip` unless the node is to be written now. */
export function emitGate(outlet: Outlet, frame: Frame, node: OutputNode, item: Item, skip: Label): void {
  const { context, output } = outlet;
  const { code, instance } = context;
  const { model } = node.node;
  const site = outputSite(outlet, frame, node, item);
  // A choice that spans records is not settled until it is known which are kept, so validation tries all of it.
  const isOpen =
    context.pass.kind === 'validate' && node.parent && (runAround(node.parent) ?? !rejectUnitOf(node.parent.subject));
  if (node.parent?.node.model.choice && !isOpen) {
    const { children } = node.parent;
    for (const rival of context.pass.kind === 'validate' ? children.slice(0, children.indexOf(node)) : children)
      if (rival !== node) code.jumpUnlessBetween(skip, emitWrittenCount(outlet, rival), 0);
  }
  if (node.when)
    guard(
      context,
      { ...site, origin: originOf(node.node.code, model, 'when'), exit: site.excuse ? undefined : skip },
      () => emitTest(context, frame, node.when!, skip),
    );
  if (node.kind === 'section' && node.distinct) emitDistinct(context, frame, node, site, skip);
  if (!context.writes || !node.parent || !isCounted(node)) return;
  const count = emitWrittenCount(outlet, node);
  if (model.max !== undefined) {
    code.block((allowed) => {
      code.jumpIfBetween(allowed, count, 0, model.max! - 1);
      const hint = `the layout allows no more; narrow it with when, or start a new ${scopeName(node.parent!)} with ${node.parent!.parent ? 'by' : 'split'} or limit`;
      emitFault(
        context,
        site,
        () =>
          new Fault(
            'too-many-records',
            `more than ${model.max} of it would be written in one ${scopeName(node.parent!)}`,
            { hint },
          ),
      );
    });
  }
  if (model.printremarks && model.remarks !== undefined) {
    guard(context, site, (later) => {
      code.jumpUnlessBetween(later, count, 0);
      instance.writers[output.index]!.emitRemarks(code, model.remarks!);
    });
  }
}

function scopeName({ node }: OutputGroup): string {
  return node.parent ? node.code : 'file';
}

export function emitMinimums(outlet: Outlet, frame: Frame, group: OutputGroup): void {
  const { context } = outlet;
  const { code, instance } = context;
  if (!context.writes) return;
  const site = outputSite(outlet, frame, group);
  if (group.node.model.choice) {
    return code.block((chosen) => {
      for (const child of group.children) code.jumpUnlessBetween(chosen, emitWrittenCount(outlet, child), 0);
      const hint = 'leave the when off the last of them, so that it takes what the others do not';
      emitFault(
        context,
        site,
        () => new Fault('missing-section', 'it must hold one of its sections, but the when of none holds', { hint }),
      );
    });
  }
  for (const child of group.children.filter(({ node }) => node.model.min)) {
    const count = emitWrittenCount(outlet, child);
    const { code: name, model } = child.node;
    code.block((enough) => {
      code.jumpIfBetween(enough, count, model.min!, Infinity);
      emitFault(context, { ...site, origin: originOf(name, model) }, () => {
        const message = `${instance.machine.slots.count(count)} of it would be written in this ${scopeName(group)}, but the layout needs at least ${model.min}`;
        const hint =
          instance.run.reasons.length > 0
            ? 'correct the rejected records, or check that the input has others for it'
            : `check that the input has records for it, or lower the min of ${name}`;
        return new Fault('missing-section', message, { hint });
      });
    });
  }
}
