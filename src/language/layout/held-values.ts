// Sizes and scales that the data decides: `match`, `size="*"`, and the code of a field in place of a number.
import { quoted, suggest } from '../../base/diagnostics/suggest';
import { phrase, type Text } from '../../base/diagnostics/phrase';
import { compileRegularExpression } from '../../base/values/regular-expression';
import type { FieldModel } from '../template/model';
import type { Field, Layout, Member, Section } from './layout';
import { isVisible } from './repeat';
import type { Resolution } from './resolution';

/** Whether each record decides how many positions the field takes. */
export function isMeasured({ fixed, input }: Resolution, model: FieldModel): boolean {
  if (!fixed || (input ? model.formula : model.derived) !== undefined || model.identifier !== undefined) return false;
  return model.match !== undefined || model.sizeFrom !== undefined;
}

export function hasMeasuredFields({ blocks }: Section): boolean {
  return blocks.some(({ isMeasured }) => isMeasured);
}

/** Whether only each record shows where its fields stand, so that they line up in no columns. */
export function hasOwnPlaces({ format, model, sections }: Layout): boolean {
  const hasComponents = ({ fields }: Section): boolean => fields.some(({ components }) => components);
  return (
    format.hasSegments ??
    (model.starts !== undefined || sections.some((each) => hasMeasuredFields(each) || hasComponents(each)))
  );
}

/** The member that the field is in its block or section: itself, or the block that only measures it. */
export function placeHolderOf(field: Field): Member {
  const { block } = field;
  return block?.isMeasured && block.repeat.kind === 'once' && block.when === undefined ? block : field;
}

/** The members between two of the same list whose lengths vary. */
export function variablesBefore(member: Member): Member[] {
  const { members } = member.block ?? member.section;
  return members.slice(0, members.indexOf(member)).filter((other) => other.kind === 'block' && other.variable);
}

/** What a member counts its offset from: the nearest before it whose length varies, or else what holds it. */
function anchorOf(member: Member): Member | Section {
  return variablesBefore(member).at(-1) ?? member.block ?? member.section;
}

/** Whether `other` counts from the same base as the field, which is then all that it takes to find it. */
export function sharesBase(field: Field, other: Field): boolean {
  const own = placeHolderOf(field);
  return placeHolderOf(other) === other && anchorOf(own) === anchorOf(other);
}

/** Whether the field can be found from the start of its record, with no condition or count to work out. */
export function isFoundFromStart(field: Field): boolean {
  const own = placeHolderOf(field);
  const isPlain = (member: Member): boolean =>
    member.kind === 'block' && placeHolderOf(member.members[0] as Field) === member;
  return own.block === undefined && variablesBefore(own).every(isPlain);
}

function findHolder(resolution: Resolution, field: Field, property: 'size' | 'scale', code: string): Field | undefined {
  const { section, model, label } = field;
  const others = property === 'size' ? section.fields.slice(0, section.fields.indexOf(field)) : section.fields;
  const usable = others.filter(
    (other) =>
      other !== field &&
      other.code !== undefined &&
      other.derived === undefined &&
      isVisible(other, field.block) &&
      other.model.scaleFrom === undefined &&
      !other.block?.components &&
      (sharesBase(field, other) || isFoundFromStart(other)),
  );
  const holder = usable.find((other) => other.code!.toLowerCase() === code.toLowerCase());
  if (holder && (holder.type ??= 'Numeric') === 'Numeric') return holder;
  const which = property === 'size' ? 'an earlier' : 'another';
  const codes = usable.flatMap((other) => (other.type === 'Numeric' ? [other.code!] : []));
  const hint = holder
    ? phrase`set ${{ type: 'Numeric' }} on ${holder.code!}`
    : (suggest(code, codes) ?? `write a number, or the code of ${which} Numeric field that the record holds once`);
  const message = `${label}: its ${property} ${quoted(code)} is not ${which} Numeric field of this record`;
  resolution.error(model, property, 'invalid-size', message, hint);
  return undefined;
}

/** Finds the fields that hold sizes and scales, once all members have their places. */
export function linkHeldValues(resolution: Resolution, section: Section): void {
  for (const field of section.fields) {
    const { model, label } = field;
    const { sizeFrom: size, scaleFrom: scale, match, usage = 'display' } = model;
    const refuse = (property: string, message: Text, hint: Text): void =>
      resolution.error(model, property, 'conflicting-properties', phrase`${label}: ${message}`, hint);
    if (match !== undefined) resolution.attempt(model, 'match', `${label}: `, () => compileRegularExpression(match));
    if (scale !== undefined) {
      if (field.derived !== undefined || resolution.layout.format.hasKeys || model.format?.includes('.'))
        refuse('scale', 'only digits that a record holds can take their scale from a field', 'divide in a formula');
      else field.scaledBy = findHolder(resolution, field, 'scale', scale);
    }
    if (!field.block?.isMeasured) {
      if (size !== undefined && field.derived === undefined)
        refuse(
          'size',
          `size ${size} counts positions, and this field has none to count`,
          size === '*'
            ? phrase`set ${{ greedy: true }} for the rest of a delimited record`
            : 'give a number, or remove size',
        );
      continue;
    }
    if (resolution.input && resolution.layout.model.newline === 'none' && (size ?? '*') === '*')
      refuse(
        size ? 'size' : 'match',
        phrase`with ${{ newline: 'none' }}, nothing shows where the record ends`,
        'give size a number or a code',
      );
    if (usage !== 'display') refuse('usage', 'a packed or binary number needs a constant size', 'give size a number');
    if (model.end !== undefined || (match !== undefined && size !== undefined))
      refuse(model.end === undefined ? 'size' : 'end', 'two properties say where the field ends', 'keep one of them');
    if (size !== undefined && size !== '*') field.sizedBy = findHolder(resolution, field, 'size', size);
  }
}
