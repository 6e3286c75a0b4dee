// Accounts for every record, and on request every amount: read = converted + filtered + rejected. Each term is counted
// where it happens, so a record that went astray in between breaks the equation.
import type { Field, Node, Section } from '../../language/layout/layout';
import type { Slot } from '../../vm/slots';
import type { OutputNode, Plan } from '../plan/plan-types';
import { holds, homeOf, lineage, nodeOf, nodesIn, repeatDepth, unitOf, type Item } from '../plan/tree';
import { guardSilently } from './faults';
import type { Frame, Link } from './context';
import { emitDecode, emitForEach } from './walking';

export type Fate = 'read' | 'converted' | 'filtered' | 'rejected';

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

export function emitAccount(link: Link, frame: Frame, section: Section, fate: Fate): void {
  const { code, instance } = link;
  code.addCount(instance.tallies.counter(`${fate} ${section.code}`));
  if (!instance.mode.amounts) return;
  for (const field of amountFields(section)) {
    const home = homeOf(field);
    const add = (at: Frame): void =>
      // An amount that cannot be read is in none of the terms.
      guardSilently(link, () => {
        const value = link.temporary();
        emitDecode(link, at, field, value);
        instance.tallies.sum(`${fate} amount ${field.label}`).emitAdd(code, value);
      });
    guardSilently(link, () => (home.kind === 'block' ? emitForEach(link, frame, home, add) : add(frame)));
  }
}

function drivenBy(plan: Plan, node: Node): OutputNode[] {
  const all = plan.outputs.flatMap((output) => [...output.nodes.values()]);
  return all.filter((each) => each.drivers.some((driver) => nodeOf(driver) === node));
}

function isRun(node: OutputNode): boolean {
  return node.kind === 'group' && node.isRun;
}

/** What is written for each occurrence of `node`. Where nothing is, the innermost `by` groups that sum them up. */
export function writersOf(plan: Plan, node: Node): OutputNode[] {
  const driven = drivenBy(plan, node);
  const related = [...(lineage(node) as Node[]), ...nodesIn(node)];
  if (related.some((other) => !drivenBy(plan, other).every(isRun))) return driven.filter((each) => !isRun(each));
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
    (isSure(writer) && (writer.kind === 'section' || writer.isRun || decider.kind === 'group')) ||
    (decider.kind === 'group' && writer.moment === 'exit');
  return writers.some(isCertain) || decider;
}

const deciders = new WeakMap<Section, Node | boolean>();

function deciderOf(plan: Plan, section: Section): Node | boolean {
  if (!deciders.has(section)) deciders.set(section, findDecider(plan, section));
  return deciders.get(section)!;
}

/** A count that tells whether anything was written for the current occurrence of `item`, if that is in question. */
export function writtenFlag({ instance }: Link, item: Item): Slot | undefined {
  const { plan } = instance;
  const node = nodeOf(item);
  return plan.input.sections.some((section) => deciderOf(plan, section) === node)
    ? instance.inputSlot(node, 'was written')
    : undefined;
}

export function emitFlag(link: Link, item: Item, value: 0 | 1): void {
  const flag = writtenFlag(link, item);
  // A thread that takes over inside a group must know the group's flag.
  if (flag !== undefined && (link.writes || (link.pass.kind === 'skim' && item.kind === 'group')))
    link.code.setCount(flag, value);
}

/** Counts a record as converted or filtered, once every output has had it. */
export function emitSettle(link: Link, frame: Frame, item: Item): void {
  if (!link.writes || item.kind !== 'section') return;
  const { code } = link;
  const decider = deciderOf(link.instance.plan, item);
  if (typeof decider === 'boolean') return emitAccount(link, frame, item, decider ? 'converted' : 'filtered');
  code.block((done) => {
    code.block((filtered) => {
      code.jumpIfBetween(filtered, writtenFlag(link, decider)!, 0);
      emitAccount(link, frame, item, 'converted');
      code.jump(done);
    });
    emitAccount(link, frame, item, 'filtered');
  });
}
