// Merges what a template says beside `layout="..."` into the layout file's layout, by code.
import { quoted, suggest } from '../../base/diagnostics/suggest';
import { formatNamed } from '../layout/format';
import { asOutput, markOmitted } from './as-output';
import { combine, overwrite, without } from './combine';
import type { LoadContext } from './context';
import { mergeMembers, type Merging } from './merge-members';
import {
  placeOf,
  type FieldModel,
  type GroupModel,
  type LayoutModel,
  type MemberModel,
  type NodeModel,
  type SectionModel,
} from './model';
import { allMembers, allNodes, codesOf, looksLikeSlip } from './tree';
import { keyOf } from './vocabulary';

type Parent = LayoutModel | GroupModel;

function findNode(nodes: NodeModel[], overlay: NodeModel): NodeModel | undefined {
  const { code } = overlay;
  if (code !== undefined) return nodes.find((node) => node.code !== undefined && keyOf(node.code) === keyOf(code));
  const alike = nodes.filter((node) => node.kind === overlay.kind);
  return alike.length === 1 ? alike[0] : undefined;
}

/** Whether a node that the layout lacks describes records of its own, and is no slip for one of `codes`. */
function isAddition(node: NodeModel, codes: string[]): boolean {
  const sections = allNodes([node]).filter((inner) => inner.kind === 'section');
  if (sections.some((section) => codes.some((code) => keyOf(code) === keyOf(section.code ?? '')))) return false;
  const fields = allMembers(sections.flatMap((section) => section.members)).filter(
    (member): member is FieldModel => member.kind === 'field' && member.formula === undefined,
  );
  if (fields.length === 0) return false;
  const recognisable = node.when !== undefined || fields.some((field) => field.identifier !== undefined);
  return recognisable || !looksLikeSlip(node.code ?? '', codes);
}

/** After the sibling that the template names before it, else before the next one, else after the last detail. */
function positionFor(node: NodeModel, siblings: NodeModel[], before?: NodeModel, after?: NodeModel): number {
  const indexOf = (inner: NodeModel): number => siblings.findIndex((sibling) => allNodes([sibling]).includes(inner));
  if (before) return indexOf(before) + 1;
  if (after) return indexOf(after);
  const lastDetail = node.isdetail ? siblings.findLastIndex((sibling) => sibling.isdetail) : -1;
  return lastDetail < 0 ? siblings.length : lastDetail + 1;
}

/** The placeholder within `parent` and what holds it, unless it is in a group that is merged by itself. */
function findPlaceholder(parent: Parent, apart: unknown[]): [Parent, SectionModel] | undefined {
  for (const node of parent.children) {
    if (node.kind === 'section' && node.placeholder) return [parent, node];
    const inner = node.kind === 'group' && !apart.includes(node) ? findPlaceholder(node, apart) : undefined;
    if (inner) return inner;
  }
  return undefined;
}

class NodeMerger {
  readonly named = new Set<NodeModel>();

  constructor(
    private readonly merging: Merging,
    private readonly layout: LayoutModel,
  ) {}

  merge(parent: Parent, overlays: NodeModel[]): void {
    const existing = allNodes(parent.children);
    const targets = overlays.map((overlay) => findNode(existing, overlay));
    let before: NodeModel | undefined;
    const [holder, placeholder] = findPlaceholder(parent, targets) ?? [];
    overlays.forEach((overlay, index) => {
      const target = targets[index];
      if (target) {
        this.mergeNode(target, overlay);
      } else if (holder && !targets.includes(placeholder) && isAddition(overlay, codesOf(existing))) {
        holder.children.splice(holder.children.indexOf(placeholder!), 0, overlay);
        for (const node of allNodes([overlay])) this.named.add(node);
      } else if (!this.merging.output && isAddition(overlay, codesOf(existing)) && !this.elsewhere(overlay)) {
        const after = targets.slice(index).find((node) => node !== undefined);
        parent.children.splice(positionFor(overlay, parent.children, before, after), 0, overlay);
      } else {
        return this.unknown(parent, overlay, existing);
      }
      before = target ?? overlay;
    });
    if (holder && targets.includes(undefined) && !targets.includes(placeholder))
      holder.children.splice(holder.children.indexOf(placeholder!), 1);
  }

  private elsewhere(overlay: NodeModel): boolean {
    return overlay.code !== undefined && findNode(allNodes(this.layout.children), overlay) !== undefined;
  }

  private unknown(parent: Parent, overlay: NodeModel, existing: NodeModel[]): void {
    const { context, reference } = this.merging;
    const { kind, code } = overlay;
    const owner = 'kind' in parent ? `the group ${parent.code ?? ''} in ${reference}` : reference;
    const codes = codesOf(existing.filter((node) => node.kind === kind));
    const hint = this.elsewhere(overlay)
      ? 'it is in another part of the layout: move it out'
      : suggest(code ?? '', codes);
    const message =
      code === undefined ? `this ${kind} needs a code of ${owner}` : `${owner} has no ${kind} ${quoted(code)}`;
    context.error('unknown-code', message, placeOf(overlay, 'code'), hint);
  }

  private mergeNode(base: NodeModel, overlay: NodeModel): void {
    const { context, reference } = this.merging;
    const place = placeOf(overlay, 'code');
    if (base.kind !== overlay.kind) {
      const message = `${quoted(base.code!)} is a ${base.kind} in ${reference}`;
      return context.error('unknown-code', message, place, `write <${base.kind} code="${base.code}">`);
    }
    if (this.named.has(base)) {
      const message = `the ${base.kind} ${quoted(base.code ?? '')} is given twice`;
      return context.error('duplicate-code', message, place, 'put all that concerns it in one element');
    }
    this.named.add(base);
    if (overlay.kind === 'group') {
      overwrite(base as GroupModel, without(overlay, 'children'));
      this.merge(base as GroupModel, overlay.children);
    } else {
      overwrite(base as SectionModel, without(overlay, 'members'));
      mergeMembers(this.merging, base as SectionModel, overlay.members);
    }
  }
}

/** Fields that touch have no room for a delimiter, so they give up their starts and follow each other. */
function spreadOut(node: NodeModel): NodeModel {
  if (node.kind === 'group') return { ...node, children: node.children.map(spreadOut) };
  const fields = allMembers(node.members).filter(
    (member): member is FieldModel => member.kind === 'field' && (member.formula ?? member.derived) === undefined,
  );
  let next = 1;
  for (const { start = next, end, size } of fields) next = start === next ? next + (size ?? end! - start + 1) : NaN;
  const isPlaced = fields.length > 1 && fields.at(-1)!.start !== undefined;
  if (Number.isNaN(next) || !isPlaced || allMembers(node.members).some(({ repeat }) => repeat !== undefined))
    return node;
  const moved = (member: MemberModel): MemberModel => {
    if (member.kind === 'fields') return { ...without(member, 'start'), members: member.members.map(moved) };
    if (member.start === undefined) return member;
    return { ...without(member, 'start', 'end'), size: member.size ?? member.end! - member.start + 1 };
  };
  return { ...(node.size === next - 1 ? without(node, 'size') : node), members: node.members.map(moved) };
}

/** A new layout: `base`, from a layout file, with `overlay` merged in. */
export function mergeLayout(
  context: LoadContext,
  base: LayoutModel,
  overlay: LayoutModel,
  output: boolean,
): LayoutModel {
  const copy = output ? asOutput(base) : structuredClone(base);
  const separated = (overlay.delimiter ?? overlay.terminator) !== undefined;
  const layout = combine(separated ? without(copy, 'delimiter', 'terminator') : copy, without(overlay, 'children'));
  if (separated && (base.delimiter ?? base.terminator) === undefined) layout.children = layout.children.map(spreadOut);
  const merger = new NodeMerger(
    {
      context,
      output,
      fixed: formatNamed(context.options.formats, layout.format).hasPositions,
      reference: overlay.layout!,
    },
    layout,
  );
  merger.merge(layout, overlay.children);
  if (output) markOmitted(layout, merger.named);
  return layout;
}
