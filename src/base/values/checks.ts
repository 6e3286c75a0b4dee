import { Fault } from '../diagnostics/fault';
import { DEFAULT_LIMITS } from '../diagnostics/limits';
import { nearest, quoted } from '../diagnostics/suggest';
import { createCodec, type Codec } from './codec';
import { dropTrailingZeros } from './exact';
import { compileRegularExpression } from './regular-expression';
import { isBlank, valueToText } from './text';
import { isExact, type Value } from './value';

export interface Checks {
  required?: boolean;
  pattern?: string;
  /** The allowed values, as a list or separated by commas. */
  values?: string | readonly string[];
}

/** `text` is the value as it stands in the file, without padding. */
export type ValueCheck = (value: Value, text: string) => void;

const VALUES_SHOWN = 12;

function keyOf(value: Value): string {
  return valueToText(isExact(value) ? dropTrailingZeros(value) : value);
}

function createPatternCheck(pattern: string): ValueCheck {
  const expression = compileRegularExpression(pattern);
  return (_, text) => {
    if (expression.matchesWhole(text)) return;
    const hint = 'the pattern must match the whole text; correct the value, or widen pattern';
    throw new Fault('pattern-mismatch', `${quoted(text)} does not match the pattern ${pattern}`, { value: text, hint });
  };
}

/** A number may be in its plain form too, since the list cannot hold a decimal comma. */
function parseEntry(entry: string, codec: Codec): Value {
  try {
    return codec.parse(entry);
  } catch (error) {
    if (!(error instanceof Fault) || !/^-?\d*\.\d+$/.test(entry)) throw error;
    return createCodec({ type: 'Numeric', limits: DEFAULT_LIMITS }).parse(entry);
  }
}

/** Entries are read as the field reads them, so that `007` is among `7,8` in a Numeric field. */
function createListCheck(values: string | readonly string[], codec: Codec): ValueCheck {
  const entries = (typeof values === 'string' ? values.split(',') : values).map((entry) => entry.trim());
  const allowed = new Set(entries.map((entry) => keyOf(parseEntry(entry, codec))));
  const shown = entries.slice(0, VALUES_SHOWN).join(', ') + (entries.length > VALUES_SHOWN ? ', ...' : '');
  return (value, text) => {
    if (allowed.has(keyOf(value))) return;
    const close = nearest(text, entries);
    const hint = close && text.length > 1 ? `did you mean ${close}?` : 'correct the value, or add it to values';
    throw new Fault('value-not-allowed', `${quoted(text)} is not one of ${shown}`, { value: text, hint });
  };
}

/** Nothing if there is nothing to check. An empty value answers only to `required`. */
export function createValueCheck({ required, pattern, values }: Checks, codec: Codec): ValueCheck | undefined {
  const checkPattern = pattern ? createPatternCheck(pattern) : undefined;
  const checkList = values?.length ? createListCheck(values, codec) : undefined;
  if (!required && !checkPattern && !checkList) return undefined;
  return (value, text) => {
    if (!isBlank(value)) {
      checkPattern?.(value, text);
      checkList?.(value, text);
    } else if (required) {
      throw new Fault('required-value', 'the value is empty, but the field is required', {
        hint: 'fill it in, or give the field a default',
      });
    }
  };
}
