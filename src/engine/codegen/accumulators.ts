// Accumulators at work. One that is read ahead is gathered in an earlier pass, which leaves the result of each
// occurrence of its scope on a tape; a later pass takes that result up when the occurrence starts.
import { Fault } from '../../base/diagnostics/fault';
import { Tag } from '../../vm/kernel/shared/memory-map';
import type { Block, Group, Node, Section } from '../../language/layout/layout';
import type { Slot } from '../../vm/slots';
import type { Pass } from '../execute/passes';
import type { Accumulator, Feed, Side } from '../plan/plan-types';
import { dependsOnOutput } from '../plan/dependencies';
import { holds, nodeOf } from '../plan/tree';
import { emitFault, guard, witnessOf } from './faults';
import { emitTest, emitValue } from './formulas';
import { inside, type Frame, type Link } from './context';
import { latestPosition, registerOf } from './registers';
import { rejectUnitOf } from './rejects';
import { emitTrialOfRow } from './trials';
import { emitForEach } from './walking';

const inputChanged = (): Fault =>
  new Fault('input-changed', 'the input changed between two passes over it', {
    hint: 'run again once nothing is writing to the file',
  });

/** Whether a value that could not be read may reach it, and so leave its result unknown. */
function canBeSpoilt(link: Link, { side, name }: Accumulator): boolean {
  return link.isLenient && side === link.instance.plan.reading && name !== 'first';
}

function finalSlot({ instance }: Link, accumulator: Accumulator): Slot {
  return accumulator.side === instance.plan.reading
    ? instance.inputSlot(accumulator, 'final')
    : instance.slot(accumulator, 'final');
}

export function emitAggregate(link: Link, accumulator: Accumulator, ahead: boolean): Slot {
  const { code, instance, demand } = link;
  if (ahead) {
    demand.needAhead(accumulator);
    return link.reads(finalSlot(link, accumulator));
  }
  demand.needRunning(accumulator);
  const result = link.reads(registerOf(instance, accumulator).emitResult(code));
  if (!canBeSpoilt(link, accumulator) || accumulator.feeds.every((feed) => feed.values.length === 0 && !feed.condition))
    return result;
  const known = link.temporary();
  code.copy(known, instance.slot(accumulator, 'spoilt'));
  code.block((done) => {
    code.jumpIfTag(done, known, Tag.Broken);
    code.copy(known, result);
  });
  return known;
}

function emitIntake(link: Link, frame: Frame, { accumulator, condition, values, trigger }: Feed, keeps: boolean): void {
  link.code.block((skip) => {
    if (condition) emitTest(link, frame, condition, skip);
    const slots = values.map((value) => emitValue(link, frame, value));
    if (accumulator.name === 'rows') {
      // A row keeps its record too, to show a fault at.
      const { record, line } = witnessOf(link, frame, nodeOf(trigger) as Section)!;
      slots.push(record, line);
    }
    if (keeps) registerOf(link.instance, accumulator).emitAdd(link.code, slots);
    else if (accumulator.name === 'rows') emitTrialOfRow(link, accumulator, slots);
  });
}

function emitAtTrigger(link: Link, frame: Frame, { trigger }: Feed, body: (frame: Frame) => void): void {
  if (trigger.kind === 'block') emitForEach(link, frame, trigger, body);
  else body(frame);
}

/** Feeds an accumulator with the occurrence that `frame` is at, or with every repetition in it. */
export function emitFeed(link: Link, frame: Frame, feed: Feed): void {
  const { instance, pass } = link;
  const { accumulator, trigger } = feed;
  const fromInput = accumulator.fedBy === 'input' || accumulator.side === instance.plan.reading;
  const unit = fromInput ? rejectUnitOf(trigger) : undefined;
  const keeps = link.demand.wantsRunning(accumulator);
  const isTried =
    pass.kind === 'screen' &&
    unit !== undefined &&
    !dependsOnOutput(feed.condition ? [...feed.values, feed.condition] : feed.values);
  if (!keeps && !isTried) return;
  const node = nodeOf(trigger);
  const spoilt = canBeSpoilt(link, accumulator) ? instance.slot(accumulator, 'spoilt') : undefined;
  const recover = (): void => void (spoilt !== undefined && instance.machine.slots.setTag(spoilt, Tag.Broken));
  const witness = fromInput && node.kind === 'section' ? witnessOf(link, frame, node) : undefined;
  guard(link, { origin: accumulator.origin, witness, unit, recover, isQuiet: true }, () => {
    emitAtTrigger(link, frame, feed, (at) => emitIntake(link, at, feed, keeps));
  });
}

export function emitOverRepetitions(link: Link, frame: Frame, accumulator: Accumulator, from: Section | Block): Slot {
  const register = registerOf(link.instance, accumulator);
  const feed = accumulator.feeds[0]!;
  const loops = new Map([...frame.loops].filter(([block]) => block === from || !holds(from, block)));
  const bases = new Map([...frame.bases].filter(([member]) => !member.block || loops.has(member.block)));
  register.emitReset(link.code);
  emitAtTrigger(link, inside(frame, { loops, bases }), feed, (at) => emitIntake(link, at, feed, true));
  return register.emitResult(link.code);
}

function accumulatorsOf(side: Side, scope: Node, fedBy: Accumulator['fedBy']): Accumulator[] {
  return side.accumulators.filter((accumulator) => accumulator.scope === scope && accumulator.fedBy === fedBy);
}

/** The results that one pass gathers for one scope share a tape, which goes by the first of them. */
function gatheredIn(pass: Pass, accumulators: Accumulator[]): Accumulator[] {
  return accumulators.filter((each) => pass.gathers.includes(each));
}

export function emitOpenScope(link: Link, side: Side, scope: Node, fedBy: Accumulator['fedBy']): void {
  const { code, instance, demand } = link;
  if (fedBy === 'own' && scope.kind === 'group') emitForgetRecords(link, side, scope);
  for (const accumulator of accumulatorsOf(side, scope, fedBy)) {
    if (demand.wantsRunning(accumulator)) {
      registerOf(instance, accumulator).emitReset(code);
      if (canBeSpoilt(link, accumulator)) code.clear(instance.slot(accumulator, 'spoilt'));
    }
  }
  for (const pass of instance.passes) {
    const gathered = gatheredIn(pass, accumulatorsOf(side, scope, fedBy));
    if (gathered.some((each) => demand.wantsAhead(each))) emitTakeResults(link, gathered);
  }
}

function emitForgetRecords({ code, instance, demand }: Link, side: Side, scope: Group): void {
  if (!scope.parent) code.setCount(latestPosition(instance, side), 0);
  const start = side.positions.get(scope);
  if (start && demand.wantsCell(start)) code.copy(instance.cell(start), latestPosition(instance, side));
  for (const kept of side.cleared.get(scope) ?? []) {
    if (kept.kind === 'section') code.clear(instance.record(kept).record);
    else if (demand.wantsCell(kept)) code.clear(instance.cell(kept));
  }
}

function emitTakeResults(link: Link, gathered: Accumulator[]): void {
  const { code, instance } = link;
  const [tape, results] = [instance.tapeNumber(gathered[0]!), gathered.map((each) => finalSlot(link, each))];
  code.block((taken) => {
    code.general(() => {
      const packed = instance.run.tape(tape).next();
      if (!packed) return undefined;
      instance.machine.packer.unpack(results, packed);
      return taken;
    });
    emitFault(link, { origin: {}, witness: undefined, isFatal: true }, inputChanged);
  });
}

export function emitCloseScope(link: Link, side: Side, scope: Node, fedBy: Accumulator['fedBy']): void {
  const { code, instance, pass } = link;
  const gathered = gatheredIn(pass, accumulatorsOf(side, scope, fedBy));
  if (gathered.length === 0) return;
  const results = gathered.map((accumulator) => {
    const result = link.temporary();
    const recover = (): void => instance.machine.slots.setTag(result, Tag.Broken);
    guard(link, { origin: accumulator.origin, witness: undefined, recover }, () =>
      code.copy(result, emitAggregate(link, accumulator, false)),
    );
    return result;
  });
  const tape = instance.tapeNumber(gathered[0]!);
  code.general(() => instance.run.tape(tape).append(instance.machine.packer.pack(results)));
}
