import type { Field, Member, Section } from '../../language/layout/layout';
import { countCharacters } from '../../base/values/text';
import { countsBytes } from '../read/dialect';
import type { RecordStream } from '../read/record-stream';

/** A delimiter or terminator in a fixed record. */
export interface Separator {
  /** The field that it follows. */
  field: Field;
  offset: number;
  size: number;
  text: string;
  /** It is white space, so it may have been stripped from the end of the line. */
  optional: boolean;
}

/** The section's separators, as far as their places do not depend on the data. */
export function separatorsOf(section: Section, { layout, syntax }: RecordStream): Separator[] {
  const text = layout.model.terminator ?? layout.model.delimiter;
  if (text === undefined) return [];
  const size = countsBytes(layout) ? syntax.encode(text).length : countCharacters(text);
  const found: Separator[] = [];
  const visit = (members: Member[], base: number): boolean =>
    members.every((member) => {
      const start = base + member.offset;
      if (member.kind === 'field') {
        if (member.derived !== undefined || member.overlaps) return true;
        found.push({ field: member, offset: start + member.size!, size, text, optional: text.trim() === '' });
        return true;
      }
      const count = member.repeat.kind === 'count' && !member.variable ? member.repeat.count : 0;
      for (let index = 0; index < count; index++) visit(member.members, start + index * member.extent);
      return !member.variable;
    });
  visit(section.members, 0);
  found.sort((left, right) => left.offset - right.offset);
  return layout.model.terminator === undefined ? found.slice(0, -1) : found;
}
