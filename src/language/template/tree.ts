import { nearest } from '../../base/diagnostics/suggest';
import type { MemberModel, NodeModel } from './model';

/** These nodes and all inside them, in template order. */
export function allNodes(nodes: NodeModel[]): NodeModel[] {
  return nodes.flatMap((node) => (node.kind === 'group' ? [node, ...allNodes(node.children)] : [node]));
}

/** These members and all inside them, in template order. */
export function allMembers(members: MemberModel[]): MemberModel[] {
  return members.flatMap((member) => (member.kind === 'fields' ? [member, ...allMembers(member.members)] : [member]));
}

export function codesOf(parts: { code?: string }[]): string[] {
  return parts.flatMap((part) => part.code ?? []);
}

/** Stricter than a suggestion, since it turns a new code into a mistake: `comment` is no slip for `payment`. */
export function looksLikeSlip(code: string, known: string[]): boolean {
  const alike = (other: string): boolean =>
    Math.abs(other.length - code.length) <= 1 && other[0]?.toLowerCase() === code[0]?.toLowerCase();
  return nearest(code, known.filter(alike)) !== undefined;
}
