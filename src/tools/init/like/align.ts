// Which input record each record of the wanted output was made from.
import type { FieldModel, SectionModel } from '../../../language/template/model';
import { best, groupBy } from '../lists';
import type { ViewRow } from './view';

export const COMPARED_ROWS = 100;

/** An input field, with its text for each of some output records. */
export interface AlignedSource {
  section: SectionModel;
  field: FieldModel;
  reference: string;
  texts: string[];
}

export interface Alignment {
  section: SectionModel;
  /** For each output record, the index of its input row. */
  indexes: number[];
}

/** What survives a change of case, padding or number format. */
function essence(text: string): string {
  return text.toUpperCase().replace(/[^\p{L}\p{N}]/gu, '');
}

function alignWith(rows: ViewRow[], indexes: number[], texts: string[]): { indexes: number[]; weight: number } {
  const values = indexes.map((index) =>
    [...rows[index]!.values.values()].map((text) => essence(text).replace(/^0+/, '')),
  );
  const counts = groupBy(values.flat(), (value) => value);
  let [previous, weight] = [-1, 0];
  const chosen = texts.map(essence).map((text) => {
    // A value that many rows share says little about which row it is.
    const weights = values.map((own) =>
      own.reduce(
        (sum, value) => sum + (value && text.includes(value) ? value.length / counts.get(value)!.length : 0),
        0,
      ),
    );
    const highest = Math.max(...weights);
    const next = (previous + 1) % weights.length;
    previous = weights[next]! >= highest - 1 && weights[next]! >= 0.7 * highest ? next : weights.indexOf(highest);
    weight += weights[previous]!;
    return indexes[previous]!;
  });
  return { indexes: chosen, weight };
}

/** Takes the whole text of each output record. They may be a choice of the input's, in any order. */
export function align(rows: ViewRow[], texts: string[]): Alignment | undefined {
  const sections = [...groupBy([...rows.keys()], (index) => rows[index]!.section)];
  const trials = sections.map(([section, indexes]) => ({ section, ...alignWith(rows, indexes, texts) }));
  return best(trials, ({ weight, section, indexes }) => weight * new Set(indexes).size + (section.isdetail ? 1 : 0));
}

/** The fields that these rows can see: their own, and those of the headers above them. */
export function sourcesAt(rows: ViewRow[], { section: own, indexes }: Alignment): AlignedSource[] {
  const first = Math.min(...indexes);
  const headers = rows
    .slice(0, first)
    .map(({ section }) => section)
    .filter(({ isdetail }) => !isdetail);
  const start = rows.findIndex(({ section }) => section === own);
  const sections = new Set([
    own,
    ...headers.filter((section) => rows.findIndex((row) => row.section === section) < start).reverse(),
  ]);
  return [...sections].flatMap((section) => {
    const seen = indexes.map((index) => rows.findLast((row, at) => at <= index && row.section === section)!);
    return [...seen[0]!.values.keys()].map((field) => ({
      section,
      field,
      reference: `${section.code}|${field.code}`,
      texts: seen.map(({ values }) => values.get(field)!),
    }));
  });
}
