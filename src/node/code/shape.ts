// The objects that stand for a layout's records: their keys, and the form of each value.
import type { Field, Layout, Section } from '../../language/layout/layout';
import { repeats } from '../../engine/plan/tree';
import type { FieldModel, MemberModel } from '../../language/template/model';
import { allMembers } from '../../language/template/tree';
import { KIND_OF_TYPE, type DataForm } from './form';

export interface FieldEntry {
  code: string;
  field: Field;
  form: DataForm;
  isArray: boolean;
  /** It, or a block around it, has a condition. */
  isConditional: boolean;
  /** `generate` works it out, and ignores what it is given. */
  isComputed: boolean;
}

/** A block that repeats: an array of objects. */
export interface BlockEntry {
  code: string;
  entries: ShapeEntry[];
}

export type ShapeEntry = FieldEntry | BlockEntry;

export interface DataShape {
  layout: Layout;
  entries: Map<Section, ShapeEntry[]>;
  /** The section of a file of one kind of record, which is a plain array. */
  only: Section | undefined;
}

function entriesOf(section: Section, forms: ReadonlyMap<FieldModel, DataForm>): ShapeEntry[] {
  const fields = new Map(section.fields.map((field) => [field.model, field]));
  const counts = allMembers(section.model.members).map(({ repeat }) => repeat?.toLowerCase());
  const within = (members: MemberModel[], inCondition: boolean): ShapeEntry[] =>
    members.flatMap((member): ShapeEntry[] => {
      const { code, repeat, when } = member;
      const isConditional = inCondition || when !== undefined;
      if (member.kind === 'fields') {
        if (repeat === undefined) return within(member.members, isConditional);
        const entries = within(member.members, false);
        return entries.length === 0 ? [] : [{ code: code!, entries }];
      }
      if (code === undefined) return [];
      const field = fields.get(member)!;
      const form = forms.get(member) ?? { kind: KIND_OF_TYPE[field.type ?? 'Char'] };
      const isComputed = (member.formula ?? member.control) !== undefined || counts.includes(code.toLowerCase());
      return [{ code, field, form, isArray: repeat !== undefined, isConditional, isComputed }];
    });
  return within(section.model.members, false);
}

/** Every section, group and block that repeats must have a code. */
export function shapeOf(layout: Layout, forms: ReadonlyMap<FieldModel, DataForm>): DataShape {
  const [first, second] = layout.root.children;
  return {
    layout,
    entries: new Map(layout.sections.map((section) => [section, entriesOf(section, forms)])),
    only: first?.kind === 'section' && !second && repeats(first) ? first : undefined,
  };
}

export function fieldEntries(entries: ShapeEntry[]): FieldEntry[] {
  return entries.flatMap((entry) => ('field' in entry ? entry : fieldEntries(entry.entries)));
}

/** The layout has a value for it, if the caller has none. */
export function isFilled(entry: ShapeEntry): boolean {
  if (!('field' in entry)) return false;
  const { identifier, value, default: fallback } = entry.field.model;
  return entry.isComputed || (identifier ?? value ?? fallback) !== undefined;
}

export function isRequired(entry: ShapeEntry): boolean {
  return 'field' in entry && entry.field.model.required === true && !entry.isConditional && !isFilled(entry);
}

/** A section of nothing but constants and controls need not be given, nor a trailer with no required field. */
export function isMade(shape: DataShape, section: Section): boolean {
  const entries = shape.entries.get(section)!;
  const isFirst = section.parent.children[0] === section;
  const hasControl = entries.some((entry) => 'field' in entry && entry.field.model.control !== undefined);
  return entries.every(isFilled) || (hasControl && !isFirst && !entries.some(isRequired));
}
