// Which kinds of record a file has: by a mark that each record bears, or by standing first or last.
import { TAGS } from '../file/headings';
import { best, groupBy, isUniform, range, share } from '../lists';
import { isFixed, textAt, widthOf, type RecordKind, type SampleRecord, type ColumnSpan, type Table } from '../sketch';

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

function kindOf(records: SampleRecord[], identifier?: RecordKind['identifier']): RecordKind {
  return { code: '', records, identifier, columns: [], detail: false };
}

/** The kinds that a mark makes, scored by how many of them really look different. */
function tryMark(table: Table, mark: ColumnSpan): { kinds: RecordKind[]; score: number } {
  const fixed = isFixed(table);
  const groups = [...groupBy(table.records, (record) => textAt(record, mark))];
  const isMark = ([text]: (typeof groups)[number]): boolean =>
    /^[A-Za-z\d]{1,8}$/.test(text) && (!fixed || text.length === mark.size);
  if (groups.length < 2 || groups.length > MOST_KINDS || !groups.every(isMark)) return { kinds: [], score: 0 };
  // Names in the first column are no marks, although their rows may differ.
  if (groups.every(([text, records]) => records.length === 1 && /[a-z]/.test(text))) return { kinds: [], score: 0 };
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

/** HDR and DTL rather than H and D, or 10 and 20 rather than 1 and 2, where the longer mark tells the same kinds. */
function lengthened(table: Table, kinds: RecordKind[]): RecordKind[] {
  const { start, size } = kinds[0]!.identifier!;
  const longer = (wanted: number, shape: RegExp): RecordKind[] | undefined => {
    const found = isFixed(table) && size < wanted ? tryMark(table, { start, size: wanted }).kinds : [];
    return found.length === kinds.length && found.every((kind) => shape.test(kind.identifier!.text))
      ? found
      : undefined;
  };
  // The second digit may be a number's leading zero, unless text follows it.
  const isLone = kinds.some(({ records }) => records.every(({ cells }) => /\D/.test(cells[start + 2] ?? '')));
  return longer(3, /^[A-Z]+$/) ?? (isLone ? longer(2, /^\d+$/) : undefined) ?? kinds;
}

/** Blank values or an early end are no evidence, since a detail may have them. What it does hold must be out of place. */
function standsApart(table: Table, record: SampleRecord, middle: SampleRecord[], role: keyof typeof TAGS): boolean {
  const fixed = isFixed(table);
  const [own, usual] = [profileOf([record], fixed), profileOf(middle, fixed)];
  const first = fixed ? /^[A-Z]*/.exec(record.cells.join(''))![0] : record.cells[0]!;
  const isTagged = TAGS[role].test(first) && !middle.some(({ cells }) => cells[0] === record.cells[0]);
  if (middle.length < (isTagged ? 1 : 2) || !differ(own, usual, fixed)) return false;
  const clashes = own.filter(
    ({ figures }, at) => record.cells[at]!.trim() !== '' && Math.abs(figures - (usual[at]?.figures ?? 0)) > 0.85,
  ).length;
  if (fixed) return isTagged || clashes >= 2;
  const counts = [0, 1, 2].map((more) => middle.length + more);
  const isShort = middle.every(({ cells }) => cells.length > record.cells.length);
  const isCount = isShort && record.cells.some((cell) => /^\d+$/.test(cell) && counts.includes(Number(cell)));
  if (table.names) return isTagged || (isCount && clashes > 0);
  const isLong = middle.every(({ cells }) => cells.length < record.cells.length);
  return isTagged || (isShort && clashes > 0) || (isLong && clashes > 1);
}

function byOrder(table: Table): RecordKind[] {
  const { records, names } = table;
  const [first, last, middle] = [records[0], records.at(-1), records.slice(1, -1)];
  if (!first || !last || first === last) return [kindOf(records)];
  const header = first.role !== undefined || (!names && standsApart(table, first, middle, 'header'));
  const trailer =
    last.role !== undefined ||
    (!last.beforeGap && standsApart(table, last, header ? middle : [first, ...middle], 'trailer'));
  const apart = (record: SampleRecord): RecordKind => {
    const [tag = ''] = record.cells;
    const isTag = !isFixed(table) && names && TAGS.trailer.test(tag);
    return kindOf([record], record.role?.identifier ?? (isTag ? { start: 0, size: 1, text: tag } : undefined));
  };
  const details = { ...kindOf(records.slice(header ? 1 : 0, trailer ? -1 : undefined)), detail: true };
  return [...(header ? [apart(first)] : []), details, ...(trailer ? [apart(last)] : [])];
}

export function findKinds(table: Table): RecordKind[] {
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
export function oneKind({ records }: Table): RecordKind[] {
  return [kindOf(records)];
}
