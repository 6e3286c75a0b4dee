// Fields of headers and trailers that equal a count or a sum.
import { magnitude } from '../../../base/values/exact';
import { best, range } from '../lists';
import {
  isFixed,
  isKind,
  partsOf,
  textAt,
  type Column,
  type RecordKind,
  type SampleRecord,
  type SketchScope,
  type Sketch,
  type ColumnSpan,
  type Table,
} from '../sketch';
import { findColumns, typedColumn } from './columns';
import { impliedPlaces, locateNumbers, numbersIn, withPadding } from './numbers';
import { hiddenSums, talliesOf, type Tally } from './totals';

/** Gives the tallies with the values that they have in the whole file, of which the sample is only a part. */
export type ControlMeasure = (tallies: Tally[]) => Promise<Tally[]>;

/** A header or a trailer, with its record in each occurrence. */
interface Holder {
  table: Table;
  kind: RecordKind;
  records: SampleRecord[];
  trailing: boolean;
}

function digitsOf({ values }: Tally): number {
  return values.reduce((most, { units }) => Math.max(most, String(magnitude(units)).length), 0);
}

function makeNumeric({ table }: Holder, kind: RecordKind, column: Column): void {
  const padded = isFixed(table) && kind.records.some((record) => /^0\d/.test(textAt(record, column)));
  Object.assign(column.field, { type: 'Numeric' }, padded && { pad: '0' });
  column.doubt = undefined;
}

/** Makes the column a control, if it holds the tally in every record, implied decimals aside. */
function claim(holder: Holder, column: Column, tally: Tally): boolean {
  const numbers = column.total ? undefined : numbersIn(holder.records, column);
  const places = numbers && impliedPlaces(numbers, tally.values);
  if (places === undefined || (places !== 0 && !tally.column)) return false;
  const pointless = places > 0 ? numbers! : tally.values;
  const pointed = places > 0 ? tally.values : numbers!;
  if (places !== 0 && (pointless.some((number) => number!.scale > 0) || pointed.every((number) => number!.scale === 0)))
    return false;
  makeNumeric(holder, holder.kind, column);
  column.total = tally;
  if (places > 0) column.field.scale = places;
  if (tally.column) {
    makeNumeric(holder, tally.of as RecordKind, tally.column);
    if (places < 0) tally.column.field.scale = -places;
    if (
      places === 0 &&
      isFixed(holder.table) &&
      !holder.table.spans &&
      tally.values.every(({ scale }) => scale === 0)
    ) {
      tally.column.doubt = 'if it has implied decimals, set the same scale here and on its total';
    }
  }
  if (holder.records.length === 1 && digitsOf(tally) === 1) column.doubt = 'so small a number may match by chance';
  return true;
}

/** A header has many small numbers that are no counts. */
function isCredible({ trailing, records }: Holder, tally: Tally): boolean {
  if (tally.values.every(({ units }) => units === 0n)) return false;
  return trailing || records.length > 2 || tally.values.some(({ units }) => magnitude(units) > 2n);
}

function claimFixed(holder: Holder, tallies: Tally[]): Tally[] {
  const { table, kind, records } = holder;
  const settled = kind.columns.filter(
    ({ field, total }) => total ?? field.identifier ?? field.usage ?? field.type === 'Date',
  );
  const taken: ColumnSpan[] = [...settled];
  const isFree = (at: number): boolean => !taken.some(({ start, size }) => at >= start && at < start + size);
  const isEdge = (at: number): boolean => !isFree(at) || records.every(({ cells }) => !/[1-9]/.test(cells[at] ?? ''));
  const found: { place: ColumnSpan; tally: Tally }[] = [];
  for (const tally of tallies) {
    const places = locateNumbers(records, tally.values, isFree);
    const place = places.find(({ start, size }) => digitsOf(tally) > 3 || (isEdge(start - 1) && isEdge(start + size)));
    if (!place) continue;
    taken.push(place);
    found.push({ place, tally });
  }
  const claimed = found
    .map(({ place, tally }) => ({ tally, column: typedColumn(table, kind, withPadding(records, place, isFree)) }))
    .filter(({ column, tally }) => {
      if (column.field.type === 'Date') column.field = { kind: 'field' };
      return claim(holder, column, tally);
    });
  if (claimed.length > 0) kind.columns = findColumns(table, kind, [...settled, ...claimed.map(({ column }) => column)]);
  return claimed.map(({ tally }) => tally);
}

/** Where no column's sum is in the trailer, the trailer may still tell where the amount stands. */
function uncoverAmount(holder: Holder, scope: SketchScope, occurrences: SampleRecord[][]): boolean {
  const fitting = hiddenSums(scope, occurrences).filter(
    (tally) => digitsOf(tally) > 4 && locateNumbers(holder.records, tally.values, () => true).length > 0,
  );
  const chosen = best(fitting, (tally) => 100 * digitsOf(tally) + tally.column!.size);
  const kind = chosen?.of as RecordKind | undefined;
  if (kind) kind.columns = findColumns(holder.table, kind, [chosen!.column!]);
  return kind !== undefined;
}

function claimAll(holder: Holder, tallies: Tally[]): void {
  const credible = tallies.filter((tally) => isCredible(holder, tally));
  if (isFixed(holder.table) && !holder.records[0]!.role) claimFixed(holder, credible);
  else for (const tally of credible) holder.kind.columns.some((column) => claim(holder, column, tally));
}

function holdersOf(table: Table, scope: SketchScope, occurrences: SampleRecord[][]): Holder[] {
  const middle = scope.children.findIndex((child) => !isKind(child) || child.detail);
  return scope.children.flatMap((kind, index) => {
    if (!isKind(kind) || kind.detail || middle < 0) return [];
    const own = new Set(kind.records);
    return {
      table,
      kind,
      records: occurrences.map((occurrence) => occurrence.find((record) => own.has(record))!),
      trailing: index > middle,
    };
  });
}

export async function findControls({ table, root }: Sketch, measure: ControlMeasure | undefined): Promise<void> {
  const groups = partsOf(root).filter((part): part is SketchScope => !isKind(part));
  for (const scope of [...groups.reverse(), root]) {
    const seen = scope.occurrences.filter((occurrence) => !occurrence.some((record) => record.beforeGap));
    const measured = scope === root && seen.length === 0 && measure !== undefined;
    const occurrences = measured ? scope.occurrences : seen;
    const holders = occurrences.length > 0 ? holdersOf(table, scope, occurrences).reverse() : [];
    if (holders.length === 0) continue;
    let tallies = talliesOf(scope, occurrences);
    if (measured) tallies = await measure(tallies);
    const isWritten = (tally: Tally): boolean =>
      tally.column !== undefined &&
      holders.some(({ records }) => locateNumbers(records, tally.values, () => true).length > 0);
    const summed = range(tallies.length).some(
      (index) => isWritten(tallies[index]!) || tallies[index]!.column?.field.pad === '0',
    );
    if (isFixed(table) && !table.spans && !measured && !summed && uncoverAmount(holders[0]!, scope, occurrences))
      tallies = talliesOf(scope, occurrences);
    for (const holder of holders) claimAll(holder, tallies);
  }
}
