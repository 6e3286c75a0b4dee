// Which record a reference to a field means, and how its value gets to where it is wanted.
import { Fault } from '../../base/diagnostics/fault';
import type { Block, Field, Group, Node, Section } from '../../language/layout/layout';
import { entryOf } from '../collections';
import type { Cell, Formula, Leaf, Origin, Side } from './plan-types';
import {
  commonGroup,
  holds,
  homeOf,
  isOnceIn,
  isPast,
  isStandIn,
  lineage,
  nodeOf,
  pathFrom,
  repeatDepth,
  repeats,
  streamOf,
  type Event,
  type Item,
} from './tree';
import { addAccumulator, resultOf } from './accumulators';
import { leavesOf } from './dependencies';
import { cellValue, check, leafOf, type Planner, type Reference, type Resolve } from './planner';
import { rejectUnitOf } from './reject-units';

/** Where a formula is computed. */
export interface Point {
  origin: Origin;
  /** The occurrence that it speaks of. */
  subject: Item;
  /** When it is computed, which may be later. */
  event: Event;
  /** On behalf of an output, which hears of a group only after its leading sections. */
  leadingIsRead: boolean;
  /** Its value may reach an output, so nothing of a rejected record may be in it. */
  isMapped?: boolean;
  /** After its output record is written, so that `LINE()` can give that. */
  isWritten?: boolean;
}

export function pointAt(origin: Origin, subject: Item, leadingIsRead: boolean = false): Point {
  return { origin, subject, event: { item: subject, moment: 'enter' }, leadingIsRead, isMapped: leadingIsRead };
}

export function isSameForRun(value: Formula): boolean {
  return value.kind === 'constant' || (value.kind === 'leaf' && value.leaf.kind === 'cell' && !value.leaf.cell.side);
}

/** Keeps what `value` is made of beyond its own record. */
export function carry(value: Formula): void {
  for (const leaf of leavesOf(value)) if (leaf.kind === 'cell') leaf.cell.carried = true;
}

export function clearAtStart(side: Side, scope: Group, section: Node, value: Formula): void {
  const isCertain = pathFrom(scope, section).every(
    (item) => (item as Node).min > 0 && !(item as Node).parent!.model.choice,
  );
  if (isCertain && side.layout.side === 'input' && isOnceIn(scope, section)) return;
  const cleared = entryOf(side.cleared, scope, () => new Set());
  for (const leaf of leavesOf(value)) {
    if (leaf.kind === 'cell' && leaf.cell.node === section) cleared.add(leaf.cell);
    else if (leaf.kind === 'decode') cleared.add(leaf.field.section);
    else if (leaf.kind === 'line') cleared.add(leaf.section);
    else if (leaf.kind === 'repetitions' && section.kind === 'section') cleared.add(section);
  }
}

/** Whether the record of `section` that `point` means is the latest one read. */
export function meansLatest(section: Section, point: Point): boolean {
  const here = nodeOf(point.subject);
  if (here === section) return true;
  const scope = commonGroup(here, section);
  const [theirs, ours] = [section, here].map((node) => pathFrom(scope, node)[0] as Node | undefined);
  if (ours && theirs && repeats(theirs) && streamOf(ours).includes(theirs)) return true;
  return isOnceIn(scope, section) && isPast(section, scope, point.event, point.leadingIsRead);
}

/** `value`, which is taken from a record of `section`, as it is seen from `point`. */
export function seenFrom(side: Side, section: Section, value: Formula, point: Point): Formula {
  const here = nodeOf(point.subject);
  if (isSameForRun(value)) return value;
  if (here === section) {
    if (point.event.item !== point.subject) carry(value);
    return value;
  }
  if (isStandIn(here) && repeatDepth(section) > 0) {
    const hint = `write each="${section.code}", where the fields of ${here.code} are at hand; or group those records with by`;
    throw new Fault('outside-scope', `one ${here.code} may have any number of ${section.code} records`, { hint });
  }
  const scope = commonGroup(here, section);
  const unit = rejectUnitOf(section);
  const isRejectedAlone = side.layout.side === 'input' && unit !== undefined && !holds(unit, scope);
  if (meansLatest(section, point)) {
    carry(value);
    clearAtStart(side, scope, section, value);
    return point.isMapped && isRejectedAlone ? unlessRejected(value, rejectionOf(side, scope, unit)) : value;
  }
  const home = { side, scope, fedBy: 'own', origin: point.origin } as const;
  checkKeepable(section, value);
  const first = addAccumulator(home, { name: 'first', triggers: [section], values: [value] });
  // Nothing of a rejected record may be in an output, so there it is the first that is kept.
  if (point.leadingIsRead && isRejectedAlone) first.skipsRejects = true;
  return resultOf(first, !isPast(section, scope, point.event, point.leadingIsRead));
}

/** See `Side.rejections`. */
function rejectionOf(side: Side, scope: Group, unit: Node): Cell {
  const cell = entryOf(side.rejections, unit, (): Cell => ({ kind: 'rejection', side, node: unit, carried: true }));
  entryOf(side.cleared, scope, () => new Set()).add(cell);
  return cell;
}

function unlessRejected(value: Formula, rejection: Cell): Formula {
  if (value.kind === 'leaf') return { ...value, leaf: { ...value.leaf, rejection } };
  if (value.kind === 'constant') return value;
  return { ...value, arguments: value.arguments.map((argument) => unlessRejected(argument, rejection)) };
}

/** Of a record that is not at hand only one value is kept, so which one cannot depend on the record that wants it. */
export function checkKeepable(section: Section, value: Formula): void {
  if (value.kind !== 'leaf' || value.leaf.kind !== 'within') return;
  const varies = (leaf: Leaf): boolean =>
    leaf.kind === 'cell'
      ? leaf.cell.kind !== 'parameter' && leaf.cell.node !== section
      : leaf.kind !== 'aggregate' || (!leaf.ahead && leaf.accumulator.name !== 'first');
  if (!value.leaf.choices.some(({ index }) => leavesOf(index).some(varies))) return;
  const message = `a repetition of ${section.code} cannot be chosen by another record here, since ${section.code} is not the latest read`;
  throw new Fault('looks-ahead', message, { hint: `choose it by a number, a parameter or a field of ${section.code}` });
}

/** A count that is 1 once `node` has occurred in the current `scope`, and empty before. */
export function presenceOf(side: Side, scope: Group, node: Node): Cell {
  const cell = entryOf(side.presences, node, (): Cell => ({ kind: 'presence', side, node, carried: true }));
  clearAtStart(side, scope, node, cellValue(cell, 'Numeric'));
  return cell;
}

/** Applies the `[n]` of a reference to the innermost blocks around its field. */
export function atIndexes(
  planner: Planner,
  origin: Origin,
  reference: Reference,
  field: Field,
  value: Formula,
  resolve: Resolve,
): Formula {
  if (reference.indexes.length === 0) return value;
  const blocks = lineage(homeOf(field)).filter((item): item is Block => item.kind === 'block' && repeats(item));
  if (reference.indexes.length > blocks.length) {
    const message = blocks.length === 0 ? 'does not repeat' : `repeats only ${blocks.length} deep`;
    throw new Fault('not-repeated', `${field.label} ${message}`, { hint: 'take away the [n]' });
  }
  const chosen = blocks.slice(0, reference.indexes.length).reverse();
  const choices = chosen.map((block, position) => {
    const index = check(planner, origin, reference.indexes[position], resolve);
    if (index.type && index.type !== 'Numeric')
      throw new Fault('type-mismatch', `a repetition is chosen by a number, not by ${index.type}`);
    return { block, index };
  });
  return leafOf({ kind: 'within', choices, formula: value }, value.type);
}

/** See `Side.positions`. */
export function positionOf(side: Side, node: Node): Formula {
  return cellValue(
    entryOf(side.positions, node, (): Cell => ({ kind: 'position', side, node, carried: true })),
    'Numeric',
  );
}
