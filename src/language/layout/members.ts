// Turns a section's members into fields and blocks. Their positions come later, from positions.ts.
import { quoted, suggest } from '../../base/diagnostics/suggest';
import type { BlockModel, FieldModel, MemberModel, Style } from '../template/model';
import type { ValueType } from '../../base/values/value';
import type { Block, Composite, Field, Member, Path, Section } from './layout';
import { memberPath } from './paths';
import { resolveRepeat } from './repeat';
import type { Resolution } from './resolution';
import { inheritStyle } from './style';
import { closeRepetitions, enterComposite, nextComponent, takePlace } from './components';
import { isMeasured } from './held-values';

/** For each member that begins a dissolved block with a `start`: that block. */
export type Anchors = Map<Member, BlockModel>;

interface Building {
  resolution: Resolution;
  section: Section;
  anchors: Anchors;
}

const TYPES: ValueType[] = ['Char', 'Numeric', 'Date', 'Boolean'];

export function buildMembers(resolution: Resolution, section: Section, style: Style): Anchors {
  const building: Building = { resolution, section, anchors: new Map() };
  section.members = buildSiblings(building, section.model.members, (model) =>
    buildMember(building, model, undefined, style),
  );
  return building.anchors;
}

/** A field, or a block of nothing but derived fields. */
export function takesSpace(member: Member): boolean {
  return member.kind === 'field' ? member.derived === undefined : member.members.some(takesSpace);
}

/** JSON names its values, so in reading it neither counts nor conditions are needed to find them. */
export function readsByName({ input, layout }: Resolution): boolean {
  return input && layout.format.hasKeys;
}

function buildSiblings(
  { resolution }: Building,
  models: MemberModel[],
  build: (model: MemberModel) => Member[],
): Member[] {
  const firsts = new Map<string, Member>();
  return models.flatMap((model) => {
    const members = build(model);
    const first = members.find(takesSpace);
    if (first && model.redefines !== undefined && resolution.fixed) {
      const of = firsts.get(model.redefines.toLowerCase());
      const message = `${first.label} redefines ${quoted(model.redefines)}, but nothing before it at its level has that code`;
      if (of) first.redefines = { of, last: members.findLast(takesSpace)! };
      else resolution.error(model, 'redefines', 'invalid-start', message, suggest(model.redefines, [...firsts.keys()]));
    }
    if (first && model.code !== undefined) firsts.set(model.code.toLowerCase(), first);
    return members;
  });
}

function buildMember(
  building: Building,
  model: MemberModel,
  outer: Block | undefined,
  inherited: Style,
  lead: Path = [],
  composites: Composite[] = [],
): Member[] {
  const { resolution, section, anchors } = building;
  const style = inheritStyle(inherited, model);
  const path = [...lead, ...memberPath(resolution, model)];
  const label = `${section.code}|${model.code ?? unnamed(section, model)}`;
  const contents = (block: Block | undefined, within: Path): Member[] => {
    if (model.kind === 'fields') {
      const inner = enterComposite(resolution, composites, model, label);
      return buildSiblings(building, model.members, (member) =>
        buildMember(building, member, block, style, within, inner),
      );
    }
    const field = Object.assign(addField(building, model, block, style), { path: within });
    if (composites.length === 0 || field.derived !== undefined) return [field];
    field.components = nextComponent(composites, block);
    takePlace(resolution, composites, model, label);
    return [field];
  };

  const measured = model.kind === 'field' && isMeasured(resolution, model);
  const repeat = resolveRepeat(resolution, section, model, outer, label);
  const when = readsByName(resolution) ? undefined : model.when;
  if (repeat.kind === 'once' && when === undefined && !measured) {
    const members = contents(outer, path);
    const first = members.find(takesSpace);
    if (model.kind === 'fields' && model.start !== undefined && first && !anchors.has(first)) anchors.set(first, model);
    return members;
  }

  const block: Block = {
    kind: 'block',
    code: model.code,
    label,
    model,
    section,
    block: outer,
    single: model.kind === 'field',
    path,
    repeat,
    when,
    offset: 0,
    gap: 0,
    members: [],
    extent: 0,
    variable: false,
    overlaps: false,
    ...(measured && { isMeasured: true }),
    ...(composites.length > 0 && { components: nextComponent(composites, undefined) }),
  };
  const counts = readsByName(resolution) ? [addHiddenCount(building, block)] : [];
  section.blocks.push(block);
  block.members = contents(block, []);
  if (block.components) closeRepetitions(resolution, block);
  return [...counts, block];
}

function unnamed(section: Section, model: MemberModel): string {
  return model.kind === 'field' ? `field ${section.fields.length + 1}` : `block ${section.blocks.length + 1}`;
}

function addHiddenCount(building: Building, block: Block): Field {
  const field = addField(building, { kind: 'field', type: 'Numeric', place: block.model.place }, block.block, {});
  field.hidden = true;
  field.label = block.label;
  const max = block.repeat.kind === 'count' ? block.repeat.count : block.model.max;
  block.repeat = { kind: 'field', field, max, storedInFull: false };
  return field;
}

function addField({ resolution, section }: Building, model: FieldModel, block: Block | undefined, style: Style): Field {
  const field: Field = {
    kind: 'field',
    code: model.code,
    label: `${section.code}|${model.code ?? unnamed(section, model)}`,
    model,
    style,
    path: [],
    section,
    block,
    type: undefined,
    custom: undefined,
    derived: resolution.input ? model.formula : model.derived,
    offset: 0,
    size: undefined,
    gap: 0,
    overlaps: false,
    hidden: false,
  };
  field.type = model.type === undefined ? impliedType(resolution, field) : namedType(resolution, field, model.type);
  section.fields.push(field);
  return field;
}

function impliedType(resolution: Resolution, { model, derived }: Field): ValueType | undefined {
  if (derived !== undefined) return undefined;
  if (resolution.input) return 'Char';
  // Were such a field to take the type of a Char source, these properties would be dropped without a word.
  const binary = model.usage !== undefined && model.usage !== 'display';
  return binary || (model.scale ?? model.scaleFrom) !== undefined || model.sign !== undefined ? 'Numeric' : undefined;
}

function namedType(resolution: Resolution, field: Field, name: string): ValueType {
  const builtIn = TYPES.find((type) => type.toLowerCase() === name.toLowerCase());
  if (builtIn) return builtIn;
  const { types } = resolution.context.extensions;
  field.custom = types.get(name.toLowerCase());
  if (field.custom) return field.custom.type;
  const message = `${field.label}: there is no type ${quoted(name)}`;
  resolution.error(field.model, 'type', 'unknown-type', message, suggest(name, [...TYPES, ...types.keys()]));
  return 'Char';
}

/** Its type is one that nobody defines, which is already reported. */
export function hasUnknownType({ model, type, custom }: Field): boolean {
  return model.type !== undefined && !custom && model.type.toLowerCase() !== type?.toLowerCase();
}
