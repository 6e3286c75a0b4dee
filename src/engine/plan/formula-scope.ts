// Formulas of an output, which speak of the input.
import { Fault } from '../../base/diagnostics/fault';
import { callOf } from '../../language/formula/check';
import type { Syntax } from '../../language/formula/expression';
import type { Block, Group, Node, Section } from '../../language/layout/layout';
import { whole } from '../../base/values/value';
import type { Accumulator, Cell, Formula, InputPlan, Origin, OutputGroup, OutputNode, OutputPlan } from './plan-types';
import { holds, isOnceIn, isPast, lineage, nodeOf, repeats, sectionsIn, type Item } from './tree';
import {
  addAccumulator,
  counterOf,
  isAggregate,
  isRunning,
  overRepetitions,
  planIntake,
  resultOf,
  wrappedCall,
  type Home,
  type Intake,
} from './accumulators';
import { findItem, findNode, requireField } from './names';
import { isStreaming, isWithinRecord, reachOfGroup, runAround, subjectsOf } from './output-tree';
import { indexAt, isWidenable, lineAt, namedNode, outsideScope, ownScope, pointAt, recordNumberAt } from './own-scope';
import {
  byDriver,
  cellValue,
  constant,
  expectArguments,
  NOWHERE,
  resolveShared,
  type Call,
  type Reference,
  type Resolve,
  type SidePlanner,
} from './planner';
import { atIndexes, checkKeepable, presenceOf, meansLatest, seenFrom, type Point } from './references';
import { warnOfWideTotal } from './slips/totals';

/** Where an output's formula stands. */
export interface Site {
  input: SidePlanner<InputPlan>;
  output: SidePlanner<OutputPlan>;
  origin: Origin;
  node: OutputNode;
  /** The input occurrence that it speaks of, if that is not the node's own: in a key, an aggregate or a repetition. */
  subject?: Item;
  /** Which of several that the node is written for it speaks of. */
  driver?: Item;
  /** The output block that is being repeated. */
  block?: Block;
  /** It decides whether the node is written, so the node is not counted yet. */
  isGate?: boolean;
  /** What an aggregate covers if it names nothing. */
  fallback?(): Item | undefined;
  trim?: Cell['trim'];
}

function pointOf({ origin, node, subject, driver = node.subject }: Site): Point {
  if (subject || runAround(node) || driver.kind !== 'group') return pointAt(origin, subject ?? driver, true);
  return { ...pointAt(origin, driver, true), event: { item: driver, moment: node.moment } };
}

/** Where a code alone is looked for first. */
export function nearOf(site: Site): Item[] {
  const twin = findNode(site.input.side.layout, site.node.node.code);
  const [subject, ...around] = lineage(site.subject ?? site.driver ?? site.node.subject) as [Item, ...Item[]];
  return twin && subject.kind === 'group' ? [twin, subject, ...around] : [subject, ...(twin ? [twin] : []), ...around];
}

export function formulaScope(site: Site): Resolve {
  return (syntax) => {
    const shared = resolveShared(site.input.planner, syntax);
    if (shared) return shared;
    if (syntax.kind === 'call') return resolveCall(site, syntax, false);
    if (syntax.kind === 'reference') return current(site, (at) => resolveReference(at, syntax));
    if (syntax.kind === 'written' && site.node.kind === 'section' && !site.isGate && (!site.subject || site.block)) {
      return ownScope(site.output, pointAt(site.origin, site.block ?? site.node.node))(syntax);
    }
    if (syntax.kind === 'written')
      throw new Fault('not-available', `@${syntax.name} is not written yet at this point`, {
        hint: 'use the input fields that it is made of; to total what was written, use control',
      });
    throw new Fault('no-source', 'this formula has no such source', {
      hint: 'add a source, or name the field as in section|Field',
    });
  };
}

/** In a `by` group, what stands outside the records sees the first of them. */
function captured(site: Site, value: Formula): Formula {
  const run = site.subject ? undefined : runAround(site.node);
  if (!run || value.kind === 'constant') return value;
  const cell: Cell = { kind: 'capture', side: site.output.side, node: run.node, formula: value, carried: true };
  if (!site.isGate) cell.origin = site.origin;
  run.captures.push(cell);
  return cellValue(cell, value.type);
}

/** A value of the current record, whichever of the node's sections that belongs to. */
function current(site: Site, plan: (site: Site) => Formula): Formula {
  if (site.subject ?? site.driver) return captured(site, plan(site));
  return captured(
    site,
    byDriver(subjectsOf(site.node), (driver) => plan({ ...site, driver })),
  );
}

function resolveReference(site: Site, reference: Reference): Formula {
  const { input, origin } = site;
  const field = requireField(input.side.layout, reference, nearOf(site));
  const { section } = field;
  const value = atIndexes(input.planner, origin, reference, field, input.valueOf(field, site.trim), formulaScope(site));
  const point = pointOf(site);
  input.side.used.add(section);
  const group = groupOf(site);
  const isFirstOfGroup =
    !site.subject &&
    point.subject.kind === 'group' &&
    group.drivers.length <= 1 &&
    group.subject === point.subject &&
    !runAround(group) &&
    holds(point.subject, section);
  if (!isFirstOfGroup || meansLatest(section, point)) return seenFrom(input.side, section, value, point);
  // The output's own first record, which sorting or a reject may make another than the input's.
  const first = addAccumulator(homeIn(site, group), { name: 'first', triggers: [section], values: [value] });
  checkKeepable(section, value);
  return total(site, group, first);
}

/** The group that an aggregate covers. One that does not repeat covers the same input as the group around it. */
export function groupOf({ node }: Site): OutputGroup {
  let group = node.kind === 'group' ? node : node.parent!;
  while (group.parent && group.drivers.length === 0) group = group.parent;
  return group;
}

export function homeIn(site: Site, group: OutputGroup): Home {
  return { side: site.output.side, scope: group.node, fedBy: 'input', origin: site.origin };
}

/** Whether the formula is computed only after all the input of `group` has gone by. */
export function isAtEnd(site: Site, group: OutputGroup): boolean {
  if (isWithinRecord(group)) return true;
  if (site.subject && !site.block) return false;
  let { node } = site;
  for (; node !== group && node.parent !== group; node = node.parent!) if (node.drivers.length > 0) return false;
  return node !== group && node.drivers.length === 0 && site.node.moment === 'exit';
}

function total(site: Site, group: OutputGroup, accumulator: Accumulator): Formula {
  return resultOf(accumulator, !isAtEnd(site, group));
}

function scopeFor(site: Site, wholeFile: boolean, trigger?: Item): OutputGroup {
  const group = wholeFile ? site.output.side.root : groupOf(site);
  if (trigger && !reachOfGroup(group).some((item) => holds(item, trigger))) throw outsideScope(trigger, group.node);
  return group;
}

function intakeOf(site: Site, call: Call): Intake {
  const { planner, side } = site.input;
  const intake = planIntake(call, {
    planner,
    origin: site.origin,
    layout: side.layout,
    near: !site.subject && subjectsOf(site.node).length > 1 ? [] : nearOf(site),
    fallback: () => site.fallback?.() ?? onlyDetail(side.layout.sections),
    at: (subject) => formulaScope({ ...site, subject, block: undefined, trim: undefined }),
  });
  for (const section of intake.triggers.flatMap((trigger) => sectionsIn(nodeOf(trigger)))) side.used.add(section);
  return intake;
}

function onlyDetail(sections: Section[]): Section | undefined {
  const details = sections.filter((section) => lineage(section).some(repeats));
  return details.length === 1 ? details[0] : undefined;
}

function resolveCall(site: Site, call: Call, wholeFile: boolean): Formula {
  const point = pointOf(site);
  const { side } = site.input;
  switch (call.name) {
    case 'FILE':
      return resolveCall(site, wrappedCall(call, isWidenable), true);
    case 'RECORD': {
      const intake = intakeOf(site, wrappedCall(call, isAggregate));
      const from = nodeOf(intake.triggers[0]!);
      const value = overRepetitions(
        homeIn(site, groupOf(site)),
        intake,
        point.subject !== intake.triggers[0] && holds(from, point.subject) ? point.subject : from,
      );
      return captured(site, seenFrom(side, from as Section, value, point));
    }
    case 'LINE':
      return current(site, (at) => lineAt(side, call, pointOf(at)));
    case 'INDEX':
      return site.block ? indexAt(call, site.block) : current(site, (at) => indexAt(call, pointOf(at).subject));
    case 'SEQ':
      return sequenceAt(site, call, wholeFile);
    case 'RECORDNO': {
      const isOutputGroup =
        !findItem(side.layout, call.arguments[0]) &&
        findItem(site.output.side.layout, call.arguments[0])?.kind === 'group';
      if (!isOutputGroup) return current(site, (at) => recordNumberAt(side, pointOf(at), namedNode(side, call)));
      return resultOf(
        recordCount(site, site.output.side.nodes.get(namedNode(site.output.side, call)!) as OutputGroup),
        false,
      );
    }
    case 'RECORDS': {
      expectArguments(call, 0, 0);
      const group = scopeFor(site, wholeFile);
      return total(site, group, recordCount(site, group));
    }
  }
  return aggregateAt(site, call, wholeFile);
}

function recordCount(site: Site, group: OutputGroup): Accumulator {
  return counterOf(
    homeIn(site, group),
    'occurrences',
    reachOfGroup(group).flatMap((item) => sectionsIn(nodeOf(item))),
  );
}

function aggregateAt(site: Site, call: Call, wholeFile: boolean): Formula {
  const intake = intakeOf(site, call);
  const trigger = intake.triggers[0]!;
  const group = scopeFor(site, wholeFile, trigger);
  if (!wholeFile && !isRunning(call)) warnOfWideTotal(site, group, trigger);
  const presence = intake.name === 'occurrences' && !intake.condition ? presenceAt(site, group, trigger) : undefined;
  if (presence) return presence;
  if (!isRunning(call)) return total(site, group, addAccumulator(homeIn(site, group), intake));
  return resultOf(addAccumulator(homeIn(site, group), intake, feederOf(site.node, group, trigger)), false);
}

/** A running total is fed as near as can be to where it is shown, so that the two keep in step. */
function feederOf(node: OutputNode, scope: OutputGroup, trigger: Item): OutputNode {
  const sees =
    node.kind === 'section'
      ? node.drivers.includes(trigger)
      : isStreaming(node) && reachOfGroup(node).some((item) => holds(item, trigger));
  return sees || node === scope ? node : feederOf(node.parent!, scope, trigger);
}

/** Whether something that occurs at most once is there is often known already, with no pass to count it. */
function presenceAt(site: Site, group: OutputGroup, trigger: Item): Formula | undefined {
  const { side } = site.input;
  const scope = group.subject;
  const { event } = pointOf(site);
  if (scope.kind !== 'group' || trigger.kind === 'block' || trigger === scope || runAround(group)) return undefined;
  if (!isOnceIn(scope, trigger) || !isPast(trigger, scope, event, true)) return undefined;
  const value = cellValue(presenceOf(side, scope, trigger), 'Numeric');
  return callOf('COALESCE', [value, constant(whole(0), 'Numeric')], NOWHERE);
}

function sequenceAt(site: Site, call: Call, wholeFile: boolean): Formula {
  const argument: Syntax | undefined = call.arguments[0];
  const isInput =
    !findItem(site.output.side.layout, argument) && findItem(site.input.side.layout, argument) !== undefined;
  const { side } = isInput ? site.input : site.output;
  const node: Node = namedNode(side, call, site.input.side) ?? site.node.node;
  const scope: Group = wholeFile ? side.layout.root : (node.parent ?? side.layout.root);
  const count = resultOf(counterOf({ side, scope, fedBy: 'own', origin: site.origin }, 'occurrences', [node]), false);
  if (isInput) return captured(site, count);
  return site.isGate && node === site.node.node ? callOf('+', [count, constant(whole(1), 'Numeric')], NOWHERE) : count;
}
