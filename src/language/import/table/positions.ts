// The positions in a specification, however it counts them.
import { Fault } from '../../../base/diagnostics/fault';
import { quoted } from '../../../base/diagnostics/suggest';
import type { FieldModel } from '../../template/model';
import type { ImportContext } from '../context';
import type { TableEntry, SpecificationTable } from './entries';

/** As the table has them. */
export interface Given {
  start?: number;
  end?: number;
  size?: number;
}

export interface PositionScheme {
  base: number;
  /** 1 if an end is the position after the field's last. */
  past: number;
}

function whole(text: string | undefined, what: string): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d{1,9}(\.0+)?$/.test(text)) return Number(text);
  const hint = /^\d{4}-\d\d-\d\d|^\d+-\p{L}{3}$/u.test(text)
    ? 'a spreadsheet has turned it into a date: type it again as text'
    : 'write it in digits';
  throw new Fault('invalid-table', `its ${what} ${quoted(text)} is not a whole number`, { hint });
}

export function givenOf({ start, end, size }: TableEntry): Given {
  const range = /^(\d+) ?(?:[-–—:]|to|thru|\.\.) ?(\d+)$/i.exec(start ?? '');
  return {
    start: whole(range?.[1] ?? start, 'start'),
    end: whole(range?.[2] ?? end, 'end'),
    size: whole(size, 'length'),
  };
}

export function countingOf(context: ImportContext, table: SpecificationTable, given: Given[]): PositionScheme {
  const lowest = given.reduce((least, { start = Infinity }) => Math.min(least, start), Infinity);
  const { base = lowest === 0 || (lowest > 1 && /offset|\b0\b|zero/i.test(table.startHeading)) ? 0 : 1 } =
    context.options;
  if (context.options.base === undefined && lowest !== 1 && lowest !== Infinity) {
    context.note(
      'assumed-base',
      `the table's positions are taken to count from ${base}`,
      undefined,
      `if not, pass --base ${1 - base}`,
    );
  }
  // Every row that can show it must agree, since one wrong end would otherwise shift them all.
  const excess = given.flatMap(({ start, end, size }, index) => {
    const next = start !== undefined && size !== undefined ? start + size : given[index + 1]?.start;
    return end === undefined || next === undefined ? [] : [next - end];
  });
  const past = Number(excess.filter((each) => each === 0).length > excess.filter((each) => each === 1).length);
  if (past) context.note('assumed-ends', "the table's ends are taken to be the position after each field");
  return { base, past };
}

/** `next` is the position after the field before it, and `implied` the length that its format gives. */
export function placeField(
  { start, end, size }: Given,
  { base, past }: PositionScheme,
  next: number,
  implied?: number,
): { start: number; size: number } {
  const last = end === undefined ? undefined : end + 1 - base - past;
  const first =
    start === undefined ? (last !== undefined && size !== undefined ? last - size + 1 : next) : start + 1 - base;
  const length = last === undefined ? (size ?? implied) : last - first + 1;
  if (length === undefined)
    throw new Fault('invalid-table', 'it has no length', { hint: 'give it a length or an end' });
  if (size !== undefined && size !== length) {
    throw new Fault(
      'positions-disagree',
      `start ${start} and end ${end} make ${length} positions, but its length is ${size}`,
      {
        hint: "correct the table; the partner's sample file shows which is right",
      },
    );
  }
  if (first < 1 || length < 1)
    throw new Fault('invalid-table', first < 1 ? 'it starts before the record does' : 'its positions leave no room');
  return { start: first, size: length };
}

function span(first: number, last: number): string {
  return first === last ? `position ${first}` : `positions ${first} to ${last}`;
}

/** Positions are reported as the table counts them. */
export function reportGapsAndOverlaps(context: ImportContext, fields: FieldModel[], { base }: PositionScheme): void {
  let furthest: FieldModel | undefined;
  const label = (field: FieldModel): string => field.code ?? 'a filler';
  for (const field of fields.toSorted((one, other) => one.start! - other.start!)) {
    const [start, next] = [field.start!, furthest ? furthest.start! + furthest.size! : 1];
    const end = start + field.size!;
    if (start > next) {
      const message = `no field covers ${span(next + base - 1, start + base - 2)}, before ${label(field)}`;
      context.warn(
        'table-gap',
        message,
        field.place,
        'a gap is ignored in reading and written as spaces; check that no row is missing',
      );
    } else if (start < next) {
      const message = `${label(field)} and ${label(furthest!)} both cover ${span(start + base - 1, Math.min(next, end) + base - 2)}`;
      context.warn(
        'table-overlap',
        message,
        field.place,
        'overlapping fields can be read, but not written; check both rows',
      );
    }
    if (end > next) furthest = field;
  }
}
