// A plan drops the derived fields that its outputs do not use, unless they have a check. A sample should also be valid
// for the layout alone, which computes them all, so each gets the check that refuses nothing: an empty pattern.
import type { MemberModel, NodeModel, TemplateModel } from '../../language/template/model';

function keptMember(member: MemberModel): MemberModel {
  if (member.kind === 'fields') return { ...member, members: member.members.map(keptMember) };
  return member.formula === undefined ? member : { pattern: '', ...member };
}

function keptNode(node: NodeModel): NodeModel {
  if (node.kind === 'group') return { ...node, children: node.children.map(keptNode) };
  return { ...node, members: node.members.map(keptMember) };
}

export function keepDerived(model: TemplateModel): TemplateModel {
  return { ...model, input: { ...model.input, children: model.input.children.map(keptNode) } };
}
