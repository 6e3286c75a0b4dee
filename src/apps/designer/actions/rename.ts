// Gives a part another code, and keeps all that refers to it working.
import { sameCode } from '../../../engine/collections';
import { fieldsOf, layoutOf, partsOf, wordFor, type FieldOutline, type OutlinePart } from '../outline';
import { copiesOf, isPlaceholder } from './copies';
import type { Editing } from './editing';

/** Gives the new section and name for a reference, or nothing to leave it. */
type Rewrite = (section: string | undefined, name: string, before: string) => [string | undefined, string] | undefined;

const NAME = String.raw`(?<![\p{L}\p{N}_\]])(?:[\p{L}\p{M}\p{N}_]+|\[[^\]]*\])`;
const TOKEN = new RegExp(String.raw`'[^']*'|"[^"]*"|(?:(${NAME})\s*\|\s*)?(${NAME})`, 'gu');
/** Properties that speak of the input when they stand in an output, and those that speak of their own layout. */
const OF_INPUT = ['source', 'formula', 'when', 'by', 'each', 'sort', 'split', 'limit', 'distinct'];
const OF_OWN = ['control', 'assert', 'repeat'];

function rewriteFormula(text: string, rewrite: Rewrite): string {
  const bare = (word: string): string => word.replace(/^\[(.*)\]$/, '$1');
  return text.replace(TOKEN, (whole, section: string | undefined, name: string | undefined, at: number) => {
    const isCall = /^\s*[(}]|^>\s*\(/.test(text.slice(at + whole.length)) && section === undefined;
    if (name === undefined || isCall || (section === undefined && /^\d+$/.test(name))) return whole;
    const changed = rewrite(section && bare(section), bare(name), text.slice(0, at));
    return changed ? changed.flatMap((code) => (code === undefined ? [] : wordFor(code))).join('|') : whole;
  });
}

/** `source`, `each` and `repeat` may spell any code without brackets. */
function rewriteNames(text: string, rewrite: Rewrite): string {
  if (text.includes('[')) return rewriteFormula(text, rewrite);
  return text.replace(/[^,\s][^,]*/g, (item) => {
    const [name, section] = item
      .split('|')
      .map((code) => code.trim())
      .reverse();
    return (
      rewrite(section, name!, '')
        ?.filter((code) => code !== undefined)
        .join('|') ?? item
    );
  });
}

function rewriteOf(editing: Editing, part: OutlinePart, code: string, user: OutlinePart): Rewrite {
  const layout = layoutOf(editing.outline, part);
  if (part.kind !== 'field') {
    return (section, name, before) => {
      if (sameCode(section, part.code)) return [code, name];
      const isCounted = before === '' || /(COUNT|SEQ|RECORDNO)\W+$/i.test(before);
      const isField = fieldsOf(layout).some((field) => sameCode(field.code, name));
      return section === undefined && sameCode(name, part.code) && (isCounted || !isField)
        ? [undefined, code]
        : undefined;
    };
  }
  const home = layout.sections[part.section]!;
  const isMeant =
    fieldsOf(layout).filter((field) => sameCode(field.code, part.code)).length === 1 ||
    user.key === home.key ||
    user.key.startsWith(`${home.key}/`) ||
    (user.kind === 'field' && user.sources.some(({ key }) => key === part.key));
  return (section, name, before) => {
    const isNamed = section === undefined ? isMeant && !/[@$]$/.test(before) : sameCode(section, home.code);
    return isNamed && sameCode(name, part.code) ? [section, code] : undefined;
  };
}

function rewriteIn(editing: Editing, user: OutlinePart, names: string[], rewrite: Rewrite): void {
  const element = editing.own(user);
  if (!element) return;
  for (const owner of [element, ...editing.find(element, ['rule'])]) {
    for (const name of names) {
      const change = ['source', 'each', 'repeat'].includes(name) ? rewriteNames : rewriteFormula;
      const values = editing.all(owner, name).map((value) => change(value, rewrite));
      if (values.length > 0) editing.setAll(owner, name, values);
    }
  }
}

/** An output field that is filled by its code alone would lose its value when either code changes. */
function nameSource(editing: Editing, field: FieldOutline, reference: string): void {
  const { source, formula, control } = field.properties;
  if ((source ?? formula ?? control) === undefined) editing.set(editing.element(field), 'source', reference);
}

function keepFilled(editing: Editing, part: FieldOutline): void {
  const { input, outputs } = editing.outline;
  for (const field of outputs.flatMap(fieldsOf)) {
    const twin = fieldsOf(input).find(({ key, code }) => key === field.sources[0]?.key && sameCode(code, field.code));
    if (twin && (twin.key === part.key || field.key === part.key)) nameSource(editing, field, twin.reference);
  }
}

export function rename(editing: Editing, part: OutlinePart, code: string): void {
  const { outline } = editing;
  if (part.code === undefined || code === '' || part.kind === 'layout')
    return editing.set(editing.element(part), 'code', code);
  if (part.kind === 'field') keepFilled(editing, part);
  const followers = part.kind === 'field' && isPlaceholder(part.code) ? copiesOf(editing, part) : [];
  for (const copy of followers) {
    const { fields } = layoutOf(outline, copy).sections[copy.section]!;
    if (!fields.some((field) => sameCode(field.code, code))) rename(editing, copy, code);
  }
  for (const user of partsOf(outline)) {
    const rewrite = rewriteOf(editing, part, code, user);
    if (user.side === part.side)
      rewriteIn(editing, user, part.side === 'input' ? [...OF_OWN, ...OF_INPUT] : OF_OWN, rewrite);
    else if (part.side === 'input') rewriteIn(editing, user, OF_INPUT, rewrite);
    if (user.side !== part.side || part.side === 'input') continue;
    const isWritten = (before: string): boolean =>
      part.kind === 'field'
        ? before.endsWith('@') && user.kind === 'field' && user.section === part.section
        : /SEQ\(\s*$/i.test(before);
    rewriteIn(editing, user, ['formula', 'when'], (section, name, before) =>
      section === undefined && isWritten(before) && sameCode(name, part.code) ? [undefined, code] : undefined,
    );
  }
  // A column is found by the code, unless a heading or a name is given.
  const { headings } = outline.input.properties;
  const { heading = part.properties.name } = part.properties;
  if (
    part.kind === 'field' &&
    part.side === 'input' &&
    headings === 'true' &&
    heading === undefined &&
    part.spans.length > 0
  )
    editing.set(editing.element(part), 'heading', part.code);
  editing.set(editing.element(part), 'code', code);
}
