// Fixed columns that were printed for people: titles, headings and rules, perhaps on every page.
import { range, share } from '../lists';
import { textAt, widthOf, type ColumnSpan, type SampleLine, type Table } from '../sketch';
import { findFooting, type Piece } from './footing';
import { isFigure } from './headings';
import { isRule, nameLines, patternOf, skipLines, skipTop } from './left-out';

const TOP_LINES = 12;
const COMPARED_LINES = 200;
const PAGE = /(^|\s\s)\W*page\W*\d+( (of|\/) \d+)?\W*(\s\s|$)|\spage\W*\d+( of \d+)?\s*$/i;

function spansOf(text: string, shape: RegExp): (ColumnSpan & { text: string })[] {
  return [...text.matchAll(shape)].map(({ index, 0: run }) => ({ start: index, size: run.length, text: run }));
}

/** One unit a position. */
function flat({ cells }: SampleLine): string {
  return cells.map((cell) => (cell.length === 1 ? cell : 'x')).join('');
}

/** Numbers are set to the right, so the place of the last digit tells the column. */
export function fixedPieces(line: SampleLine): Piece[] {
  return spansOf(flat(line), /[-($]*\d\S*|\S+( (?![-($]*\d)\S+)*/g).map((span) => ({
    ...span,
    text: textAt(line, span),
    column: span.start + span.text.replace(/(?<=\d)\D+$/, '').length,
  }));
}

function hasFigure({ text }: SampleLine): boolean {
  return text.split(/\s+/).some(isFigure);
}

/** The index of the headings: a line of words that is underlined, or stands over lines that all have figures. */
export function findReportHeadings(lines: SampleLine[]): number | undefined {
  const top = lines.slice(0, TOP_LINES);
  const isWords = (line: SampleLine): boolean => /\p{L}.*\s.*\p{L}/u.test(line.text) && !hasFigure(line);
  const isColumns = (line: SampleLine): boolean => /\S {2,}\S/.test(line.text);
  const below = (index: number): SampleLine[] => lines.slice(index + 1, index + COMPARED_LINES);
  const isUnderlined = (line: SampleLine, index: number): boolean => {
    const rule = lines[index + 1]?.text ?? '';
    return isRule(rule) && (/\S \s*\S/.test(rule) ? /\p{L}/u.test(line.text) : isWords(line) && isColumns(line));
  };
  const isOverFigures = (line: SampleLine, index: number): boolean => {
    const rows = below(index).filter(({ text }) => text !== line.text && !PAGE.test(text));
    if (!isWords(line) || !isColumns(line) || rows.length < 2 || !hasFigure(rows[0]!)) return false;
    // A word stands over a column of figures, which a record with blank values would not have.
    const isOver = ({ start, size }: ColumnSpan): boolean =>
      share(rows, (row) =>
        spansOf(flat(row), /\S+/g).some(
          (word) => isFigure(word.text) && word.start < start + size && start < word.start + word.size,
        ),
      ) > 0.6;
    const words = spansOf(flat(line), /\S+/g);
    return words.some(isOver) && share(rows, (row) => /\S {2,}\S/.test(row.text)) > 0.6 && !areTagged(line, rows);
  };
  const index = [isUnderlined, isOverFigures].map((test) => top.findIndex(test)).find((found) => found >= 0);
  if (index === undefined) return undefined;
  // What stands above must be titles, and not records like those below.
  const shapeOf = (line: SampleLine): string =>
    fixedPieces(line)
      .filter(({ text }) => isFigure(text))
      .map(({ column }) => column)
      .join();
  const isRecord = (line: SampleLine): boolean =>
    hasFigure(line) && share(below(index), (row) => shapeOf(row) === shapeOf(line)) > 0.5;
  return top.slice(0, index + 1).some(isRecord) ? undefined : index;
}

/** A header record such as `HACME  PAYROLL` over details that all start with `D`. */
function areTagged({ text }: SampleLine, rows: SampleLine[]): boolean {
  return text.startsWith('H') && share(rows, (row) => row.text.startsWith('D')) > 0.6;
}

/** Runs of positions in which some line has something. */
function filledRuns(lines: SampleLine[]): ColumnSpan[] {
  const marks = range(widthOf(lines)).map((at) => (lines.some(({ cells }) => (cells[at] ?? ' ') !== ' ') ? 'x' : ' '));
  return spansOf(marks.join(''), /x+/g).map(({ start, size }) => ({ start, size }));
}

/** Each run that a part of the rule or a heading stands over is a column. Any other belongs to the one before it. */
function findSpans(headings: SampleLine, rule: SampleLine | undefined, details: SampleLine[]): ColumnSpan[] {
  const guide = rule && /\S \s*\S/.test(rule.text) ? rule : headings;
  const overlaps = ({ start, size }: ColumnSpan, lines: SampleLine[]): boolean =>
    lines.some((line) => textAt(line, { start, size }).trim() !== '');
  const spans: ColumnSpan[] = [];
  for (const run of filledRuns([guide, ...details])) {
    const last = spans.at(-1);
    const isNext = last !== undefined && run.start === last.start + last.size + 1;
    const isMoreWords = guide === headings && isNext && !(overlaps(run, details) && overlaps(last, details));
    if (last && (!overlaps(run, [guide]) || isMoreWords)) last.size = run.start + run.size - last.start;
    else spans.push(run);
  }
  // With no rule to show the widths, a longer value of the next file may take the blanks beside it.
  if (guide === headings) spans.forEach((span, index) => widen(span, spans[index + 1], details));
  const last = spans.at(-1);
  if (last) last.size = Math.max(last.size, widthOf(details) - last.start);
  // A printed amount may get a minus after it, which must not fall between the fields.
  spans.forEach((span, index) => {
    const next = spans[index + 1];
    const hasRoom = next ? next.start > span.start + span.size + 1 : headings.line! > 1;
    if (hasRoom && share(details, (line) => /[.,]\d\d$/.test(textAt(line, span))) === 1) span.size++;
  });
  return spans;
}

function widen(span: ColumnSpan, next: ColumnSpan | undefined, details: SampleLine[]): void {
  if (!next) return;
  const isRight = (column: ColumnSpan): boolean =>
    share(details, (line) => /^\s*[-($]*\d[\d.,]*[-) ]?$/.test(textAt(line, column))) > 0.5;
  const gap = next.start - span.start - span.size;
  const taken = !isRight(next) ? 0 : isRight(span) ? gap - 1 : gap >> 1;
  span.size += gap - taken;
  Object.assign(next, { start: next.start - taken, size: next.size + taken });
}

/** Lines that are no rows of the table, such as `DEPARTMENT: SALES`: words where the rows have figures, and no more. */
function findCaptions(table: Table, lines: SampleLine[], reasons: Map<SampleLine, string>): void {
  const rows = lines.filter((line) => !reasons.has(line) && !line.role);
  const compared = rows.slice(0, COMPARED_LINES);
  const digits = range(widthOf(compared)).filter(
    (at) => share(compared, ({ cells }) => /\d/.test(cells[at] ?? '')) >= 0.5,
  );
  for (const line of digits.length > 0 ? rows : []) {
    const has = (shape: RegExp): number => share(digits, (at) => shape.test(line.cells[at] ?? ''));
    if (
      has(/\d/) < 0.25 &&
      (has(/\p{L}/u) > 0 || /^\W*\p{L}[\p{L} ]*:/u.test(line.text)) &&
      !/\S {2,}\S.* {2}\S/.test(line.text)
    )
      reasons.set(line, 'a caption, which needs a section of its own if its rows are to have its value');
  }
  const wrapped = rows.filter(
    (line) => digits.length > 0 && !reasons.has(line) && line.text.startsWith(' ') && !hasFigure(line),
  );
  if (wrapped.length > 0)
    table.doubts.push(`${nameLines(wrapped)} may only continue the line above, but is read as a record`);
}

/** Gives the records among the lines, and says in the table how the others are skipped. */
export function takeReport(table: Table, lines: SampleLine[], index: number | undefined): SampleLine[] {
  const [headings, next] = index === undefined ? [] : [lines[index], lines[index + 1]];
  const rule = next && isRule(next.text) ? next : undefined;
  const top = lines.slice(0, index === undefined ? 0 : index + (rule ? 2 : 1));
  const roleOf = (line: SampleLine): string =>
    line === headings ? 'headings' : isRule(line.text) ? 'a rule' : 'a title';
  const repeated = new Map(top.map((line) => [patternOf(line.text), roleOf(line)]));
  const body = lines.slice(top.length);
  const reasons = new Map<SampleLine, string>();
  const isPaged = share(body, ({ text }) => PAGE.test(text)) < 0.3;
  for (const line of body) {
    const role = headings && repeated.get(patternOf(line.text));
    if (role ?? (isPaged && PAGE.test(line.text))) reasons.set(line, role ?? 'a title');
  }
  skipTop(
    table,
    top.map((line) => ({ ...line, as: roleOf(line) })),
    top.at(-1)?.line ?? 0,
  );
  if (headings) table.names = [];
  findFooting(table, body, fixedPieces, reasons);
  if (headings) findCaptions(table, body, reasons);
  const records = skipLines(table, body, reasons);
  if (!headings) return records;
  table.properties.trim = 'true';
  table.spans = findSpans(
    headings,
    rule,
    records.filter(({ role }) => !role),
  );
  table.names = table.spans.map((span) => textAt(headings, span).trim());
  return records;
}
