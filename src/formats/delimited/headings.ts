import { Fault } from '../../base/diagnostics/fault';
import { nearest, quoted } from '../../base/diagnostics/suggest';
import { INPUT, phrase } from '../../base/diagnostics/phrase';
import type { Field, Layout, Section } from '../../language/layout/layout';
import { tooLong } from '../read/cut/cutter';
import { DELIMITERS } from '../read/diagnosis/delimiter';
import { knownKind } from '../read/diagnosis/foreign';
import type { Cause } from '../read/diagnosis/mismatch';
import { splitValues } from '../read/diagnosis/rows';
import { aliasesOf, looseName, namesOf, likelyName, unmatchedColumn } from '../read/names';
import { isRepeated } from '../read/dialect';
import { candidates, chooseDelimiter, wrongDelimiter } from './delimiter';
import { SAMPLED_ROWS, textBetween, type Opening } from '../read/open/opening';
import { sampleRows, type SampleRow } from './sample';
import { isMarked, repeats } from './survey';

const SHOWN = 12;
const MOST_COMPARED = 200;

/** The sections that the headings must serve. Any other, such as a totals line, uses them only if they all fit. */
function mainSections({ sections }: Layout): Section[] {
  const details = sections.filter(repeats);
  return details.length > 0 ? details : sections.slice(0, 1);
}

function namedFields({ fields }: Section): Field[] {
  return fields.filter(
    (field) =>
      field.derived === undefined &&
      field.model.column === undefined &&
      namesOf(field).length > 0 &&
      !isRepeated(field),
  );
}

/** Beside the table's own rows may stand others, such as notes, that no heading speaks of and that go by position. */
function tableSections(layout: Layout, columns: Columns): Section[] {
  const main = mainSections(layout);
  const isNamed = (section: Section): boolean =>
    namedFields(section).some((field) => columns.of(namesOf(field)).length > 0);
  const isApart = (section: Section): boolean =>
    !isNamed(section) &&
    namedFields(section).some(({ model }) => model.default === undefined) &&
    (isMarked(section) || section.model.when !== undefined || section.fields.some(({ model }) => model.greedy));
  return main.some(isNamed) ? main.filter((section) => !isApart(section)) : main;
}

/** What a column may be headed, the likeliest first. */
type Names = string[];

/** The columns of one row of headings, by loose name. */
export class Columns {
  private readonly byName = new Map<string, number[]>();

  constructor(readonly headings: string[]) {
    headings.forEach((heading, index) => {
      const name = looseName(heading);
      if (!this.byName.has(name)) this.byName.set(name, []);
      this.byName.get(name)!.push(index);
    });
  }

  of(names: Names, suffix: string = ''): number[] {
    return names.map((name) => this.byName.get(looseName(name + suffix))).find(Boolean) ?? [];
  }

  /** Of columns whose headings differ only loosely, those that are not exactly some other's. */
  ownedBy(names: Names, wanted: Names[]): number[] {
    const found = this.of(names);
    if (found.length <= 1) return found;
    const isExact = (owner: Names, column: number): boolean => owner.includes(this.headings[column]!.trim());
    const own = found.filter((column) => isExact(names, column) || !wanted.some((other) => isExact(other, column)));
    return own.length > 0 ? own : found.slice(0, 1);
  }
}

interface Choice {
  delimiter: string;
  row: SampleRow;
  /** The rows above it. */
  titles: SampleRow[];
  score: number;
}

function bestRow(opening: Opening, delimiter: string, wanted: Names[]): Choice | Fault | undefined {
  let best: Choice | undefined;
  let fault: Fault | undefined;
  const consider = (rows: SampleRow[], above: SampleRow[]): void =>
    rows.forEach((row, index) => {
      const columns = new Columns(row.values);
      const score = wanted.filter((names) => columns.of(names).length > 0).length;
      if (!best || score > best.score) best = { delimiter, row, titles: [...above, ...rows.slice(0, index)], score };
    });
  // Nearly always the first row names every column, and no other need be looked at.
  for (const most of [1, SAMPLED_ROWS]) {
    const sample = sampleRows(opening, delimiter, most);
    fault = sample.fault;
    consider(sample.rows, []);
    if (best?.score === wanted.length) return best;
  }
  // A stray quote in a title must not hide the headings, so each line is also tried as a new start.
  const model = { ...opening.layout.model, qualifier: 'none' };
  const lines = sampleRows({ ...opening, layout: { ...opening.layout, model } }, delimiter, SAMPLED_ROWS).rows;
  const unshifted = best;
  for (const [index, { cut, line }] of lines.entries())
    consider(sampleRows({ ...opening, position: cut.start, line }, delimiter, 1).rows, lines.slice(0, index));
  return (best?.score === wanted.length ? best : unshifted) ?? fault;
}

/** Nothing if the file has no rows. */
export function chooseRow(opening: Opening, declared: string | undefined, wanted: Names[]): Choice | undefined {
  const delimiters = wanted.length === 0 ? [chooseDelimiter(opening, declared)] : candidates(opening, declared);
  const results: ReturnType<typeof bestRow>[] = [];
  let best: Choice | undefined;
  for (const delimiter of delimiters) {
    const result = bestRow(opening, delimiter, wanted);
    results.push(result);
    if (!result || result instanceof Fault) continue;
    const wider = best?.score === 0 && declared === undefined && result.row.values.length > best.row.values.length;
    if (!best || result.score > best.score || wider) best = result;
    if (best.score === wanted.length && best.titles.length === 0) break;
  }
  if (results[0] instanceof Fault && !best?.score) throw results[0];
  if (best && declared !== undefined && best.delimiter !== declared)
    throw wrongDelimiter(opening, declared, best.delimiter);
  if (!best && !opening.input.last) throw tooLong(opening.limits, undefined, opening.line);
  return best;
}

function columnFor(field: Field, columns: Columns, wanted: Names[]): number {
  if (field.derived !== undefined) return -1;
  if (isRepeated(field)) {
    // Repetitions stand side by side, from the column that is named for the first or else from their own position.
    const [first] = [
      ...columns.of(namesOf(field), '1'),
      ...columns.of(namesOf(field), '[1]'),
      ...columns.of(namesOf(field)),
    ];
    const { block } = field;
    return first === undefined || block?.repeat.kind !== 'count' || block.block ? field.offset : first - block.offset;
  }
  const { column } = field.model;
  if (column !== undefined) {
    if (column <= columns.headings.length) return column - 1;
    if (field.model.default !== undefined) return -1;
    const message = `${field.label} reads column ${column}, but the headings end at column ${columns.headings.length}`;
    throw new Fault('missing-column', message, {
      hint: 'correct column, or give the field a default if it is optional',
    });
  }
  const own = columns.ownedBy(namesOf(field), wanted);
  const other = aliasesOf(field)
    .flatMap((alias) => columns.of([alias]))
    .find(
      (found) => !own.includes(found) && looseName(columns.headings[found]!) !== looseName(columns.headings[own[0]!]!),
    );
  if (other !== undefined) {
    const both = [own[0]!, other].map((found) => quoted(columns.headings[found]!.trim())).join(' and ');
    throw new Fault('duplicate-column', `the file has both ${both}, and ${field.label} could read either`, {
      hint: 'remove one of the columns, or take its heading out of aliases',
    });
  }
  if (own.length <= 1) return own[0] ?? -1;
  const message = `columns ${own[0]! + 1} and ${own[1]! + 1} both have the heading ${quoted(namesOf(field)[0]!)}`;
  throw new Fault('duplicate-column', message, {
    hint: phrase`rename one of them, or say which ${field.label} reads, as with ${{ column: own[0]! + 1 }}`,
  });
}

function missingColumns(missing: Field[], columns: Columns, wanted: Field[]): Fault {
  const used = new Set(wanted.flatMap((field) => columns.of(namesOf(field))));
  const spare = columns.headings.filter((_, index) => !used.has(index)).map((heading) => heading.trim());
  const names = [...new Set(missing.map((field) => namesOf(field)[0]!))];
  const list = (items: string[]): string =>
    items.slice(0, SHOWN).map(quoted).join(', ') + (items.length > SHOWN ? ', ...' : '');
  const close = names.map((name) => nearest(name, spare));
  const index = close.findIndex((heading) => heading !== undefined);
  const hint =
    index >= 0
      ? phrase`the file has ${quoted(close[index]!)}: correct it, or set ${{ heading: close[index]! }} on ${names[index]!}, or aliases if files differ`
      : `the headings are ${list(columns.headings)}: set heading on the field, or a default if the column is optional`;
  return new Fault('missing-column', `the file has no column${names.length > 1 ? 's' : ''} ${list(names)}`, { hint });
}

function assignColumns(layout: Layout, columns: Columns, wanted: Field[]): (number[] | null)[] {
  const isMissing = (field: Field): boolean =>
    field.model.default === undefined && columns.of(namesOf(field)).length === 0;
  const missing = wanted.filter(isMissing);
  if (missing.length > 0) throw missingColumns(missing, columns, wanted);
  const [main, wantedNames] = [tableSections(layout, columns), wanted.map(namesOf)];
  return layout.sections.map((section) => {
    const named = namedFields(section);
    const headed =
      main.includes(section) || (named.length > 0 && named.every((field) => columns.of(namesOf(field)).length > 0));
    return headed ? section.fields.map((field) => columnFor(field, columns, wantedNames)) : null;
  });
}

function warnOfUnmatched(opening: Opening, { values, line }: SampleRow, wanted: Field[]): void {
  const optional = wanted.filter(({ model }) => model.default !== undefined);
  if (optional.length === 0) return;
  const columns = new Columns(values);
  const used = new Set(opening.dialect.headings!.columns.flat());
  const spare = values
    .filter((_, index) => !used.has(index))
    .slice(0, MOST_COMPARED)
    .map((heading) => heading.trim());
  for (const field of optional.filter((each) => columns.of(namesOf(each)).length === 0)) {
    const close = namesOf(field)
      .map((name) => likelyName(name, spare))
      .find(Boolean);
    if (close) opening.warn(unmatchedColumn(field, 'column', close, line), true, field);
  }
}

/** The likely cause, when no row names any column. */
function whyNoHeadings(opening: Opening, { values, cut }: SampleRow, wanted: Field[]): Cause | undefined {
  const text = textBetween(opening, cut.start, Math.min(cut.start + 4096, opening.input.bytes.length));
  const namesMost = (delimiter: string): boolean => {
    const columns = new Columns(splitValues(text.split(/[\r\n]/)[0]!, delimiter));
    return 2 * wanted.filter((field) => columns.of(namesOf(field)).length > 0).length > wanted.length;
  };
  const used = opening.layout.format.isText ? [...DELIMITERS, ' '].find(namesMost) : undefined;
  if (used)
    return { message: `the file's delimiter is ${quoted(used)}`, hint: phrase`set ${{ delimiter: used }} on ${INPUT}` };
  const kind = knownKind(text);
  if (kind)
    return { message: `the file looks like ${kind}`, hint: 'check that this is the right file for the template' };
  if (!values.some((value) => /^[-+$]?\d[\d.,/:-]*$/.test(value.trim()))) return undefined;
  const hint = 'add a line of headings, or remove headings from the input to take the columns in order';
  return { message: 'the first line seems to hold data, not headings', hint };
}

/** Finds the headings, and with them the delimiter, and moves past them. */
export function takeHeadings(opening: Opening, declared: string | undefined): Pick<Choice, 'row' | 'titles'> {
  const choice = chooseRow(opening, declared, mainSections(opening.layout).flatMap(namedFields).map(namesOf));
  if (!choice) {
    throw new Fault('empty-file', 'the file is empty, but it must start with headings', {
      hint: 'a file with no records still needs its line of headings; check that it was delivered whole',
    });
  }
  const { delimiter, row, titles, score } = choice;
  const wanted = tableSections(opening.layout, new Columns(row.values)).flatMap(namedFields);
  const textOf = ({ cut }: SampleRow): string => textBetween(opening, cut.start, cut.end);
  try {
    const columns = assignColumns(opening.layout, new Columns(row.values), wanted);
    const blank = row.values.flatMap((heading, column) => (heading.trim() === '' ? column : []));
    Object.assign(opening.dialect, { delimiter, headings: { count: row.values.length, blank, columns } });
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const cause = score === 0 ? whyNoHeadings(opening, row, wanted) : undefined;
    const [message, hint] = cause
      ? [phrase`${cause.message}; ${error.phrase}`, cause.hint]
      : [error.phrase, error.details.hint];
    throw new Fault(error.code, message).with({ ...error.details, hint, line: row.line, text: textOf(row) });
  }
  warnOfUnmatched(opening, row, wanted);
  opening.position = row.cut.next;
  opening.line = row.line + row.cut.lines;
  return { row, titles };
}
