// Members of a fixed record that share positions: allowed in reading, a mistake in writing.
import type { Member } from './layout';
import { takesSpace } from './members';
import type { Resolution } from './resolution';

/** A member, and where it ends from its base: its delimiter included, and `Infinity` if the data decides. */
export interface Placed {
  member: Member;
  end: number;
}

function byPosition(placed: Placed[]): Placed[] {
  return placed.toSorted((left, right) => left.member.offset - right.member.offset);
}

/** Puts the members in the order of their positions, and notes the gaps between them. */
export function arrangeOutput(resolution: Resolution, placed: Placed[]): Member[] {
  const ordered = byPosition(placed);
  let furthest: Placed | undefined;
  for (const current of ordered) {
    const { member } = current;
    if (!takesSpace(member)) continue;
    const gap = member.offset - (furthest?.end ?? 0);
    member.gap = Math.max(gap, 0);
    if (furthest && gap < 0) refuseOverlap(resolution, member, furthest);
    if (!furthest || current.end > furthest.end) furthest = current;
  }
  return ordered.map(({ member }) => member);
}

function refuseOverlap(resolution: Resolution, member: Member, other: Placed): void {
  const shared = other.end - member.offset;
  const delimiter = resolution.separator > 0 ? ' and the delimiter after it' : '';
  const hint =
    member.offset === other.member.offset
      ? "output fields may not share positions: move or remove one; for a copybook's REDEFINES, import it with --keep ITEM or --no-redefines"
      : Number.isFinite(shared)
        ? `start it ${shared} later, or shorten ${other.member.label}; output fields may not share positions`
        : `the length of ${other.member.label} varies: put this after it, with no start`;
  const message = `${member.label} overlaps ${other.member.label}${delimiter}`;
  resolution.error(member.model, 'start', 'fields-overlap', message, hint);
}

export function markOverlaps(placed: Placed[], separator: number): void {
  let furthest: Placed | undefined;
  for (const current of byPosition(placed)) {
    const { member } = current;
    // A spacer says nothing about its positions, so it is no rival to a field that does.
    if (!takesSpace(member) || (member.kind === 'field' && member.code === undefined)) continue;
    if (furthest && member.offset < furthest.end - separator) {
      mark(member);
      mark(furthest.member);
    }
    if (!furthest || current.end > furthest.end) furthest = current;
  }
}

function mark(member: Member): void {
  if (member.overlaps || !takesSpace(member)) return;
  member.overlaps = true;
  if (member.kind === 'block') member.members.forEach(mark);
}
