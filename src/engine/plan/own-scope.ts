// Formulas that speak of a layout's own records: controls, derived fields, assertions and the conditions of a layout.
import { Fault } from '../../base/diagnostics/fault';
import { suggest } from '../../base/diagnostics/suggest';
import { callOf } from '../../language/formula/check';
import type { Syntax } from '../../language/formula/expression';
import type { Group, Node, Section } from '../../language/layout/layout';
import { whole } from '../../base/values/value';
import type { Accumulator, Formula, Origin, Side } from './plan-types';
import { holds, homeOf, isOmitted, isOnceIn, isPast, lineage, nodeOf, repeats, sectionsIn, type Item } from './tree';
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
import { findItem, labelOf, nodeCodes, requireOwnField } from './names';
import {
  byDriver,
  constant,
  expectArguments,
  leafOf,
  NOWHERE,
  resolveShared,
  type Call,
  type Reference,
  type Resolve,
  type SidePlanner,
} from './planner';
import { atIndexes, positionOf, seenFrom, type Point } from './references';

export function pointAt(origin: Origin, subject: Item, leadingIsRead: boolean = false): Point {
  return { origin, subject, event: { item: subject, moment: 'enter' }, leadingIsRead };
}

export function ownScope(own: SidePlanner, point: Point): Resolve {
  return (syntax) => {
    const shared = resolveShared(own.planner, syntax);
    if (shared) return shared;
    if (syntax.kind === 'call') return resolveCall(own, point, syntax, false);
    if (syntax.kind === 'reference') return resolveReference(own, point, syntax);
    if (syntax.kind === 'written') {
      const section = nodeOf(point.subject).code;
      return resolveReference(own, point, {
        kind: 'reference',
        section,
        name: syntax.name,
        indexes: [],
        span: syntax.span,
      });
    }
    throw new Fault('no-source', 'only the formula of an output field has sources', {
      hint: 'name the field, as in section|Field',
    });
  };
}

function resolveReference(own: SidePlanner, point: Point, reference: Reference): Formula {
  const field = requireOwnField(own.side.layout, reference, lineage(point.subject));
  const isElsewhere = reference.indexes.length > 0 || !holds(homeOf(field), point.subject);
  if (own.side.layout.side === 'output' && homeOf(field).kind === 'block' && isElsewhere) {
    const hint = 'cover it with an aggregate, or take the value from the input';
    throw new Fault('repeated-output-field', `a repetition of ${field.label} can be read only while it is written`, {
      hint,
    });
  }
  const value = atIndexes(own.planner, point.origin, reference, field, own.valueOf(field), ownScope(own, point));
  return seenFrom(own.side, field.section, value, point);
}

/** The group that an aggregate at `point` covers. A group that does not repeat is looked through if it must be. */
function scopeFor(point: Point, trigger?: Item): Group {
  const node = nodeOf(point.subject);
  let scope = node.kind === 'group' ? node : node.parent;
  while (scope.parent && !repeats(scope) && (trigger ? !holds(scope, trigger) : scope.model.choice))
    scope = scope.parent;
  if (trigger && !holds(scope, trigger)) throw outsideScope(trigger, scope);
  return scope;
}

export function outsideScope(trigger: Item, scope: Group): Fault {
  const hint = 'to cover the whole file, put FILE(...) around the aggregate';
  return new Fault('outside-scope', `an aggregate here covers one ${scope.code}, which holds no ${labelOf(trigger)}`, {
    hint,
  });
}

export function isWidenable(name: string): boolean {
  return isAggregate(name) || name === 'SEQ' || name === 'RECORDS';
}

function resolveCall(own: SidePlanner, point: Point, call: Call, wholeFile: boolean): Formula {
  const { side } = own;
  const home = (scope: Group): Home & { scope: Group } => ({
    side,
    scope: wholeFile ? side.layout.root : scope,
    fedBy: 'own',
    origin: point.origin,
  });
  const intakeOf = (aggregate: Call): Intake =>
    planIntake(aggregate, {
      planner: own.planner,
      origin: point.origin,
      layout: side.layout,
      near: lineage(point.subject),
      fallback: () => (repeats(point.subject) ? point.subject : undefined),
      at: (trigger) => ownScope(own, pointAt(point.origin, trigger)),
    });
  switch (call.name) {
    case 'FILE':
      return resolveCall(own, point, wrappedCall(call, isWidenable), true);
    case 'RECORD':
      return recordTotal(point, home(side.layout.root), intakeOf(wrappedCall(call, isAggregate)));
    case 'LINE':
      return lineAt(side, call, point);
    case 'INDEX':
      return indexAt(call, point.subject);
    case 'SEQ': {
      const node = namedNode(side, call) ?? nodeOf(point.subject);
      const place = home(node.parent ?? side.layout.root);
      const count = resultOf(counterOf(place, 'occurrences', [node]), false);
      return own.isRecognising ? ifItStarts(point, place.scope, node, count) : count;
    }
    case 'RECORDNO':
      return (own.isRecognising ? arrivalAt : recordNumberAt)(side, point, namedNode(side, call));
    case 'RECORDS': {
      expectArguments(call, 0, 0);
      const records = recordsOf(home(scopeFor(point)));
      return resultOf(records, !isLast(point, records.scope as Group));
    }
  }
  const intake = intakeOf(call);
  const trigger = intake.triggers[0]!;
  const place = home(wholeFile ? side.layout.root : scopeFor(point, trigger));
  const accumulator =
    intake.name === 'occurrences' && !intake.condition
      ? counterOf(place, 'occurrences', [trigger])
      : addAccumulator(place, intake);
  return resultOf(
    accumulator,
    !isRunning(call) && !isPast(nodeOf(trigger), place.scope, point.event, point.leadingIsRead),
  );
}

/** An output's repetitions are met only while they are written, so their total is found in an earlier pass. */
function recordTotal(point: Point, home: Home, intake: Intake): Formula {
  const section = nodeOf(point.subject);
  const checked = overRepetitions(home, intake, section);
  if (home.side.layout.side === 'input') return checked;
  return resultOf(addAccumulator({ ...home, scope: section }, intake), true);
}

const ONE = constant(whole(1), 'Numeric');

/** The count of `node` in `scope` as it would be, for each section or group that the record in question may start. */
function ifItStarts({ subject }: Point, scope: Group, node: Node, count: Formula): Formula {
  return byDriver(lineage(subject).slice(0, -1), (started) => {
    if (!holds(node, subject)) return holds(started, scope) ? constant(whole(0), 'Numeric') : count;
    if (holds(started, scope)) return ONE;
    return holds(started, node) ? callOf('+', [count, ONE], NOWHERE) : count;
  });
}

function arrivalAt(side: Side, point: Point, group: Node | undefined): Formula {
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

function isLast({ event }: Point, scope: Group): boolean {
  const here = nodeOf(event.item);
  return sectionsIn(scope).every((section) =>
    section === here ? isOnceIn(scope, here) : isOmitted(section) || isPast(section, scope, event, false),
  );
}

export function namedNode(side: Side, call: Call, other: Side = side): Node | undefined {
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

export function lineAt(side: Side, call: Call, point: Point): Formula {
  expectArguments(call, 0, 0);
  if (side.layout.side === 'output' && !point.isWritten) {
    throw new Fault('not-available', 'LINE() is the whole record, so no field of an output can be computed from it', {
      hint: 'use the fields of the record',
    });
  }
  const section = firstSection(point.subject);
  side.revisited.add(section);
  return seenFrom(side, section, leafOf({ kind: 'line', section }, 'Char'), point);
}

export function indexAt(call: Call, subject: Item): Formula {
  expectArguments(call, 0, 0);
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
      ? callOf('+', [positionOf(side, subject), ONE], NOWHERE)
      : seenFrom(side, section, positionOf(side, section), point);
  if (!group) return position;
  checkAround(group, section);
  return callOf('-', [position, positionOf(side, group)], NOWHERE);
}
