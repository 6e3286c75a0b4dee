// Finds known numbers in records whose fields are not known yet.
import { compareExact, exactToText, magnitude, shiftExact } from '../../../base/values/exact';
import type { Exact } from '../../../base/values/value';
import { range } from '../lists';
import { textAt, type Column, type SampleRecord, type ColumnSpan } from '../sketch';
import { parseAll } from './dates';

/** Whether a column can be added up: it holds numbers, or nothing but digits. */
export function numbersIn(records: SampleRecord[], column: Column): (Exact | null)[] | undefined {
  const { type = 'Char', usage, identifier, decimal, grouping, sign, format, scale } = column.field;
  if (usage || identifier !== undefined || (type !== 'Char' && type !== 'Numeric')) return undefined;
  const texts = records
    .map((record) => textAt(record, column).trim())
    .map((text) => (text === column.field.null ? '' : text));
  if (type === 'Char' && !texts.every((text) => /^\d*$/.test(text))) return undefined;
  return parseAll(texts, { type: 'Numeric', decimal, grouping, sign, format, scale }) as (Exact | null)[] | undefined;
}

/** The power of ten by which the written numbers exceed the meant ones, if it is the same for all. */
export function impliedPlaces(written: (Exact | null)[], meant: (Exact | null)[]): number | undefined {
  return [0, 2, -2, 1, -1, 3, -3, 4, -4].find((places) =>
    written.every((number, index) => {
      const other = meant[index]!;
      return number && other ? compareExact(number, shiftExact(other, places)) === 0 : number === other;
    }),
  );
}

function spellings(number: Exact, places: number): string[] {
  const units = magnitude(shiftExact(number, places).units);
  const text = exactToText({ units, scale: places });
  const digits = String(units);
  const punched = digits.slice(0, -1) + (number.units < 0n ? '}JKLMNOPQR' : '{ABCDEFGHI')[Number(digits.at(-1))]!;
  return [text, text.replace('.', ','), digits, punched];
}

/** Each place at which every record has its number, after padding or an edge. A place holds only the digits that count. */
export function locateNumbers(
  records: SampleRecord[],
  numbers: Exact[],
  isFree: (position: number) => boolean,
): ColumnSpan[] {
  const places = numbers.reduce((most, { scale }) => Math.max(most, scale), 0);
  const spelt = numbers.map((number) => spellings(number, places));
  return range(records[0]!.cells.length, 1).flatMap((end) => {
    let size = 0;
    const found = records.every((record, index) => {
      const text = spelt[index]!.find(
        ({ length }, at, all) => length <= end && textAt(record, { start: end - length, size: length }) === all[at],
      );
      size = Math.max(size, text?.length ?? 0);
      return text !== undefined;
    });
    if (!found || !range(size, end - size).every(isFree)) return [];
    const span = { start: end - size, size };
    const isPadded = (record: SampleRecord, index: number): boolean =>
      spelt[index]!.includes(textAt(record, span).replace(/^[ 0+-]+(?![.,]|$)/, ''));
    return records.every(isPadded) ? [span] : [];
  });
}

/** Takes in the padding and the sign on the number's left. */
export function withPadding(
  records: SampleRecord[],
  { start, size }: ColumnSpan,
  isFree: (position: number) => boolean,
): ColumnSpan {
  const end = start + size;
  const isNumber = (from: number): boolean =>
    records.every(
      (record) =>
        /^[ 0+-]$/.test(record.cells[from] ?? '') &&
        /^ *[+-]?0*([1-9.,]\S*)?$|^0*[{}]$/.test(textAt(record, { start: from, size: end - from })),
    );
  let first = start;
  while (first > 0 && isFree(first - 1) && isNumber(first - 1)) first--;
  return { start: first, size: end - first };
}
