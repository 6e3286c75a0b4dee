// A layout file speaks of its own records. As an output, where `when` and `formula` speak of the input, its own
// conditions and formulas go by other names.
import { without } from './combine';
import type { LayoutModel, Located, MemberModel, NodeModel } from './model';
import { allNodes } from './tree';

function rename<Model extends Located>(model: Model, from: keyof Model & string, to: keyof Model & string): Model {
  if (model[from] === undefined) return { ...model };
  const renamed = { ...without(model, from), [to]: model[from] };
  const place = model.places?.[from];
  if (place) renamed.places![to] = place;
  return renamed;
}

function outputMember(member: MemberModel): MemberModel {
  if (member.kind === 'field') return rename(member, 'formula', 'derived');
  return { ...member, members: member.members.map(outputMember) };
}

function outputNode(node: NodeModel): NodeModel {
  if (node.kind === 'group') return { ...rename(node, 'when', 'verify'), children: node.children.map(outputNode) };
  return { ...rename(node, 'when', 'verify'), members: node.members.map(outputMember) };
}

/** A copy of a layout file's layout with `verify` for each node's `when`, and `derived` for each `formula`. */
export function asOutput(layout: LayoutModel): LayoutModel {
  return { ...layout, children: layout.children.map(outputNode) };
}

function mayBeAbsent(node: NodeModel): boolean {
  const driven = node.each !== undefined || (node.kind === 'group' && (node.by ?? node.limit) !== undefined);
  return node.min === undefined ? node.isdetail === true || driven : node.min === 0;
}

/** Sets `omitted` on what may be absent and is not `named` by the template, itself or through something inside it. */
export function markOmitted(layout: LayoutModel, named: ReadonlySet<NodeModel>): void {
  if (allNodes(layout.children).filter((node) => node.kind === 'section').length === 1) return;
  const mark = (nodes: NodeModel[], choice: boolean): void => {
    const wanted = new Set(nodes.filter((node) => allNodes([node]).some((inner) => named.has(inner))));
    for (const node of nodes) {
      if (!wanted.has(node) && (mayBeAbsent(node) || (choice && wanted.size > 0))) node.omitted = true;
      if (node.kind === 'group') mark(node.children, node.choice === true);
    }
  };
  mark(layout.children, false);
}
