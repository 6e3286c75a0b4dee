// Which delimited layouts are segments, and what they must be like.
import { quoted } from '../../base/diagnostics/suggest';
import { phrase } from '../../base/diagnostics/phrase';
import { Role, ROLES } from '../../vm/kernel/shared/segment-descriptors';
import { membersOf } from '../../language/layout/components';
import type { Section } from '../../language/layout/layout';
import type { Resolution } from '../../language/layout/resolution';
import type { LayoutModel } from '../../language/template/model';
import { allNodes } from '../../language/template/tree';
import { declarationOf, declaresNone, LINE_END, ownSeparators, storedFields, terminatorOf } from './separators';

/** What only rows have. */
const OF_ROWS = [
  'headings',
  'terminator',
  'continuation',
  'endmark',
  'starts',
  'comment',
  'escape',
  'filler',
  'spreadsheet',
] as const;

function isOneCharacter(text: string): boolean {
  return text.length === 1 && text < '\x80';
}

function hasComponents(model: LayoutModel): boolean {
  return membersOf(model).some((member) => member.kind === 'fields' && member.delimiter !== undefined);
}

function mustBeSegments(model: LayoutModel): boolean {
  return model.release !== undefined || membersOf(model).some((member) => 'declares' in member && member.declares);
}

export function hasParts(model: LayoutModel): boolean {
  return (
    hasComponents(model) ||
    [model, ...allNodes(model.children)].some((each) => 'trailing' in each && each.trailing === 'omit')
  );
}

/** Nothing is quoted in segments. A layout with a record end of its own need not say so. */
export function isSegments(model: LayoutModel): boolean {
  if (mustBeSegments(model)) return true;
  const terminator = terminatorOf(model);
  const { delimiter = '', qualifier = terminator === LINE_END ? '"' : 'none' } = model;
  const isPlain = [delimiter, terminator].every(isOneCharacter) && !OF_ROWS.some((property) => model[property]);
  return qualifier === 'none' && isPlain && hasParts(model);
}

export function checkParts(resolution: Resolution): void {
  const { model, sections } = resolution.layout;
  if (!hasParts(model)) return;
  const clash = (['continuation', 'endmark', 'headings'] as const).find(
    (property) => model[property] && (property !== 'headings' || hasComponents(model)),
  );
  if (clash) {
    const message = `${clash} cannot be used with ${hasComponents(model) ? 'components' : 'trailing'}`;
    const hint = clash === 'headings' ? phrase`pass over the headings with ${{ skip: 1 }}` : 'remove one of them';
    resolution.error(model, clash, 'conflicting-properties', message, hint);
  }
  for (const member of membersOf(model)) {
    if (member.kind !== 'fields' || member.delimiter === undefined || isOneCharacter(member.delimiter)) continue;
    const message = `the delimiter of a block is one ASCII character, not ${quoted(member.delimiter)}`;
    resolution.error(member, 'delimiter', 'invalid-property', message, 'take the value apart with SPLIT in formulas');
  }
  for (const { components, model: field, label } of sections.flatMap(({ fields }) => fields)) {
    const property = (['greedy', 'column', 'declares'] as const).find((name) => field[name]);
    if (components && property)
      resolution.error(
        field,
        property,
        'misplaced-property',
        `${label} is a component, which has no ${property}`,
        `remove ${property}`,
      );
  }
  if (ownSeparators(model).length <= ROLES) return;
  const message = `the layout has more than ${ROLES - Role.Component} separators of components`;
  resolution.error(model, undefined, 'conflicting-properties', message, 'take values apart with SPLIT in formulas');
}

function checkDeclaration(resolution: Resolution, section: Section): void {
  const fields = declarationOf(section);
  const terminator = terminatorOf(resolution.layout.model);
  for (const [index, field] of fields.entries()) {
    const { model, label, block } = field;
    const refuse = (cause: string, hint: string): void =>
      resolution.error(
        model,
        model.declares ? 'declares' : undefined,
        'conflicting-properties',
        `${label}: ${cause}`,
        hint,
      );
    if (index === 0 && model.identifier === undefined)
      refuse('a section that declares separators starts with its tag', 'put a field with an identifier first');
    else if (block || (field.components && !model.declares))
      refuse('nothing may repeat or have components until all separators are declared', 'use plain fields');
    else if (model.declares === undefined) continue;
    else if (!isOneCharacter(model.declares) || declaresNone(model.declares))
      refuse(
        `${quoted(model.declares)} is no separator`,
        'give the character that the layout uses, such as its delimiter',
      );
    else if (fields.findIndex((other) => other.model.declares === model.declares) < index)
      refuse(`${quoted(model.declares)} is declared twice`, 'keep one');
    else if (model.declares === terminator && storedFields(section).at(-1) !== field)
      refuse('the character that ends the record comes last', 'move the field to the end');
  }
}

export function checkSegments(resolution: Resolution): void {
  const { model, sections } = resolution.layout;
  const { qualifier = 'none' } = model;
  const clash = qualifier === 'none' ? OF_ROWS.find((property) => model[property]) : 'qualifier';
  if (clash) {
    const message = `${clash} cannot be used with release or declares`;
    resolution.error(model, clash, 'conflicting-properties', message, `remove ${clash}`);
  }
  const own = ownSeparators(model);
  (['delimiter', 'newline', 'release'] as const).forEach((property, role) => {
    const character = own[role]!;
    if (character === '' || (isOneCharacter(character) && own.lastIndexOf(character) === role)) return;
    const message = `in segments, ${property} is one ASCII character with no other meaning, not ${quoted(character)}`;
    resolution.error(model, property, 'conflicting-properties', message, 'choose another character');
  });
  for (const member of membersOf(model)) {
    if (member.kind !== 'fields' || !own.slice(Role.Terminator, Role.Component).includes(member.delimiter || '\0'))
      continue;
    const message = `${quoted(member.delimiter!)} has another meaning in this layout`;
    resolution.error(member, 'delimiter', 'conflicting-properties', message, 'choose another character');
  }
  if (!clash) checkParts(resolution);
  for (const section of sections) checkDeclaration(resolution, section);
}
