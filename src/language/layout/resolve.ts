import type { GroupModel, LayoutModel, NodeModel, SectionModel, Style } from '../template/model';
import { checkField } from './field-checks';
import { formatNamed } from './format';
import type { Group, Layout, Node, Section, Direction } from './layout';
import { checkLayout } from './layout-checks';
import { buildMembers } from './members';
import { checkCodes, checkNode } from './node-checks';
import { hasNesting, inDocumentOrder, nodePath, pathOf } from './paths';
import { placeMembers } from './positions';
import { Resolution, type ResolveContext } from './resolution';
import { inheritStyle } from './style';
import { linkHeldValues } from './held-values';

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
