// A record as values, for the tools that make or change one.
import type { Fault } from '../../base/diagnostics/fault';
import type { Block, Field, Section } from '../../language/layout/layout';
import type { Formula, Leaf } from '../plan/plan-types';
import { valueToText } from '../../base/values/text';
import type { Value } from '../../base/values/value';

export interface Entry {
  value: Value;
  /** Why it could not be read. That matters only once its value is wanted. */
  fault?: Fault;
  /** Why it is not what the file holds, where `invalid` tolerates that. */
  warning?: Fault;
  /** In a record that was read: the position that the field's offset counts from. */
  base?: number;
}

/** The members of a record, or of one repetition. A block that is absent has no rows. */
export interface Row {
  entries: Map<Field, Entry>;
  blocks: Map<Block, Row[]>;
}

export interface DataRecord extends Row {
  section: Section;
}

/** The chosen repetition of blocks, from 0. Any other block is at its first. */
export type Indexes = ReadonlyMap<Block, number>;

export const NO_INDEXES: Indexes = new Map();

export function emptyRow(): Row {
  return { entries: new Map(), blocks: new Map() };
}

export function rowAt(record: Row, block: Block | undefined, indexes: Indexes): Row | undefined {
  return block ? rowAt(record, block.block, indexes)?.blocks.get(block)?.[indexes.get(block) ?? 0] : record;
}

export function entryAt(record: Row, field: Field, indexes: Indexes): Entry | undefined {
  return rowAt(record, field.block, indexes)?.entries.get(field);
}

/** Those of each occurrence of `block`, within the repetitions that are already chosen. */
export function indexesOf(record: Row, block: Block | undefined, indexes: Indexes = NO_INDEXES): Indexes[] {
  if (!block || indexes.has(block)) return [indexes];
  return indexesOf(record, block.block, indexes).flatMap((outer) =>
    (rowAt(record, block.block, outer)?.blocks.get(block) ?? []).map((_, index) => new Map(outer).set(block, index)),
  );
}

export function copyOf<Copied extends Row>(row: Copied): Copied {
  return {
    ...row,
    entries: new Map([...row.entries].map(([field, entry]) => [field, { ...entry }])),
    blocks: new Map([...row.blocks].map(([block, rows]) => [block, rows.map(copyOf)])),
  };
}

/** What the `[n]` of a reference choose. */
export function chosenIndexes(
  { choices }: Leaf & { kind: 'within' },
  indexes: Indexes,
  valueOf: (index: Formula) => Value,
): Indexes {
  return new Map([
    ...indexes,
    ...choices.map(({ block, index }) => [block, Number(valueToText(valueOf(index))) - 1] as const),
  ]);
}
