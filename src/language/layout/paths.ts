// Where the parts of a layout stand in a tree of named values: XML, or nested JSON.
import { quoted } from '../../base/diagnostics/suggest';
import type { Located, MemberModel, NodeModel } from '../template/model';
import type { Group, Layout, Member, Node, Path } from './layout';
import type { Resolution } from './resolution';

export function isAttribute(step: string | undefined): boolean {
  return step?.startsWith('@') === true;
}

export function showPath(path: Path): string {
  return path.filter((step) => step !== '').join('/') || '.';
}

/** The path of a part of a tree from the element of `outer`, or else from the layout's own element. */
export function pathWithin(part: Node | Member, outer?: Node): Path {
  const parent = part.kind === 'field' || part.kind === 'block' ? (part.block ?? part.section) : part.parent;
  return parent && part !== outer ? [...pathWithin(parent, outer), ...part.path!] : [];
}

/** From the document. */
export function showFullPath({ root }: Layout, part: Node | Member): string {
  return showPath([...root.path!, ...pathWithin(part)]);
}

/** `path`, or else the one name `fallback`, as steps. Nothing has a path in a format without keys. */
export function pathOf(resolution: Resolution, owner: Located & { path?: string }, fallback?: string): Path {
  const { path } = owner;
  if (!resolution.layout.format.hasKeys || resolution.layout.model.tagged) return [];
  if (path === undefined) return fallback === undefined ? [] : [fallback];
  const steps = path.split('/').filter((step) => step !== '.');
  if (!steps.some((step) => step === '' || step === '..')) return steps;
  const hint = 'write names parted by /, from the parent: Buyer/Name, or . for the parent itself';
  resolution.error(owner, 'path', 'invalid-path', `${quoted(path)} is not a path`, hint);
  return [path];
}

export function nodePath(
  resolution: Resolution,
  model: NodeModel,
  parent: Group,
  isRepeated: boolean,
): Path | undefined {
  const { isTree, hasArrays } = resolution.layout.format;
  if (!isTree) return undefined;
  const path = pathOf(resolution, model, model.code);
  // Details that stand at the document itself are the items of an array that has no key.
  return hasArrays && isRepeated && path.length === 0 && !parent.parent && parent.path!.length === 0 ? [''] : path;
}

/** Whether a member of a record is found by more than its name. */
export function hasPath({ model, path }: Member): boolean {
  return path.length > 1 || (model.path !== undefined && (path.length > 0 || /^[./]+$/.test(model.path)));
}

export function hasNesting({ format, model, sections }: Layout): boolean {
  return (
    format.isTree ||
    (format.hasKeys && !model.tagged && sections.some(({ fields, blocks }) => [...fields, ...blocks].some(hasPath)))
  );
}

/** A block that stands once needs no name of its own. */
export function memberPath(resolution: Resolution, model: MemberModel): Path {
  const name = resolution.layout.format.isTree ? model.code : (model.name ?? model.code);
  if (model.kind === 'field') return pathOf(resolution, model, model.heading ?? name);
  return pathOf(resolution, model, model.repeat === undefined ? undefined : name);
}

/** The order of writing: what shares an element comes together, where the first of it stands, and attributes lead. */
export function inDocumentOrder(members: Member[], depth: number = 0): Member[] {
  const byStep = new Map<string | Member, Member[]>();
  for (const member of members) {
    const step = member.path[depth];
    // Two fields with one path are two elements.
    const isSecond =
      member.path.length === depth + 1 && byStep.get(step!)?.some(({ path }) => path.length === depth + 1);
    const key = step === undefined || isSecond ? member : step;
    byStep.set(key, [...(byStep.get(key) ?? []), member]);
  }
  const rank = ([first]: Member[]): number => Number(!isAttribute(first!.path[depth]));
  return [...byStep.values()]
    .sort((one, other) => rank(one) - rank(other))
    .flatMap((shared) => (shared.length > 1 ? inDocumentOrder(shared, depth + 1) : shared));
}
