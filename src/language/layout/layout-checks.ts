import { quoted } from '../../base/diagnostics/suggest';
import type { Format, LayoutModel } from '../template/model';
import type { Resolution } from './resolution';

/**
 * Properties that change what the bytes mean in some formats, and would be dropped in the others. Harmless ones are not
 * listed, since a template may give a layout file another format.
 */
const FORMATS_OF: [keyof LayoutModel, Format[]][] = [
  ['continuation', ['delimited']],
  ['endmark', ['delimited']],
  ['tagged', ['json', 'jsonl']],
  ['sheet', ['xlsx']],
  ['block', ['fixed', 'delimited']],
];

/** Checks the properties of the layout itself. */
export function checkLayout(resolution: Resolution): void {
  const { model, side } = resolution.layout;
  if (model.format === undefined) {
    const hint = 'add format="fixed", "delimited", "json", "jsonl" or "xlsx"';
    resolution.error(model, undefined, 'missing-format', `the ${side} has no format`, hint);
  }
  if (model.children.length === 0) {
    const hint = 'add a <section> for each kind of record, with a <field> for each value';
    resolution.error(model, undefined, 'missing-sections', `the ${side} has no sections`, hint);
  }
  for (const property of ['sort', 'split'] as const) {
    if (!resolution.input || model[property] === undefined) continue;
    resolution.error(
      model,
      property,
      'misplaced-property',
      `${property} applies only to an output`,
      'move it to <output>',
    );
  }
  for (const [property, formats] of FORMATS_OF) {
    if (!model[property] || model.format === undefined || formats.includes(model.format)) continue;
    const message = `${property} applies to ${formats.join(' and ')} layouts, and this one is ${model.format}`;
    resolution.error(model, property, 'misplaced-property', message, `remove ${property}, or change format`);
  }
  checkSheetName(resolution);
  if (model.wrap !== undefined && (model.continuation === undefined || model.qualifier !== 'none')) {
    const message = 'wrap breaks records at their delimiters, and goes on in continuation records';
    resolution.error(model, 'wrap', 'conflicting-properties', message, 'set continuation, and qualifier="none"');
  }
  for (const property of ['skipstart', 'skipend'] as const) {
    if (resolution.input || !model[property]) continue;
    const message = `the ${model[property]} bytes that ${property} passes over in reading are not written`;
    resolution.warn(
      model,
      property,
      'unwritten-bytes',
      message,
      'if the receiver needs them, describe them as a section',
    );
  }
  checkSeparators(resolution);
  checkFraming(resolution);
}

function checkSheetName(resolution: Resolution): void {
  const { model } = resolution.layout;
  const { sheet } = model;
  if (sheet === undefined || (/^(?!')[^\p{Cc}[\]:*?/\\]+(?<!')$/u.test(sheet) && sheet.length <= 31)) return;
  const hint = "use at most 31 characters, none of [ ] : * ? / \\, and no ' at either end";
  resolution.error(model, 'sheet', 'invalid-sheet-name', `${quoted(sheet)} cannot be the name of a sheet`, hint);
}

function checkSeparators(resolution: Resolution): void {
  const { model, format } = resolution.layout;
  if (model.delimiter !== undefined && model.terminator !== undefined) {
    const hint = 'keep delimiter if it stands between fields, or terminator if it follows the last one too';
    resolution.error(
      model,
      'terminator',
      'conflicting-properties',
      'a layout cannot have both a delimiter and a terminator',
      hint,
    );
  }
  const property = model.terminator === undefined ? 'delimiter' : 'terminator';
  const separator = model[property];
  const qualifier = model.qualifier ?? '"';
  if (format !== 'delimited' || separator === undefined) return;
  if (qualifier !== 'none' && separator.includes(qualifier)) {
    const message = `the ${property} ${quoted(separator)} holds the qualifier`;
    resolution.error(
      model,
      property,
      'conflicting-properties',
      message,
      'choose another qualifier, or set qualifier="none"',
    );
  }
}

function checkFraming(resolution: Resolution): void {
  const { model, format } = resolution.layout;
  if (model.block !== undefined && model.filler === undefined) {
    const hint = 'add filler, the character that the padding records are made of, such as filler="9"';
    resolution.error(model, 'block', 'missing-filler', 'block needs a filler', hint);
  }
  if (model.rdw?.length && model.newline !== 'rdw' && model.newline !== 'bdw') {
    const message = 'rdw describes a length word, and this layout has none';
    resolution.error(model, 'rdw', 'misplaced-property', message, 'add newline="rdw", or remove rdw');
  }
  if (format === 'delimited' && model.newline === 'none' && (model.terminator ?? model.endmark) === undefined) {
    const message = 'with newline="none", nothing shows where a delimited record ends';
    resolution.error(model, 'newline', 'conflicting-properties', message, 'use terminator in place of delimiter');
  }
  if (resolution.fixed && model.widths === 'bytes' && resolution.encoding?.kind === 'utf-16') {
    const message = 'positions in UTF-16 cannot be counted in bytes';
    resolution.error(
      model,
      'widths',
      'conflicting-properties',
      message,
      'remove widths, and give positions in characters',
    );
  }
}
