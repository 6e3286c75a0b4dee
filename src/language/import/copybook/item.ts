import type { Place } from '../../../base/diagnostics/diagnostic';
import type { FieldModel } from '../../template/model';
import type { SignClause } from '../picture';

export interface Literal {
  written: string;
  /** Absent where it depends on the field or the encoding, as with LOW-VALUES or X'00'. */
  text: string | undefined;
}

/** A level 88. */
export interface Condition {
  name: string;
  values: { from: Literal; to?: Literal }[];
}

/** A name, and then those of the groups that it is said to be `OF`. */
export type Reference = string[];

/** One entry of a copybook. */
export interface Item {
  level: number;
  /** Absent on FILLER. */
  name: string | undefined;
  place: Place;
  comment?: string;
  picture?: string;
  /** In upper case, with COMPUTATIONAL as COMP. */
  usage?: string;
  sign?: SignClause;
  occurs?: { max: number; dependingOn?: Reference };
  redefines?: string;
  renames?: { from: Reference; to?: Reference };
  justified?: boolean;
  blankWhenZero?: boolean;
  synchronized?: boolean;
  values: Condition['values'];
  conditions: Condition[];
  parent?: Item;
  /** Its parts in order. Each area holds an item and those that redefine it. */
  areas: Item[][];
  /** A record's level 66s. */
  aliases: Item[];
  /** Of its first occurrence, from 0, when every table before it is full. */
  offset: number;
  /** Of one occurrence. */
  size: number;
  /** What an elementary item is as a field. */
  field?: Partial<FieldModel>;
}

export function newItem(level: number, place: Place): Item {
  return { level, name: undefined, place, values: [], conditions: [], areas: [], aliases: [], offset: 0, size: 0 };
}

export function nameOf(item: Item): string {
  return item.name ?? 'FILLER';
}

export function isNamed(item: Item, name: string): boolean {
  return item.name?.toUpperCase() === name.toUpperCase();
}

/** The item and all inside it, in order. */
export function itemsIn(item: Item): Item[] {
  return [item, ...item.areas.flat().flatMap(itemsIn)];
}

/** The item and the groups around it, from the inside out. */
export function lineageOf(item: Item): Item[] {
  return item.parent ? [item, ...lineageOf(item.parent)] : [item];
}

/** Where its last occurrence ends. */
export function endOf(item: Item): number {
  return item.offset + item.size * (item.occurs?.max ?? 1);
}

export function findItems(items: Item[], [name, ...groups]: Reference): Item[] {
  return items.filter(
    (item) =>
      isNamed(item, name!) &&
      groups.every((group) =>
        lineageOf(item)
          .slice(1)
          .some((outer) => isNamed(outer, group)),
      ),
  );
}
