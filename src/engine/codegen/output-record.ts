// Computes and writes one output record.
import type { Block, Field, Member, Section } from '../../language/layout/layout';
import type { Label } from '../../vm/machine';
import type { Slot } from '../../vm/slots';
import type { Revise, Writer } from '../../formats/write/writer';
import type { Cell, Check, OutputSection } from '../plan/plan-types';
import { leavesOf } from '../plan/dependencies';
import { runAround } from '../plan/output-tree';
import { originOf } from '../plan/planner';
import { holds, repeats, type Item } from '../plan/tree';
import { emitFlag } from './accounts';
import { emitCloseScope, emitFeed, emitOpenScope } from './accumulators';
import { emitAssertion } from './checks';
import { guard, witnessOf, type FaultSite } from './faults';
import { emitTest, emitValue } from './formulas';
import { inside, type Frame, type Link } from './context';
import { emitBlankWarning, emitLossCheck } from './losses';
import { emitGate, outputSite, type Outlet } from './output-gates';
import { emitLoops } from './output-repetitions';
import { latestPosition } from './registers';
import { defersRecords } from './replay';
import { emitTrialOfParts, isComputable } from './trials';
import { emitWrapping } from './wrapping';

/** One record while it is emitted. */
export interface Writing extends Outlet {
  writer: Writer;
  /** For faults; they leave the record. */
  site: FaultSite;
  /** Whether bytes are made, which a pass that only keeps totals does not need. */
  renders: boolean;
  /** The fields' values before writing. */
  values: Map<Field, Slot>;
}

export function emitOutputSection(outlet: Outlet, outer: Frame, node: OutputSection, item: Item): void {
  const { link, output } = outlet;
  const { code, instance, demand } = link;
  if (!demand.enters(node)) return;
  const section = node.node;
  const frame = inside(outer, { driver: item });
  code.block((skip: Label) => {
    emitGate(outlet, frame, node, item, skip);
    instance.plan.observer?.outputRecord?.(link, frame, node, item);
    emitOpenScope(link, output, section, 'own');
    code.block((exit) => emitRecord(outlet, frame, node, item, { ...outputSite(outlet, frame, node, item), exit }));
    emitCloseScope(link, output, section, 'own');
  });
}

function emitRecord(outlet: Outlet, frame: Frame, node: OutputSection, item: Item, site: FaultSite): void {
  const { link, output } = outlet;
  const { code, instance, demand } = link;
  const section = node.node;
  const writer = instance.writers[output.index]!;
  const writing: Writing = { ...outlet, writer, site, renders: link.verifies, values: new Map() };
  if (item.kind !== 'group' ? !runAround(node) : node.drivers.length > 0) emitFlag(link, item, 1);
  if (output.positions.size > 0) code.addCount(latestPosition(instance, output));
  const [position, presence] = [output.positions.get(section), output.presences.get(section)];
  if (position && demand.wantsCell(position)) code.copy(instance.cell(position), latestPosition(instance, output));
  if (presence && demand.wantsCell(presence)) code.setCount(instance.cell(presence), 1);
  emitSteps(writing, frame, section);
  const afterwards = (output.steps.get(section) ?? []).flatMap((step) =>
    step.kind === 'check' && link.writes && readsLine(step.check) ? [step.check] : [],
  );
  const line = afterwards.length > 0 ? link.temporary() : undefined;
  const members = (): void => emitMembers(writing, frame, section.members);
  guard(link, site, () => {
    if (!writing.renders) return members();
    const wrap = emitWrapping(writing, frame, section);
    const keepLine: Revise = (text) => {
      instance.machine.slots.set(line!, text);
      return wrap?.(text);
    };
    writer.emitRecord(code, section, members, line === undefined ? wrap : keepLine);
  });
  emitBlankWarning(writing, section);
  for (const check of afterwards) emitAssertion(link, { ...frame, line }, check, { ...site, origin: check.origin });
  if (link.writes) code.addCount(instance.tallies.counter(`written ${output.index} ${section.code}`));
}

function readsLine({ formula }: Check): boolean {
  return leavesOf(formula).some((leaf) => leaf.kind === 'line');
}

/** A fault in a value that comes from one input field is shown at that field. */
function fieldSite({ link, site, output }: Writing, frame: Frame, field: Field): FaultSite {
  const inputs = leavesOf(output.values.get(field)!.formula!).flatMap((leaf) => {
    if (leaf.kind === 'decode') return [leaf.field];
    return leaf.kind === 'cell' && leaf.cell.kind === 'field' && leaf.cell.side !== output ? [leaf.cell.field!] : [];
  });
  const origin = originOf(field.label, field.model);
  const [source] = inputs;
  if (!source || inputs.some((other) => other !== source)) return { ...site, origin };
  const isAtHand = frame.views.has(source.section) || !defersRecords(link.instance.plan);
  const witness = witnessOf(link, frame, source.section);
  return isAtHand || witness?.record === site.witness?.record
    ? { ...site, origin, field: source, witness }
    : { ...site, origin };
}

function emitSteps(writing: Writing, frame: Frame, item: Section | Block): void {
  const { link, output, site } = writing;
  for (const step of output.steps.get(item) ?? []) {
    if (step.kind === 'cell') emitCell(writing, frame, step.cell);
    else if (step.kind === 'feed') emitFeed(link, frame, step.feed);
    else if (link.verifies && !readsLine(step.check)) emitOutputCheck(link, frame, step.check, site);
  }
}

export function emitOutputCheck(link: Link, frame: Frame, check: Check, site: FaultSite): void {
  if (isComputable(link, check.formula) && isComputable(link, check.actual))
    emitAssertion(link, frame, check, { ...site, origin: check.origin });
}

function emitCell(writing: Writing, frame: Frame, cell: Cell): void {
  const { link, output, writer } = writing;
  const { code, instance, demand } = link;
  const field = cell.field!;
  if (!writing.renders && !demand.wantsCell(cell)) return;
  guard(link, { ...fieldSite(writing, frame, field), isQuiet: true }, () => {
    if (!isComputable(link, cell.formula)) return emitTrialOfParts(link, frame, cell.formula!);
    const value = emitValue(link, frame, cell.formula!);
    writing.values.set(field, value);
    if (!output.fieldCells.has(field)) return;
    const written = field.derived === undefined ? writer.emitAsWritten(code, field, value) : value;
    if (cell.carried) code.copy(instance.cell(cell), written);
    frame.locals.set(cell, written);
  });
}

function emitMembers(writing: Writing, frame: Frame, members: Member[]): void {
  const { link, writer } = writing;
  for (const member of members) {
    if (member.kind === 'block') emitBlock(writing, frame, member);
    else if (writing.renders && member.derived === undefined && writing.values.has(member)) {
      guard(link, fieldSite(writing, frame, member), () =>
        writer.emitField(link.code, member, writing.values.get(member)!),
      );
    }
  }
}

function emitBlock(writing: Writing, frame: Frame, block: Block): void {
  const { link, output, writer, renders } = writing;
  const { code, demand } = link;
  const { repeat } = block;
  const condition = output.presentIf.get(block);
  const source = output.blockSources.get(block);
  const counter = repeat.kind === 'field' ? output.values.get(repeat.field)! : undefined;
  const isFed = output.accumulators.some(
    (each) =>
      each.fedBy === 'own' && demand.wantsRunning(each) && each.feeds.some((feed) => holds(block, feed.trigger)),
  );
  const needs = [condition, counter?.formula].filter((formula) => formula !== undefined);
  if (
    !(renders || isFed) ||
    !needs.every((formula) => isComputable(link, formula)) ||
    (link.pass.kind === 'screen' && source?.kind === 'rows')
  )
    return;
  const framed = (emit: 'emitBlock' | 'emitRepetition', body: () => void): void =>
    renders ? writer[emit](code, block, body) : body();
  const repetition = (at: Frame, witness = writing.site.witness): void => {
    const within = { ...writing, site: { ...writing.site, witness } };
    if (repeats(block)) emitSteps(within, at, block);
    framed('emitRepetition', () => emitMembers(within, at, block.members));
  };
  guard(link, { ...writing.site, origin: originOf(block.label, block.model) }, (absent) => {
    if (condition && output.layout.model.lossless && renders) {
      code.block((present) => {
        code.block((missing) => {
          emitTest(link, frame, condition, missing);
          code.jump(present);
        });
        emitLossCheck(writing, frame, block);
        code.jump(absent);
      });
    } else if (condition) emitTest(link, frame, condition, absent);
    framed('emitBlock', () =>
      repeats(block) ? emitLoops(writing, frame, block, source, repetition) : repetition(inside(frame)),
    );
  });
}
