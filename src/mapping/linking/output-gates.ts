// Whether an output section or group is written, and whether it is written as often as its layout demands.
import { Fault } from '../../diagnostics/fault';
import { emitCall } from '../../formula/emit';
import type { Label } from '../../machine/machine';
import type { Slot } from '../../machine/slots';
import { whole } from '../../values/value';
import type { OutputGroup, OutputNode, OutputPlan } from '../plan-types';
import { isCounted } from '../planning/output-plan';
import { runAround } from '../planning/output-tree';
import { originOf } from '../planning/planner';
import { leadingOf, nodeOf, sectionsIn, type Item } from '../tree';
import { emitAggregate } from './accumulators';
import { emitFault, guard, witnessOf, type FaultSite } from './faults';
import { emitTest } from './formulas';
import type { Frame, Link } from './link';
import { latestPosition } from './registers';
import { rejectUnitOf } from './rejects';

/** A program, and the output that is being emitted into it. */
export interface Outlet {
  link: Link;
  output: OutputPlan;
}

export function hasGate({ when, node }: OutputNode): boolean {
  return when !== undefined || node.parent?.model.choice === true;
}

/** A fault in an output is shown at the input record that it was being written for. */
export function outputSite({ link }: Outlet, frame: Frame, node: OutputNode, item: Item = node.subject): FaultSite {
  const subject = nodeOf(item);
  const isOwn = !runAround(node) || node.drivers.length > 0;
  const section = subject.kind === 'section' ? subject : subject.parent && leadingOf(subject).flatMap(sectionsIn)[0];
  const witness = isOwn ? witnessOf(link, frame, section) : undefined;
  return {
    origin: originOf(node.node.code, node.node.model),
    witness,
    unit: runAround(node) ? undefined : rejectUnitOf(item),
  };
}

/** How often a node has been written in its group. */
function emitWrittenCount({ link, output }: Outlet, { node }: OutputNode): Slot {
  const counter = output.accumulators.find(
    ({ name, scope, fedBy, feeds }) =>
      name === 'occurrences' &&
      fedBy === 'own' &&
      scope === node.parent &&
      feeds[0]!.trigger === node &&
      !feeds[0]!.condition,
  );
  return emitAggregate(link, counter!, false);
}

/** Jumps to `skip` unless the node is to be written now. */
export function emitGate(outlet: Outlet, frame: Frame, node: OutputNode, item: Item, skip: Label): void {
  const { link, output } = outlet;
  const { code, instance } = link;
  const { model } = node.node;
  const site = outputSite(outlet, frame, node, item);
  const isScreening = link.pass.kind === 'screen';
  if (node.parent?.node.model.choice && !isScreening) {
    for (const rival of node.parent.children)
      if (rival !== node) code.jumpUnlessBetween(skip, emitWrittenCount(outlet, rival), 0);
  }
  if (node.when)
    guard(link, { ...site, origin: originOf(node.node.code, model, 'when'), exit: skip }, () =>
      emitTest(link, frame, node.when!, skip),
    );
  if (!link.writes || !node.parent || !isCounted(node)) return;
  const count = emitWrittenCount(outlet, node);
  if (model.max !== undefined) {
    code.block((allowed) => {
      code.jumpIfBetween(allowed, count, 0, model.max! - 1);
      const hint = `the layout allows no more; narrow it with when, or start a new ${node.parent!.node.code} with by`;
      emitFault(
        link,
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
    guard(link, site, (later) => {
      code.jumpUnlessBetween(later, count, 0);
      instance.writers[output.index]!.emitRemarks(code, model.remarks!);
    });
  }
}

function scopeName({ node }: OutputGroup): string {
  return node.parent ? node.code : 'file';
}

export function emitMinimums(outlet: Outlet, frame: Frame, group: OutputGroup): void {
  const { link } = outlet;
  const { code, instance } = link;
  if (!link.writes) return;
  const site = outputSite(outlet, frame, group);
  if (group.node.model.choice) {
    return code.block((chosen) => {
      for (const child of group.children) code.jumpUnlessBetween(chosen, emitWrittenCount(outlet, child), 0);
      const hint = 'leave the when off the last of them, so that it takes what the others do not';
      emitFault(
        link,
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
      emitFault(link, { ...site, origin: originOf(name, model) }, () => {
        const message = `${instance.machine.slots.count(count)} of it would be written in this ${scopeName(group)}, but the layout needs at least ${model.min}`;
        return new Fault('missing-section', message, {
          hint: `check that the input has records for it, or lower the min of ${name}`,
        });
      });
    });
  }
}

/** Pads the file to whole blocks. */
export function emitFiller({ link, output }: Outlet): void {
  const { code, instance } = link;
  const { block } = output.layout.model;
  if (block === undefined) return;
  const filled = link.temporary();
  code.copy(
    filled,
    emitCall(
      code,
      'MOD',
      [latestPosition(instance, output), instance.machine.slots.constant(whole(block))],
      ['Numeric', 'Numeric'],
    ),
  );
  code.block((full) => {
    const again = code.mark();
    code.jumpUnlessBetween(full, filled, 1, block - 1);
    instance.writers[output.index]!.emitFiller(code);
    code.addCount(filled);
    code.jump(again);
  });
}
