// A blank line inside a record of several lines is either one of them or a stray. Without evidence it is a stray.
import { Fault, unlessFault } from '../../../base/diagnostics/fault';
import type { Group, Layout, Section } from '../../../language/layout/layout';
import type { Cut, Cutter, CutterInput } from '../cut/cutter';
import { framingOf } from '../cut/framing';
import { syntaxOf, type RecordSyntax } from '../cut/syntax';
import type { BlankLines } from '../dialect';
import type { Opening } from './opening';

const SAMPLED_LINES = 2000;
/** So many records after a blank line show whether it has shifted them. */
const RECORDS_AHEAD = 3;
/** A trait belongs to a place in the record if this part of its lines have it. */
const USUAL = 0.8;

/** What lines in the same place tend to share; none for a blank line. */
type Traits = string[];

/** The repeating group whose lines only their order tells apart. */
function groupOfLines({ groups }: Layout): Group | undefined {
  const isUnmarked = ({ min, detail, model, fields }: Section): boolean =>
    min === 1 && !detail && model.when === undefined && fields.every((field) => field.model.identifier === undefined);
  return groups.find(
    ({ detail, max, children, model }) =>
      (detail || max > 1) &&
      !model.choice &&
      children.length > 1 &&
      children.every((child, index) => child.kind === 'section' && (index === 0 || isUnmarked(child))),
  );
}

/** Its length, the order of its words and numbers, its first byte, and its number of values. */
function traitsOf({ blank }: RecordSyntax, bytes: Uint8Array, { kind, start, end, cells }: Cut): Traits {
  if (kind === 'blank') return [];
  const zero = blank === 0x20 ? 0x30 : 0xf0;
  let runs = '';
  for (const byte of bytes.subarray(start, end)) {
    const run = byte >= zero && byte <= zero + 9 ? '0' : byte >= 0x41 ? 'a' : '';
    if (!runs.endsWith(run)) runs += run;
  }
  return [String(end - start), runs, String(bytes[start]), String(cells?.bounds.length)];
}

/** `isShort` if more bytes would give more lines. */
function linesFrom(cut: Cutter, input: CutterInput, from: number, most: number): { cuts: Cut[]; isShort: boolean } {
  const cuts: Cut[] = [];
  for (let next = from; cuts.length < most;) {
    const found = next < input.bytes.length ? (unlessFault(() => [cut(input, next)]) ?? []) : [undefined];
    if (!found[0]) return { cuts, isShort: found.length > 0 && !input.last };
    if (found[0].kind === 'record' || found[0].kind === 'blank') cuts.push(found[0]);
    next = found[0].next;
  }
  return { cuts, isShort: false };
}

/** Deals the lines out to the places of a record. A blank line between records never has one. */
function deal(lines: Traits[], size: number, keepsBlanks: boolean, first: number = 0): Traits[][] {
  const places = Array.from({ length: size }, (): Traits[] => []);
  let place = first;
  for (const line of lines) {
    if (line.length === 0 && (place === 0 || !keepsBlanks)) continue;
    places[place]!.push(line);
    place = (place + 1) % size;
  }
  return places;
}

function usualTraits(lines: Traits[]): (string | null)[] {
  const filled = lines.filter((line) => line.length > 0);
  return (filled[0] ?? []).map((_, index) => {
    const values = filled.map((line) => line[index]!).sort();
    const middle = values[values.length >> 1]!;
    return values.length > 1 && values.filter((value) => value === middle).length >= USUAL * values.length
      ? middle
      : null;
  });
}

function misfits(places: Traits[][], usual: BlankLines['usual']): number {
  const differs = (place: number, trait: string, index: number): boolean => (usual[place]![index] ?? trait) !== trait;
  return places.flatMap((lines, place) => lines.flatMap((line) => line.filter(differs.bind(null, place)))).length;
}

/** The traits of each place, by the reading of the sample that gives the most of them. */
function learnTraits(lines: Traits[], size: number): BlankLines['usual'] {
  const firstBlank = lines.findIndex((line, index) => line.length === 0 && index >= RECORDS_AHEAD * size);
  const readings = [lines, ...(firstBlank > 0 ? [lines.slice(0, firstBlank)] : [])].flatMap((part) =>
    [false, true].map((keepsBlanks) => deal(part, size, keepsBlanks).map(usualTraits)),
  );
  // What every place has tells none of them from another.
  const telling = (usual: BlankLines['usual']): number =>
    usual.flatMap((traits) =>
      traits.filter((trait, at) => trait !== null && usual.some((other) => other[at] !== trait)),
    ).length;
  return readings.reduce((best, usual) => (telling(usual) > telling(best) ? usual : best));
}

/** Notes in the dialect what the start of the file shows. */
export function examineEmptyLines({ layout, dialect, limits, input, position }: Opening): void {
  const group = layout.format.hasKeys ? undefined : groupOfLines(layout);
  if (!group) return;
  const syntax = syntaxOf(layout, dialect, limits);
  const framing = framingOf(layout, dialect, syntax);
  if (framing.cutterFor) return;
  const { cuts } = linesFrom(framing.cut, input, position, SAMPLED_LINES);
  const all = cuts.map((cut) => traitsOf(syntax, input.bytes, cut));
  const isWhole = input.last && cuts.length < SAMPLED_LINES;
  const [size, first] = [group.children.length, (group.children[0] as Section).index];
  const after = layout.sections.length - first - size;
  const end = isWhole && after > 0 ? all.findLastIndex((line) => line.length > 0) + 1 - after : undefined;
  const lines = all.slice(first, end);

  const [skipping, keeping] = [deal(lines, size, false), deal(lines, size, true)];
  const [endsSkipping, endsKeeping] = [skipping, keeping].map((places) => places.flat().length % size === 0);
  const blanks = keeping.map((place) => place.filter((line) => line.length === 0).length).filter(Boolean);
  const count = blanks.reduce((sum, each) => sum + each, 0);
  const areEmpty = cuts.every(({ kind, start, end }) => kind !== 'blank' || start === end);
  const narrowest = Math.min(...group.children.map((child) => (child as Section).extent));
  const areFull = cuts.every(({ kind, start, end }) => kind !== 'blank' || end - start >= narrowest);
  const isSpaced = count > 0 && all.every((line, index) => line.length === 0 || !all[index + 1]?.length);
  const isHabit = count >= Math.max(areFull ? 2 : 3, keeping[0]!.length / 20) && blanks.length <= Math.max(1, size - 2);
  // Other repeating records stand among these, so the count of lines says nothing.
  const isAlone = layout.sections.every((section) => group.children.includes(section) || !section.detail);
  const found: BlankLines = { first, usual: learnTraits(lines, size), otherwise: isHabit ? 'kept' : 'skipped' };
  if (isSpaced && (size > 2 || areEmpty) && (!isWhole || endsSkipping)) found.always = size > 2 ? 'spacing' : 'skipped';
  else if (isWhole && isAlone && endsSkipping !== endsKeeping) found.always = endsKeeping ? 'kept' : 'skipped';
  dialect.blankLines = found;
}

/** What becomes of the blank line that follows a record of `after`; nothing if it takes more bytes to tell. */
export function judgeBlankLine(
  found: BlankLines | undefined,
  after: Section,
  { syntax, framing }: { syntax: RecordSyntax; framing: { cut: Cutter } },
  input: CutterInput,
  blank: Cut,
): BlankLines['always'] {
  if (!found || found.always) return found?.always ?? 'skipped';
  const { first, usual, otherwise } = found;
  const [size, place] = [usual.length, after.index + 1 - first];
  if (place < 1 || place >= size) return 'skipped';
  const { cuts, isShort } = linesFrom(framing.cut, input, blank.next, RECORDS_AHEAD * size);
  if (isShort) return undefined;
  const ahead = cuts.map((cut) => traitsOf(syntax, input.bytes, cut));
  // A further blank line is a question of its own.
  const nextBlank = ahead.findIndex((line, index) => line.length === 0 && ahead[index - 1]?.length);
  const lines = [[], ...(nextBlank < 0 ? ahead : ahead.slice(0, nextBlank))];
  const run = lines.findIndex((line) => line.length > 0);
  const costs = Array.from({ length: Math.min(run, size - place) + 1 }, (_, kept) =>
    misfits(deal(lines, size, false, (place + kept) % size), usual),
  );
  const keeping = Math.min(...costs.slice(1));
  return run < 0 || costs[0] === keeping ? otherwise : keeping < costs[0]! ? 'kept' : 'skipped';
}

export function emptyLineNotice(isKept: boolean): Fault {
  const message = `a blank line stands inside a record of several lines, and is ${isKept ? 'read as one of them' : 'skipped'}`;
  const hint = isKept
    ? 'if it is a stray, the lines after it are read in the wrong places: remove it'
    : 'if it is one of them, the lines after it are read in the wrong places: put a mark such as "-" in it, and give that as null';
  return new Fault('empty-line-in-record', message, { hint });
}
