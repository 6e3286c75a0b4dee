// The elements that an output may hold, as one tree in the order of writing.
import type { Block, Field, Member, Node, Path, Section } from '../../language/layout/layout';
import { inDocumentOrder, isAttribute } from '../../language/layout/paths';
import { isInDocument, repeats } from './steps';

export type TreePart = Node | Member;

export class TreeElement {
  readonly children: TreeElement[] = [];
  /** The parts whose paths lead to it or through it. */
  readonly users: TreePart[] = [];
  /** The section, group or block that stands at it. */
  owner: Node | Block | undefined;
  repeats = false;

  /** A `list` holds the one element that repeats, or several that take turns. A `text` or an `attribute` is a field. */
  constructor(
    readonly kind: 'element' | 'list' | 'text' | 'attribute',
    readonly name: string | undefined,
    readonly parent: TreeElement | undefined,
  ) {
    parent?.children.push(this);
  }

  get depth(): number {
    return this.parent ? this.parent.depth + 1 : 0;
  }

  get hasText(): boolean {
    return this.children.some(({ kind }) => kind === 'text');
  }

  /** The part after which it is closed. If there is none, it stays open until a sibling starts or its parent ends. */
  get closer(): TreePart | undefined {
    const { users, owner } = this;
    if (owner) return users.length === 1 ? owner : undefined;
    const [first] = users;
    if (users.length === 1 && (first!.kind === 'section' || first!.kind === 'group') && !repeats(first!)) return first;
    const isBeside = (user: TreePart): boolean =>
      user.kind === 'field' &&
      first!.kind === 'field' &&
      user.section === first!.section &&
      user.block === first!.block;
    return users.every(isBeside) ? users.at(-1) : undefined;
  }
}

/** What differs between XML and JSON in the shape of a tree. */
export interface Structure {
  hasAttributes: boolean;
  /** What repeats stands in a list. */
  hasLists: boolean;
}

export class TreeOutline {
  readonly document = new TreeElement('element', undefined, undefined);
  /** The element of each section, group and block that has one, and the text or attribute of each field. */
  readonly elements = new Map<TreePart, TreeElement>();
  readonly all: TreeElement[] = [this.document];

  constructor(private readonly structure: Structure) {}

  addNode(node: Node, from: TreeElement, path: Path, isRepeated: boolean = repeats(node)): void {
    const element = this.place(node, from, path, isRepeated);
    if (node.kind === 'section') this.addMembers(node, element, []);
    else for (const child of node.children) if (!child.model.omitted) this.addNode(child, element, child.path!);
  }

  /** `lead` is the path of the blocks around them that stand once. */
  private addMembers({ members }: Section | Block, from: TreeElement, lead: Path): void {
    for (const member of inDocumentOrder(members).filter(isInDocument)) {
      const path = [...lead, ...member.path];
      if (member.kind === 'field') this.addField(member, from, path);
      else if (member.repeat.kind === 'once') this.addMembers(member, from, path);
      else this.addMembers(member, this.place(member, from, path, true), []);
    }
  }

  private addField(field: Field, from: TreeElement, path: Path): void {
    const attribute = this.structure.hasAttributes && isAttribute(path.at(-1)) ? path.at(-1)!.slice(1) : undefined;
    const steps = attribute === undefined ? path : path.slice(0, -1);
    const holder = this.reach(field, from, steps, (last) => attribute !== undefined || !last.hasText);
    const leaf = this.add(attribute === undefined ? 'text' : 'attribute', attribute, holder);
    leaf.users.push(field);
    this.elements.set(field, leaf);
  }

  private place(owner: Node | Block, from: TreeElement, path: Path, isRepeated: boolean): TreeElement {
    if (path.length === 0) return from;
    let element: TreeElement;
    if (isRepeated && this.structure.hasLists) {
      const holder = this.reach(owner, from, path.slice(0, -1), () => true);
      const last = holder.children.at(-1);
      const list = last?.kind === 'list' && last.name === path.at(-1) ? last : this.add('list', path.at(-1), holder);
      list.users.push(owner);
      (element = this.add('element', undefined, list)).users.push(owner);
    } else element = this.reach(owner, from, path, (last) => !isRepeated && !last.owner);
    Object.assign(element, { owner, repeats: isRepeated });
    this.elements.set(owner, element);
    return element;
  }

  /** Neighbours share the elements that their paths start with. `mayShare` decides that for the last step. */
  private reach(user: TreePart, from: TreeElement, path: Path, mayShare: (last: TreeElement) => boolean): TreeElement {
    return path.reduce((parent, name, index) => {
      const last = parent.children.at(-1);
      const isShared =
        last?.kind === 'element' && last.name === name && !last.repeats && (index < path.length - 1 || mayShare(last));
      const element = isShared ? last : this.add('element', name, parent);
      element.users.push(user);
      return element;
    }, from);
  }

  private add(kind: TreeElement['kind'], name: string | undefined, parent: TreeElement): TreeElement {
    const element = new TreeElement(kind, name, parent);
    this.all.push(element);
    return element;
  }
}
