// A caller's value as the JSON that the engine reads. Whatever would not reach the file as it was given is refused.
import { Fault } from '../../../base/diagnostics/fault';
import type { Limits } from '../../../base/diagnostics/limits';
import { quoted } from '../../../base/diagnostics/suggest';
import { phrase } from '../../../base/diagnostics/phrase';
import { codecOptions } from '../../../language/layout/codec-options';
import type { Field, Layout } from '../../../language/layout/layout';
import { identityOf } from '../../../formats/read/field/padding';
import { exactFromJson } from '../../../formats/json/number';
import { createCodec } from '../../../base/values/codec';
import { compareExact, exactFromText, exactToText } from '../../../base/values/exact';
import type { Exact } from '../../../base/values/value';
import { fromCents } from '../money';
import type { FieldEntry } from '../shape';

export type Encoder = (value: unknown) => string;

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/;
const DAY = 86_400_000;

export function describeValue(value: unknown): string {
  if (typeof value === 'string') return `the text ${quoted(value)}`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  const name = Array.isArray(value) ? 'array' : value.constructor === Object ? 'object' : value.constructor?.name;
  return `${/^[aeiou]/i.test(name || 'object') ? 'an' : 'a'} ${name || 'object'}`;
}

function wrongType(wanted: string, value: unknown, hint?: string): Fault {
  return new Fault('wrong-type', `it takes ${wanted}, not ${describeValue(value)}`, { hint });
}

function checkExact(value: number): void {
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return;
  const hint = 'give it as a bigint, or as text';
  throw new Fault('inexact-number', `${value} is too large for a number to hold all its digits`, { hint });
}

function textOf(value: unknown): string {
  if (typeof value === 'string') return value;
  if (typeof value !== 'bigint' && !Number.isInteger(value)) throw wrongType('text', value);
  if (typeof value === 'number') checkExact(value);
  return String(value);
}

function wholeOf(value: unknown, wanted: string): string {
  if (typeof value === 'string' ? !/^[+-]?\d+$/.test(value) : typeof value !== 'bigint' && !Number.isInteger(value))
    throw wrongType(wanted, value);
  return textOf(value);
}

/** A number counts as the shortest decimal that stands for it, so 19.99 is 19.99. */
function decimalOf(value: unknown, limits: Limits): string {
  if (typeof value === 'bigint' || (typeof value === 'string' && DECIMAL.test(value))) return String(value);
  if (!Number.isFinite(value)) throw wrongType("a number, or decimal text such as '19.99'", value);
  checkExact(value as number);
  const text = String(value);
  return text.includes('e') ? exactToText(exactFromJson(text, limits)) : text;
}

function dateOf(value: unknown, { model: { format } }: Field): string {
  if (typeof value === 'string') return value;
  if (!(value instanceof Date)) throw wrongType("ISO text such as '2026-01-31', or a Date", value);
  if (Number.isNaN(value.getTime())) throw new Fault('invalid-date', 'it is an invalid Date');
  const text = value.toISOString().replace(/(\.000)?Z$/, '');
  const hasTime = /[Hhms]/.test(format?.replace(/'[^']*'/g, '') ?? '');
  if (hasTime) return text;
  if (value.getTime() % DAY === 0) return text.slice(0, -'T00:00:00'.length);
  const hint = "give the day as text, such as '2026-01-31', or as a Date at midnight UTC";
  throw new Fault('ambiguous-date', `the day of the Date ${text}Z depends on the time zone`, { hint });
}

/** Refuses a number that the field would round, unless the layout says how to round. */
function roundingCheck(field: Field, layout: Layout, limits: Limits): (text: string) => string {
  const { usage = 'display', scale } = field.model;
  if (field.style.rounding || field.custom || usage.endsWith('float')) return (text) => text;
  const options = codecOptions(field, layout, limits);
  const codec = createCodec(usage === 'display' ? options : { ...options, scale: scale ?? 0 });
  const survives = (value: Exact): boolean => compareExact(codec.asWritten(value) as Exact, value) === 0;
  let places = -1;
  while (places < 30 && survives({ units: 1n, scale: places + 1 }) && survives({ units: -1n, scale: places + 1 }))
    places++;
  return (text) => {
    const point = text.indexOf('.');
    if ((point < 0 ? 0 : text.length - point - 1) <= places || survives(exactFromText(text))) return text;
    const written = exactToText(codec.asWritten(exactFromText(text)) as Exact);
    const hint = phrase`round it first, or allow that with ${{ rounding: 'half-up' }} on the field or the layout`;
    throw new Fault('would-round', `${text} has more digits than the field keeps, and would become ${written}`, {
      value: text,
      hint,
    });
  };
}

function plainEncoder({ form, field }: FieldEntry, layout: Layout, limits: Limits): Encoder {
  const keepsText = field.model.invalid === 'keep';
  switch (form.kind) {
    case 'text':
    case 'custom':
      return (value) => JSON.stringify(textOf(value));
    case 'date':
      return (value) => JSON.stringify(dateOf(value, field));
    case 'boolean':
      return (value) => {
        if (typeof value === 'boolean' || (keepsText && typeof value === 'string')) return JSON.stringify(value);
        throw wrongType('true or false', value);
      };
    case 'float':
      return (value) => (Number.isFinite(value) ? String(value) : `"${decimalOf(value, limits)}"`);
    default: {
      const checked = roundingCheck(field, layout, limits);
      if (form.cents)
        return (value) => `"${checked(fromCents(wholeOf(value, 'a whole number of cents'), form.places!))}"`;
      if (form.kind === 'integer' || form.kind === 'bigint')
        return (value) => `"${checked(wholeOf(value, 'a whole number'))}"`;
      return (value) =>
        keepsText && typeof value === 'string' && !DECIMAL.test(value)
          ? JSON.stringify(value)
          : `"${checked(decimalOf(value, limits))}"`;
    }
  }
}

/** The layout writes a constant itself, so another value for it would be dropped. */
function constantCheck({ field, form }: FieldEntry): ((value: unknown) => void) | undefined {
  const constant = field.model.identifier ?? field.model.value;
  if (constant === undefined || (form.kind !== 'text' && form.kind !== 'integer')) return undefined;
  return (value) => {
    if (identityOf(field, String(value)) === identityOf(field, constant)) return;
    const hint = 'leave it out, and the layout fills it in';
    throw new Fault('unexpected-value', `it is always ${quoted(constant)}, not ${describeValue(value)}`, { hint });
  };
}

export function encoderOf(entry: FieldEntry, layout: Layout, limits: Limits): Encoder {
  const { write, custom } = entry.form;
  const encode = plainEncoder(entry, layout, limits);
  const checkConstant = constantCheck(entry);
  return (given) => {
    let value = write && given !== null && given !== undefined ? write(given) : given;
    if (custom && value !== null && value !== undefined) value = custom.format(value);
    if (value === null || value === undefined || value === '') return 'null';
    checkConstant?.(value);
    return encode(value);
  };
}
