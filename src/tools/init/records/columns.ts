import { fixedPieces } from '../file/report';
import { commonest, range, share } from '../lists';
import {
  headingOf,
  isFixed,
  textAt,
  widthOf,
  type SampleLine,
  type SampleRecord,
  type Column,
  type RecordKind,
  type ColumnSpan,
  type Table,
} from '../sketch';
import { findBoundaries } from './boundaries';
import { inferType } from './field-type';

const ERROR_CELL = /^#[A-Z]/;
const ENOUGH_RECORDS = 20;

// The parts of a mainframe record that are not text.

const LONGEST_PACKED = 16;
const NOT_TEXT = /[\x01-\x1f\x7f-\x9f]/;

function isPackedDigits(byte: number): boolean {
  return byte >> 4 <= 9 && (byte & 15) <= 9;
}

function isPackedEnd(byte: number): boolean {
  return byte >> 4 <= 9 && [0xc, 0xd, 0xf].includes(byte & 15);
}

/** Packed numbers, told by the sign that ends them; and spans of other bytes that are no characters. */
function findBinaryColumns(all: SampleRecord[], byteOf: (character: string) => number): Column[] {
  const records = all.slice(0, 500);
  const cells = range(widthOf(records)).map((at) => [...new Set(records.flatMap((record) => record.cells[at] ?? []))]);
  const every = (at: number, test: (byte: number) => boolean): boolean =>
    cells[at]!.every((cell) => test(byteOf(cell)));
  const marks: string[] = cells.map((found) =>
    found.some((cell) => NOT_TEXT.test(cell)) ? 'b' : found.join('') === '\0' ? '0' : 't',
  );
  const columns: Column[] = [];
  for (const end of range(cells.length).filter((at) => every(at, isPackedEnd))) {
    let start = end;
    while (
      start > 0 &&
      end - start + 1 < LONGEST_PACKED &&
      every(start - 1, isPackedDigits) &&
      !cells[start - 1]!.includes(' ')
    )
      start--;
    if (!marks.slice(start, end + 1).includes('b') || (start === end && cells[end]!.length < 3)) continue;
    marks.fill('p', start, end + 1);
    const doubt = 'a packed number; set scale if it has implied decimals';
    columns.push({ start, size: end - start + 1, field: { kind: 'field', type: 'Numeric', usage: 'packed' }, doubt });
  }
  for (const { index: start, 0: run } of marks.join('').matchAll(/0{0,3}b+(0+b+)*/g)) {
    const size = run.length;
    const column: Column = [1, 2, 4, 8].includes(size)
      ? {
          start,
          size,
          field: { kind: 'field', type: 'Numeric', usage: 'binary' },
          doubt: 'not text; read as one binary number, which is a guess',
        }
      : { start, size, field: { kind: 'field' }, doubt: 'not text; a copybook tells which numbers these bytes hold' };
    columns.push(column);
  }
  return columns;
}

export function typedColumn(table: Table, kind: RecordKind, { start, size }: ColumnSpan): Column {
  const fixed = isFixed(table);
  const values = kind.records
    .map((record) => textAt(record, { start, size }))
    .filter((value) => !table.isWorkbook || !ERROR_CELL.test(value));
  const name = kind.detail && (table.spans ?? !fixed) ? headingOf(table, { start, size }) : undefined;
  const { properties, doubt } = inferType(values, {
    fixed: fixed && !table.spans,
    semicolons: table.properties.delimiter === ';',
    name,
  });
  // A number whose line may end before its field does must be known to stand on the left.
  const left =
    fixed &&
    properties.type === 'Numeric' &&
    !properties.sign &&
    values.some(
      (value) => (/^\S/.test(value) || (table.spans && value.length < size)) && value.trimEnd().length < size,
    );
  return { start, size, field: { kind: 'field', ...properties, ...(left && { align: 'left' }) }, doubt };
}

function byStart(left: Column, right: Column): number {
  return left.start - right.start;
}

/** The few fixed records that have letters where all the others have digits, or are longer than they all are. */
export function oddRecords({ records }: RecordKind): SampleRecord[] {
  if (records.length < ENOUGH_RECORDS) return [];
  const compared = records.slice(0, 10 * ENOUGH_RECORDS);
  const digits = range(widthOf(compared)).filter(
    (at) => share(compared, ({ cells }) => /\d/.test(cells[at] ?? '')) >= 0.95,
  );
  const length = commonest(compared.map(({ cells }) => cells.length))!;
  const isEven = share(compared, ({ cells }) => cells.length === length) >= 0.95;
  const odd = records.filter(
    ({ cells }) => (isEven && cells.length !== length) || digits.some((at) => /\p{L}/u.test(cells[at] ?? '')),
  );
  return odd.length <= 0.05 * records.length ? odd : [];
}

/** A printed total may grow to the left, and get a sign on the right. */
function totalSpans(record: SampleLine, width: number): ColumnSpan[] {
  const pieces = fixedPieces(record);
  let end = 0;
  return pieces.map(({ start, size, text }, index) => {
    const next = pieces[index + 1]?.start;
    const isNumber = /\d/.test(text);
    const from = isNumber ? end : start;
    end = next === undefined ? Math.max(width, start + size) : start + size + Number(isNumber && next > start + size);
    return { start: from, size: end - from };
  });
}

function fixedSpans(table: Table, kind: RecordKind, settled: Column[]): ColumnSpan[] {
  const { records, detail } = kind;
  if (table.spans && detail && settled.length === 0) return table.spans;
  if (records.length === 1 && records[0]!.role) return totalSpans(records[0] as SampleLine, widthOf(table.records));
  const odd = new Set(table.byteOf ? [] : oddRecords(kind));
  const spans = findBoundaries(
    records.filter((record) => !odd.has(record)),
    settled,
  );
  // What an odd record has beyond the others, or between their fields, must not be lost.
  const covered = (at: number): boolean =>
    [...spans, ...settled].some(({ start, size }) => at >= start && at < start + size);
  for (const at of odd.size > 0 ? range(widthOf(records)) : []) {
    if (covered(at) || [...odd].every(({ cells }) => (cells[at] ?? ' ') === ' ')) continue;
    const before = spans.find(({ start, size }) => start + size === at);
    if (before) before.size++;
    else spans.push({ start: at, size: 1 });
  }
  return spans;
}

/** The kind's columns, around those that are `known` already. */
export function findColumns(table: Table, kind: RecordKind, known: Column[] = []): Column[] {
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
    ? kind.detail
      ? named
      : widthOf(records)
    : Math.max(widthOf(records), kind.detail ? named : 0);
  const spans = isFixed(table) ? fixedSpans(table, kind, settled) : range(count).map((start) => ({ start, size: 1 }));
  for (const span of spans) add(typedColumn(table, kind, span));
  return settled.sort(byStart);
}
