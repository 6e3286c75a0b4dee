// Edits that one gesture makes, as in a spreadsheet.
import { sameCode } from '../../../engine/collections';
import { patternOf } from '../../../tools/init/file/left-out';
import { literal } from '../../../tools/init/like/filling';
import { fieldsOf, type FieldOutline, type NodeOutline } from '../outline';
import type { Handle } from '../xml/edit';
import type { Editing } from './editing';
import { fill } from './mapping';
import { asElement } from './structure';

/** What fills a field, as it is typed in its row. */
export function entryOf({ properties: { formula, source, value } }: FieldOutline): string {
  return formula === undefined ? (source ?? (value?.startsWith('=') ? `'${value}` : (value ?? ''))) : `=${formula}`;
}

/** `=` starts a formula, an input field's name is a source, and all else is a constant; so is what follows `'`. */
export function enter(edit: Editing, field: FieldOutline, text: string): Handle {
  if (text.startsWith('=')) return fill(edit, field, 'formula', text.slice(1).trim());
  const isField = (name: string): boolean =>
    [...fieldsOf(edit.outline.input), ...edit.outline.joins.flatMap(({ fields }) => fields)].some(({ reference }) =>
      sameCode(reference, name.trim()),
    );
  if (text.split(',').every(isField)) return fill(edit, field, 'source', text.trim());
  return fill(edit, field, 'value', text.replace(/^'/, ''));
}

/** A layout becomes a further input, with its `code`, `key` and `on`. */
export function addJoin(edit: Editing, layout: string, settings: Record<string, string | undefined>): void {
  const element = edit.place({ after: edit.find(edit.root, ['input']).at(-1)! }, asElement(layout, 'layout', 'input'));
  for (const [name, value] of Object.entries(settings)) edit.set(element, name, value);
}

const OFF = /^FALSE(?: AND \((.*)\))?$/s;

export function isSwitchedOff({ properties: { when = '' } }: NodeOutline): boolean {
  return OFF.test(when);
}

/** Its own condition is kept, for when it is switched on again. */
export function toggle(edit: Editing, node: NodeOutline): Handle {
  const [element, { when }] = [edit.element(node), node.properties];
  const off = OFF.exec(when ?? '');
  edit.set(element, 'when', off ? off[1] : when === undefined ? 'FALSE' : `FALSE AND (${when})`);
  return element;
}

/** The lines that differ from this one only in their numbers, dates and blanks. */
export function linesLike(text: string): RegExp {
  return new RegExp(`^\\s*${patternOf(text)}\\s*$`, 'u');
}

export function skipLinesLike(edit: Editing, text: string): Handle {
  const { input } = edit.outline;
  const element = edit.element(input);
  const condition = `MATCHES(LINE(), ${literal(linesLike(text).source)})`;
  edit.set(element, 'skipwhen', [input.properties.skipwhen, condition].filter(Boolean).join(' OR '));
  return element;
}
