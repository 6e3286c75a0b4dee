// Which kinds of record a file has: by a mark that each record bears, or by standing first or last.
import { best, groupBy, isUniform, range, share } from '../lists';
import { isFixed, textAt, widthOf, type Kind, type SampleRecord, type ColumnSpan, type Table } from '../sketch';

const MOST_KINDS = 16;
const COMPARED_RECORDS = 200;
/** A mark is looked for this far into a fixed record. */
const MARK_POSITIONS = 20;

/** For each cell, the part of the records with a figure there, and the part with anything. */
type Profile = { figures: number; filled: number }[];

function profileOf(all: SampleRecord[], fixed: boolean): Profile {
  const records = all.slice(0, COMPARED_RECORDS);
  return range(widthOf(records)).map((at) => ({
    figures: share(records, ({ cells }) => /^[\s$(+-]*\d/.test(cells[at] ?? '')),
    filled: share(records, ({ cells }) => (fixed ? (cells[at] ?? ' ') !== ' ' : at < cells.length)),
  }));
}

function differ(one: Profile, other: Profile, fixed: boolean): boolean {
  const none = { figures: 0, filled: 0 };
  const pairs = range(Math.max(one.length, other.length)).map((at) => [one[at] ?? none, other[at] ?? none] as const);
  const used = pairs.filter(([left, right]) => left.filled + right.filled > 0.5).length;
  const opposed = pairs.filter(([left, right]) => Math.abs(left.figures - right.figures) > 0.85).length;
  if (fixed) return opposed >= Math.max(4, 0.17 * used);
  return (
    pairs.some(([left, right]) => Math.abs(left.filled - right.filled) > 0.85) || opposed >= Math.max(2, 0.4 * used)
  );
}

function kindOf(records: SampleRecord[], identifier?: Kind['identifier']): Kind {
  return { code: '', records, identifier, columns: [], detail: false };
}

/** The kinds that a mark makes, scored by how many of them really look different. */
function tryMark(table: Table, mark: ColumnSpan): { kinds: Kind[]; score: number } {
  const fixed = isFixed(table);
  const groups = [...groupBy(table.records, (record) => textAt(record, mark))];
  const isMark = ([text]: (typeof groups)[number]): boolean =>
    /^[A-Za-z\d]{1,8}$/.test(text) && (!fixed || text.length === mark.size);
  if (groups.length < 2 || groups.length > MOST_KINDS || !groups.every(isMark)) return { kinds: [], score: 0 };
  // A length that goes with the mark sets kinds apart, however alike their content is.
  const sized = groups.every(([, records]) => isUniform(records.map(({ cells }) => cells.length)));
  const isSized = fixed && sized && table.records.length >= 4 * groups.length;
  const shapes: Profile[] = [];
  for (const [, records] of groups) {
    const profile = profileOf(records, fixed);
    if (shapes.every((shape) => (isSized && shape.length !== profile.length) || differ(shape, profile, fixed)))
      shapes.push(profile);
  }
  // Letters in capitals that recur are marks even where two kinds look alike, as debits and credits do.
  const lettered = groups.every(([text]) => /^[A-Z]+$/.test(text)) && groups.length <= 2 * shapes.length;
  const alike = groups.length - shapes.length;
  const kinds = groups.map(([text, records]) => kindOf(records, { ...mark, text }));
  return { kinds, score: shapes.length < 2 ? 0 : shapes.length - (lettered ? 0 : 0.9 * alike) };
}

/** HDR and DTL rather than H and D, where the longer mark tells the same kinds. */
function lengthened(table: Table, kinds: Kind[]): Kind[] {
  const { start, size } = kinds[0]!.identifier!;
  const longer = isFixed(table) && size < 3 ? tryMark(table, { start, size: 3 }).kinds : [];
  return longer.length === kinds.length && longer.every((kind) => /^[A-Z]+$/.test(kind.identifier!.text))
    ? longer
    : kinds;
}

function byOrder(table: Table): Kind[] {
  const { records, names } = table;
  const fixed = isFixed(table);
  const [first, last, middle] = [records.slice(0, 1), records.slice(-1), records.slice(1, -1)];
  const usual = profileOf(middle, fixed);
  const isOdd = (record: SampleRecord[]): boolean =>
    middle.length >= 2 && differ(profileOf(record, fixed), usual, fixed);
  const header = !names && isOdd(first);
  const totals = records.length > 1 && /^\s*(grand |sub)?(totals?|sum)\b/i.test(last[0]!.cells.join(fixed ? '' : ' '));
  const trailer = !last[0]?.beforeGap && (totals || (!names && isOdd(last)));
  const details = records.slice(header ? 1 : 0, trailer ? -1 : undefined);
  return [...(header ? [first] : []), details, ...(trailer ? [last] : [])].map((part) => kindOf(part));
}

export function findKinds(table: Table): Kind[] {
  const ordered = byOrder(table);
  if (table.names) return ordered;
  const leading = (isFixed(table) ? [1, 2, 3] : [1]).map((size) => tryMark(table, { start: 0, size }));
  const first = best(leading, ({ score }) => score)!;
  if (first.score > Math.max(1.5, ordered.length - 1)) return lengthened(table, first.kinds);
  const later = range(isFixed(table) ? MARK_POSITIONS : 2, 1).map((start) => tryMark(table, { start, size: 1 }));
  const other = best(later, ({ score }) => score)!;
  // The first letter of a name tells a few records apart as well as a mark would.
  const isLetters = other.kinds.some(({ identifier }) => /\D/.test(identifier!.text));
  const recurs = (isLetters ? 3 : 1.5) * other.kinds.length <= table.records.length;
  return other.score > Math.max(1.5, ordered.length) && recurs ? other.kinds : ordered;
}

/** All records as one kind. */
export function oneKind({ records }: Table): Kind[] {
  return [kindOf(records)];
}
