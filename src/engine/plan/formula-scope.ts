// The scope of an output's formulas, which speak of the input.
import { Fault } from '../../base/diagnostics/fault';
import { withDefault } from '../../language/formula/typing';
import type { Section } from '../../language/layout/layout';
import {
  addAccumulator,
  counterOf,
  isRunning,
  overRepetitions,
  planIntake,
  resultOf,
  type AccumulatorIntake,
} from './accumulators';
import { aliases } from './joined-names';
import { fieldsNamed, findItem, requireField } from './names';
import { isStreaming, laterStreams, reachOfGroup, runAround, subjectsOf } from './output-tree';
import { ownScope } from './own-scope';
import type { Accumulator, Cell, Formula, OutputGroup, OutputNode } from './plan-types';
import { byDriver, cellValue, leafOf, NOWHERE, type PlannedCall, type Reference, type Resolve } from './planner';
import { indexAt, lineAt, namedNode, occurrencesOf, plusOne, recordNumberAt, sequenceScope, ZERO } from './positions';
import { planPrevious } from './previous';
import { atIndexes, checkKeepable, isSameForRun, meansLatest, pointAt, presenceOf, seenFrom } from './references';
import { outsideScope, resolverOf } from './scope';
import { groupOf, homeIn, isAtEnd, nearOf, pointOf, type Site } from './site';
import { warnOfWideTotal } from './slips/totals';
import { holds, isOnceIn, isPast, isStandIn, lineage, nodeOf, repeats, sectionsIn, unitOf, type Item } from './tree';

export function formulaScope(site: Site): Resolve {
  const { input, output, origin, node, block } = site;
  return resolverOf(input.planner, {
    reference: (reference) => current(site, (at) => referenceAt(at, reference)),
    written(syntax) {
      const isInRecord = node.kind === 'section' && !site.isGate && (!site.subject || block);
      if (isInRecord) return ownScope(output, pointAt(origin, block ?? node.node))(syntax);
      throw new Fault('not-available', `@${syntax.name} is not written yet at this point`, {
        hint: 'use the input fields that it is made of; to total what was written, use control',
      });
    },
    noSource: () =>
      new Fault('no-source', 'this formula has no such source', {
        hint: 'add a source, or name the field as in section|Field',
      }),
    aggregate: (call, wholeFile) => aggregateAt(site, call, wholeFile),
    previous: (call, wholeFile) => previousAt(site, call, wholeFile),
    recordTotal: (call) => recordTotalAt(site, call),
    line: () => current(site, (at) => lineAt(input.side, pointOf(at))),
    index: () => (block ? indexAt(block) : current(site, (at) => indexAt(pointOf(at).subject))),
    sequence: (call, wholeFile) => sequenceAt(site, call, wholeFile),
    recordNumber: (call) => recordNumberOf(site, call),
    recordCount(wholeFile) {
      const group = scopeFor(site, wholeFile);
      return total(site, group, recordCounter(site, group));
    },
  });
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

function referenceAt(site: Site, reference: Reference): Formula {
  const { input, origin } = site;
  const field = requireField(input.side.layout, reference, nearOf(site));
  const { section } = field;
  const value = atIndexes(input.planner, origin, reference, field, input.valueOf(field, site.trim), formulaScope(site));
  if (isStandIn(section) && isSameForRun(value)) return value;
  const point = pointOf(site);
  input.side.used.add(section);
  const group = groupOf(site);
  const isFirstOfGroup =
    !site.subject &&
    point.subject.kind === 'group' &&
    group.drivers.length <= 1 &&
    group.subject === point.subject &&
    !runAround(group) &&
    holds(point.subject, section) &&
    !isOnceIn(point.subject, section);
  if (!isFirstOfGroup || meansLatest(section, point)) return seenFrom(input.side, section, value, point);
  // The output's own first record, which sorting or a reject may make another than the input's.
  const first = addAccumulator(homeIn(site, group), { name: 'first', triggers: [section], values: [value] });
  checkKeepable(section, value);
  return total(site, group, first);
}

function total(site: Site, group: OutputGroup, accumulator: Accumulator): Formula {
  return resultOf(accumulator, !isAtEnd(site, group));
}

function scopeFor(site: Site, wholeFile: boolean, trigger?: Item): OutputGroup {
  const group = wholeFile ? site.output.side.root : groupOf(site);
  if (trigger && !reachOfGroup(group).some((item) => holds(item, trigger))) throw outsideScope(trigger, group.node);
  return group;
}

/** Over a whole file, an aggregate of nothing but one further input's fields covers that input, matched or not. */
function standInFor(site: Site, call: PlannedCall, near: Item[]): Section | undefined {
  const fields = call.arguments.flatMap((argument) => fieldsNamed(site.input.side.layout, argument, near));
  const [only, ...others] = new Set(fields.map(([field]) => aliases.get(field)?.input));
  return others.length === 0 ? only?.standIn : undefined;
}

function intakeOf(site: Site, call: PlannedCall, group?: OutputGroup): AccumulatorIntake {
  const { planner, side } = site.input;
  const near = !site.subject && subjectsOf(site.node).length > 1 ? [] : nearOf(site);
  const isOfFile = group === site.output.side.root && !group.isKeyGroup && !isRunning(call);
  const standIn = isOfFile && standInFor(site, call, near);
  const intake = planIntake(call, {
    planner,
    origin: site.origin,
    layout: side.layout,
    near: standIn ? [standIn] : near,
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

function recordTotalAt(site: Site, call: PlannedCall): Formula {
  const intake = intakeOf(site, call);
  const trigger = intake.triggers[0]!;
  const section = nodeOf(trigger) as Section;
  return current(site, (at) => {
    const point = pointOf(at);
    // Where the formula stands in an outer repetition, that is its record.
    const from = point.subject !== trigger && holds(section, point.subject) ? point.subject : section;
    return seenFrom(site.input.side, section, overRepetitions(homeIn(site, groupOf(site)), intake, from), point);
  });
}

/** The place of the input record in the file or in a group of either side. */
function recordNumberOf(site: Site, call: PlannedCall): Formula {
  const [input, output] = [site.input.side, site.output.side];
  const [part] = call.arguments;
  if (findItem(input.layout, part) || findItem(output.layout, part)?.kind !== 'group')
    return current(site, (at) => recordNumberAt(input, pointOf(at), namedNode(input, call)));
  const group = output.nodes.get(namedNode(output, call)!) as OutputGroup;
  return asOfEvent(site, group, recordCounter(site, group));
}

function recordCounter(site: Site, group: OutputGroup): Accumulator {
  return counterOf(
    homeIn(site, group),
    'occurrences',
    reachOfGroup(group).flatMap((item) => sectionsIn(nodeOf(item))),
  );
}

function aggregateAt(site: Site, call: PlannedCall, wholeFile: boolean): Formula {
  const intake = intakeOf(site, call, scopeFor(site, wholeFile));
  const trigger = intake.triggers[0]!;
  const group = scopeFor(site, wholeFile, trigger);
  if (!wholeFile && !isRunning(call)) warnOfWideTotal(site, group, trigger);
  const presence = intake.name === 'occurrences' && !intake.condition ? presenceAt(site, group, trigger) : undefined;
  if (presence) return presence;
  if (!isRunning(call)) return total(site, group, addAccumulator(homeIn(site, group), intake));
  const feeder = feederOf(site.node, group, trigger);
  return asOfLastRecord(site, feeder, asOfEvent(site, feeder, addAccumulator(homeIn(site, group), intake, feeder)));
}

/** A second list is written when its group ends. By then a total that is fed outside the list has gone on. */
function asOfEvent({ node }: Site, feeder: OutputNode, accumulator: Accumulator): Formula {
  const running = resultOf(accumulator, false);
  let [replaying, isRepeated]: [OutputGroup | undefined, boolean] = [undefined, false];
  for (let inner = node; inner.parent && !holds(inner.node, feeder.node); inner = inner.parent) {
    isRepeated ||= inner.drivers.length > 0;
    if (isRepeated && laterStreams(inner.parent).flat().includes(inner)) replaying = inner.parent;
  }
  if (!replaying) return running;
  replaying.replayedTotals.push(accumulator);
  return leafOf({ kind: 'aggregate', accumulator, ahead: false, isReplayed: true }, running.type);
}

/** A `by` group ends only when the next starts. By then a total that is fed outside it has gone on, so it keeps a copy. */
function asOfLastRecord(site: Site, feeder: OutputNode, running: Formula): Formula {
  const run = site.subject ? undefined : runAround(site.node);
  if (!run || site.node.moment === 'enter' || holds(run.node, feeder.node)) return running;
  const intake: AccumulatorIntake = { name: 'latest', triggers: reachOfGroup(run), values: [running] };
  return resultOf(addAccumulator(homeIn(site, run), intake), false);
}

/** A group that is written for the current record has none before it, so the group around that is meant. */
function previousAt(site: Site, call: PlannedCall, wholeFile: boolean): Formula {
  const subjects = site.subject ? [site.subject] : subjectsOf(site.node);
  const subject = subjects[0]!;
  const isWhole = (group: OutputGroup): boolean =>
    !group.isKeyGroup && group.drivers.some((driver) => driver === subject || driver === unitOf(subject));
  let [node, group] = [site.node, scopeFor(site, wholeFile)];
  while (isWhole(group)) group = groupOf({ ...site, node: group.parent! });
  // A group hears of its own start only after its header is written.
  if (subject.kind === 'group') while (node !== group && subjectsOf(node).includes(subject)) node = node.parent!;
  const feeder = feederOf(node, group, subject);
  const accumulator = planPrevious(call, {
    planner: site.input.planner,
    home: homeIn(site, group),
    subjects,
    at: (each) => formulaScope({ ...site, subject: each, block: undefined, trim: undefined }),
    feeder,
  });
  return asOfEvent(site, feeder, accumulator);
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
  return withDefault(value, ZERO, NOWHERE);
}

/** It counts what is written, unless it names a part that only the input has. */
function sequenceAt(site: Site, call: PlannedCall, wholeFile: boolean): Formula {
  const [part] = call.arguments;
  const isInput = !findItem(site.output.side.layout, part) && findItem(site.input.side.layout, part) !== undefined;
  const { side } = isInput ? site.input : site.output;
  const node = namedNode(side, call, site.input.side) ?? site.node.node;
  const count = occurrencesOf(side, node, sequenceScope(side, node, wholeFile), site.origin);
  if (isInput) return captured(site, count);
  return site.isGate && node === site.node.node ? plusOne(count) : count;
}
