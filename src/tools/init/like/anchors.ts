// In a fixed sample of the output, the input's values show where the fields are.
import { DEFAULT_LIMITS } from '../../../base/diagnostics/limits';
import { createCodec } from '../../../base/values/codec';
import type { Exact } from '../../../base/values/value';
import { isUniform, range } from '../lists';
import { findColumns, typedColumn } from '../records/columns';
import { locateNumbers, withPadding } from '../records/numbers';
import {
  isFixed,
  kindsOf,
  textAt,
  widthOf,
  type RecordKind,
  type SampleRecord,
  type Sketch,
  type ColumnSpan,
} from '../sketch';
import { align, COMPARED_ROWS, sourcesAt, type AlignedSource } from './align';
import { asDates, asNumbers } from './readings';
import type { ViewRow } from './view';

const COMPACT_DATES = ['YYYYMMDD', 'MMDDYYYY', 'DDMMYYYY', 'YYMMDD', 'MMDDYY', 'DDMMYY'];

/** The ways in which a source may stand in a record, other than as a number. */
function renderings(source: AlignedSource): string[][] {
  const dates = source.field.type === 'Date' ? asDates(source) : [];
  const compact = COMPACT_DATES.flatMap((format) => {
    const codec = createCodec({ type: 'Date', format: format.replace(/Y+/, 'YYYY'), limits: DEFAULT_LIMITS });
    const shorten = (text: string): string =>
      format.length === 8 ? text : format.startsWith('Y') ? text.slice(2) : text.slice(0, 4) + text.slice(6);
    return dates
      .filter((reading) => reading.format.includes('Y'))
      .map((reading) => reading.dates.map((date) => shorten(codec.format(date))));
  });
  return source.field.type === 'Numeric' || /^0*$/.test(source.texts.join('')) ? [] : [source.texts, ...compact];
}

class Places {
  readonly taken: ColumnSpan[] = [];

  constructor(private readonly records: SampleRecord[]) {}

  readonly isFree = (at: number): boolean => !this.taken.some(({ start, size }) => at >= start && at < start + size);

  findText(texts: string[]): ColumnSpan | undefined {
    const size = Math.max(...texts.map((text) => [...text].length));
    if (size < (isUniform(texts) ? 4 : 2)) return undefined;
    const holds = (start: number): boolean =>
      this.records.every(
        (record, index) => textAt(record, { start, size }).trimEnd().toUpperCase() === texts[index]!.toUpperCase(),
      );
    // A word that goes on after one space is only a part of its field.
    const goesOn = (end: number): boolean =>
      /\p{L}/u.test(texts[0]!) &&
      this.records.every((record) => /^\p{L}(,? )\p{L}/u.test(textAt(record, { start: end - 1, size: 4 })));
    const start = range(widthOf(this.records)).find(
      (at) => holds(at) && range(size, at).every(this.isFree) && !goesOn(at + size),
    );
    return start === undefined ? undefined : this.take({ start, size });
  }

  findNumbers(numbers: (Exact | null)[] | undefined): ColumnSpan | undefined {
    if (!numbers?.every((number) => number !== null) || isUniform(numbers.map(({ units }) => units))) return undefined;
    const [place] = locateNumbers(this.records, numbers, this.isFree);
    return place && this.take(place);
  }

  /** Gives a text this part of the blanks after it. */
  widen(place: ColumnSpan, part: number): void {
    let end = place.start + place.size;
    while (
      end < widthOf(this.records) &&
      this.isFree(end) &&
      this.records.every(({ cells }) => (cells[end] ?? ' ') === ' ')
    )
      end++;
    place.size += Math.floor((end - place.start - place.size) * part);
  }

  private take(place: ColumnSpan): ColumnSpan {
    this.taken.push(place);
    return place;
  }
}

function placesOf(kind: RecordKind, rows: ViewRow[]): ColumnSpan[] {
  const records = kind.records.slice(0, COMPARED_ROWS);
  const alignment = align(
    rows,
    records.map(({ cells }) => cells.join('')),
  );
  if (!alignment) return [];
  const lengthOf = ({ texts }: AlignedSource): number => texts.join('').length;
  const sources = sourcesAt(rows, alignment).sort((left, right) => lengthOf(right) - lengthOf(left));
  const places = new Places(records);
  if (kind.identifier) places.taken.push(kind.identifier);
  const [texts, numbers]: [ColumnSpan[], ColumnSpan[]] = [[], []];
  for (const source of sources) {
    const text = renderings(source).reduce<ColumnSpan | undefined>(
      (found, form) => found ?? places.findText(form),
      undefined,
    );
    const number = text ? undefined : places.findNumbers(asNumbers(source, false));
    if (text)
      (/^\d*$/.test(source.texts.join('')) && source.field.type !== 'Date' && text.start > 0 ? numbers : texts).push(
        text,
      );
    if (number) numbers.push(number);
  }
  for (const text of texts) places.widen(text, 0.5);
  for (const number of numbers) Object.assign(number, withPadding(kind.records, number, places.isFree));
  for (const text of texts) places.widen(text, 1);
  return [...texts, ...numbers];
}

export function anchorKnownValues({ table, root }: Sketch, rows: ViewRow[]): void {
  if (!isFixed(table)) return;
  for (const kind of kindsOf(root).filter(({ detail }) => detail)) {
    const known = placesOf(kind, rows).map((place) => typedColumn(table, kind, place));
    kind.columns = findColumns(table, kind, known);
  }
}
