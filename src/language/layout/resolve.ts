import { phrase, sideName, type Text } from '../../base/diagnostics/phrase';
import { quoted } from '../../base/diagnostics/suggest';
import type { GroupModel, LayoutModel, NodeModel, SectionModel, Style, Described } from '../template/model';
import { checkField } from './field-checks';
import { formatNamed } from './format';
import { linkHeldValues } from './held-values';
import type { Group, Layout, Node, Section, Direction } from './layout';
import { checkLayout } from './layout-checks';
import { buildMembers } from './members';
import { hasNesting, inDocumentOrder, nodePath, pathOf } from './paths';
import { placeMembers } from './positions';
import { Resolution, type ResolveContext } from './resolution';
import { inheritStyle } from './style';

/** Checks the properties of one section or group. */
function checkNode(resolution: Resolution, node: Node): void {
  const { model, code, min, max } = node;
  if (min > max) {
    const hint = model.min === undefined ? phrase`add ${{ min: 0 }}, or raise max` : 'lower min, or raise max';
    resolution.error(model, 'max', 'invalid-occurrence', `${code}: min ${min} is more than max ${max}`, hint);
  }
  if (model.code?.toLowerCase() === 'param') {
    const message = phrase`the code ${quoted(code)} is reserved for parameters`;
    resolution.error(model, 'code', 'reserved-code', message, `give the ${node.kind} another code`);
  }
  if (resolution.input && model.each !== undefined) refuseOnInput(resolution, node, 'each');
  if (node.kind === 'group') checkGroup(resolution, node);
  else checkSection(resolution, node);
}

function refuseOnInput(resolution: Resolution, node: Node, property: string): void {
  const hint = phrase`an input ${node.kind} that repeats has ${{ isdetail: true }}`;
  resolution.error(
    node.model,
    property,
    'misplaced-property',
    `${node.code}: ${property} applies only to an output`,
    hint,
  );
}

function checkGroup(resolution: Resolution, group: Group): void {
  for (const property of ['by', 'limit'] as const)
    if (resolution.input && group.model[property] !== undefined) refuseOnInput(resolution, group, property);
  if (group.children.length > 0) return;
  const message = `the group ${group.code} has no sections`;
  resolution.error(group.model, undefined, 'missing-sections', message, 'add a <section> to it, or remove it');
}

function checkSection(resolution: Resolution, section: Section): void {
  if (resolution.input && section.model.distinct !== undefined) refuseOnInput(resolution, section, 'distinct');
  const members = [...section.fields, ...section.blocks.filter((block) => !block.single)];
  refuseDuplicates(resolution, members, `in ${section.code}`);
}

/** Sections and groups share one set of codes. */
function checkCodes(resolution: Resolution): void {
  const inOrder = (node: Node): Node[] => (node.kind === 'group' ? [node, ...node.children.flatMap(inOrder)] : [node]);
  const { root, side } = resolution.layout;
  refuseDuplicates(resolution, root.children.flatMap(inOrder), phrase`in ${sideName(side)}`);
}

function refuseDuplicates(resolution: Resolution, owners: { model: Described }[], where: Text): void {
  const seen = new Map<string, Described>();
  for (const { model } of owners) {
    if (model.code === undefined) continue;
    const first = seen.get(model.code.toLowerCase());
    if (!first) {
      seen.set(model.code.toLowerCase(), model);
      continue;
    }
    const other = first.place ? `the one at line ${first.place.line}` : 'the other';
    const hint = `rename this one or ${other}; codes ignore letter case`;
    resolution.error(
      model,
      'code',
      'duplicate-code',
      phrase`the code ${quoted(model.code)} is used twice ${where}`,
      hint,
    );
  }
}

/** Works out all that a layout leaves unsaid. Mistakes are reported, and the result is then a best effort. */
export function resolveLayout(model: LayoutModel, side: Direction, context: ResolveContext): Layout {
  const root: Group = {
    kind: 'group',
    code: 'file',
    min: 1,
    max: 1,
    detail: false,
    model: { kind: 'group', children: model.children, place: model.place },
    parent: undefined,
    children: [],
  };

  const named = formatNamed(context.formats, model.format);
  const layout: Layout = {
    audience: context.audience ?? [],
    side,
    format: named.variantFor?.(model) ?? named,
    model,
    root,
    sections: [],
    groups: [],
  };
  const resolution = new Resolution(layout, context);
  if (layout.format.isTree) root.path = pathOf(resolution, model);
  checkLayout(resolution);
  addChildren(resolution, root, inheritStyle({}, model));
  checkCodes(resolution);
  if (side === 'output' && hasNesting(layout))
    for (const owner of layout.sections.flatMap((section) => [section, ...section.blocks]))
      owner.members = inDocumentOrder(owner.members);
  layout.format.check?.(resolution);
  return layout;
}

function addChildren(resolution: Resolution, parent: Group, outer: Style): void {
  for (const model of parent.model.children) {
    const style = inheritStyle(outer, model);
    const node =
      model.kind === 'group'
        ? addGroup(resolution, model, parent, style)
        : addSection(resolution, model, parent, style);
    parent.children.push(node);
    checkNode(resolution, node);
  }
}

function addGroup(resolution: Resolution, model: GroupModel, parent: Group, style: Style): Group {
  const { groups } = resolution.layout;
  const code = model.code ?? `group ${groups.length + 1}`;
  const group: Group = { kind: 'group', code, ...occurrence(resolution, model, parent), model, parent, children: [] };
  groups.push(group);
  addChildren(resolution, group, style);
  return group;
}

function addSection(resolution: Resolution, model: SectionModel, parent: Group, style: Style): Section {
  const { sections } = resolution.layout;
  const section: Section = {
    kind: 'section',
    code: model.code ?? `section ${sections.length + 1}`,
    ...occurrence(resolution, model, parent),
    model,
    parent,
    index: sections.length,
    members: [],
    fields: [],
    blocks: [],
    extent: 0,
    gap: 0,
    variable: false,
  };
  sections.push(section);
  placeMembers(resolution, section, buildMembers(resolution, section, style));
  linkHeldValues(resolution, section);
  for (const field of section.fields) checkField(resolution, field);
  return section;
}

function occurrence(
  resolution: Resolution,
  model: NodeModel,
  parent: Group,
): Pick<Node, 'min' | 'max' | 'detail' | 'path'> {
  const repeats =
    model.isdetail === true ||
    model.each !== undefined ||
    (model.kind === 'group' && (model.by ?? model.limit) !== undefined);
  const min = model.min ?? (repeats && !parent.model.choice ? 0 : 1);
  const max = model.max ?? (repeats || min > 1 ? Infinity : 1);
  const detail = repeats || max > 1;
  return { min, max, detail, path: nodePath(resolution, model, parent, detail) };
}
