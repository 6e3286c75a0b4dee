import { range } from '../lists';
import { isFixed, textAt, widthOf, type Column, type Kind, type ColumnSpan, type Table } from '../sketch';
import { findBinaryColumns } from './binary';
import { findBoundaries } from './boundaries';
import { inferType } from './field-type';

export function typedColumn(table: Table, kind: Kind, { start, size }: ColumnSpan): Column {
  const fixed = isFixed(table);
  const values = kind.records.map((record) => textAt(record, { start, size }));
  const name = fixed ? undefined : table.names?.[start];
  const { properties, doubt } = inferType(values, { fixed, semicolons: table.properties.delimiter === ';', name });
  // A number whose line may end before its field does must be known to stand on the left.
  const left =
    fixed &&
    properties.type === 'Numeric' &&
    !properties.sign &&
    values.some((value) => /^\S/.test(value) && value.trimEnd().length < size);
  return { start, size, field: { kind: 'field', ...properties, ...(left && { align: 'left' }) }, doubt };
}

function byStart(left: Column, right: Column): number {
  return left.start - right.start;
}

/** The kind's columns, around those that are `known` already. */
export function findColumns(table: Table, kind: Kind, known: Column[] = []): Column[] {
  const { identifier, records } = kind;
  const settled = [...known];
  const add = (column: Column): void => {
    const overlaps = ({ start, size }: ColumnSpan): boolean =>
      start < column.start + column.size && column.start < start + size;
    if (!settled.some(overlaps)) settled.push(column);
  };
  if (identifier)
    add({ start: identifier.start, size: identifier.size, field: { kind: 'field', identifier: identifier.text } });
  if (table.byteOf) findBinaryColumns(records, table.byteOf).forEach(add);
  const named = table.names?.length ?? 0;
  const count = table.properties.headings
    ? Math.min(named, kind.detail ? named : widthOf(records))
    : Math.max(widthOf(records), kind.detail ? named : 0);
  const spans = isFixed(table) ? findBoundaries(records, settled) : range(count).map((start) => ({ start, size: 1 }));
  for (const span of spans) add(typedColumn(table, kind, span));
  return settled.sort(byStart);
}
