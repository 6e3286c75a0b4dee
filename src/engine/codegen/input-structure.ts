// The input layout as a program: a parser with one loop for each stream, whose only state is in slots.
import type { Group, Node, Section } from '../../language/layout/layout';
import type { Label } from '../../vm/machine';
import { goesByOrder, isLastLeading, takesTheRest } from '../grammar';
import { announcerOf, leadingOf, nodesIn, repeats, sectionsIn, stagesOf } from '../plan/tree';
import { emitCloseScope, emitOpenScope } from './accumulators';
import { emitAnnouncement } from './announcing';
import { emitClosingChecks } from './checks';
import { emitFault } from './faults';
import { emitInputCheck, emitInputRecord, emitInputSteps, emitLookalikeWarning, liveFrame } from './input-record';
import { emptyFrame, type Link } from './context';
import { emitAdvance, entryOf, kindSlot, structureSite } from './recognition';
import { emitStartRejecting, emitUnit } from './rejects';
import { tooFew } from './structure-faults';

export function emitReading(link: Link): void {
  emitStartRejecting(link);
  emitGroup(link, link.instance.plan.input.root);
}

function isLeading(node: Node): boolean {
  return announcerOf(node) !== node;
}

function isCounted(node: Node): boolean {
  return isLeading(node) || (repeats(node) && (node.min > 0 || node.max !== Infinity));
}

function emitGroup(link: Link, group: Group): void {
  const { code, instance } = link;
  const { reading } = instance.plan;
  const leading = leadingOf(group);
  const announces = !isLeading(group);
  const counted = [
    ...(announces ? leading.flatMap(nodesIn) : []),
    ...group.children.filter((child) => !isLeading(child) && isCounted(child)),
  ];
  for (const node of counted) code.setCount(instance.occurrences(node), 0);
  emitOpenScope(link, reading, group, 'own');
  emitInputSteps(link, emptyFrame(), group);
  if (!group.parent) emitAdvance(link, undefined);
  emitChildren(link, group, leading);
  if (announces) emitLeadingAnnouncements(link, group);
  emitChildren(link, group, group.children.slice(leading.length));
  emitClosingChecks(link, reading, group, (check) => emitInputCheck(link, emptyFrame(), check));
  emitCloseScope(link, reading, group, 'own');
  if (announces) emitAnnouncement(link, emptyFrame(), { item: group, moment: 'exit' });
}

function emitIfPresent(link: Link, node: Node, body: () => void): void {
  link.code.block((absent) => {
    link.code.jumpIfBetween(absent, link.instance.occurrences(node), 0);
    body();
  });
}

/** The outputs hear of a group, and of its leading records, once all of those are read. */
function emitLeadingAnnouncements(link: Link, group: Group): void {
  const announce = (node: Node): void =>
    emitIfPresent(link, node, () => {
      if (node.kind === 'section')
        return emitAnnouncement(link, isLastLeading(node) ? liveFrame(link, node) : emptyFrame(), {
          item: node,
          moment: 'enter',
        });
      emitAnnouncement(link, emptyFrame(), { item: node, moment: 'enter' });
      node.children.forEach(announce);
      emitAnnouncement(link, emptyFrame(), { item: node, moment: 'exit' });
    });
  emitAnnouncement(link, emptyFrame(), { item: group, moment: 'enter' });
  leadingOf(group).forEach(announce);
  for (const section of leadingOf(group).flatMap(sectionsIn).filter(isLastLeading))
    emitIfPresent(link, section, () => emitAdvance(link, section));
}

function emitChildren(link: Link, group: Group, children: Node[]): void {
  const { code } = link;
  code.block((chosen) => {
    for (const stage of group.model.choice ? children.map((child) => [child]) : stagesOf(children, repeats)) {
      code.block((other) => {
        if (group.model.choice) emitJumpUnlessAt(link, stage[0]!, other);
        emitStage(link, stage);
        if (group.model.choice) code.jump(chosen);
      });
    }
  });
}

function emitJumpUnlessAt(link: Link, node: Node, target: Label): void {
  const sections = sectionsIn(node);
  link.code.jumpUnlessBetween(target, kindSlot(link), sections[0]!.index, sections.at(-1)!.index);
}

function emitStage(link: Link, stage: Node[]): void {
  const { code, instance } = link;
  const again = code.mark();
  for (const node of stage) {
    code.block((other) => {
      emitJumpUnlessAt(link, node, other);
      if (repeats(node) && node.max !== Infinity)
        code.jumpUnlessBetween(other, instance.occurrences(node), 0, node.max - 1);
      if (node.kind === 'section') code.mark(entryOf(link, node));
      if (isCounted(node)) code.addCount(instance.occurrences(node));
      if (node.kind === 'group') emitUnit(link, node, () => emitGroup(link, node));
      else emitSection(link, node);
      if (repeats(node)) code.jump(again);
    });
  }
  for (const node of stage.filter((each) => repeats(each) && each.min > 0)) {
    const count = instance.occurrences(node);
    code.block((enough) => {
      code.jumpIfBetween(enough, count, node.min, Infinity);
      emitFault(link, structureSite(link, node), () => tooFew(node, instance.machine.slots.count(count)));
    });
  }
}

function emitSection(link: Link, section: Section): void {
  const layout = link.instance.plan.input;
  if (announcerOf(section) === layout.root && goesByOrder(layout, section)) {
    const details = layout.sections.filter(repeats);
    const detail = details.find((each) => takesTheRest(layout, each)) ?? details[0];
    if (detail) emitLookalikeWarning(link, section, detail);
  }
  emitUnit(link, section, () => {
    emitInputRecord(link, section);
    if (!isLeading(section)) emitAnnouncement(link, liveFrame(link, section), { item: section, moment: 'enter' });
  });
  if (!isLastLeading(section)) emitAdvance(link, section);
}
