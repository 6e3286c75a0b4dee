// The breaks between the fields of a fixed record. Positions count from 0, and a break stands before its position.
import { fieldsOf, layoutOf, wordFor, type FieldOutline, type SectionOutline } from '../outline';
import type { Handle } from '../xml/edit';
import { copiesOf } from './copies';
import { freshCode, type Editing } from './editing';

export interface RulerColumn {
  field: FieldOutline;
  start: number;
  end: number;
}

/** Every place of every field, from left to right. Of fields that overlap, the first is taken. */
export function columnsOf({ fields }: SectionOutline): RulerColumn[] {
  const all = fields.flatMap((field) =>
    field.spans.map(({ start, length }) => ({ field, start, end: start + length })),
  );
  let reached = 0;
  return all
    .sort((left, right) => left.start - right.start)
    .filter(({ start, end }) => start >= reached && end > start && (reached = end) > 0);
}

/** The columns that end and start at a break. */
function neighboursOf(section: SectionOutline, position: number): { left?: RulerColumn; right?: RulerColumn } {
  const columns = columnsOf(section);
  return { left: columns.find(({ end }) => end === position), right: columns.find(({ start }) => start === position) };
}

/** Those that can be moved. A field in a block has many places, and is changed by its size. */
export function breaksOf(section: SectionOutline): number[] {
  const edges = (inBlock: boolean): number[] =>
    columnsOf(section).flatMap(({ field, start, end }) => (field.inBlock === inBlock ? [start, end] : []));
  const fixed = new Set([0, ...edges(true)]);
  return [...new Set(edges(false))].filter((position) => !fixed.has(position));
}

/** How far a break can move before a field beside it vanishes or meets another. */
export function rangeOf(section: SectionOutline, position: number): { least: number; most: number } {
  const { left, right } = neighboursOf(section, position);
  const columns = columnsOf(section);
  return {
    least: left ? left.start + 1 : (columns.findLast(({ end }) => end < position)?.end ?? 0),
    most: right ? right.end - 1 : (columns.find(({ start }) => start > position)?.start ?? Infinity),
  };
}

/** Changes whichever of `start`, `end` and `size` the field is written with. */
function placeField(editing: Editing, field: FieldOutline, start: number, end: number, needsStart = false): void {
  const element = editing.element(field);
  for (const [name, value] of Object.entries({ start: start + 1, end, size: end - start })) {
    if (editing.get(element, name) !== undefined || (name === 'start' && needsStart)) editing.set(element, name, value);
  }
}

function makeRoom(editing: Editing, section: SectionOutline, end: number): void {
  if (Number(section.properties.size) < end) editing.set(editing.element(section), 'size', end);
}

/** Cuts a field in two; or, where there is none, makes one that ends here. It gives the new field. */
export function addBreak(editing: Editing, section: SectionOutline, position: number): Handle | undefined {
  const columns = columnsOf(section);
  const before = columns.findLast(({ start }) => start < position);
  if (position <= 0 || before?.end === position || (before?.field.inBlock && before.end > position)) return undefined;
  const isCut = before !== undefined && before.end > position;
  const [start, end] = isCut ? [position, before.end] : [before?.end ?? 0, position];
  const copies = isCut ? copiesOf(editing, before.field) : [];
  const code = freshCode('Field', [editing.outline.input, ...editing.outline.outputs].flatMap(fieldsOf), 1);
  const model = before && !before.field.inBlock ? editing.element(before.field) : undefined;
  const has = (name: string): boolean => model !== undefined && editing.get(model, name) !== undefined;
  const properties = {
    code,
    start: has('start') || !model ? start + 1 : undefined,
    end: has('end') ? end : undefined,
    size: has('size') || !has('end') ? end - start : undefined,
  };
  if (isCut) placeField(editing, before.field, before.start, position);
  makeRoom(editing, section, end);
  const added = editing.insert(model ? { after: model } : { inside: editing.element(section) }, {
    name: 'field',
    properties,
  });
  // Otherwise what was cut off would vanish from the output.
  for (const copy of copies) {
    const isFixed = layoutOf(editing.outline, copy).format.hasPositions;
    if (isFixed) continue;
    const source = section.code === undefined ? code : `${section.reference}|${wordFor(code)}`;
    editing.insert({ after: editing.element(copy) }, { name: 'field', properties: { code, source } });
  }
  return added;
}

export function moveBreak(editing: Editing, section: SectionOutline, from: number, wanted: number): void {
  const { left, right } = neighboursOf(section, from);
  const { least, most } = rangeOf(section, from);
  const to = Math.min(most, Math.max(least, wanted));
  if (to === from) return;
  if (left) placeField(editing, left.field, left.start, to);
  if (right) placeField(editing, right.field, to, right.end, !left);
  if (left) makeRoom(editing, section, to);
}

/** Joins the two fields at a break. The left one remains. */
export function removeBreak(editing: Editing, section: SectionOutline, position: number): Handle | undefined {
  const { left, right } = neighboursOf(section, position);
  if (!left || !right) return undefined;
  placeField(editing, left.field, left.start, right.end);
  const isPassedOn = copiesOf(editing, left.field).length > 0;
  for (const copy of isPassedOn ? copiesOf(editing, right.field) : []) editing.remove(editing.element(copy));
  editing.remove(editing.element(right.field));
  return editing.element(left.field);
}
