// Where the fields of fixed records start.
import { best, isUniform, range, share } from '../lists';
import { widthOf, type SampleRecord, type ColumnSpan } from '../sketch';
import { datePatterns } from './dates';

const COMPARED_RECORDS = 2000;
/** From this many records on, a blank that they all share is no accident. */
const ENOUGH_RECORDS = 6;
const DATE_SIZES = [19, 11, 10, 9, 8];

/** Records as strings of one unit a position. */
class Grid {
  readonly lines: string[];
  readonly width: number;
  /** For each position: a space if always blank, `0` if it has only what numbers have, `a` otherwise, `d` in a date. */
  readonly classes: string[];

  constructor(records: SampleRecord[]) {
    this.width = widthOf(records);
    const unit = (cell: string): string => (cell === '\0' ? ' ' : cell.length === 1 ? cell : 'x');
    this.lines = records.slice(0, COMPARED_RECORDS).map(({ cells }) => cells.map(unit).join('').padEnd(this.width));
    this.classes = range(this.width).map((at) => (this.all(at, /^ /) ? ' ' : this.all(at, /^[\d .,+-]/) ? '0' : 'a'));
  }

  /** The part of the lines whose text from `at` on starts like `shape`. */
  part(at: number, shape: RegExp): number {
    return at < 0 ? 0 : share(this.lines, (line) => shape.test(line.slice(at, at + 4)));
  }

  all(at: number, shape: RegExp): boolean {
    return at >= 0 && this.lines.every((line) => shape.test(line.slice(at, at + 4)));
  }

  runs(shape: RegExp): ColumnSpan[] {
    return [...this.classes.join('').matchAll(shape)].map(({ index, 0: run }) => ({ start: index, size: run.length }));
  }

  values({ start, size }: ColumnSpan): string[] {
    return this.lines.map((line) => line.slice(start, start + size));
  }
}

function isDateAt(grid: Grid, start: number, size: number): boolean {
  const first = grid.lines.find((line) => /[1-9]/.test(line.slice(start, start + size)))?.slice(start, start + size);
  if (first?.length !== size || !/^\d.*\d$/.test(first) || grid.classes.slice(start, start + size).includes('d'))
    return false;
  if (datePatterns([first]).length === 0 || (size === 9 && !/[a-z]/i.test(first))) return false;
  const texts = grid.values({ start, size }).filter((text) => text.trim() !== '');
  const [format] = texts.every((text) => text.trim().length === size) ? datePatterns(texts) : [];
  if (format === undefined || /\W/.test(format) || /^Y/.test(format)) return format !== undefined;
  // Day or month first is found in too many runs of digits, unless the run ends there or many values bear it out.
  return grid.classes[start - 1] !== '0' || grid.classes[start + size] !== '0' || new Set(texts).size >= 3;
}

function markDates(grid: Grid): ColumnSpan[] {
  const dates: ColumnSpan[] = [];
  const mark = (isWanted: (start: number) => boolean): void => {
    for (const size of DATE_SIZES) {
      for (const start of range(grid.width).filter((at) => grid.classes[at] === '0' && isWanted(at))) {
        if (!isDateAt(grid, start, size)) continue;
        dates.push({ start, size });
        grid.classes.fill('d', start, start + size);
      }
    }
  };
  mark((start) => grid.part(start, /^(19|20)/) > 0.5);
  mark(() => true);
  for (const run of grid.runs(/0{6,}/g)) {
    const date = shortDateIn(grid, run);
    if (!date) continue;
    dates.push(date);
    grid.classes.fill('d', date.start, date.start + date.size);
  }
  return dates;
}

/** Six digits pass for a date too easily, so it takes many values, in few years. */
function shortDateIn(grid: Grid, run: ColumnSpan): ColumnSpan | undefined {
  const found = range(run.size - 5, run.start).flatMap((start) => {
    const texts = [...new Set(grid.values({ start, size: 6 }))];
    const [format] = texts.length >= 8 && texts.every((text) => /^\d{6}$/.test(text)) ? datePatterns(texts) : [];
    const distinct = (part: string): number =>
      new Set(texts.map((text) => text.slice(format!.indexOf(part)).slice(0, 2))).size;
    return format && distinct('YY') <= 3 && distinct('MM') > 1 && distinct('DD') >= 6
      ? { start, years: distinct('YY') }
      : [];
  });
  const chosen = best(found, ({ years }) => -years);
  return chosen && { start: chosen.start, size: 6 };
}

/** Blanks between words, and digits or punctuation among letters, belong to the text around them. */
function absorbIntoText(grid: Grid): void {
  const { classes } = grid;
  for (const { start, size } of grid.runs(/0+/g)) {
    const digits = Math.max(...range(size, start).map((at) => grid.part(at, /^\d/)));
    const afterText = classes[start - 1] === 'a';
    const runsOn = classes[start + size] === 'a' && size < 4 && grid.part(start + size - 1, /^\d[\d ]/) > 0.3;
    const sparse = digits < 0.5 && afterText && grid.part(start - 1, /^\S/) < 0.5 && size < 4;
    if (digits === 0 ? afterText || classes[start + size] === 'a' : runsOn || sparse)
      classes.fill('a', start, start + size);
  }
  for (const { start } of grid.runs(/(?<=a) (?=a)/g)) {
    const followed = grid.part(start, /^ \S/) * grid.lines.length;
    if (followed < ENOUGH_RECORDS && grid.part(start - 1, /^ {2}\S/) === 0) classes[start] = 'a';
  }
  // An overpunched sign is the last digit of its number.
  for (const { start } of grid.runs(/(?<=0000)a/g)) {
    const signs = grid.all(start - 1, /^(\d[{}A-R]| {2})/);
    if (
      signs &&
      (grid.part(start, /^[{}]/) > 0 ||
        (classes[start + 1] !== 'a' &&
          grid.lines.length >= ENOUGH_RECORDS &&
          new Set(grid.values({ start, size: 1 })).size > 3))
    ) {
      classes[start] = '0';
    }
  }
}

/** Two or three letters in no order, before a position that has many: a status before a name. */
function isFlag(grid: Grid, at: number): boolean {
  const [own, next] = [at, at + 1].map((start) => grid.values({ start, size: 1 })) as [string[], string[]];
  const { size } = new Set(own);
  const isSorted = own.every((letter, index) => index === 0 || letter >= own[index - 1]!);
  return size > 1 && size <= 3 && !isSorted && grid.all(at, /^[A-Z]{2}/) && new Set(next).size >= 8;
}

function startsText(grid: Grid, at: number): boolean {
  const filled = grid.part(at, /^\S/);
  if (grid.lines.length > 2 && grid.part(at - 1, /^\p{Ll}\p{Lu}/u) > 0.8) return true;
  if (grid.classes[at - 2] !== 'a' && isFlag(grid, at - 1)) return true;
  // Text that is set to the right starts at ever different places, and so leaves the next position fuller.
  return (
    grid.part(at - 2, /^ {2}\S/) >= 0.25 * filled &&
    filled > 0 &&
    grid.part(at, /^ \S/) === 0 &&
    grid.part(at - 1, /^\S/) < filled / 2
  );
}

function startsNumber(grid: Grid, at: number, since: number): boolean {
  if (grid.all(at - 1, /^[\d{}A-R]/) && grid.part(at - 1, /^[{}A-R]/) > 0) return true;
  if (grid.all(at - 1, /^\d/) && grid.part(at, /^( |[+-]\d)/) > 0) {
    const endsInSign = grid.all(at, /^[ +-]/) && grid.part(at, /^[+-](?!\d)/) > 0;
    return !endsInSign && !(grid.all(at, /^-/) && grid.part(at, /^-0/) < 1) && grid.part(at, /^ *[\d+-]| {4}/) > 0.9;
  }
  // Zeros that pad: the digit before them varies, and they lead up to another number.
  const padded = grid.part(at, /^00/) >= 0.75 && grid.part(at, /^0/) >= 0.95 && grid.part(at - 1, /^[1-9]/) >= 0.5;
  const leadsOn = grid.classes[at + 2] === '0' && grid.classes[at + 3] === '0';
  return padded && leadsOn && at - since >= 2 && grid.lines.length > 1;
}

function splitRun(run: ColumnSpan, startsField: (at: number, since: number) => boolean): ColumnSpan[] {
  const starts = [run.start];
  for (const at of range(run.size - 1, run.start + 1)) if (startsField(at, starts.at(-1)!)) starts.push(at);
  return starts.map((start, index) => ({ start, size: (starts[index + 1] ?? run.start + run.size) - start }));
}

/** Zeros inside digits that never vary, such as an account's number, show no boundary. */
function joinConstants(grid: Grid, fields: ColumnSpan[]): ColumnSpan[] {
  const isConstant = (span: ColumnSpan): boolean =>
    grid.lines.length > 2 && isUniform(grid.values(span)) && /^\d+$/.test(grid.values(span)[0]!);
  const joined: ColumnSpan[] = [];
  for (const field of fields) {
    const last = joined.at(-1);
    if (last && isConstant(last) && isConstant(field)) last.size += field.size;
    else joined.push(field);
  }
  return joined;
}

/** Blanks go to the text before them, or to a number after them that is set to the right. */
function shareOutBlanks(grid: Grid, fields: ColumnSpan[]): ColumnSpan[] {
  const spare: ColumnSpan[] = [];
  for (const { start, size } of grid.runs(/ +/g)) {
    const before = fields.find((field) => field.start + field.size === start);
    const after = fields.find((field) => field.start === start + size);
    const isText = before !== undefined && grid.classes[start - 1] === 'a';
    const isRight =
      after !== undefined && grid.classes[after.start] === '0' && grid.part(after.start, /^ +[\d.+-]|^[1-9]\d*\./) > 0;
    const taken = isRight ? (isText ? Math.ceil(size / 2) : size) : 0;
    if (after) Object.assign(after, { start: after.start - taken, size: after.size + taken });
    if (isText) before.size += size - taken;
    else if (size - taken > 2) spare.push({ start, size });
  }
  return spare;
}

/** The fields, in order. What is `known` already is left out. */
export function findBoundaries(records: SampleRecord[], known: ColumnSpan[]): ColumnSpan[] {
  const grid = new Grid(records);
  for (const { start, size } of known) grid.classes.fill('d', start, start + size);
  const dates = markDates(grid);
  absorbIntoText(grid);
  const fields = [
    ...dates,
    ...grid.runs(/a+/g).flatMap((run) => splitRun(run, (at) => startsText(grid, at))),
    ...grid.runs(/0+/g).flatMap((run) =>
      joinConstants(
        grid,
        splitRun(run, (at, since) => startsNumber(grid, at, since)),
      ),
    ),
  ];
  return [...fields, ...shareOutBlanks(grid, fields)].sort((left, right) => left.start - right.start);
}
