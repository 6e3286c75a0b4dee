import type { Node, Path } from '../../language/layout/layout';
import type { Text } from '../../base/diagnostics/phrase';
import { isAttribute, showPath } from '../../language/layout/paths';
import type { Resolution } from '../../language/layout/resolution';
import type { TreeElement, TreeOutline, TreePart } from './outline';
import { hasElement, isInDocument, isSamePath, repeats } from './steps';

export function refusePath(resolution: Resolution, part: TreePart, what: string, hint: Text): void {
  const isRoot = part.kind === 'group' && !part.parent;
  const label =
    part.kind === 'field' || part.kind === 'block' ? part.label : isRoot ? `the ${resolution.layout.side}` : part.code;
  resolution.error(isRoot ? resolution.layout.model : part.model, 'path', 'invalid-path', `${label}: ${what}`, hint);
}

/** Every part that has a path, with it. */
export function pathsOf({ layout: { root, groups, sections } }: Resolution): [TreePart, Path][] {
  const members = sections.flatMap(({ fields, blocks }) => [...fields, ...blocks]).filter(isInDocument);
  return [root, ...groups, ...sections, ...members].map((part) => [part, part.path ?? []]);
}

/** Whether an occurrence of `node` cannot be told from the next one. */
function isBoundless(node: Node): boolean {
  return !hasElement(node) && (repeats(node) || (node.parent?.parent !== undefined && isBoundless(node.parent)));
}

/** What holds for every tree, in reading and in writing. */
export function checkPaths(resolution: Resolution, hasAttributes: boolean): void {
  const own = 'give it a path to the element that repeats';
  for (const [part, path] of pathsOf(resolution)) {
    const steps =
      part.kind === 'field' || (part.kind === 'block' && part.single && part.repeat.kind === 'once')
        ? path.slice(0, -1)
        : path;
    if (hasAttributes && steps.some(isAttribute))
      refusePath(
        resolution,
        part,
        `${showPath(path)} has an attribute where an element must stand`,
        'only the path of a field that does not repeat may end in @name',
      );
    else if (part.kind === 'block' && part.repeat.kind !== 'once' && path.length === 0)
      refusePath(resolution, part, 'it repeats, but has no element of its own', own);
    else if (part.kind === 'section' && part.path && isBoundless(part) && (resolution.input || repeats(part)))
      refusePath(resolution, part, 'it repeats, but has no element of its own', own);
    else if (part.kind === 'group' && resolution.input && part.path?.length && part.model.when !== undefined) {
      const twin = part.parent!.children.find((other) => other !== part && isSamePath(other, part));
      if (twin)
        refusePath(
          resolution,
          part,
          `${twin.code} has the same path, and only sections can share an element`,
          'read both with one group',
        );
    }
  }
}

/** Calls `refuse` for the elements that `clashes` with an earlier sibling. */
export function checkSiblings(
  outline: TreeOutline,
  clashes: (element: TreeElement, earlier: TreeElement) => boolean,
  refuse: (part: TreePart, element: TreeElement, earlier: TreePart) => void,
): void {
  for (const { children } of outline.all) {
    children.forEach((element, index) => {
      const earlier = children.slice(0, index).find((other) => clashes(element, other));
      if (earlier) refuse(element.users[0]!, element, earlier.users[0]!);
    });
  }
}

export function labelOf(part: TreePart): string {
  return part.kind === 'field' || part.kind === 'block' ? part.label : part.code;
}
