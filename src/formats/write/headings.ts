import type { Layout, Member } from '../../language/layout/layout';
import { writtenMembers } from './record-format';

/** What a column or a JSON key is called. A spacer has no name. */
export function nameOf({ model, code }: Member): string | undefined {
  return (model.kind === 'field' ? model.heading : undefined) ?? model.name ?? code;
}

function columnsOf(members: Member[], ending: string): string[] {
  return writtenMembers(members).flatMap((member) => {
    if (member.kind === 'field') return [nameOf(member) === undefined ? '' : nameOf(member) + ending];
    const { repeat } = member;
    const stored = repeat.kind === 'field' && repeat.storedInFull ? repeat.max : undefined;
    const count = repeat.kind === 'count' ? repeat.count : stored;
    if (count === undefined) return columnsOf(member.members, ending);
    return Array.from({ length: count }, (_, index) => columnsOf(member.members, `${ending} ${index + 1}`)).flat();
  });
}

/** The names of the columns of the first detail section. Repetitions are numbered where their count is known. */
export function headingsOf(layout: Layout): string[] {
  const sections = layout.sections.filter((section) => !section.model.omitted);
  const section = sections.find(({ detail }) => detail) ?? sections.find(({ parent }) => parent.detail) ?? sections[0];
  const members = section?.members ?? [];
  if (!members.some(({ model }) => model.kind === 'field' && model.column !== undefined)) return columnsOf(members, '');
  // An input's fields may name their columns, in any order and with gaps between them.
  const names: string[] = [];
  for (const member of members) columnsOf([member], '').forEach((name, index) => (names[member.offset + index] = name));
  return Array.from(names, (name = '') => name);
}
