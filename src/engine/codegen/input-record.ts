// Takes in one input record whose section is known.
import type { Fault } from '../../base/diagnostics/fault';
import { Tag } from '../../vm/kernel/shared/memory-map';
import { codecOptions } from '../../language/layout/codec-options';
import type { Field, Node, Section } from '../../language/layout/layout';
import { BROKEN, type Slot } from '../../vm/slots';
import { createValueCheck } from '../../base/values/checks';
import { createCodec } from '../../base/values/codec';
import { valueToText } from '../../base/values/text';
import type { Cell, Check } from '../plan/plan-types';
import { defersRecords } from '../plan/output-tree';
import { originOf } from '../plan/planner';
import { holds, homeOf, repeats } from '../plan/tree';
import { emitAccount } from './accounts';
import { emitFeed } from './accumulators';
import { emitAssertion, emitControl } from './checks';
import { guard, sourceRecordOf, type FaultSite } from './faults';
import { emitValue } from './formulas';
import { emptyFrame, type Base, type Frame, type CodegenContext } from './context';
import { emitIndexing, emitLookup } from './joins';
import { latestPosition } from './registers';
import { emitByDisposition, rejectUnitOf } from './rejects';
import { emitForEach, emitWalk, type Visitor } from './walking';

export function liveFrame({ instance }: CodegenContext, section: Section): Frame {
  return { ...emptyFrame(), views: new Map([[section, instance.reader.current]]) };
}

export function readingSite(context: CodegenContext, frame: Frame, section: Section, field?: Field): FaultSite {
  const origin = field ? originOf(field.label, field.model) : originOf(section.code, section.model);
  return {
    origin,
    sourceRecord: sourceRecordOf(context, frame, section),
    field,
    unit: rejectUnitOf(section),
    isReading: true,
  };
}

function breaking(context: CodegenContext, slots: Slot[]): () => void {
  return () => slots.forEach((slot) => context.instance.machine.slots.setTag(slot, Tag.Broken));
}

function storedCells({ instance }: CodegenContext, field: Field): Cell[] {
  return field.derived === undefined ? (instance.plan.reading.fieldCells.get(field) ?? []) : [];
}

/** `kept` still holds the value above. `default` and `required` apply only where there is none. */
function emitFillDown(
  context: CodegenContext,
  { model }: Field,
  kept: Slot,
  decode: (into: Slot, mayBeEmpty?: boolean) => void,
): void {
  const { code } = context;
  const own = context.temporary();
  decode(own, true);
  code.block((done) => {
    code.block((anew) => {
      if (model.invalid === 'blank') code.jumpIfTag(anew, own, Tag.Text);
      code.block((empty) => {
        code.jumpIfTag(empty, own, Tag.Empty);
        code.copy(kept, own);
        code.jump(done);
      });
      code.jumpUnlessTag(done, kept, Tag.Empty);
    });
    decode(kept);
  });
}

/** Decodes the fields whose cells are `wanted`; with `verifies`, also every other that could be wrong. */
export function emitFields(
  context: CodegenContext,
  outer: Frame,
  section: Section,
  wanted: (cell: Cell) => boolean,
  verifies: boolean,
): Base {
  const { code, instance } = context;
  const { reader } = instance;
  const isNeeded = (field: Field): boolean =>
    storedCells(context, field).some(wanted) ||
    (verifies && field.derived === undefined && !field.overlaps && reader.canFail(field));
  const visitor: Visitor = {
    field(field, base, frame) {
      if (!isNeeded(field)) return;
      const cells = storedCells(context, field).filter((cell) => wanted(cell) || (verifies && field.model.fill));
      (cells.length > 0 ? cells : [undefined]).forEach((cell, index) => {
        const target = cell ? instance.cell(cell) : context.temporary();
        const site: FaultSite = {
          ...readingSite(context, frame, section, field),
          recover: breaking(context, [target]),
          warnings: index === 0 && verifies ? 'all' : 'none',
        };
        const decode = (into: Slot, mayBeEmpty?: boolean): void =>
          reader.emitDecode(code, frame.views.get(section)!, field, base, into, { trim: cell?.trim, mayBeEmpty });
        guard(context, site, () =>
          field.model.fill && cell ? emitFillDown(context, field, target, decode) : decode(target),
        );
      });
    },
    block(block) {
      const fields = section.fields.filter((field) => field.block && holds(block, field.block));
      if (block.overlaps || !fields.some(isNeeded)) return undefined;
      for (const cell of fields.flatMap((field) => storedCells(context, field)).filter(wanted))
        code.clear(instance.cell(cell));
      return (frame, start) => ({ base: emitWalk(context, frame, block.members, start, visitor) });
    },
  };
  return emitWalk(context, outer, section.members, undefined, visitor);
}

/** Settles where the current record ends, decodes its fields, and keeps what later records read of it. */
export function emitTakeRecord(context: CodegenContext, section: Section): void {
  const { code, instance, demand, verifies } = context;
  const { reader, plan } = instance;
  const frame = liveFrame(context, section);
  const wanted = (cell: Cell): boolean => demand.wantsCell(cell);
  const slots = section.fields
    .flatMap((field) => storedCells(context, field))
    .filter(wanted)
    .map((cell) => instance.cell(cell));
  // Where only the section tells where a record ends, a record that does not fit it leaves nowhere to go on from.
  const isFatal = plan.input.model.newline === 'none' && section.variable;
  reader.emitTry(code, section);
  guard(context, { ...readingSite(context, frame, section), isFatal, recover: breaking(context, slots) }, () => {
    if (!section.variable) reader.emitAccept(code, section, { base: undefined, offset: section.extent }, verifies);
    const base = emitFields(context, frame, section, wanted, verifies);
    if (section.variable) reader.emitAccept(code, section, { base, offset: section.extent }, verifies);
  });
  emitKeep(context, section);
}

export function emitInputRecord(context: CodegenContext, section: Section): void {
  const { code, instance } = context;
  const { reader, plan } = instance;
  const frame = liveFrame(context, section);
  emitTakeRecord(context, section);
  plan.observer?.inputRecord?.(context, frame, section);
  if (context.writes) {
    emitAccount(context, frame, section, 'read');
    emitByDisposition(
      context,
      section,
      () => undefined,
      () => {
        emitAccount(context, frame, section, 'rejected');
        code.slow(() => void instance.run.rejected.push(reader.sourceBytes().slice()));
      },
    );
  }
  emitInputSteps(context, frame, section);
}

function emitKeep({ code, instance, demand }: CodegenContext, section: Section): void {
  const { reader, plan } = instance;
  const { reading } = plan;
  if (
    !repeats(section) ||
    reading.revisited.has(section) ||
    defersRecords(plan) ||
    section.fields.some((field) => reading.fieldCells.get(field)?.some((cell) => cell.carried))
  ) {
    code.copy(instance.record(section).record, reader.current.record);
    code.copy(instance.record(section).line, reader.line);
  }
  if (reading.positions.size > 0) code.copy(latestPosition(instance, reading), reader.physicalNumber);
  const position = reading.positions.get(section);
  if (position && demand.wantsCell(position)) code.copy(instance.cell(position), reader.physicalNumber);
}

/** What happens at each occurrence of an input section or group. */
export function emitInputSteps(context: CodegenContext, frame: Frame, node: Node): void {
  const { code, instance, demand } = context;
  const { reading } = instance.plan;
  const presence = reading.presences.get(node);
  if (presence && demand.wantsCell(presence)) code.setCount(instance.cell(presence), 1);
  for (const step of reading.steps.get(node) ?? []) {
    if (step.kind === 'feed') emitFeed(context, frame, step.feed);
    else if (step.kind === 'check') emitInputCheck(context, frame, step.check);
    else if (step.kind === 'cell') emitDerived(context, frame, step.cell);
    else (step.kind === 'join' ? emitLookup : emitIndexing)(context, frame, step.join);
  }
}

function emitDerived(context: CodegenContext, frame: Frame, cell: Cell): void {
  const { code, instance } = context;
  const { plan, machine } = instance;
  const field = cell.field!;
  const check = context.verifies
    ? createValueCheck(field.model, createCodec(codecOptions(field, plan.input, plan.limits)))
    : undefined;
  if (!context.verifies && !context.demand.wantsCell(cell)) return;
  const slot = instance.cell(cell);
  const recover = breaking(context, [slot]);
  // One that needs a value of a rejected record has none itself. That fails the run only where it is needed in turn.
  const excuse = (fault: Fault): boolean => {
    if (fault === BROKEN && !check) recover();
    return fault === BROKEN && !check;
  };
  const site = {
    ...readingSite(context, frame, field.section, field),
    field: undefined,
    isReading: false,
    recover,
    excuse,
    ownsFormulas: true,
  };
  guard(context, site, () => {
    code.copy(slot, emitValue(context, frame, cell.formula!));
    if (check) code.slow(() => check(machine.slots.get(slot), valueToText(machine.slots.get(slot))));
  });
}

export function emitInputCheck(context: CodegenContext, frame: Frame, check: Check): void {
  if (!(check.kind === 'control' ? context.writes : context.verifies)) return;
  const { section, field, origin } = check;
  const site: FaultSite = { origin, sourceRecord: sourceRecordOf(context, frame, section), field };
  const emit = (at: Frame): void =>
    check.kind === 'control'
      ? emitControl(context, at, check, site)
      : emitAssertion(context, at, check, { ...site, unit: rejectUnitOf(section) });
  const home = homeOf(field!);
  if (home.kind === 'block')
    guard(context, readingSite(context, frame, section), () => emitForEach(context, frame, home, emit));
  else emit(frame);
}
