// A record as values, for the tools that make one.
import type { Block, Field } from '../../language/layout/layout';
import type { Value } from '../../base/values/value';

/** The members of a record, or of one repetition. A block that is absent has no rows. */
export interface Row {
  values: Map<Field, Value>;
  blocks: Map<Block, Row[]>;
}

/** The chosen repetition of blocks, from 0. Any other block is at its first. */
export type Indexes = ReadonlyMap<Block, number>;

export const NO_INDEXES: Indexes = new Map();

export function emptyRow(): Row {
  return { values: new Map(), blocks: new Map() };
}

export function rowAt(record: Row, block: Block | undefined, indexes: Indexes): Row | undefined {
  return block ? rowAt(record, block.block, indexes)?.blocks.get(block)?.[indexes.get(block) ?? 0] : record;
}

/** Those of each occurrence of `block`, within the repetitions that are already chosen. */
export function indexesOf(record: Row, block: Block | undefined, indexes: Indexes = NO_INDEXES): Indexes[] {
  if (!block || indexes.has(block)) return [indexes];
  return indexesOf(record, block.block, indexes).flatMap((outer) =>
    (rowAt(record, block.block, outer)?.blocks.get(block) ?? []).map((_, index) => new Map(outer).set(block, index)),
  );
}
