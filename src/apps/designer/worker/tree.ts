// The elements of a sample, each with the record and the field that it belongs to.
import { pathBetween, type DocumentElement } from '../../../formats/tree/elements';
import type { Section } from '../../../language/layout/layout';
import { append } from '../../../engine/collections';
import type { InputRecord, TreeRow } from '../outline';

const MOST_ROWS = 50_000;
const LONGEST_TEXT = 300;

/** It also gives each record the texts of its fields. */
export function treeOf(elements: DocumentElement[], records: InputRecord[]): TreeRow[] {
  const byPlace = new Map<string, number[]>();
  records.forEach(({ line, column }, row) => append(byPlace, `${line}:${column}`, row));
  const rowAt = ({ line, column }: DocumentElement, { index }: Section): number | undefined => {
    const rows = byPlace.get(`${line}:${column}`) ?? [];
    return (
      rows.find((row) => records[row]!.section === index) ?? rows.find((row) => records[row]!.section === undefined)
    );
  };
  const holderOf = (element: DocumentElement | undefined, section?: Section): DocumentElement | undefined =>
    !element ||
    element.sections.some(
      (each) => !section || (each.parent === section.parent && each.path!.join() === section.path!.join()),
    )
      ? element
      : holderOf(element.parent, section);
  const depths = new Map<DocumentElement | undefined, number>([[undefined, -1]]);
  return elements.slice(0, MOST_ROWS).map((element): TreeRow => {
    const { name, line, text, fields, parent } = element;
    depths.set(element, depths.get(parent)! + 1);
    // Of sections that share an element, only one has taken this record.
    const field =
      fields.find(({ section }) => rowAt(holderOf(element, section) ?? element, section) !== undefined) ?? fields[0];
    const holder = holderOf(element, field?.section);
    const section = field?.section ?? holder?.sections[0];
    const record = holder && section && rowAt(holder, section);
    const index = field?.section.fields.indexOf(field);
    if (record !== undefined && index !== undefined) (records[record]!.texts ??= {})[index] ??= text ?? '';
    return {
      depth: depths.get(element)!,
      name,
      line,
      text: text?.slice(0, LONGEST_TEXT),
      section: section?.index,
      record,
      field: index,
      isRecord: element.sections.length > 0,
      path: holder && !field && text !== undefined ? pathBetween(holder, element).join('/') || '.' : undefined,
    };
  });
}
