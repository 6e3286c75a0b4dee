// Where the members of a record stand, as a reader of the specification counts: from 1, in the first repetition.
import type { Block, Member, Section } from '../../language/layout/layout';
import type { Box, DocumentPart } from './document';

export interface PlacedField {
  member: Member;
  /** `4`, or `4.2` inside the block that is number 4. */
  number: string;
  /** From 0: from the start of the record, or else from the end of `after`. */
  start: number;
  /** The number of the last block before it whose length depends on the data. */
  after: string | undefined;
}

/** Longer records are drawn up to here; their tables are complete. */
const LONGEST_RULER = 2000;

export function placeMembers(members: Member[], prefix = '', from = 0, outer?: string): PlacedField[] {
  let [base, after] = [from, outer];
  const shown = members.filter((member) => member.kind === 'block' || !member.hidden);
  return shown.flatMap((member, index): PlacedField[] => {
    const placed = { member, number: `${prefix}${index + 1}`, start: base + member.offset, after };
    if (member.kind === 'field') return [placed];
    const inner = member.single ? [] : placeMembers(member.members, `${placed.number}.`, placed.start, after);
    if (member.variable) [base, after] = [0, placed.number];
    return [placed, ...inner];
  });
}

function timesStored({ repeat }: Block): number {
  return repeat.kind === 'count' ? repeat.count : repeat.kind === 'field' && repeat.storedInFull ? repeat.max! : 1;
}

/** The positions that a member takes; for one of varying length, those of one repetition. */
export function widthOf(member: Member): number | undefined {
  if (member.kind === 'field') return member.derived === undefined ? member.size : undefined;
  if (member.isMeasured || member.members.some((inner) => inner.kind === 'block' && inner.variable)) return undefined;
  return member.extent * (member.variable ? 1 : timesStored(member));
}

function boxesOf({ member, number, start, after }: PlacedField): Box[] {
  const size = widthOf(member);
  if (!size || after !== undefined || number.includes('.')) return [];
  const name = member.code ?? '';
  const box = { start, size, label: name, number: Number(number) };
  if (member.kind === 'field') return [box];
  if (member.variable) return [{ ...box, label: `${name}...` }];
  const times = Math.min(timesStored(member), LONGEST_RULER);
  return Array.from({ length: times }, (_, index) => ({
    ...box,
    start: start + index * member.extent,
    size: member.extent,
    label: `${name} ${index + 1}`,
  }));
}

/** As far as the positions are the same in every record. */
export function rulerOf(section: Section, placed: PlacedField[]): DocumentPart {
  const lanes: Box[][] = [];
  let length = section.variable ? 0 : section.extent;
  for (const box of placed.flatMap(boxesOf).sort((left, right) => left.start - right.start)) {
    const lane = lanes.find((each) => each.at(-1)!.start + each.at(-1)!.size <= box.start);
    if (lane) lane.push(box);
    else lanes.push([box]);
    length = Math.max(length, box.start + box.size);
  }
  return { kind: 'ruler', length: Math.min(length, LONGEST_RULER), lanes };
}

export interface RulerSpan {
  start: number;
  length: number;
  /** Cut to the span, and counted from its start. */
  lanes: (Box & { whole: Box })[][];
}

/** A ruler in rows of `width` positions. */
export function spansOf({ length, lanes }: DocumentPart & { kind: 'ruler' }, width: number): RulerSpan[] {
  return Array.from({ length: Math.ceil(length / width) }, (_, row) => {
    const [start, end] = [row * width, Math.min(length, (row + 1) * width)];
    const cut = (whole: Box): Box & { whole: Box } => {
      const first = Math.max(whole.start, start);
      return { ...whole, whole, start: first - start, size: Math.min(whole.start + whole.size, end) - first };
    };
    const inside = lanes.map((lane) => lane.map(cut).filter(({ size }) => size > 0));
    return { start, length: end - start, lanes: inside.filter((lane, index) => index === 0 || lane.length > 0) };
  });
}
