// The scope of formulas that speak of a layout's own records: controls, derived fields, assertions and conditions.
import { Fault } from '../../base/diagnostics/fault';
import type { Syntax } from '../../language/formula/expression';
import type { Group } from '../../language/layout/layout';
import {
  addAccumulator,
  counterOf,
  isRunning,
  overRepetitions,
  planIntake,
  resultOf,
  type Home,
  type AccumulatorIntake,
} from './accumulators';
import { requireOwnField } from './names';
import type { Formula } from './plan-types';
import { constant, type PlannedCall, type Reference, type Resolve, type SidePlanner } from './planner';
import {
  arrivalAt,
  ifItStarts,
  indexAt,
  lineAt,
  namedNode,
  occurrencesOf,
  recordNumberAt,
  recordsOf,
  sequenceScope,
} from './positions';
import { planPrevious } from './previous';
import { atIndexes, pointAt, seenFrom, type Point } from './references';
import { outsideScope, resolverOf } from './scope';
import {
  holds,
  homeOf,
  isOmitted,
  isOnceIn,
  isPast,
  lineage,
  nodeOf,
  repeatDepth,
  repeats,
  sectionsIn,
  unitOf,
  type Item,
} from './tree';

export function ownScope(own: SidePlanner, point: Point): Resolve {
  const { planner, side, isRecognising } = own;
  const node = nodeOf(point.subject);
  return resolverOf(planner, {
    reference: (reference) => referenceAt(own, point, reference),
    written: ({ name, span }) =>
      referenceAt(own, point, { kind: 'reference', section: node.code, name, indexes: [], span }),
    noSource: () =>
      new Fault('no-source', 'only the formula of an output field has sources', {
        hint: 'name the field, as in section|Field',
      }),
    aggregate: (call, wholeFile) => aggregateAt(own, point, call, wholeFile),
    previous: (call, wholeFile) => previousAt(own, point, call, wholeFile),
    recordTotal: (call) => recordTotalAt(own, point, call),
    line: () => lineAt(side, point),
    index: () => indexAt(point.subject),
    sequence(call, wholeFile) {
      const counted = namedNode(side, call) ?? node;
      const scope = sequenceScope(side, counted, wholeFile);
      const count = occurrencesOf(side, counted, scope, point.origin);
      return isRecognising ? ifItStarts(point, scope, counted, count) : count;
    },
    recordNumber: (call) => (isRecognising ? arrivalAt : recordNumberAt)(side, point, namedNode(side, call)),
    recordCount(wholeFile) {
      const scope = wholeFile ? side.layout.root : scopeFor(point);
      return resultOf(recordsOf(homeIn(own, point, scope)), !isLast(point, scope));
    },
  });
}

function referenceAt(own: SidePlanner, point: Point, reference: Reference): Formula {
  const field = requireOwnField(own.side.layout, reference, lineage(point.subject));
  const [index, deeper] = reference.indexes;
  const isOwnRepetition =
    point.subject === field.section && repeatDepth(homeOf(field)) === repeatDepth(point.subject) + 1;
  if (own.side.layout.side === 'output' && index && !deeper && isOwnRepetition)
    return writtenRepetition(own, point, reference, index);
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

/** A header has the header of the group before as its previous record. */
function previousAt(own: SidePlanner, point: Point, call: PlannedCall, wholeFile: boolean): Formula {
  const { planner, side, isRecognising } = own;
  // A template may have made single what repeats in its layout file.
  if (side.layout.model.layout !== undefined && repeatDepth(point.subject) === 0) return constant(null);
  const around = wholeFile ? undefined : nodeOf(unitOf(nodeOf(point.subject))).parent;
  const accumulator = planPrevious(call, {
    planner,
    home: homeIn(own, point, around ? nodeOf(unitOf(around)) : side.layout.root),
    subjects: [point.subject],
    at: (subject) => ownScope(own, pointAt(point.origin, subject)),
    isPending: isRecognising,
  });
  return resultOf(accumulator, false);
}

/** An output's repetitions are met only while they are written, so `A[n]` is `RECORD(FIRST(A, INDEX() = n))`. */
function writtenRepetition(own: SidePlanner, point: Point, reference: Reference, index: Syntax): Formula {
  const call = (name: string, ...operands: Syntax[]): PlannedCall => ({
    kind: 'call',
    name,
    arguments: operands,
    span: reference.span,
  });
  return recordTotalAt(own, point, call('FIRST', { ...reference, indexes: [] }, call('=', call('INDEX'), index)));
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

function homeIn({ side }: SidePlanner, { origin }: Point, scope: Home['scope']): Home {
  return { side, scope, fedBy: 'own', origin };
}

function intakeOf(own: SidePlanner, { origin, subject }: Point, call: PlannedCall): AccumulatorIntake {
  return planIntake(call, {
    planner: own.planner,
    origin,
    layout: own.side.layout,
    near: lineage(subject),
    fallback: () => (repeats(subject) ? subject : undefined),
    at: (trigger) => ownScope(own, pointAt(origin, trigger)),
  });
}

function aggregateAt(own: SidePlanner, point: Point, call: PlannedCall, wholeFile: boolean): Formula {
  const intake = intakeOf(own, point, call);
  const trigger = intake.triggers[0]!;
  const scope = wholeFile ? own.side.layout.root : scopeFor(point, trigger);
  const home = homeIn(own, point, scope);
  const isPlainCount = intake.name === 'occurrences' && !intake.condition;
  const accumulator = isPlainCount ? counterOf(home, 'occurrences', [trigger]) : addAccumulator(home, intake);
  const isReady = isRunning(call) || isPast(nodeOf(trigger), scope, point.event, point.leadingIsRead);
  return resultOf(accumulator, !isReady);
}

/** An output's repetitions are met only while they are written, so their total is found in an earlier pass. */
function recordTotalAt(own: SidePlanner, point: Point, call: PlannedCall): Formula {
  const { layout } = own.side;
  const [section, intake] = [nodeOf(point.subject), intakeOf(own, point, call)];
  const onTheSpot = overRepetitions(homeIn(own, point, layout.root), intake, section);
  return layout.side === 'input' ? onTheSpot : resultOf(addAccumulator(homeIn(own, point, section), intake), true);
}

/** Whether no record of `scope` can come after the one at `point`. */
function isLast({ event }: Point, scope: Group): boolean {
  const here = nodeOf(event.item);
  return sectionsIn(scope).every((section) =>
    section === here ? isOnceIn(scope, here) : isOmitted(section) || isPast(section, scope, event, false),
  );
}
