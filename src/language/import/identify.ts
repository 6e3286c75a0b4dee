// Finds the field by which the kinds of record can be told apart.
import type { FieldModel, SectionModel } from '../template/model';
import { listed, type ImportContext } from './context';

/** A section, with those of its fields for which the layout specification gives a constant. */
export interface Marked {
  section: SectionModel;
  constants: Map<FieldModel, string>;
}

/** Sets `identifier` at the first place where every section has a constant of its own. Says so if there is none. */
export function identifySections(context: ImportContext, marked: Marked[], hint: string): void {
  if (marked.length < 2) return;
  for (const { start, size } of marked[0]!.constants.keys()) {
    const found = marked.flatMap(({ constants }) =>
      [...constants].filter(([field]) => field.start === start && field.size === size).slice(0, 1),
    );
    if (new Set(found.map(([, text]) => text)).size < marked.length) continue;
    for (const [field, text] of found) setIdentifier(field, text);
    const pairs = found.map(([, text], index) => `${marked[index]!.section.code} by "${text}"`);
    return context.note('records-identified', `records are known at position ${start}: ${listed(pairs)}`);
  }
  const codes = marked.map(({ section }) => section.code!);
  const message = `nothing tells ${listed(codes)} apart, so every record would be read as ${codes[0]}`;
  context.warn('records-alike', message, marked[1]!.section.place, hint);
}

export function setIdentifier(field: FieldModel, text: string): void {
  field.identifier = text;
  delete field.default;
  delete field.value;
}
