// A layout's paths as one tree of steps, which a reader follows as the document's elements open and close.
import type { Block, Field, Layout, Member, Node, Path, Section } from '../../language/layout/layout';
import { isAttribute } from '../../language/layout/paths';

export class PathStep {
  readonly children = new Map<string, PathStep>();
  readonly attributes = new Map<string, Field[]>();
  /** The groups and sections that stand at this element, and the blocks that repeat with it: outer ones first. */
  readonly nodes: Node[] = [];
  readonly blocks: Block[] = [];
  /** The fields that take its text. */
  readonly fields: Field[] = [];

  constructor(readonly path: Path) {}

  /** Reading goes by local name. */
  reach(path: Path): PathStep {
    return path.reduce<PathStep>((step, name) => {
      if (!step.children.has(name)) step.children.set(name, new PathStep([...step.path, name]));
      return step.children.get(name)!;
    }, this);
  }
}

/** How a format's elements answer to a layout's paths. */
export interface Naming {
  /** From the document to where the layout's root stands. */
  rootOf(layout: Layout): Path;
  /** The name that an element has for a step; with `@` before it, the name of an attribute. */
  nameOf(step: string): string;
  hasAttributes: boolean;
}

export function repeats(node: Node): boolean {
  return node.detail || node.max > 1;
}

/** Whether it stands at an element of its own, and not at its parent's. */
export function hasElement(node: Node): boolean {
  return node.path!.length > 0;
}

export function depthOf(node: Node): number {
  return node.parent ? 1 + depthOf(node.parent) : 0;
}

export function isSamePath(one: Node, other: Node): boolean {
  return one.path!.join('/') === other.path!.join('/');
}

function isMarked({ model, fields }: Section): boolean {
  return model.when !== undefined || fields.some((field) => field.model.identifier !== undefined);
}

/** Sections with one path that identifiers or conditions tell apart share a record, which goes by the first of them. */
export function recordSectionOf(section: Section): Section {
  if (!hasElement(section)) return section;
  const alike = section.parent.children.filter(
    (other): other is Section => other.kind === 'section' && isSamePath(other, section),
  );
  return alike.some(isMarked) ? alike[0]! : section;
}

export function hasAlternatives(node: Node): boolean {
  return (
    node.kind === 'section' &&
    hasElement(node) &&
    node.parent.children.some((other) => other.kind === 'section' && isSamePath(other, node) && isMarked(other))
  );
}

/** The step before the document's outermost element. */
export function stepsOf(layout: Layout, naming: Naming): PathStep {
  const named = (path: Path): Path => path.map(naming.nameOf);
  const addMember = (from: PathStep, member: Member): void => {
    const path = named(member.path);
    const attribute = naming.hasAttributes && isAttribute(path.at(-1)) ? path.at(-1)!.slice(1) : undefined;
    const step = from.reach(attribute === undefined ? path : path.slice(0, -1));
    if (member.kind === 'block') {
      step.blocks.push(member);
      for (const inner of member.members.filter(isInDocument)) addMember(step, inner);
    } else if (attribute === undefined) step.fields.push(member);
    else step.attributes.set(attribute, [...(step.attributes.get(attribute) ?? []), member]);
  };
  const addNode = (step: PathStep, node: Node): void => {
    if (node.kind === 'group' || recordSectionOf(node) === node) step.nodes.push(node);
    if (node.kind === 'group') for (const child of node.children) addNode(step.reach(named(child.path!)), child);
    else for (const member of node.members.filter(isInDocument)) addMember(step, member);
  };
  const document = new PathStep([]);
  addNode(document.reach(named(naming.rootOf(layout))), layout.root);
  return document;
}

/** A spacer, a derived field and the count of a block have no place in a document. */
export function isInDocument(member: Member): boolean {
  if (member.kind === 'block') return member.members.some(isInDocument);
  return !member.hidden && member.derived === undefined && (member.code ?? member.model.path) !== undefined;
}
