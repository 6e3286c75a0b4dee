// Tries, at load, what would otherwise fail on the first record: patterns, constants and binary usages.
import { unlessFault } from '../../base/diagnostics/fault';
import { phrase, type Text } from '../../base/diagnostics/phrase';
import { suggest } from '../../base/diagnostics/suggest';
import { createValueCheck } from '../../base/values/checks';
import { createCodec } from '../../base/values/codec';
import { compileRegularExpression } from '../../base/values/regular-expression';
import { findEncoding } from '../../base/values/encoding';
import { encodingNames } from '../../base/values/encodings/names';
import { binaryOptions, codecOptions } from './codec-options';
import type { Field } from './layout';
import type { Resolution } from './resolution';

export function checkValues(resolution: Resolution, field: Field): void {
  const { model, label, type } = field;
  const { pattern } = model;
  if (pattern !== undefined)
    resolution.attempt(model, 'pattern', `${label}: `, () => compileRegularExpression(pattern));
  if (type === undefined || field.custom) return;
  if (type === 'Char') {
    if (model.format === undefined) return;
    const message = `${label}: format is not used, because the field is Char`;
    resolution.warn(
      model,
      'format',
      'unused-format',
      message,
      'set type to Numeric, Date or Boolean, or remove format',
    );
    return;
  }
  const { limits } = resolution.context;
  const options = codecOptions(field, resolution.layout, limits);
  const codec = resolution.attempt(model, 'format', `${label}: `, () => createCodec(options));
  if (codec)
    resolution.attempt(model, 'values', `${label}: among its values, `, () =>
      createValueCheck({ values: model.values }, codec),
    );
  for (const property of ['default', 'value'] as const) {
    const text = model[property];
    if (!codec || text === undefined || unlessFault(() => createCodec({ type, limits }).parse(text)) !== undefined)
      continue;
    resolution.attempt(model, property, `${label}: its ${property} `, () => codec.parse(text));
  }
}

export function checkUsage(resolution: Resolution, field: Field): void {
  const options = binaryOptions(field);
  const own = resolution.fixed && field.derived === undefined ? field.model.encoding : undefined;
  if (!options && own === undefined) return;
  const { model } = resolution.layout;
  const { encoding } = resolution;
  const refuse = (need: Text, hint: Text): void =>
    resolution.error(
      field.model,
      options ? 'usage' : 'encoding',
      'invalid-usage',
      phrase`${field.label}: ${options ? { usage: options.usage } : { encoding: own! }} ${need}`,
      hint,
    );

  if (!resolution.fixed) return refuse('needs a fixed layout', phrase`remove usage, or set ${{ format: 'fixed' }}`);
  if (encoding?.kind === 'utf-16') {
    refuse(
      'cannot be mixed with UTF-16 text',
      phrase`use a single-byte encoding, or UTF-8 with ${{ widths: 'bytes' }}`,
    );
  } else if (model.widths !== 'bytes' && encoding?.kind !== 'single-byte') {
    refuse(
      'needs positions that count bytes',
      phrase`give the layout ${{ widths: 'bytes' }}, or a single-byte encoding such as cp037`,
    );
  }
  if (model.newline !== 'none' && model.newline !== 'rdw' && model.newline !== 'bdw') {
    refuse(
      'may hold any byte, so line ends cannot part the records',
      phrase`give the layout ${{ newline: 'none' }} or ${{ newline: 'rdw' }}`,
    );
  }
  if (!options) {
    const found = unlessFault(() => findEncoding(own!));
    if (!found) refuse('is no known encoding', suggest(own!, encodingNames()) ?? 'see the list in the manual');
    if (found?.kind === 'utf-16' && field.size! % 2 === 1)
      refuse('takes two bytes a character', 'give it an even size, in bytes');
  } else if (options.usage.endsWith('float') && options.size !== 4 && options.size !== 8) {
    refuse(`takes 4 or 8 bytes, not ${options.size}`, 'set size to 4 or 8');
  }
}
