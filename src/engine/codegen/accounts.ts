// Accounts for every record, and on request every amount: read = converted + filtered + rejected. Each term is counted
// where it happens, so a record that went astray in between breaks the equation. Which term a record or an amount
// belongs to is planned in `plan/dispositions.ts` and `plan/amounts.ts`.
import { emitCall } from '../../language/formula/emit';
import type { Field, Group, Section } from '../../language/layout/layout';
import type { Label } from '../../vm/machine';
import type { Slot } from '../../vm/slots';
import { amountFields, amountsOf, type Use } from '../plan/amounts';
import { dispositionsOf, summaryConditions } from '../plan/dispositions';
import { laterStreams } from '../plan/output-tree';
import type { OutputNode, OutputPlan, Plan } from '../plan/plan-types';
import { homeOf, isStandIn, nodeOf, unitOf, type Item } from '../plan/tree';
import { emptyFrame, inside, type CodegenContext, type Frame } from './context';
import { guardSilently } from './faults';
import { emitTest } from './formulas';
import { emitDecode, emitForEach } from './walking';

export type Disposition = 'read' | 'converted' | 'filtered' | 'rejected';

/** Adds the current record of `section`, and its amounts, to one term. */
export function emitAccount(context: CodegenContext, frame: Frame, section: Section, disposition: Disposition): void {
  const { code, instance } = context;
  code.addCount(instance.tallies.counter(`${disposition} ${section.code}`));
  if (!instance.mode.amounts) return;
  for (const field of amountFields(section)) {
    const rule = amountsOf(instance.plan).rules.get(field)!;
    emitEachAmount(context, frame, field, (value, at) => {
      if (disposition !== 'converted' || rule.kind === 'with-record')
        return emitAdd(context, field, disposition, value);
      code.block((done) => {
        if (rule.kind === 'if-taken') {
          emitIfTaken(context, at, field, rule.uses, () => {
            emitAdd(context, field, 'converted', value);
            code.jump(done);
          });
        }
        emitAdd(context, field, 'filtered', value);
      });
    });
  }
}

/** Counts a record as converted or filtered, once every output has had it. */
export function emitDisposition(context: CodegenContext, frame: Frame, item: Item): void {
  if (!context.writes || item.kind !== 'section' || isStandIn(item)) return;
  const { code, instance } = context;
  const rule = dispositionsOf(instance.plan).rules.get(item)!;
  if (rule.kind !== 'if-written') return emitAccount(context, frame, item, rule.kind);
  code.block((done) => {
    code.block((filtered) => {
      code.jumpIfBetween(filtered, writtenFlag(context, rule.node)!, 0);
      emitAccount(context, frame, item, 'converted');
      code.jump(done);
    });
    emitAccount(context, frame, item, 'filtered');
  });
}

/** A count that tells whether anything was written for the current occurrence of `item`, if a rule asks that. */
export function writtenFlag({ instance }: CodegenContext, item: Item): Slot | undefined {
  const node = nodeOf(item);
  return dispositionsOf(instance.plan).flagged.has(node) ? instance.inputSlot(node, 'was written') : undefined;
}

export function emitFlag(context: CodegenContext, item: Item, value: 0 | 1): void {
  const flag = writtenFlag(context, item);
  // A thread that takes over inside a group must know the group's flag.
  if (flag !== undefined && (context.writes || (context.pass.kind === 'prescan' && item.kind === 'group')))
    context.code.setCount(flag, value);
}

/** Whether `item` counts as written because a `by` group that sums it up is. */
export function isSummary(plan: Plan, group: OutputNode, item: Item): boolean {
  return dispositionsOf(plan).writersOf(nodeOf(item)).includes(group);
}

/** A summary counts as written unless the first record of its group keeps all its sections out. */
export function emitSummaryFlag(context: CodegenContext, frame: Frame, group: OutputNode, item: Item): void {
  const paths = summaryConditions(group);
  if (!paths || (!context.writes && context.pass.kind !== 'prescan')) return emitFlag(context, item, 1);
  for (const conditions of paths) {
    guardSilently(context, (next) => {
      for (const condition of conditions) emitTest(context, frame, condition, next);
      emitFlag(context, item, 1);
    });
  }
}

/** At the start of each input node, keeps up what the rules for amounts must know of earlier records. */
export function emitAmountTracking(context: CodegenContext, frame: Frame, item: Item): void {
  const { code, instance, pass } = context;
  if (!instance.mode.amounts || (pass.kind !== 'write' && pass.kind !== 'prescan')) return;
  const { rules, trackedAt } = amountsOf(instance.plan);
  for (const field of trackedAt.get(item) ?? []) {
    const rule = rules.get(field)!;
    if (rule.kind === 'once-taken') emitSharedTracking(context, frame, item, field, rule.uses);
    if (rule.kind !== 'if-taken') continue;
    for (const group of new Set(rule.uses.flatMap(({ firstIn }) => firstIn ?? []))) {
      if (item === group) code.setCount(placeInGroup(context, field, group), 0);
      if (item === field.section) code.addCount(placeInGroup(context, field, group));
    }
  }
}

/** How many records of the field's section the current occurrence of `group` has had. */
function placeInGroup({ instance }: CodegenContext, field: Field, group: Group): Slot {
  return instance.slot(field, `place in ${group.code}`);
}

/** The amount of a header or trailer is counted as filtered, and moved to converted once it is both read and taken. */
function emitSharedTracking(context: CodegenContext, frame: Frame, item: Item, field: Field, uses: Use[]): void {
  const { code, instance } = context;
  const [isRead, isTaken] = [instance.slot(field, 'is read'), instance.slot(field, 'is taken')];
  if (item === unitOf(field.section)) return [isRead, isTaken].forEach((flag) => code.setCount(flag, 0));
  code.block((done) => {
    const emitMoveOnceBoth = (flag: Slot, other: Slot): void => {
      code.setCount(flag, 1);
      if (!context.writes) return;
      code.jumpIfBetween(done, other, 0);
      emitEachAmount(context, emptyFrame(), field, (value) => {
        emitAdd(context, field, 'converted', value);
        emitAdd(context, field, 'filtered', emitCall(code, 'NEGATE', [value], ['Numeric']));
      });
    };
    if (item === field.section) return emitMoveOnceBoth(isRead, isTaken);
    code.jumpUnlessBetween(done, isTaken, 0);
    const here = uses.filter(({ at }) => at === item);
    emitIfTaken(context, frame, field, here, () => emitMoveOnceBoth(isTaken, isRead));
  });
}

/** Emits `body` for the case that one of the uses takes the value that `frame` is at. */
function emitIfTaken(context: CodegenContext, frame: Frame, field: Field, uses: Use[], body: () => void): void {
  const { code } = context;
  const emitUseIn = (here: Frame, { at, conditions, firstIn }: Use, taken: Label): void =>
    guardSilently(context, (next) => {
      if (firstIn) code.jumpUnlessBetween(next, placeInGroup(context, field, firstIn), 1);
      for (const condition of conditions) emitTest(context, inside(here, { driver: at }), condition, next);
      code.jump(taken);
    });
  const emitUse = (use: Use, taken: Label): void => {
    const { at } = use;
    // Outside the repetitions, a repeated field means the first.
    if (at?.kind !== 'block') return emitUseIn(outsideRepetitions(frame), use, taken);
    guardSilently(context, () => emitForEach(context, frame, at, (repetition) => emitUseIn(repetition, use, taken)));
  };
  code.block((done) => {
    code.block((taken) => {
      for (const use of uses) emitUse(use, taken);
      code.jump(done);
    });
    body();
  });
}

function outsideRepetitions(frame: Frame): Frame {
  return { ...frame, loops: new Map(), bases: new Map([...frame.bases].filter(([member]) => !member.block)) };
}

/** Emits `body` for each value that the record has of `field`. One that cannot be read is in none of the terms. */
function emitEachAmount(
  context: CodegenContext,
  frame: Frame,
  field: Field,
  body: (value: Slot, frame: Frame) => void,
): void {
  const home = homeOf(field);
  const emitOne = (at: Frame): void =>
    guardSilently(context, () => {
      const value = context.temporary();
      emitDecode(context, at, field, value);
      body(value, at);
    });
  guardSilently(context, () => (home.kind === 'block' ? emitForEach(context, frame, home, emitOne) : emitOne(frame)));
}

function emitAdd({ code, instance }: CodegenContext, field: Field, disposition: Disposition, value: Slot): void {
  instance.tallies.sum(`${disposition} amount ${field.label}`).emitAdd(code, value);
}

/** The output that is the last to see a record, and so counts it as converted or filtered; none if all see it at once. */
export function disposingOutput(plan: Plan): OutputPlan | undefined {
  return plan.outputs.find(
    (output) => output.sort || (!output.root.isKeyGroup && laterStreams(output.root).length > 0),
  );
}
