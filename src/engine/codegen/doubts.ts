// Slips of an author that only the data can show. `plan/slips/` says where to look; none of them can fail a run.
import { Fault } from '../../base/diagnostics/fault';
import { quoted } from '../../base/diagnostics/suggest';
import { valueToText } from '../../base/values/text';
import { emitJumpIfSame } from '../../language/formula/emit';
import type { Node } from '../../language/layout/layout';
import { Tag } from '../../vm/kernel/shared/memory-map';
import type { Label } from '../../vm/machine';
import type { Slot } from '../../vm/slots';
import type { Doubt, OutputGroup, OutputNode } from '../plan/plan-types';
import type { Item } from '../plan/tree';
import { inside, type Frame } from './context';
import { describe, guard, guardSilently, type FaultSite } from './faults';
import { emitTest, emitValue } from './formulas';
import { keySlots, textOfKey } from './group-keys';
import { outputSite, recordAt, type Outlet } from './output-gates';
import { emitForEach } from './walking';

function doubtsOf<Kind extends Doubt['kind']>({ output }: Outlet, node: Node, kind: Kind): (Doubt & { kind: Kind })[] {
  return (output.doubts.get(node) ?? []).filter((doubt): doubt is Doubt & { kind: Kind } => doubt.kind === kind);
}

/** Warns unless `test` leaves by its label. A fault in it is met again where the value is really needed. */
function emitDoubt({ context }: Outlet, site: FaultSite, test: (sound: Label) => () => Fault): void {
  guard(context, { ...site, unit: undefined, exit: undefined, excuse: () => true, warnings: 'values' }, (sound) => {
    const fault = test(sound);
    context.code.slow(() => context.instance.machine.warn(fault()));
  });
}

const textOf = ({ context }: Outlet, slot: Slot): string => valueToText(context.instance.machine.slots.get(slot));

/** After a record with a total is written; or, for a total above its subtotals, at the end of its group. */
export function emitRoundingDoubts(outlet: Outlet, outer: Frame, node: OutputNode, item: Item): void {
  const { context } = outlet;
  if (!context.writes) return;
  for (const { origin, total, ofDetails, detail } of doubtsOf(outlet, node.node, 'rounded-total')) {
    const frame = inside(outer);
    emitDoubt(outlet, { ...outputSite(outlet, frame, node, item), origin }, (sound) => {
      const [written, added] = [emitValue(context, frame, total), emitValue(context, frame, ofDetails)];
      emitJumpIfSame(context.code, written, added, sound);
      return () => {
        const message = `it is ${textOf(outlet, written)}, but ${detail.label} is rounded, and what is written there gives ${textOf(outlet, added)}`;
        const hint =
          detail.code === undefined
            ? `to total what is written, give ${detail.label} a code, and use a control with its SUM in place of the formula`
            : `to total what is written, use control="SUM(${detail.label})" in place of the formula`;
        return new Fault('total-differs-from-details', message, { hint, value: textOf(outlet, written) });
      };
    });
  }
}

/** At each record of a `by` group: whether it agrees with what the group shows of its first. */
export function emitValueDoubts(outlet: Outlet, outer: Frame, group: OutputGroup, item: Item): void {
  const { context } = outlet;
  if (!context.writes) return;
  for (const { origin, capture, field } of doubtsOf(outlet, group.node, 'differing-value')) {
    const frame = inside(outer, { driver: item });
    emitDoubt(outlet, { origin, sourceRecord: recordAt(context, frame, item) }, (sound) => {
      const [value, first] = [emitValue(context, frame, capture.formula!), context.instance.cell(capture)];
      context.code.jumpIfTag(sound, value, Tag.Empty);
      emitJumpIfSame(context.code, value, first, sound);
      return () => {
        const [here, shown] = [value, first].map((slot) => textOf(outlet, slot)) as [string, string];
        const whole = group.parent ? group.node.code : 'file';
        const message = `${field.label} is ${quoted(here)} here, but its ${whole} shows only the first record's, ${quoted(shown)}`;
        const hint = `add ${field.label} to ${group.parent ? 'by' : 'split'}, or give the section each="${field.section.code}"; or say which is meant: FIRST(${field.label}), LAST or SUM`;
        return new Fault('first-record-only', message, { hint, value: here });
      };
    });
  }
}

/** At each record of a `by` group: whether a `when` would answer as it did at the first. That is the group's own, or one in it. */
export function emitConditionDoubts(
  outlet: Outlet,
  outer: Frame,
  group: OutputGroup,
  item: Item,
  isOwn: boolean,
): void {
  const { context } = outlet;
  if (!context.writes) return;
  for (const { origin, gated, first, current, field } of doubtsOf(outlet, group.node, 'differing-condition')) {
    if (isOwn !== (gated === group)) continue;
    const frame = inside(outer, { driver: item });
    emitDoubt(outlet, { origin, sourceRecord: recordAt(context, frame, item) }, (sound) => {
      emitJumpIfSame(context.code, emitValue(context, frame, current), emitValue(context, frame, first), sound);
      return () => {
        const whole = group.parent ? group.node.code : 'file';
        const message = `the when of ${gated.node.code} sees only the first record of its ${whole}, and this one differs in ${field.label}`;
        const hint = `to choose records, put the when on a section with each="${field.section.code}", or into the aggregate; to judge the whole ${whole}, say what is meant: FIRST(${field.label}), MAX or SUM`;
        return new Fault('first-record-only', message, { hint });
      };
    });
  }
}

/** At each record that reaches `scope`: whether a total takes it in, although no `when` lets it be written. */
export function emitFilterDoubts(
  outlet: Outlet,
  outer: Frame,
  scope: OutputNode,
  isFedBy: (item: Item) => boolean,
): void {
  const { context } = outlet;
  if (!context.writes) return;
  for (const { origin, trigger, isStray, fault } of doubtsOf(outlet, scope.node, 'filtered-total')) {
    if (!isFedBy(trigger)) continue;
    const emitOne = (at: Frame): void =>
      emitDoubt(outlet, { origin, sourceRecord: recordAt(context, at, trigger) }, (sound) => {
        emitTest(context, inside(at, { driver: trigger }), isStray, sound);
        return () => fault;
      });
    if (trigger.kind !== 'block' || outer.loops.has(trigger)) emitOne(outer);
    else guardSilently(context, () => emitForEach(context, outer, trigger, emitOne));
  }
}

/** What the slot "keys" of a group says. It is empty at the start of a pass. */
const CONTINUED = 1;
const FRESH = 2;
const FINISHED = 3;

/** Only the main thread goes through every record, in writing or in the prescan, so only it remembers keys. */
function watchesKeys(outlet: Outlet, group: OutputGroup): Doubt | undefined {
  const { writes, pass } = outlet.context;
  return writes || pass.kind === 'prescan' ? doubtsOf(outlet, group.node, 'returning-key')[0] : undefined;
}

/** The group around a `by` group starts anew, so earlier values may come again. */
export function emitForgetKeys(outlet: Outlet, group: OutputGroup): void {
  if (!watchesKeys(outlet, group)) return;
  const { code, instance } = outlet.context;
  code.block((finished) => {
    code.jumpIfBetween(finished, instance.slot(group, 'keys'), FINISHED, FINISHED);
    code.setCount(instance.slot(group, 'keys'), FRESH);
  });
}

function sortKeys(group: OutputGroup | undefined): string[] {
  const by = group?.node.model.by;
  return group ? [...sortKeys(group.parent), ...(by === undefined || /^SEQ\(/i.test(by) ? [] : [by])] : [];
}

/** When a `by` group starts to be written. */
export function emitKeyDoubt(outlet: Outlet, frame: Frame, group: OutputGroup, item: Item): void {
  const doubt = watchesKeys(outlet, group);
  if (!doubt) return;
  const { code, instance } = outlet.context;
  const { slots } = instance.machine;
  const [state, key] = [instance.slot(group, 'keys'), keySlots(instance, group)];
  const name = `${outlet.output.index} ${group.node.code}`;
  const site = { ...outputSite(outlet, frame, group, item), origin: doubt.origin };
  code.block((finished) => {
    code.jumpIfBetween(finished, state, FINISHED, FINISHED);
    code.slow(() => {
      const { keys } = instance.run;
      if (!keys || key.some((slot) => slots.tag(slot) === Tag.Broken))
        return slots.setCount(state, keys ? CONTINUED : FINISHED);
      const text = textOfKey(instance, key);
      const isBack = keys.take({ group: name, text, isFresh: slots.count(state) === FRESH });
      slots.setCount(state, keys.mayStop(name) ? FINISHED : CONTINUED);
      if (!isBack) return;
      const message = `the value ${quoted(text)} comes back after others, and starts a second ${group.node.code} with totals of its own`;
      const hint = `to bring equal values together, set sort="${sortKeys(group).join(', ')}" on the output`;
      const fault = new Fault('by-value-returns', message, { hint, value: text });
      keys.warnings.push(describe(instance, site, fault, 'warning'));
    });
  });
}
