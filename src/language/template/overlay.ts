// Merging, undone. An output cannot hold its layout file's conditions and derived fields in place, so it is written
// as it was given: the name of the file, and what the template adds.
import { without } from './combine';
import type { Described, FieldModel, LayoutModel, MemberModel, NodeModel } from './model';

/** `part` without the properties that were written in another file than `file`. */
function own<Part extends Described>(part: Part, file: string | undefined): Part {
  const foreign = Object.keys(part.places ?? {}).filter((name) => part.places![name]!.file !== file);
  const kept = 'kind' in part ? foreign.filter((name) => name !== 'code') : foreign;
  return without(part, ...(kept as (keyof Part & string)[]));
}

function ownField(field: FieldModel, file: string | undefined): FieldModel {
  const rules = (field.rules ?? []).filter(({ place }) => place?.file === file).map((rule) => own(rule, file));
  return { ...without(own(field, file), 'rules'), ...(rules.length > 0 && { rules }) };
}

function saysSomething(part: NodeModel | MemberModel): boolean {
  const inner = part.kind === 'field' ? [] : part.kind === 'group' ? part.children : part.members;
  const frame = ['kind', 'code', 'place', 'places', 'children', 'members'];
  return inner.length > 0 || Object.keys(part).some((name) => !frame.includes(name));
}

type Originals = Map<object, object>;

function noted<Copy extends object>(copy: Copy, original: object, originals: Originals): Copy {
  originals.set(copy, original);
  return copy;
}

function ownMembers(members: MemberModel[], file: string | undefined, originals: Originals): MemberModel[] {
  return members
    .flatMap((member): MemberModel[] => {
      if (member.kind === 'field') return [noted(ownField(member, file), member, originals)];
      const inner = ownMembers(member.members, file, originals);
      return member.code === undefined ? inner : [noted({ ...own(member, file), members: inner }, member, originals)];
    })
    .filter(saysSomething);
}

/** Every node that is written is named, since to name an optional one is to ask for it. */
function ownNodes(nodes: NodeModel[], file: string | undefined, originals: Originals): NodeModel[] {
  return nodes.flatMap((node): NodeModel[] => {
    if (node.omitted) return [];
    if (node.kind === 'section') {
      const section = noted(
        { ...own(node, file), members: ownMembers(node.members, file, originals) },
        node,
        originals,
      );
      return node.code !== undefined || saysSomething(section) ? [section] : [];
    }
    const group = { ...own(node, file), children: [] };
    const children = ownNodes(node.children, file, originals);
    return node.code !== undefined || saysSomething(group)
      ? [noted({ ...group, children }, node, originals)]
      : children;
  });
}

/** What a template must say beside `layout="..."` to get this merged output. `originals` learns what each copy is of. */
export function overlayOf(output: LayoutModel, originals: Originals = new Map()): LayoutModel {
  const file = output.place?.file;
  return { ...own(output, file), children: ownNodes(output.children, file, originals) };
}
