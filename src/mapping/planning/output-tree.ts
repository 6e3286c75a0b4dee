// Ties each section and group of an output to the input that it is written for.
import { Fault } from '../../diagnostics/fault';
import type { Syntax } from '../../formula/expression';
import { parseFormula } from '../../formula/parse';
import type { Group, Layout, Node, Section } from '../../layout/layout';
import type { OutputGroup, OutputNode } from '../plan-types';
import {
  holds,
  isOmitted,
  lineage,
  nodeOf,
  repeatDepth,
  repeats,
  sectionsIn,
  stagesOf,
  streamOf,
  unitOf,
  type Item,
} from '../tree';
import { deepest, findNode, itemsNamed, labelOf, namedFields, requireItem } from './names';
import { attempt, NOWHERE, originOf, report, type Planner } from './planner';

interface Context {
  planner: Planner;
  input: Layout;
  output: Layout;
}

/** Whether it is written as input records go by, rather than all at once. */
export function isStreaming(node: OutputNode): boolean {
  return node.drivers.length > 0 || (node.kind === 'group' && node.children.some(isStreaming));
}

export function outputStages(group: OutputGroup): OutputNode[][] {
  return stagesOf(group.children, (child) => child.drivers.length > 0);
}

/** Whether all its input is in one record, so that it can be written in any order. */
export function isWithinRecord(group: OutputGroup): boolean {
  return group.subject.kind !== 'group' && !runAround(group);
}

/** The `by` group whose first record a node sees. */
export function runAround(node: OutputNode): OutputGroup | undefined {
  if (node.kind === 'group' && node.isRun) return node;
  return node.drivers.length === 0 && node.parent ? runAround(node.parent) : undefined;
}

/** The input that reaches an output group. */
export function reachOfGroup(group: OutputGroup): Item[] {
  if (group.drivers.length === 0) return group.parent ? reachOfGroup(group.parent) : [group.subject];
  if (!group.isRun) return group.drivers;
  const reach = group.drivers.flatMap((driver): Item[] => {
    if (driver.kind === 'block') return [driver];
    return repeats(driver) ? streamOf(driver) : [unitOf(driver)];
  });
  return [...new Set(reach)];
}

export function keyText(output: Layout, group: Group): string | undefined {
  return group.parent ? group.model.by : output.model.split;
}

export function buildOutputTree(context: Context): OutputGroup {
  const { input, output } = context;
  const root = buildNode(context, output.root, undefined, input.root) as OutputGroup;
  setMoments(context, root);
  return root;
}

function buildNode(context: Context, node: Node, parent: OutputGroup | undefined, within: Item): OutputNode {
  const base = { parent, when: undefined, moment: 'enter' } as const;
  const isRun = node.kind === 'group' && keyText(context.output, node) !== undefined;
  const drivers = isRun ? [] : eachOf(context, node, within);
  const subject = drivers[0] ?? parent?.subject ?? within;
  if (node.kind === 'section') return { ...base, kind: 'section', node, drivers, subject };
  const group: OutputGroup = {
    ...base,
    kind: 'group',
    node,
    drivers,
    subject,
    isRun,
    key: undefined,
    captures: [],
    children: [],
  };
  group.children = node.children
    .filter((child) => !isOmitted(child))
    .map((child) => buildNode(context, child, group, drivers[0] ?? within));
  if (isRun) setRunDrivers(context, group, within);
  return group;
}

function eachOf(context: Context, node: Node, within: Item): Item[] {
  const { each } = node.model;
  if (each === undefined && !repeats(node)) return [];
  const origin = originOf(node.code, node.model, 'each');
  const drivers = attempt(context.planner, origin, () => {
    const items =
      each === undefined
        ? [impliedEach(context, node, within)]
        : each.split(',').map((name) => requireItem(context.input, name));
    const outside = items.find((item) => !holds(within, item));
    if (outside) {
      const common = lineage(within).find((item) => holds(item, outside))!;
      const hint =
        common === context.input.root
          ? `move ${node.code} out of the group`
          : `give the group around it each="${labelOf(common)}"`;
      throw new Fault('outside-scope', `${labelOf(outside)} does not occur within one ${labelOf(within)}`, { hint });
    }
    if (items.some((item) => lineage(item)[1] !== lineage(items[0]!)[1])) {
      throw new Fault('mixed-each', 'the sections that each lists must stand side by side in the input', {
        hint: 'write one output section for each of them',
      });
    }
    return items;
  });
  return drivers ?? [sectionsIn(nodeOf(within))[0] ?? within];
}

function quietly(planner: Planner, text: string | undefined): Syntax | undefined {
  try {
    return text === undefined ? undefined : parseFormula(text, planner.limits);
  } catch (error) {
    // It is reported when the formula itself is planned.
    if (error instanceof Fault) return undefined;
    throw error;
  }
}

/** The input sections that the fields of an output node take their values from. */
function sectionsNamed({ planner, input }: Context, node: Node): Item[] {
  const syntaxes = namedFields(sectionsIn(node)).flatMap(({ code, model, derived }): (Syntax | undefined)[] => {
    if ((derived ?? model.control ?? model.identifier ?? model.value) !== undefined) return [];
    const texts = [model.formula, ...(model.source ?? []).map(sourceAsFormula)].filter((text) => text !== undefined);
    return texts.length > 0
      ? texts.map((text) => quietly(planner, text))
      : [{ kind: 'reference', name: code!, indexes: [], span: NOWHERE }];
  });
  return [...syntaxes, quietly(planner, node.model.when)]
    .flatMap((syntax) => itemsNamed(input, syntax, []))
    .map(nodeOf);
}

/** A source is `section|field` with no quoting, whatever characters the codes hold. */
export function sourceAsFormula(source: string): string {
  if (source.includes('[')) return source;
  return source
    .split('|')
    .map((code) => `[${code.trim()}]`)
    .join('|');
}

function impliedEach(context: Context, node: Node, within: Item): Item {
  if (within.kind !== 'group') return within;
  const sections = sectionsIn(within);
  const twin = findNode(context.input, node.code);
  if (twin && twin.kind === node.kind && holds(within, twin) && repeatDepth(twin) > repeatDepth(within)) return twin;
  const details = sections.filter((section) => repeatDepth(section) > repeatDepth(within));
  const named = deepest(sectionsNamed(context, node).filter((item) => details.includes(item as Section)));
  const [only, other] = details.length === 0 ? sections : details.length === 1 ? details : named;
  if (only && !other) return only;
  if (details.length === 0) return within;
  const choices = (named.length > 0 ? named : details).map((item) => `each="${labelOf(item)}"`);
  throw new Fault('ambiguous-each', `it is not clear which input records ${node.code} is written for`, {
    hint: `add ${choices.slice(0, 6).join(' or ')}`,
  });
}

function innerDrivers(group: OutputGroup): Item[] {
  return group.children.flatMap((child) =>
    child.drivers.length > 0 || child.kind === 'section' ? child.drivers : innerDrivers(child),
  );
}

/** A run can start only where nothing inside it is half written: at the outermost of what it repeats for. */
function setRunDrivers(context: Context, group: OutputGroup, within: Item): void {
  const { node } = group;
  const key = quietly(context.planner, keyText(context.output, node));
  const inner = node.model.each === undefined ? innerDrivers(group) : eachOf(context, node, within);
  const named = deepest(itemsNamed(context.input, key, inner))
    .map(unitOf)
    .filter((item) => item !== within && holds(within, item));
  const all =
    inner.length === 0 ? named : [...inner, ...named.filter((item) => inner.some((other) => holds(item, other)))];
  const outermost = [...new Set(all)].filter((item) => !all.some((other) => other !== item && holds(other, item)));
  const implied = (): Item =>
    attempt(context.planner, originOf(node.code, node.model, 'by'), () => impliedEach(context, node, within)) ?? within;
  group.drivers = outermost.length > 0 ? outermost : [implied()];
  inheritSubject(group, group.drivers[0]!);
}

function inheritSubject(node: OutputNode, subject: Item): void {
  node.subject = subject;
  if (node.kind === 'group')
    for (const child of node.children) if (child.drivers.length === 0) inheritSubject(child, subject);
}

/** What stands before a group's first stream is written when the group starts; all else waits for its end. */
function setMoments(context: Context, group: OutputGroup): void {
  const firstStream = group.children.findIndex(isStreaming);
  const isPlain = group.parent !== undefined && group.drivers.length === 0;
  const inherits = isPlain && (firstStream < 0 || group.moment === 'exit');
  group.children.forEach((child, index) => {
    const earlier = outputStages(group)
      .find((stage) => stage.includes(child))!
      .filter((other) => group.children.indexOf(other) < index);
    const driver = child.drivers[0];
    if (!driver) child.moment = inherits ? group.moment : index <= firstStream ? 'enter' : 'exit';
    else if (child.kind === 'section' && driver.kind === 'group') {
      const isInside = (other: OutputNode): boolean =>
        other.drivers.some((item) => holds(driver, item) && (item !== driver || other.kind === 'group'));
      child.moment = earlier.some(isInside) ? 'exit' : 'enter';
    }
    if (child.kind === 'section') return;
    const rival = earlier.find((other) => areRivals(other, child));
    if (rival) {
      const hint = 'to write one list after the other, put each in a group of its own that does not repeat';
      const fault = new Fault(
        'overlapping-groups',
        `${rival.node.code} and ${child.node.code} would both be open over the same input records`,
        { hint },
      );
      report(context.planner, originOf(child.node.code, child.node.model), fault);
    }
    setMoments(context, child);
  });
}

function areRivals(first: OutputNode, second: OutputNode): boolean {
  const staysOpen = (node: OutputNode): boolean =>
    node.kind === 'group' && (node.isRun || (node.subject.kind === 'group' && node.children.some(isStreaming)));
  const overlap = first.drivers.some((one) => second.drivers.some((other) => holds(one, other) || holds(other, one)));
  return overlap && staysOpen(first) && staysOpen(second);
}
