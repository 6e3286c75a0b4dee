// The state between two ranges, in a form that can be compared and reckoned with.
import { add, subtract } from '../../../base/values/exact';
import { compareValues } from '../../../base/values/text';
import { whole, type Exact, type Value } from '../../../base/values/value';
import { Tag } from '../../../vm/kernel/shared/memory-map';
import { Op } from '../../../vm/opcodes';
import type { Instance } from '../../codegen/instance';
import { memoized } from '../../collections';

/** One state slot. Null if it is empty, a number that may yet be tagged so, or else packed. */
type Held = null | { number: Exact; isEmpty: boolean } | { packed: Uint8Array; value: Value };

export interface RangeState {
  slots: Held[];
  /** Where the program waits for input, unless it has not started. */
  wait: number | undefined;
  /** The bytes before this place that make no whole record yet. */
  uncut: number;
  /** How many bytes of each spill file's entries for later ranges are already read. */
  readAhead: number[];
}

/** A count that is only added to keeps the tag that it started with. */
const countsOf = memoized(
  ({ machine }: Instance) =>
    new Set(machine.instructions.flatMap(({ opcode, operands }) => (opcode === Op.AddCount ? [operands[0]!] : []))),
);

export function saveSlots(instance: Instance): Held[] {
  const { slots, packer } = instance.machine;
  return slots.kept.map((slot): Held => {
    const tag = slots.tag(slot);
    if (tag === Tag.Number || tag === Tag.Large) return { number: slots.get(slot) as Exact, isEmpty: false };
    if (tag === Tag.Broken) slots.setWords(slot, 0, 0, 0, tag);
    if (tag !== Tag.Empty) {
      const value = tag === Tag.Text || tag === Tag.Date ? slots.get(slot) : null;
      return { packed: packer.pack([slot]).slice(), value };
    }
    const units = countsOf(instance).has(slot) ? slots.units(slot) : 0;
    return units !== 0 && Number.isSafeInteger(units) ? { number: whole(units), isEmpty: true } : null;
  });
}

export function restoreSlots({ machine }: Instance, held: Held[]): void {
  const { slots, packer } = machine;
  machine.reset();
  held.forEach((each, index) => {
    const slot = slots.kept[index]!;
    if (!each) return;
    if ('packed' in each) return packer.unpack([slot], each.packed);
    slots.set(slot, each.number);
    if (each.isEmpty) slots.setTag(slot, Tag.Empty);
  });
}

function isSame(one: Held, other: Held): boolean {
  if (!one || !other) return one === other;
  if ('number' in one && 'number' in other) {
    const [left, right] = [one.number, other.number];
    return left.units === right.units && left.scale === right.scale && one.isEmpty === other.isEmpty;
  }
  if (!('packed' in one && 'packed' in other) || one.packed.length !== other.packed.length) return false;
  return one.packed.every((byte, index) => byte === other.packed[index]);
}

export function isSameState(one: RangeState, other: RangeState | undefined): boolean {
  return (
    other !== undefined &&
    one.wait === other.wait &&
    one.uncut === other.uncut &&
    one.readAhead.every((length, index) => length === other.readAhead[index]) &&
    one.slots.every((held, index) => isSame(held, other.slots[index]!))
  );
}

/** The places of the slots that differ. */
export function changesBetween(one: RangeState, other: RangeState): number[] {
  return [...one.slots.keys()].filter((index) => !isSame(one.slots[index]!, other.slots[index]!));
}

function numberOf(held: Held): Exact | undefined {
  return held ? ('number' in held ? held.number : undefined) : whole(0);
}

function valueOf(held: Held): Value {
  return held && ('number' in held ? held.number : held.value);
}

function differenceOf(one: Held, other: Held): Exact | undefined {
  const [left, right] = [numberOf(one), numberOf(other)];
  return left && right && subtract(left, right);
}

/** A scan that came to the end of its range. */
export interface Observation {
  start: RangeState;
  end: RangeState;
  changed: Set<number>;
}

/** Whether two scans of a range show that a number is set anew in it, to a value of the data or of another count. */
function isSetAnew(index: number, latest: Observation, earlier: Observation): boolean {
  const outcome = differenceOf(latest.end.slots[index]!, earlier.end.slots[index]!);
  const explains = (source: number): boolean => {
    const change = differenceOf(latest.start.slots[source]!, earlier.start.slots[source]!);
    return change !== undefined && outcome !== undefined && subtract(change, outcome).units === 0n;
  };
  return !explains(index) && (outcome?.units === 0n || latest.start.slots.some((_, source) => explains(source)));
}

/**
 * The likely state at the end of a range that starts in `start`, from scans that started in others. A slot that they left
 * alone keeps its value, a number grows by as much as it did there, and anything else ends as it did there.
 */
export function predictEnd(
  start: RangeState,
  [latest, earlier]: [Observation, ...Observation[]],
  extremes: Map<number, number>,
): RangeState {
  const slots = start.slots.map((held, index): Held => {
    const [from, to] = [latest.start.slots[index]!, latest.end.slots[index]!];
    if (isSame(held, from) || isSame(held, to)) return to;
    const sign = extremes.get(index);
    if (sign) return !to || (held && sign * compareValues(valueOf(held), valueOf(to)) >= 0) ? held : to;
    if (isSame(from, to)) return latest.changed.has(index) ? to : held;
    const [number, growth] = [numberOf(held), differenceOf(to, from)];
    if (!to || !number || !growth || (earlier && isSetAnew(index, latest, earlier))) return to;
    return { ...to, number: add(number, growth) } as Held;
  });
  return { ...latest.end, slots };
}
