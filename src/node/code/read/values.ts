// From a value's default text to its JavaScript form.
import { Fault } from '../../../base/diagnostics/fault';
import { toCents, withPlaces } from '../money';
import type { FieldEntry } from '../shape';

export type ValueDecoder = (text: string) => unknown;

function wholePart(text: string): string {
  if (!/\.\d*[1-9]/.test(text)) return text.split('.')[0]!;
  throw new Fault('invalid-number', `${text} is not a whole number`, { value: text, hint: 'use field.decimal' });
}

function toInteger(text: string): number {
  const value = Number(text.includes('.') ? wholePart(text) : text);
  if (Number.isSafeInteger(value)) return value;
  const hint = 'use field.bigint, or field.decimal';
  throw new Fault('inexact-number', `${text} is more than a number holds exactly`, { value: text, hint });
}

function toFloat(text: string): number {
  if (Number.isFinite(Number(text))) return Number(text);
  throw new Fault('inexact-number', 'it is more than a number holds', { value: text, hint: 'use field.decimal' });
}

/** None if the text is the value. */
function filledDecoder({ form, field }: FieldEntry): ValueDecoder | undefined {
  const { places = 0 } = form;
  switch (form.kind) {
    case 'integer':
      return toInteger;
    case 'float':
      return toFloat;
    case 'bigint':
      return (text) => BigInt(wholePart(text));
    case 'money':
      if (form.cents) return (text) => toCents(text, places);
      return field.model.scale === places && !field.model.default ? undefined : (text) => withPlaces(text, places);
    case 'boolean':
      // Any other text is what `invalid="keep"` has kept.
      return (text) => (text === 'true' ? true : text === 'false' ? false : text);
    case 'custom':
      return (text) => form.custom!.parse(text);
    default:
      return undefined;
  }
}

/** None if the text is the value, and no text is the field's blank. */
export function decoderOf(entry: FieldEntry): ValueDecoder | undefined {
  const { kind, read } = entry.form;
  const filled = filledDecoder(entry);
  const plain: ValueDecoder = (text) => (text === '' && kind !== 'text' ? null : filled ? filled(text) : text);
  if (!read) return filled && plain;
  return (text) => {
    const value = plain(text);
    return value === null || value === undefined ? null : read(value);
  };
}
