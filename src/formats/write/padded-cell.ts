import { Fault } from '../../base/diagnostics/fault';
import { quoted } from '../../base/diagnostics/suggest';
import { varies } from '../../base/diagnostics/phrase';
import type { Field } from '../../language/layout/layout';
import type { Align } from '../../language/template/model';
import { zeroPad } from '../../base/values/codec';
import { findEncoding, type Encoding } from '../../base/values/encoding';
import type { OutputCharset } from './charset';
import type { FieldText } from './field-text';
import { collides, lineEndsOf } from './line-ends';
import type { CellFormat, CellShape, WriterTarget } from './record-format';

type Padding = NonNullable<CellShape['padding']>;

/** The halves of the padding that go before the value. */
export const HALVES_BEFORE: Record<Align, number> = { left: 0, center: 1, right: 2 };

/** A punched digit is a zone and a digit in every EBCDIC page, and only cp037 calls them all `{A-I}J-R`. */
export function numberEncoding(field: Field, { encoding }: OutputCharset): Encoding {
  return encoding.ebcdic && field.model.sign?.endsWith('overpunch') ? findEncoding('cp037') : encoding;
}

function paddingOf({ style, type, size = 0 }: Field): Padding {
  const { pad = ' ', align = type === 'Numeric' ? 'right' : 'left' } = style;
  // Zeros after a number would change it.
  return { width: size, pad, align: type === 'Numeric' && pad === '0' ? 'right' : align };
}

const CONTROLS = String.fromCharCode(...Array(32).keys(), 0x7f);

/** The control characters that are not meant in a field. Where records have no line ends, NULs are low-values. */
function controlsOf({ type, model }: Field, { pad }: Padding, newline: string): string {
  if (type !== 'Char' || (model.value ?? model.identifier) !== undefined) return '';
  return CONTROLS.slice(newline === '' ? 1 : 0).replace(pad, '');
}

function nameOf(control: string): string {
  return control === '\t' ? 'a tab' : `the control character ${control.charCodeAt(0)}`;
}

function controlFault(text: string, control: string): Fault {
  const message = `${quoted(text)} holds ${nameOf(control)}, which the format does not allow`;
  return new Fault('forbidden-character', message, { value: text, hint: 'take it out of the value' });
}

function controlNotice(text: string, control: string): Fault {
  const point = control.charCodeAt(0);
  return new Fault(
    'control-character',
    `${quoted(text)} holds ${nameOf(control)}, which is written into the fixed-width record`,
    {
      value: text,
      hint: varies(`take it out in a formula, as in REPLACE(text, CHAR(${point}), ' ')`, {
        objects: 'take it out of the value',
      }),
    },
  );
}

/** A text field of a fixed record. */
export function paddedCell(
  fieldText: FieldText,
  { layout, charset, newline }: WriterTarget,
): Pick<CellFormat, 'place' | 'shape'> {
  const { field } = fieldText;
  const padding = paddingOf(field);
  const lineEnds = newline === '' ? [] : lineEndsOf(layout);
  const controls = controlsOf(field, padding, newline);
  // Text that stands in for a number or a date, such as N/A, would look like one with zeros before it.
  const textPadding = field.type !== 'Char' && padding.pad === '0' ? { ...padding, pad: ' ' } : padding;

  const pad = (text: string, { width, pad, align }: Padding): string => {
    const spare = Math.max(0, width - charset.measure(text));
    const before = (spare * HALVES_BEFORE[align]) >> 1;
    return charset.fill(pad, before) + text + charset.fill(pad, spare - before);
  };
  const padTyped = (text: string): string => {
    if (field.type !== 'Numeric' || padding.pad !== '0') return pad(text, padding);
    const zeros = charset.fill('0', padding.width - charset.measure(text)).length;
    return zeroPad(text, [...text].length + zeros, field.model.sign);
  };
  const padText = (text: string, isNull: boolean): string => {
    // Zeros after text that was kept for a date could make it one.
    return (field.type === 'Numeric' || (isNull && field.type !== 'Char')) && /^-?[\d.]+$/.test(text)
      ? padTyped(text)
      : pad(text, textPadding);
  };
  const blank = (): string => charset.fill(field.type === 'Date' && padding.pad === '0' ? '0' : ' ', padding.width);

  return {
    place(value, text, warn) {
      if (value === null && field.model.null === undefined) return charset.encoding.encode(blank());
      const fitted = fieldText.fit(value === null ? field.model.null! : text, warn);
      if (lineEnds.some((lineEnd) => collides(fitted, lineEnd))) throw lineEndFault(fitted);
      const control = [...controls].find((character) => fitted.includes(character));
      if (control && charset.respell) throw controlFault(fitted, control);
      if (control) warn(controlNotice(fitted, control));
      if (value === null || typeof value === 'string') return charset.encoding.encode(padText(fitted, value === null));
      return numberEncoding(field, charset).encode(padTyped(fitted));
    },
    shape(typed) {
      if (!typed && padding !== textPadding) return undefined;
      return { padding, declined: lineEnds.map((lineEnd) => [...lineEnd][0]).join('') + controls };
    },
  };
}

function lineEndFault(text: string): Fault {
  return new Fault('line-end-in-value', `${quoted(text)} holds a line end, which would break the fixed-width record`, {
    value: text,
    hint: varies('take it out with REPLACE in a formula, or write a delimited file', {
      objects: 'take it out of the value',
    }),
  });
}
