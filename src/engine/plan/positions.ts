// Where a record stands: the values of `LINE`, `INDEX`, `SEQ`, `RECORDNO` and `RECORDS`, for either scope.
import { Fault } from '../../base/diagnostics/fault';
import { suggest } from '../../base/diagnostics/suggest';
import { whole } from '../../base/values/value';
import { callOf } from '../../language/formula/check';
import type { Syntax } from '../../language/formula/expression';
import type { Group, Node, Section } from '../../language/layout/layout';
import { counterOf, resultOf, type Home } from './accumulators';
import { findItem, nodeCodes } from './names';
import type { Accumulator, Formula, Origin, Side } from './plan-types';
import { byDriver, constant, expectArguments, leafOf, NOWHERE, type PlannedCall } from './planner';
import { positionOf, seenFrom, type Point } from './references';
import { holds, isStandIn, lineage, nodeOf, sectionsIn, type Item } from './tree';

export const ZERO = constant(whole(0), 'Numeric');
export const ONE = constant(whole(1), 'Numeric');

export function plusOne(count: Formula): Formula {
  return callOf('+', [count, ONE], NOWHERE);
}

/** How often `node` has occurred so far in the current occurrence of `scope`. */
export function occurrencesOf(side: Side, node: Node, scope: Group, origin: Origin): Formula {
  return resultOf(counterOf({ side, scope, fedBy: 'own', origin }, 'occurrences', [node]), false);
}

/** What `SEQ` counts `node` within. */
export function sequenceScope({ layout }: Side, node: Node, wholeFile: boolean): Group {
  return wholeFile ? layout.root : (node.parent ?? layout.root);
}

/** The count of `node` in `scope` as it would be, for each section or group that the record in question may start. */
export function ifItStarts({ subject }: Point, scope: Group, node: Node, count: Formula): Formula {
  return byDriver(lineage(subject).slice(0, -1), (started) => {
    if (!holds(node, subject)) return holds(started, scope) ? ZERO : count;
    if (holds(started, scope)) return ONE;
    return holds(started, node) ? plusOne(count) : count;
  });
}

/** The place of a record whose section is still in question. */
export function arrivalAt(side: Side, point: Point, group: Node | undefined): Formula {
  const arrival = leafOf({ kind: 'arrival' }, 'Numeric');
  if (!group) return arrival;
  checkAround(group, firstSection(point.subject));
  return byDriver(lineage(point.subject).slice(0, -1), (started) =>
    holds(started, group) ? ONE : callOf('-', [arrival, positionOf(side, group)], NOWHERE),
  );
}

function checkAround(group: Node, section: Section): void {
  if (group.kind === 'group' && holds(group, section)) return;
  throw new Fault('outside-scope', `${group.code} is not a group around ${section.code}`, {
    hint: 'leave it out, for the place in the file',
  });
}

export function recordsOf(home: Home): Accumulator {
  positionOf(home.side, home.scope);
  return counterOf(home, 'records', []);
}

/** The section or group that the argument of `SEQ` or `RECORDNO` names. `other` only adds to the hint. */
export function namedNode(side: Side, call: PlannedCall, other: Side = side): Node | undefined {
  expectArguments(call, 0, 1);
  const argument: Syntax | undefined = call.arguments[0];
  const item = findItem(side.layout, argument);
  if (!argument || (item && item.kind !== 'block')) return item as Node | undefined;
  const codes = [...new Set([side, other].flatMap(({ layout }) => nodeCodes(layout)))];
  const hint = suggest(argument.kind === 'reference' ? argument.name : '', codes);
  throw new Fault(
    'unknown-section',
    `${call.name} takes the code of a section or group${other === side ? ` of the ${side.layout.side}` : ''}`,
    {
      hint,
    },
  );
}

/** The first record of the subject stands for it where one record is wanted. */
function firstSection(subject: Item): Section {
  return sectionsIn(nodeOf(subject))[0]!;
}

export function lineAt(side: Side, point: Point): Formula {
  if (side.layout.side === 'output' && !point.isWritten) {
    throw new Fault('not-available', 'LINE() is the whole record, so no field of an output can be computed from it', {
      hint: 'use the fields of the record',
    });
  }
  if (isStandIn(point.subject))
    throw new Fault('not-available', 'the records of a further input are not kept as text', {
      hint: 'derive a field from LINE() there, and use that',
    });
  const section = firstSection(point.subject);
  side.revisited.add(section);
  return seenFrom(side, section, leafOf({ kind: 'line', section }, 'Char'), point);
}

export function indexAt(subject: Item): Formula {
  if (subject.kind === 'block') return leafOf({ kind: 'index', block: subject }, 'Numeric');
  throw new Fault('not-repeated', 'INDEX() stands outside any repetition', {
    hint: 'use each="section|Block", or SEQ() to number records',
  });
}

export function recordNumberAt(side: Side, point: Point, group: Node | undefined): Formula {
  const section = firstSection(point.subject);
  const { subject } = point;
  // A group need not start with its first section, so it is asked where it started.
  const position =
    subject.kind === 'group' && subject.parent
      ? plusOne(positionOf(side, subject))
      : seenFrom(side, section, positionOf(side, section), point);
  if (!group) return position;
  checkAround(group, section);
  return callOf('-', [position, positionOf(side, group)], NOWHERE);
}
