// What fills the output: sources, totals and groups.
import { fieldsOf, layoutOf, nodesOf, wordFor } from '../outline';
import type { FieldOutline, GroupOutline, LayoutOutline, OutlinePart, SectionOutline } from '../outline';
import type { Handle, Properties } from '../xml/edit';
import { isPlaceholder } from './copies';
import { freshCode, type Editing } from './editing';

export const FILLINGS = ['source', 'formula', 'value', 'control'] as const;
export type FieldFilling = (typeof FILLINGS)[number];

const USUAL_SIZE = 10;
const TOTAL_SIZE = 15;
const ISO_DATE_SIZE = 10;

/** A width that holds what the field holds, as the output writes it by default. */
function sizeFor(source: FieldOutline | undefined): number {
  if (source?.type === 'Date') return /[Hhm]/.test(source.properties.format ?? '') ? 2 * ISO_DATE_SIZE : ISO_DATE_SIZE;
  const size =
    Number(source?.properties.size) || ((source?.spans[0]?.length ?? 0) > 1 && source!.spans[0]!.length) || USUAL_SIZE;
  return size + (source?.properties.scale ? 1 : 0);
}

/** Fills a field in one way, and in no other. A formula keeps its sources if it speaks of them. */
export function fill(editing: Editing, field: FieldOutline, filling: FieldFilling, text: string): Handle {
  const element = editing.element(field);
  const usesSources = filling === 'formula' && /\$\d|[{<]\w+[}>]/.test(text);
  if (filling === 'source')
    editing.setAll(element, 'source', text.match(/(?:\[[^\]]*\]|[^,\s])(?:\[[^\]]*\]|[^,])*/g) ?? []);
  else editing.set(element, filling, text);
  for (const other of FILLINGS)
    if (other !== filling && !(other === 'source' && usesSources)) editing.unset(element, other);
  return element;
}

/** Adds a field after `after`, or at the end of the section. */
export function addField(
  editing: Editing,
  section: SectionOutline,
  source?: FieldOutline,
  after?: FieldOutline,
): Handle {
  const isFixed = layoutOf(editing.outline, section).format.hasPositions;
  const properties = {
    code: source?.code === undefined ? freshCode('Field', section.fields, 1) : freshCode(source.code, section.fields),
    size: isFixed ? sizeFor(source) : undefined,
    source: source?.reference,
  };
  const spot = after && !after.inBlock ? { after: editing.element(after) } : { inside: editing.element(section) };
  const added = editing.insert(spot, { name: 'field', properties });
  // A new section holds one blank field only because it may not be empty.
  const [only, another] = section.fields;
  if (source && only?.isBlank && !another && isPlaceholder(only.code)) editing.remove(editing.element(only));
  return added;
}

/** A field of a document's section, named after the element that it reads. */
export function addFieldAt(editing: Editing, section: SectionOutline, path: string, name: string): Handle {
  const code = freshCode(name.replace(/^@/, '').replace(/[^\p{L}\p{N}_]/gu, '_'), section.fields);
  const properties = { code, path: path === code ? undefined : path };
  return editing.insert({ inside: editing.element(section) }, { name: 'field', properties });
}

export function acceptSuggestions(editing: Editing, layout: LayoutOutline): void {
  for (const field of fieldsOf(layout)) if (field.suggestion) fill(editing, field, 'source', field.suggestion);
}

export interface TotalChoice {
  name: 'SUM' | 'COUNT' | 'MIN' | 'MAX' | 'AVG';
  of: FieldOutline | SectionOutline;
  scope: LayoutOutline | GroupOutline;
}

/** Puts the total in the record that closes the file or the group, and makes that record if there is none. */
export function addTotal(editing: Editing, { name, of, scope }: TotalChoice): Handle {
  const layout = layoutOf(editing.outline, scope);
  const sized = (size: number): Properties => (layout.format.hasPositions ? { size } : {});
  const last = scope.children.at(-1);
  const closing = last?.kind === 'section' && !last.isDetail && scope.children.length > 1 ? last : undefined;
  const stem = { SUM: 'Total', COUNT: 'Count', MIN: 'Least', MAX: 'Most', AVG: 'Average' }[name];
  const properties = {
    code: freshCode(stem, closing?.fields ?? []),
    ...sized(TOTAL_SIZE),
    formula: `${name}(${of.reference})`,
  };
  if (closing) return editing.insert({ inside: editing.element(closing) }, { name: 'field', properties });
  const word = scope.kind === 'group' ? 'subtotal' : 'total';
  const label = { name: 'field', properties: { code: 'Label', ...sized(word.length), value: word.toUpperCase() } };
  const section = editing.insert(
    { inside: editing.element(scope) },
    { name: 'section', properties: { code: freshCode(word, nodesOf(layout.children)) }, children: [label] },
  );
  return editing.insert({ inside: section }, { name: 'field', properties });
}

/** Starts a new group of the section's records whenever a field changes. */
export function groupBy(editing: Editing, section: SectionOutline, key: FieldOutline, sorts: boolean): Handle {
  const layout = layoutOf(editing.outline, section);
  const element = editing.element(section);
  const code = freshCode(`by${wordFor(key.code!).replace(/\W/g, '')}`, nodesOf(layout.children));
  const group = editing.insert({ after: element }, { name: 'group', properties: { code, by: key.reference } });
  editing.move(element, { inside: group });
  const { sort } = layout.properties;
  if (sorts) editing.set(editing.element(layout), 'sort', sort ? `${key.reference}, ${sort}` : key.reference);
  return group;
}

/** A fixed output needs a size on each field, and most settings of one format mean nothing in another. */
export function changeFormat(editing: Editing, layout: LayoutOutline, name: string, widths: Map<string, number>): void {
  const element = editing.element(layout);
  const { formats } = editing.outline;
  const format = formats[name];
  editing.set(element, 'format', name);
  if (layout.side === 'input' || !format) return;
  const bound = Object.values(formats).flatMap(({ properties }) => properties);
  for (const property of bound) if (!format.properties.includes(property)) editing.set(element, property, '');
  for (const property of format.hasDelimiters ? [] : ['delimiter', 'terminator']) editing.set(element, property, '');
  const inputs = fieldsOf(editing.outline.input);
  for (const field of format.hasPositions ? fieldsOf(layout) : []) {
    if ((field.properties.size ?? field.properties.end) !== undefined) continue;
    const [first] = field.sources;
    const usual = first?.isTotal ? TOTAL_SIZE : sizeFor(inputs.find(({ key }) => key === first?.key));
    editing.set(editing.element(field), 'size', Math.max(usual, widths.get(field.key) ?? 0));
  }
}

/** A pattern or a sign of one type would be a mistake on another. */
export function changeType(editing: Editing, part: OutlinePart, type: string): void {
  const element = editing.element(part);
  const earlier = part.kind === 'field' ? part.type : undefined;
  editing.set(element, 'type', type);
  const isKept = earlier === (type || (part.side === 'input' ? 'Char' : earlier)) || earlier === 'Char';
  for (const name of isKept ? [] : ['format', 'scale', 'sign', 'usage', 'digits', 'pivot'])
    editing.set(element, name, '');
}
