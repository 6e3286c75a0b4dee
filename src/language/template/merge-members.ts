// Merges the fields that a template gives for a section into those of the layout file.
import { quoted, suggest } from '../../base/diagnostics/suggest';
import { combine, overwrite, without } from './combine';
import type { LoadContext } from './context';
import { placeOf, type BlockModel, type FieldModel, type MemberModel, type SectionModel } from './model';
import { mergeRules } from './rules';
import { allMembers, codesOf, looksLikeSlip } from './tree';
import { keyOf } from './vocabulary';

export interface Merging {
  context: LoadContext;
  output: boolean;
  fixed: boolean;
  /** The layout file, as the template names it. */
  reference: string;
}

const FILLINGS = ['source', 'formula', 'value'] as const;

/** The layout's properties that give way to other ones of the template. */
function displaced(overlay: FieldModel, base: FieldModel, output: boolean): (keyof FieldModel)[] {
  const names: (keyof FieldModel)[] = [];
  if (overlay.size !== undefined || (overlay.start !== undefined && base.size !== undefined)) names.push('end');
  if ((overlay.end ?? overlay.sizeFrom) !== undefined) names.push('size');
  if ((overlay.end ?? overlay.size) !== undefined) names.push('sizeFrom');
  if ((overlay.scale ?? overlay.scaleFrom) !== undefined) names.push('scale', 'scaleFrom');
  // The pattern of a whole number says nothing of a value of another kind.
  const isRetyped = (overlay.type ?? base.type) !== base.type;
  if (base.format === '0' && (isRetyped || (overlay.scale ?? overlay.scaleFrom ?? overlay.usage) !== undefined))
    names.push('format');
  const filled = [...FILLINGS, 'control' as const].some((name) => overlay[name] !== undefined);
  return output && filled ? [...names, 'source', 'value'] : names;
}

function mergeField({ context, output, reference }: Merging, base: FieldModel, overlay: FieldModel): void {
  const filling = output ? FILLINGS.find((name) => overlay[name] !== undefined) : undefined;
  if (filling && (base.control ?? base.derived) !== undefined) {
    const [how, hint] =
      base.control === undefined
        ? [`derives it, as ${base.derived}`, 'leave it out: a derived field is not written']
        : [`computes it, with the control ${base.control}`, 'leave it out, or give it another control'];
    const message = `${quoted(base.code!)} cannot take a ${filling}: ${reference} ${how}`;
    return context.error('computed-field', message, placeOf(overlay, filling), hint);
  }
  for (const name of displaced(overlay, base, output)) Reflect.deleteProperty(base, name);
  overwrite(base, overlay.rules ? { ...overlay, rules: mergeRules(base.rules ?? [], overlay.rules) } : overlay);
}

/** Whether a member that the layout lacks is meant as a new one, and is no slip for one of `codes`. */
function isAddition({ output, fixed }: Merging, member: MemberModel, codes: string[]): boolean {
  if (output) return false;
  if (member.kind === 'fields') return member.code === undefined || !looksLikeSlip(member.code, codes);
  if (member.formula !== undefined || member.start !== undefined || member.code === undefined) return true;
  return (
    !looksLikeSlip(member.code, codes) &&
    (!fixed || (member.size ?? member.end ?? member.sizeFrom ?? member.match) !== undefined)
  );
}

/** A block with no properties only gathers fields, as `<fields use>` does. */
function onlyGathers(block: BlockModel): boolean {
  const frame = ['kind', 'members', 'place', 'places', 'name', 'remarks', 'allow'];
  return Object.keys(block).every((name) => frame.includes(name));
}

export function mergeMembers(merging: Merging, base: SectionModel | BlockModel, overlays: MemberModel[]): void {
  const { context, reference } = merging;
  const existing = allMembers(base.members).filter((member) => member.code !== undefined);
  const byCode = new Map(existing.map((member) => [`${member.kind} ${keyOf(member.code!)}`, member]));
  const merged = new Set<MemberModel>();
  const merge = (overlay: MemberModel): void => {
    if (overlay.kind === 'fields' && onlyGathers(overlay)) {
      const { allow } = overlay;
      return overlay.members.forEach((member) => merge(allow ? combine(member, { allow }) : member));
    }
    const target = byCode.get(`${overlay.kind} ${keyOf(overlay.code ?? '')}`);
    const place = placeOf(overlay, 'code');
    if (!target) {
      const codes = codesOf(existing.filter((member) => member.kind === overlay.kind));
      if (isAddition(merging, overlay, codes)) return void base.members.push(overlay);
      const what = `${overlay.kind === 'field' ? 'field' : 'block'} ${quoted(overlay.code ?? '')}`;
      const message = `${base.code ?? 'the section'} in ${reference} has no ${what}`;
      return context.error('unknown-code', message, place, suggest(overlay.code ?? '', codes));
    }
    if (merged.has(target))
      context.error('duplicate-code', `${quoted(overlay.code!)} is given twice`, place, 'keep one');
    merged.add(target);
    if (overlay.kind === 'field') return mergeField(merging, target as FieldModel, overlay);
    overwrite(target as BlockModel, without(overlay, 'members'));
    mergeMembers(merging, target as BlockModel, overlay.members);
  };
  overlays.forEach(merge);
}
