// Computes and writes one output record.
import { Fault } from '../../base/diagnostics/fault';
import { roundExact } from '../../base/values/exact';
import { compareValues, valueToText } from '../../base/values/text';
import { isExact } from '../../base/values/value';
import { heldCount, shifted } from '../../formats/read/field/held-values';
import type { Revise, Writer } from '../../formats/write/writer';
import type { Block, Field, Member, Section } from '../../language/layout/layout';
import { Tag } from '../../vm/kernel/shared/memory-map';
import type { Label } from '../../vm/machine';
import type { Slot } from '../../vm/slots';
import { leavesOf } from '../plan/dependencies';
import { isSelfFilled } from '../plan/output-fields';
import { defersRecords, runAround } from '../plan/output-tree';
import type { Cell, Check, OutputSection } from '../plan/plan-types';
import { originOf } from '../plan/planner';
import { holds, repeats, homeOf, type Item } from '../plan/tree';
import { emitFlag } from './accounts';
import { emitCloseScope, emitFeed, emitOpenScope } from './accumulators';
import { emitAssertion } from './checks';
import { inside, type Frame, type CodegenContext } from './context';
import { emitRoundingDoubts } from './doubts';
import { emitDryRunOfParts, isComputable } from './dry-runs';
import { guard, sourceRecordOf, emitFault, type FaultSite } from './faults';
import { emitTest, emitValue } from './formulas';
import { emitGate, outputSite, type Outlet } from './output-gates';
import { emitLoops } from './output-repetitions';
import { latestPosition } from './registers';
import { emitForEach } from './walking';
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

// Output that would lose something without a word.

/** Warns of a fixed record that is a blank line, since reading passes over those. */
function emitBlankWarning({ context, output, site, values }: Writing, section: Section): void {
  const { code, instance } = context;
  const { format, model } = output.layout;
  const fields = section.fields.filter((field) => field.code !== undefined && field.derived === undefined);
  const isNeverBlank = (field: Field): boolean => {
    const { formula } = output.values.get(field)!;
    const isConstant = formula?.kind === 'constant' && formula.value !== null;
    return isConstant || field.model.null !== undefined || (field.type === 'Date' && field.style.pad === '0');
  };
  const hasLines = format.hasPositions && !['none', 'rdw', 'bdw'].includes(model.newline ?? '');
  const isPlain =
    repeats(section) && section.blocks.length === 0 && (model.delimiter ?? model.terminator) === undefined;
  if (!context.writes || !hasLines || !isPlain || fields.length === 0 || fields.some(isNeverBlank)) return;
  const message = 'all its fields are empty, so it is written as a blank line, which reading passes over';
  const fault = new Fault('blank-record', message, {
    hint: 'give a field a default, or leave the record out with when',
  });
  guard(context, site, (filled) => {
    for (const field of fields) code.jumpUnlessTag(filled, values.get(field)!, Tag.Empty);
    code.slow(() => instance.machine.warn(fault));
  });
}

/** For a block that is absent, where every value that was given has to be written. */
function emitLossCheck({ context, output, site, values }: Writing, frame: Frame, block: Block): void {
  const refuse = (owner: Field | Block): void =>
    emitFault(context, { ...site, origin: originOf(owner.label, owner.model) }, () => {
      const message = `it has a value, but is in the record only when ${block.when}`;
      return new Fault('value-not-written', message, { hint: 'leave the value out, or make the condition hold' });
    });
  for (const field of block.section.fields.filter((each) => each.block && holds(block, each.block))) {
    const isGiven = field.model.source !== undefined && field.model.default === undefined && !isSelfFilled(field);
    if (!isGiven || holds(block, homeOf(field)) || !values.has(field)) continue;
    context.code.block((empty) => {
      context.code.jumpIfTag(empty, values.get(field)!, Tag.Empty);
      refuse(field);
    });
  }
  for (const [inner, source] of output.blockSources)
    if (source?.kind === 'block' && holds(block, inner)) emitForEach(context, frame, source.block, () => refuse(inner));
}

// `scale="Code"` in writing: a number is stored as a count of the units that another field of its record names.

function emitStoredValue({ context, values }: Writing, field: Field): Slot {
  const { scaledBy } = field;
  if (!scaledBy || !values.has(scaledBy)) return values.get(field)!;
  const { machine, plan } = context.instance;
  const [given, held, stored] = [values.get(field)!, values.get(scaledBy)!, context.temporary()];
  context.code.slow(() => {
    const value = machine.slots.get(given);
    if (!isExact(value)) return machine.slots.set(stored, value);
    const scale = heldCount(machine.slots.get(held), field, scaledBy, plan.limits.digits);
    const units = shifted(value, scale);
    const whole = roundExact(units, 0, 'down');
    if (compareValues(units, whole) === 0) return machine.slots.set(stored, whole);
    const text = valueToText(value);
    throw new Fault('overflow', `${text} has more decimals than the ${scale} that ${scaledBy.label} gives it`, {
      value: text,
      hint: `round it with ROUND in a formula, or raise ${scaledBy.code}`,
    });
  });
  return stored;
}

export function emitOutputSection(outlet: Outlet, outer: Frame, node: OutputSection, item: Item): void {
  const { context, output } = outlet;
  const { code, instance, demand } = context;
  if (!demand.enters(node)) return;
  const section = node.node;
  const frame = inside(outer, { driver: item });
  code.block((skip: Label) => {
    emitGate(outlet, frame, node, item, skip);
    instance.plan.observer?.outputRecord?.(context, frame, node, item);
    emitOpenScope(context, output, section, 'own');
    code.block((exit) => emitRecord(outlet, frame, node, item, { ...outputSite(outlet, frame, node, item), exit }));
    emitCloseScope(context, output, section, 'own');
  });
}

function emitRecord(outlet: Outlet, frame: Frame, node: OutputSection, item: Item, site: FaultSite): void {
  const { context, output } = outlet;
  const { code, instance, demand } = context;
  const section = node.node;
  const writer = instance.writers[output.index]!;
  const writing: Writing = { ...outlet, writer, site, renders: context.verifies, values: new Map() };
  if (item.kind !== 'group' ? !runAround(node) : node.drivers.length > 0) emitFlag(context, item, 1);
  if (output.positions.size > 0) code.addCount(latestPosition(instance, output));
  const [position, presence] = [output.positions.get(section), output.presences.get(section)];
  if (position && demand.wantsCell(position)) code.copy(instance.cell(position), latestPosition(instance, output));
  if (presence && demand.wantsCell(presence)) code.setCount(instance.cell(presence), 1);
  emitSteps(writing, frame, section);
  const afterwards = (output.steps.get(section) ?? []).flatMap((step) =>
    step.kind === 'check' && context.writes && readsLine(step.check) ? [step.check] : [],
  );
  const line = afterwards.length > 0 ? context.temporary() : undefined;
  const members = (): void => emitMembers(writing, frame, section.members);
  guard(context, site, () => {
    if (!writing.renders) return members();
    const wrap = emitWrapping(writing, frame, section);
    const keepLine: Revise = (text) => {
      instance.machine.slots.set(line!, text);
      return wrap?.(text);
    };
    writer.emitRecord(code, section, members, line === undefined ? wrap : keepLine);
  });
  emitBlankWarning(writing, section);
  emitRoundingDoubts(outlet, frame, node, item);
  for (const check of afterwards) emitAssertion(context, { ...frame, line }, check, { ...site, origin: check.origin });
  if (context.writes) code.addCount(instance.tallies.counter(`written ${output.index} ${section.code}`));
}

function readsLine({ formula }: Check): boolean {
  return leavesOf(formula).some((leaf) => leaf.kind === 'line');
}

/** A fault in a value that comes from one input field is shown at that field. */
function fieldSite({ context, site, output }: Writing, frame: Frame, field: Field): FaultSite {
  const inputs = leavesOf(output.values.get(field)!.formula!).flatMap((leaf) => {
    if (leaf.kind === 'decode') return [leaf.field];
    return leaf.kind === 'cell' && leaf.cell.kind === 'field' && leaf.cell.side !== output ? [leaf.cell.field!] : [];
  });
  const origin = originOf(field.label, field.model);
  const [source] = inputs;
  if (!source || inputs.some((other) => other !== source)) return { ...site, origin };
  const isAtHand = frame.views.has(source.section) || !defersRecords(context.instance.plan);
  const sourceRecord = sourceRecordOf(context, frame, source.section);
  return isAtHand || sourceRecord?.record === site.sourceRecord?.record
    ? { ...site, origin, field: source, sourceRecord }
    : { ...site, origin };
}

function emitSteps(writing: Writing, frame: Frame, item: Section | Block): void {
  const { context, output, site } = writing;
  for (const step of output.steps.get(item) ?? []) {
    if (step.kind === 'cell') emitCell(writing, frame, step.cell);
    else if (step.kind === 'feed') emitFeed(context, frame, step.feed);
    else if (step.kind === 'check' && context.verifies && !readsLine(step.check))
      emitOutputCheck(context, frame, step.check, site);
  }
}

export function emitOutputCheck(context: CodegenContext, frame: Frame, check: Check, site: FaultSite): void {
  if (isComputable(context, check.formula) && isComputable(context, check.actual))
    emitAssertion(context, frame, check, { ...site, origin: check.origin });
}

function emitCell(writing: Writing, frame: Frame, cell: Cell): void {
  const { context, output, writer } = writing;
  const { code, instance, demand } = context;
  const field = cell.field!;
  if (!writing.renders && !demand.wantsCell(cell)) return;
  guard(context, { ...fieldSite(writing, frame, field), warnings: 'formulas' }, () => {
    if (!isComputable(context, cell.formula)) return emitDryRunOfParts(context, frame, cell.formula!);
    const value = emitValue(context, frame, cell.formula!);
    writing.values.set(field, value);
    if (!output.fieldCells.has(field)) return;
    const written = field.derived === undefined ? writer.emitAsWritten(code, field, value) : value;
    if (cell.carried) code.copy(instance.cell(cell), written);
    frame.locals.set(cell, written);
  });
}

function emitMembers(writing: Writing, frame: Frame, members: Member[]): void {
  const { context, writer } = writing;
  for (const member of members) {
    if (member.kind === 'block') emitBlock(writing, frame, member);
    else if (writing.renders && member.derived === undefined && writing.values.has(member)) {
      guard(context, fieldSite(writing, frame, member), () =>
        writer.emitField(context.code, member, emitStoredValue(writing, member)),
      );
    }
  }
}

function emitBlock(writing: Writing, frame: Frame, block: Block): void {
  const { context, output, writer, renders } = writing;
  const { code, demand } = context;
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
    !needs.every((formula) => isComputable(context, formula)) ||
    (context.pass.kind === 'validate' && source?.kind === 'rows')
  )
    return;
  const framed = (emit: 'emitBlock' | 'emitRepetition', body: () => void): void =>
    renders ? writer[emit](code, block, body) : body();
  const repetition = (at: Frame, sourceRecord = writing.site.sourceRecord): void => {
    const within = { ...writing, site: { ...writing.site, sourceRecord } };
    if (repeats(block)) emitSteps(within, at, block);
    framed('emitRepetition', () => emitMembers(within, at, block.members));
  };
  guard(context, { ...writing.site, origin: originOf(block.label, block.model) }, (absent) => {
    if (condition && output.layout.model.lossless && renders) {
      code.block((present) => {
        code.block((missing) => {
          emitTest(context, frame, condition, missing);
          code.jump(present);
        });
        emitLossCheck(writing, frame, block);
        code.jump(absent);
      });
    } else if (condition) emitTest(context, frame, condition, absent);
    framed('emitBlock', () =>
      repeats(block) ? emitLoops(writing, frame, block, source, repetition) : repetition(inside(frame)),
    );
  });
}
