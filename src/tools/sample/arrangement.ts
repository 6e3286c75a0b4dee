// An input's record as it can be written: its members in the order of their positions, and none on top of another.
import type { Block, Field, Layout, Member, Section } from '../../language/layout/layout';
import { takesSpace } from '../../language/layout/members';
import { countCharacters } from '../../base/values/text';
import type { Arrangement } from '../../engine/incremental';

/** Room for text that only `LINE()` reads, after the last field of a record that ignores its rest. */
const ROOM_FOR_REST = 20;

function spacer(section: Section, block: Block | undefined, offset: number, size: number): Field {
  const nothing = { code: undefined, custom: undefined, derived: undefined, overlaps: false, hidden: false };
  const label = `${section.code}|position ${offset + 1}`;
  return {
    ...nothing,
    kind: 'field',
    label,
    model: { kind: 'field' },
    style: {},
    path: [],
    section,
    block,
    type: 'Char',
    offset,
    size,
    gap: 0,
  };
}

/** Where fields overlap, those with the higher `rank` are written. */
export function arrange(
  layout: Layout,
  original: Section,
  rank: (member: Member) => number,
  readsLine: boolean,
): Arrangement {
  const isFixed = layout.format.hasPositions;
  const separator = isFixed ? countCharacters(layout.model.terminator ?? layout.model.delimiter ?? '') : 0;
  const section: Section = { ...original, fields: [], blocks: [], gap: 0 };
  const sources = new Map<Member, Member>();

  const endOf = (member: Member): number => {
    if (member.kind === 'field') return member.offset + member.size! + separator;
    const { repeat, variable, extent, offset } = member;
    return variable ? Infinity : offset + extent * (repeat.kind === 'count' ? repeat.count : (member.model.max ?? 1));
  };

  /** Members that count from one base, with spacers in the gaps up to `extent`. */
  function settle(members: Member[], block: Block | undefined, extent: number): Member[] {
    const kept: Member[] = [];
    const ranked = members.map((member) => ({
      member,
      rank: member.code === undefined && member.kind === 'field' ? -1 : rank(member),
    }));
    for (const { member } of ranked.sort((left, right) => right.rank - left.rank))
      if (!kept.some((other) => member.offset < endOf(other) && other.offset < endOf(member))) kept.push(member);
    let end = 0;
    const gapTo = (position: number): Member[] =>
      position - end > separator ? [spacer(original, block, end, position - end - separator)] : [];
    const filled = kept
      .sort((left, right) => left.offset - right.offset)
      .flatMap((member) => {
        const gap = separator === 0 ? gapTo(member.offset) : [];
        gaps.set(member, separator === 0 ? 0 : member.offset - end);
        end = endOf(member);
        return [...gap, member];
      });
    return [...filled, ...gapTo(extent)];
  }
  const gaps = new Map<Member, number>();

  /** Values in the order of their columns, with an empty one in each column that no field reads. */
  function inColumns(members: Member[], block: Block | undefined): Member[] {
    if (!members.some((member) => member.kind === 'field' && member.model.column !== undefined)) return members;
    const byColumn = new Map(members.map((member) => [member.offset, member]));
    let end = 0;
    return [...byColumn.values()]
      .sort((left, right) => left.offset - right.offset)
      .flatMap((member) => {
        const empty = Array.from({ length: Math.max(0, member.offset - end) }, (_, index) =>
          spacer(original, block, end + index, 1),
        );
        end = member.kind === 'field' ? member.offset + 1 : endOf(member);
        return [...empty, member];
      });
  }

  function copyAll(given: Member[], source: Block | undefined, block: Block | undefined, extent: number): Member[] {
    const spans: Member[][] = [[]];
    for (const member of given.filter(takesSpace)) {
      spans.at(-1)!.push(member);
      if (member.kind === 'block' && member.variable) spans.push([]);
    }
    return spans
      .flatMap((span) =>
        isFixed
          ? settle(span, source, span === spans.at(-1) ? extent : 0)
          : layout.format.hasColumns
            ? inColumns(span, source)
            : span,
      )
      .map((member) => {
        const copy: Member = { ...member, section, block, gap: gaps.get(member) ?? 0 };
        sources.set(copy, member);
        if (copy.kind === 'field')
          section.fields.push(Object.assign(copy, { style: { ...copy.style, overflow: 'error' } }));
        else
          section.blocks.push(
            Object.assign(copy, { members: copyAll(copy.members, member as Block, copy, copy.extent) }),
          );
        return copy;
      });
  }

  // The last field has no delimiter after it, which the extent of a section allows for.
  const unwritten = layout.model.terminator === undefined ? separator : 0;
  const rest = readsLine && original.model.rest === 'ignore' ? ROOM_FOR_REST : 0;
  section.members = copyAll(original.members, undefined, undefined, original.extent + unwritten + rest);
  return { section, sources };
}
