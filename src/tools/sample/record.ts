// A record as values, for the tools that make or change one.
import type { Fault } from '../../base/diagnostics/fault';
import type { Block, Field, Section } from '../../language/layout/layout';
import type { Formula, Leaf } from '../../engine/plan/plan-types';
import { valueToText } from '../../base/values/text';
import type { Value } from '../../base/values/value';

export interface Entry {
  value: Value;
  /** Why it could not be read. That matters only once its value is wanted. */
  fault?: Fault;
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
  /** For `LINE()`; only where a formula asks for it. */
  line?: string;
}

/** The chosen repetition of blocks, from 0. Any other block is at its first. */
export type Frame = ReadonlyMap<Block, number>;

export const TOP: Frame = new Map();

export function emptyRow(): Row {
  return { entries: new Map(), blocks: new Map() };
}

export function rowAt(record: Row, block: Block | undefined, frame: Frame): Row | undefined {
  return block ? rowAt(record, block.block, frame)?.blocks.get(block)?.[frame.get(block) ?? 0] : record;
}

export function entryAt(record: Row, field: Field, frame: Frame): Entry | undefined {
  return rowAt(record, field.block, frame)?.entries.get(field);
}

/** A frame for each occurrence of `block`, within the repetitions that `frame` has chosen. */
export function framesOf(record: Row, block: Block | undefined, frame: Frame = TOP): Frame[] {
  if (!block || frame.has(block)) return [frame];
  return framesOf(record, block.block, frame).flatMap((outer) =>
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

/** The frame that the `[n]` of a reference mean. */
export function chosenFrame(
  { choices }: Leaf & { kind: 'within' },
  frame: Frame,
  valueOf: (index: Formula) => Value,
): Frame {
  return new Map([
    ...frame,
    ...choices.map(({ block, index }) => [block, Number(valueToText(valueOf(index))) - 1] as const),
  ]);
}
