// Merging, undone. An output cannot hold its layout file's conditions and derived fields in place, so it is written
// as it was given: the name of the file, and what the template adds.
import { without } from './combine';
import type { Described, LayoutModel, MemberModel, NodeModel } from './model';

/** `part` without the properties that were written in another file than `file`. */
function own<Part extends Described>(part: Part, file: string | undefined): Part {
  const foreign = Object.keys(part.places ?? {}).filter((name) => part.places![name]!.file !== file);
  const kept = 'kind' in part ? foreign.filter((name) => name !== 'code') : foreign;
  return without(part, ...(kept as (keyof Part & string)[]));
}

function saysSomething(part: NodeModel | MemberModel): boolean {
  const inner = part.kind === 'field' ? [] : part.kind === 'group' ? part.children : part.members;
  const frame = ['kind', 'code', 'place', 'places', 'children', 'members'];
  return inner.length > 0 || Object.keys(part).some((name) => !frame.includes(name));
}

function ownMembers(members: MemberModel[], file: string | undefined): MemberModel[] {
  return members
    .flatMap((member): MemberModel[] => {
      if (member.kind === 'field') return [own(member, file)];
      const inner = ownMembers(member.members, file);
      return member.code === undefined ? inner : [{ ...own(member, file), members: inner }];
    })
    .filter(saysSomething);
}

/** Every node that is written is named, since to name an optional one is to ask for it. */
function ownNodes(nodes: NodeModel[], file: string | undefined): NodeModel[] {
  return nodes.flatMap((node): NodeModel[] => {
    if (node.omitted) return [];
    if (node.kind === 'section') {
      const section = { ...own(node, file), members: ownMembers(node.members, file) };
      return node.code !== undefined || saysSomething(section) ? [section] : [];
    }
    const group = { ...own(node, file), children: [] };
    const children = ownNodes(node.children, file);
    return node.code !== undefined || saysSomething(group) ? [{ ...group, children }] : children;
  });
}

/** What a template must say beside `layout="..."` to get this merged output. */
export function overlayOf(output: LayoutModel): LayoutModel {
  const file = output.place?.file;
  return { ...own(output, file), children: ownNodes(output.children, file) };
}
