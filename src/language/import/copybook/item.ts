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
export type CopybookReference = string[];

/** One entry of a copybook. */
export interface CopybookItem {
  level: number;
  /** Absent on FILLER. */
  name: string | undefined;
  place: Place;
  comment?: string;
  picture?: string;
  /** In upper case, with COMPUTATIONAL as COMP. */
  usage?: string;
  sign?: SignClause;
  occurs?: { max: number; dependingOn?: CopybookReference };
  redefines?: string;
  renames?: { from: CopybookReference; to?: CopybookReference };
  justified?: boolean;
  blankWhenZero?: boolean;
  synchronized?: boolean;
  values: Condition['values'];
  conditions: Condition[];
  parent?: CopybookItem;
  /** Its parts in order. Each area holds an item and those that redefine it. */
  areas: CopybookItem[][];
  /** A record's level 66s. */
  aliases: CopybookItem[];
  /** Of its first occurrence, from 0, when every table before it is full. */
  offset: number;
  /** Of one occurrence. */
  size: number;
  /** What an elementary item is as a field. */
  field?: Partial<FieldModel>;
}

export function newItem(level: number, place: Place): CopybookItem {
  return { level, name: undefined, place, values: [], conditions: [], areas: [], aliases: [], offset: 0, size: 0 };
}

export function nameOf(item: CopybookItem): string {
  return item.name ?? 'FILLER';
}

export function isNamed(item: CopybookItem, name: string): boolean {
  return item.name?.toUpperCase() === name.toUpperCase();
}

/** The item and all inside it, in order. */
export function itemsIn(item: CopybookItem): CopybookItem[] {
  return [item, ...item.areas.flat().flatMap(itemsIn)];
}

/** The item and the groups around it, from the inside out. */
export function lineageOf(item: CopybookItem): CopybookItem[] {
  return item.parent ? [item, ...lineageOf(item.parent)] : [item];
}

/** Where its last occurrence ends. */
export function endOf(item: CopybookItem): number {
  return item.offset + item.size * (item.occurs?.max ?? 1);
}

export function findItems(items: CopybookItem[], [name, ...groups]: CopybookReference): CopybookItem[] {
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
