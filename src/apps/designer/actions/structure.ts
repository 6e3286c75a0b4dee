// Adds, moves and removes the sections, groups and fields of a layout.
import {
  layoutOf,
  nodesOf,
  type InputRecord,
  type LayoutOutline,
  type NodeOutline,
  type OutlinePart,
} from '../outline';
import type { Handle, NewElement } from '../xml/edit';
import { columnsOf } from './breaks';
import { copiesOf } from './copies';
import { freshCode, type Editing } from './editing';

export type SectionRole = 'header' | 'detail' | 'trailer';

const NODES = ['section', 'group'];

function fieldsFor(layout: LayoutOutline, role: SectionRole, record: InputRecord | undefined): NewElement[] {
  const field = (index: number, size?: number, identifier?: string): NewElement => ({
    name: 'field',
    properties: { code: identifier === undefined ? `Field${index + 1}` : 'Kind', size, identifier },
  });
  if (!record) return [field(0, layout.format.hasPositions ? 10 : undefined)];
  // A second detail can be told from the first only by what it holds.
  const mark = (text: string | undefined): string | undefined => (role === 'detail' && text?.trim()) || undefined;
  if (!layout.format.hasPositions)
    return (record.values ?? ['']).map((value, index) =>
      field(index, undefined, index === 0 ? mark(value) : undefined),
    );
  const [first, ...rest] = record.text;
  return mark(first) && rest.length > 0 ? [field(0, 1, first), field(1, rest.length)] : [field(0, rest.length + 1)];
}

/** On the input, the new section is shaped after a record. */
export function addSection(editing: Editing, layout: LayoutOutline, role: SectionRole, record?: InputRecord): Handle {
  const element = editing.element(layout);
  const nodes = editing.find(element, NODES);
  const detail = layout.children.findLast(({ isDetail }) => isDetail);
  const spot =
    role === 'header' && nodes[0]
      ? { before: nodes[0] }
      : role === 'detail' && detail
        ? { after: editing.element(detail) }
        : { inside: element };
  const properties = {
    code: freshCode(role, nodesOf(layout.children)),
    isdetail: role === 'detail' ? 'true' : undefined,
  };
  return editing.insert(spot, { name: 'section', properties, children: fieldsFor(layout, role, record) });
}

export function wrapInGroup(editing: Editing, node: NodeOutline): Handle {
  const element = editing.element(node);
  const code = freshCode('group', nodesOf(layoutOf(editing.outline, node).children));
  const isdetail = node.side === 'input' ? 'true' : undefined;
  const group = editing.insert({ after: element }, { name: 'group', properties: { code, isdetail } });
  editing.move(element, { inside: group });
  return group;
}

/** One place earlier or later. A section steps into a group beside it, and out of the one that it is in. */
export function movePart(editing: Editing, part: OutlinePart, step: -1 | 1): Handle {
  const element = editing.element(part);
  const parent = editing.parentOf(element);
  const siblings = editing.find(parent, part.kind === 'field' ? ['field', 'fields'] : NODES);
  const next = siblings[siblings.findIndex(({ at }) => at === element.at) + step];
  const beyond = (other: Handle): { before: Handle } | { after: Handle } =>
    step < 0 ? { before: other } : { after: other };
  if (next && part.kind === 'section' && editing.nameOf(next) === 'group') {
    const [first] = editing.find(next, NODES);
    editing.move(element, step > 0 && first ? { before: first } : { inside: next });
  } else if (next) editing.move(element, beyond(next));
  else if (editing.nameOf(parent) === 'group') editing.move(element, beyond(parent));
  return element;
}

/** Removing an input field moves no other: a fixed record keeps a gap, and a delimited one a spacer. */
export function removePart(editing: Editing, part: OutlinePart): void {
  const element = editing.element(part);
  if (part.kind === 'field' && part.side === 'input') {
    const { format, properties, sections } = editing.outline.input;
    const section = sections[part.section]!;
    for (const copy of copiesOf(editing, part)) editing.remove(editing.element(copy));
    const columns = columnsOf(section);
    const index = columns.findIndex(({ field }) => field.key === part.key);
    const next = columns[index + 1];
    if (index >= 0 && format.hasPositions && !part.inBlock && !next?.field.inBlock) {
      if (next) editing.set(editing.element(next.field), 'start', next.start + 1);
      else if (!section.properties.size) editing.set(editing.element(section), 'size', columns[index]!.end);
    } else if (index >= 0 && part.code !== undefined && properties.headings !== 'true' && !format.hasKeys) {
      const size = format.hasPositions ? part.spans[0]!.length : undefined;
      editing.insert({ after: element }, { name: 'field', properties: { size } });
    }
  }
  editing.remove(element);
}

/** Puts another layout in the place of this one. `xml` is an `<input>` or an `<output>`. */
export function replaceLayout(editing: Editing, layout: LayoutOutline, xml: string): void {
  editing.replace(editing.element(layout), xml);
}

/** The root of a layout file, or the first such element of a template, as an element of this name. */
export function asElement(xml: string, from: string, name: string): string {
  const [, indent, body] = new RegExp(`^([ \\t]*)<${from}\\b([\\s\\S]*?</${from}>|[^>]*/>)`, 'm').exec(xml)!;
  const renamed = body!.replace(/^ ver="[^"]*"/, '').replace(new RegExp(`</${from}>$`), `</${name}>`);
  return `<${name}${renamed}`.replaceAll(`\n${indent}`, '\n');
}
