import type { MemberModel } from '../../../language/template/model';
import type { Mistakes } from './check-options';

export interface Ranked {
  member: MemberModel;
  position: number | undefined;
}

/** By `position` if the members have one, and otherwise as they were declared. */
export function inOrder(label: string, entries: Ranked[], mistakes: Mistakes): MemberModel[] {
  const nameOf = ({ member }: Ranked): string => {
    const first = member.kind === 'fields' && member.code === undefined ? member.members[0] : member;
    return first?.code ?? 'a spacer';
  };
  if (entries.every(({ position }) => position === undefined)) return entries.map(({ member }) => member);
  const taken = new Map<number, Ranked>();
  for (const entry of entries) {
    const { position } = entry;
    if (typeof position !== 'number' || !Number.isFinite(position)) {
      const message = `${nameOf(entry)} has no number for its position, but others have`;
      mistakes.add('missing-position', label, message, 'give a position to all or to none');
    } else if (taken.has(position)) {
      const message = `${nameOf(taken.get(position)!)} and ${nameOf(entry)} both have position ${position}`;
      mistakes.add('duplicate-position', label, message, 'give each a rank of its own');
    } else {
      taken.set(position, entry);
    }
  }
  return entries.toSorted((left, right) => left.position! - right.position!).map(({ member }) => member);
}
