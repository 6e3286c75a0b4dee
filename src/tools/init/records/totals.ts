// What the records of the file, or of a group, add up to.
import { add } from '../../../base/values/exact';
import { whole, type Exact } from '../../../base/values/value';
import { isUniform, range } from '../lists';
import {
  isKind,
  kindsOf,
  partsOf,
  textAt,
  type Column,
  type RecordKind,
  type SampleRecord,
  type SketchScope,
  type Total,
} from '../sketch';
import { numbersIn } from './numbers';

/** A total, with its value in each occurrence of its scope. */
export interface Tally extends Total {
  values: Exact[];
}

function within(occurrences: SampleRecord[][], kind: RecordKind): SampleRecord[][] {
  const own = new Set(kind.records);
  return occurrences.map((occurrence) => occurrence.filter((record) => own.has(record)));
}

function sumOf(parts: SampleRecord[][], of: RecordKind, column: Column): Tally[] {
  const numbers = parts.map((part) => numbersIn(part, column)?.filter((number) => number !== null));
  // The sum of one number is only a copy of it.
  if (numbers.includes(undefined) || !numbers.some((list) => list!.filter(({ units }) => units !== 0n).length > 1))
    return [];
  return [{ of, column, values: numbers.map((list) => list!.reduce(add, whole(0))) }];
}

/** Sums first, the details' before others; then counts. */
export function talliesOf(scope: SketchScope, occurrences: SampleRecord[][]): Tally[] {
  const repeating = partsOf(scope)
    .filter((part) => !isKind(part) || part.detail || !scope.children.includes(part))
    .sort((left, right) => Number(isKind(right) && right.detail) - Number(isKind(left) && left.detail));
  const sums = repeating.filter(isKind).flatMap((kind) => {
    const parts = within(occurrences, kind);
    return kind.columns.flatMap((column) => sumOf(parts, kind, column));
  });
  const counts = repeating
    .filter((part) => !isKind(part) || part.detail)
    .map((of) => ({
      of,
      values: within(occurrences, isKind(of) ? of : kindsOf(of)[0]!).map(({ length }) => whole(length)),
    }));
  return [...sums, ...counts, { values: occurrences.map(({ length }) => whole(length)) }];
}

/** The sums of every span of digits in the details, for an amount whose edges were not seen. */
export function hiddenSums(scope: SketchScope, occurrences: SampleRecord[][]): Tally[] {
  return kindsOf(scope)
    .filter((kind) => kind.detail && kind.records.length > 2)
    .flatMap((of) => {
      const parts = within(occurrences, of);
      const isOpen = (at: number): boolean =>
        of.columns.some(
          ({ start, size, field }) =>
            at >= start && at < start + size && field.type !== 'Date' && !field.identifier && !field.usage,
        );
      const digitSums = range(of.records[0]!.cells.length).map((at) =>
        isOpen(at) && of.records.every(({ cells }) => /\d/.test(cells[at] ?? ''))
          ? parts.map((part) => BigInt(part.reduce((sum, { cells }) => sum + Number(cells[at]), 0)))
          : undefined,
      );
      return range(digitSums.length).flatMap((start) =>
        range(12, 4).flatMap((size): Tally[] => {
          const sums = digitSums.slice(start, start + size);
          if (sums.length < size || sums.includes(undefined)) return [];
          // The sum of digits that never vary is only a count in disguise.
          if (isUniform(of.records.map((record) => textAt(record, { start, size })))) return [];
          const values = parts.map((_, index) => ({
            units: sums.reduce((total, sum) => 10n * total + sum![index]!, 0n),
            scale: 0,
          }));
          return [{ of, column: { start, size, field: { kind: 'field' } }, values }];
        }),
      );
    });
}

/** The total as a formula, by the codes that its parts have now. */
export function formulaOf({ of, column }: Total): string {
  if (!of) return 'RECORDS()';
  if (!column) return `COUNT(${of.code})`;
  const reference = `${of.code}|${column.field.code}`;
  return column.field.type === 'Numeric' ? `SUM(${reference})` : `SUM(NUMBER(${reference}))`;
}
