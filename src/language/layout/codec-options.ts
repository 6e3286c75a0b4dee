import type { Limits } from '../../base/diagnostics/limits';
import type { BinaryOptions } from '../../base/values/binary';
import type { CodecOptions } from '../../base/values/codec';
import type { Field, Layout } from './layout';

/** How the field's text stands for its value. A reader that has detected the delimiter replaces `semicolons`. */
export function codecOptions(field: Field, layout: Layout, limits: Limits): CodecOptions {
  const { model, style } = field;
  const type = field.type ?? 'Char';
  return {
    type,
    format: type === 'Char' ? undefined : model.format,
    accept: model.accept,
    currency: model.currency,
    locale: style.locale,
    scale: field.scaledBy ? 0 : model.scale,
    pivot: model.pivot,
    sign: model.sign,
    decimal: style.decimal,
    grouping: style.grouping,
    rounding: style.rounding,
    pad: style.pad,
    align: style.align,
    delimited: !layout.format.hasPositions,
    semicolons: layout.format.hasDelimiters && (layout.model.delimiter ?? layout.model.terminator) === ';',
    zonedDays: layout.format.hasZonedDays,
    limits,
  };
}

/** How the field's bytes stand for its value, unless they are text. */
export function binaryOptions({ model, style, size }: Field): BinaryOptions | undefined {
  const { usage, scale, digits } = model;
  if (usage === undefined || usage === 'display') return undefined;
  const signed = model.sign !== 'none' && usage !== 'unsigned-packed';
  return { usage, size: size ?? 0, scale, digits, signed, rounding: style.rounding };
}

/** Its bytes are not text in the layout's encoding, so they may be any. */
export function holdsAnyBytes({ model, derived }: Pick<Field, 'model' | 'derived'>): boolean {
  return derived === undefined && ((model.usage ?? 'display') !== 'display' || model.encoding !== undefined);
}
