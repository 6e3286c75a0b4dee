import type { LayoutModel } from '../template/model';
import { phrase, sideName } from '../../base/diagnostics/phrase';
import type { Resolution } from './resolution';
import { compileRegularExpression } from '../../base/values/regular-expression';

/**
 * Properties that change what the bytes mean in some formats, and would be dropped in the others. Harmless ones are not
 * listed, since a template may give a layout file another format.
 */
const FORMAT_BOUND: (keyof LayoutModel)[] = [
  'continuation',
  'endmark',
  'tagged',
  'sheet',
  'block',
  'release',
  'starts',
];

/** Checks the properties of the layout itself. */
export function checkLayout(resolution: Resolution): void {
  const { model, side, format } = resolution.layout;
  const formats = Object.values(resolution.context.formats);
  if (model.format === undefined) {
    const names = formats.map(({ name }) => `"${name}"`);
    const hint = `add format=${names.slice(0, -1).join(', ')} or ${names.at(-1)}`;
    resolution.error(model, undefined, 'missing-format', phrase`${sideName(side)} has no format`, hint);
  }
  if (model.children.length === 0) {
    const hint = 'add a <section> for each kind of record, with a <field> for each value';
    resolution.error(model, undefined, 'missing-sections', phrase`${sideName(side)} has no sections`, hint);
  }
  for (const property of ['sort', 'split', 'limit'] as const) {
    if (!resolution.input || model[property] === undefined) continue;
    resolution.error(
      model,
      property,
      'misplaced-property',
      `${property} applies only to an output`,
      'move it to <output>',
    );
  }
  for (const property of FORMAT_BOUND) {
    if (!model[property] || model.format === undefined || format.properties.includes(property)) continue;
    const users = formats.filter(({ properties }) => properties.includes(property)).map(({ name }) => name);
    const message = `${property} applies to ${users.join(' and ')} layouts, and this one is ${model.format}`;
    resolution.error(model, property, 'misplaced-property', message, `remove ${property}, or change format`);
  }

  if (model.starts !== undefined) checkStarts(resolution);
  else if (model.wrap !== undefined && (model.continuation === undefined || model.qualifier !== 'none')) {
    const message = 'wrap breaks records at their delimiters, and goes on in continuation records';
    resolution.error(
      model,
      'wrap',
      'conflicting-properties',
      message,
      phrase`set continuation, and ${{ qualifier: 'none' }}`,
    );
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

function checkStarts(resolution: Resolution): void {
  const { model } = resolution.layout;
  resolution.attempt(model, 'starts', '', () => compileRegularExpression(model.starts!));
  const hasLines = ['lf', 'crlf', 'cr'].includes(model.newline ?? 'lf');
  const clash = hasLines
    ? (['continuation', 'endmark', 'tabs', 'headings'] as const).find((name) => model[name])
    : 'newline';
  if (!clash) return;
  const message = `starts joins plain lines into records, and cannot be used with this ${clash}`;
  resolution.error(model, clash, 'conflicting-properties', message, `remove starts or ${clash}`);
}

function checkSeparators(resolution: Resolution): void {
  const { model } = resolution.layout;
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
}

function checkFraming(resolution: Resolution): void {
  const { model } = resolution.layout;
  if (model.block !== undefined && model.filler === undefined) {
    const hint = phrase`add filler, the character that the padding records are made of, such as ${{ filler: '9' }}`;
    resolution.error(model, 'block', 'missing-filler', 'block needs a filler', hint);
  }
  if (model.rdw?.includes('fullword') && model.newline === 'bdw') {
    const message = 'records in blocks have lengths of two bytes';
    resolution.error(model, 'rdw', 'conflicting-properties', message, phrase`set ${{ newline: 'rdw' }}`);
  }
  if (model.rdw?.length && model.newline !== 'rdw' && model.newline !== 'bdw') {
    const message = 'rdw describes a length word, and this layout has none';
    resolution.error(model, 'rdw', 'misplaced-property', message, phrase`add ${{ newline: 'rdw' }}, or remove rdw`);
  }
}
