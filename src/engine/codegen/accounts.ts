// Accounts for every record, and on request every amount: read = converted + filtered + rejected. Each term is counted
// where it happens, so a record that went astray in between breaks the equation.
import type { Field, Node, Section } from '../../language/layout/layout';
import type { Slot } from '../../vm/slots';
import type { OutputNode, Plan } from '../plan/plan-types';
import { holds, homeOf, lineage, nodeOf, nodesIn, repeatDepth, unitOf, type Item } from '../plan/tree';
import { guardSilently } from './faults';
import type { Frame, CodegenContext } from './context';
import { emitDecode, emitForEach } from './walking';

export type Disposition = 'read' | 'converted' | 'filtered' | 'rejected';

export function amountFields(section: Section): Field[] {
  return section.fields.filter(({ type, code, hidden, derived, overlaps, model, block }) => {
    const isStored =
      code !== undefined &&
      !hidden &&
      derived === undefined &&
      !overlaps &&
      !lineage(block ?? section).some((item) => item.kind === 'block' && item.overlaps);
    return type === 'Numeric' && isStored && model.identifier === undefined && model.control === undefined;
  });
}

export function emitAccount(context: CodegenContext, frame: Frame, section: Section, disposition: Disposition): void {
  const { code, instance } = context;
  code.addCount(instance.tallies.counter(`${disposition} ${section.code}`));
  if (!instance.mode.amounts) return;
  for (const field of amountFields(section)) {
    const home = homeOf(field);
    const add = (at: Frame): void =>
      // An amount that cannot be read is in none of the terms.
      guardSilently(context, () => {
        const value = context.temporary();
        emitDecode(context, at, field, value);
        instance.tallies.sum(`${disposition} amount ${field.label}`).emitAdd(code, value);
      });
    guardSilently(context, () => (home.kind === 'block' ? emitForEach(context, frame, home, add) : add(frame)));
  }
}

function drivenBy(plan: Plan, node: Node): OutputNode[] {
  const all = plan.outputs.flatMap((output) => [...output.nodes.values()]);
  return all.filter((each) => each.drivers.some((driver) => nodeOf(driver) === node));
}

function isKeyGroup(node: OutputNode): boolean {
  return node.kind === 'group' && node.isKeyGroup;
}

/** What is written for each occurrence of `node`. Where nothing is, the innermost `by` groups that sum them up. */
export function writersOf(plan: Plan, node: Node): OutputNode[] {
  const driven = drivenBy(plan, node);
  const related = [...(lineage(node) as Node[]), ...nodesIn(node)];
  if (related.some((other) => !drivenBy(plan, other).every(isKeyGroup)))
    return driven.filter((each) => !isKeyGroup(each));
  return driven.filter((run) => !driven.some((other) => other !== run && holds(run.node, other.node)));
}

export function isSummary(plan: Plan, run: OutputNode, item: Item): boolean {
  return writersOf(plan, nodeOf(item)).includes(run);
}

function isSure(node: OutputNode | undefined): boolean {
  if (!node) return true;
  return (
    !node.when &&
    !node.node.parent?.model.choice &&
    !node.drivers.some((driver) => driver.kind === 'block') &&
    isSure(node.parent)
  );
}

/** The input item whose being written or not decides whether a record of `section` is converted; or the answer. */
function findDecider(plan: Plan, section: Section): Node | boolean {
  if (plan.outputs.length === 0 || repeatDepth(section) === 0) return true;
  const decider = (lineage(section) as Node[]).find((node) => writersOf(plan, node).length > 0);
  // A header or a trailer that nothing reads fares as its group does.
  const unit = unitOf(section) as Node;
  const isTaken = (node: Node): boolean =>
    drivenBy(plan, node).length > 0 || (node.kind === 'section' && plan.reading.used.has(node));
  if (!nodesIn(unit).some(isTaken)) return false;
  if (!decider) return true;
  const writers = writersOf(plan, decider);
  const isCertain = (writer: OutputNode): boolean =>
    (isSure(writer) && (writer.kind === 'section' || writer.isKeyGroup || decider.kind === 'group')) ||
    (decider.kind === 'group' && writer.moment === 'exit');
  return writers.some(isCertain) || decider;
}

const deciders = new WeakMap<Section, Node | boolean>();

function deciderOf(plan: Plan, section: Section): Node | boolean {
  if (!deciders.has(section)) deciders.set(section, findDecider(plan, section));
  return deciders.get(section)!;
}

/** A count that tells whether anything was written for the current occurrence of `item`, if that is in question. */
export function writtenFlag({ instance }: CodegenContext, item: Item): Slot | undefined {
  const { plan } = instance;
  const node = nodeOf(item);
  return plan.input.sections.some((section) => deciderOf(plan, section) === node)
    ? instance.inputSlot(node, 'was written')
    : undefined;
}

export function emitFlag(context: CodegenContext, item: Item, value: 0 | 1): void {
  const flag = writtenFlag(context, item);
  // A thread that takes over inside a group must know the group's flag.
  if (flag !== undefined && (context.writes || (context.pass.kind === 'prescan' && item.kind === 'group')))
    context.code.setCount(flag, value);
}

/** Counts a record as converted or filtered, once every output has had it. */
export function emitDisposition(context: CodegenContext, frame: Frame, item: Item): void {
  if (!context.writes || item.kind !== 'section') return;
  const { code } = context;
  const decider = deciderOf(context.instance.plan, item);
  if (typeof decider === 'boolean') return emitAccount(context, frame, item, decider ? 'converted' : 'filtered');
  code.block((done) => {
    code.block((filtered) => {
      code.jumpIfBetween(filtered, writtenFlag(context, decider)!, 0);
      emitAccount(context, frame, item, 'converted');
      code.jump(done);
    });
    emitAccount(context, frame, item, 'filtered');
  });
}
