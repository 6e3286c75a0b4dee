// Turns the calling program's types and functions into the engine's.
import { DEFAULT_LIMITS } from '../../base/diagnostics/limits';
import { quoted } from '../../base/diagnostics/suggest';
import { FUNCTIONS } from '../../language/formula/functions/table';
import { exactFromJson } from '../../formats/json/number';
import { keywordOf } from '../../language/template/property-value';
import { vocabularyOf } from '../../language/template/vocabulary';
import { exactFromText } from '../../base/values/exact';
import type { Extensions, ExtraFunction, FieldType } from '../../base/values/extensions';
import { momentFromText } from '../../base/values/moment';
import { valueToText } from '../../base/values/text';
import type { Value, ValueType } from '../../base/values/value';
import { wrongCall } from '../failures';
import type { Custom, CustomFunction, CustomType } from './custom';

const WANTED: Record<ValueType, string> = {
  Char: 'a string',
  Numeric: "decimal text such as '19.99', a number or a bigint",
  Date: "ISO text such as '2026-01-31'",
  Boolean: 'true or false',
};

/** Notes whether a template asked for any of its entries. */
class Offer<Entry> extends Map<string, Entry> {
  isTaken = false;

  override get(name: string): Entry | undefined {
    this.isTaken ||= this.has(name);
    return super.get(name);
  }
}

function toCaller(value: Value): string | boolean | null {
  return value === null || typeof value === 'boolean' ? value : valueToText(value);
}

function fromCaller(value: unknown, type: ValueType): Value {
  if (value === null || value === undefined || value === '') return null;
  if (type === 'Boolean' && typeof value === 'boolean') return value;
  if (type !== 'Boolean' && typeof value === 'string') {
    return type === 'Char' ? value : type === 'Date' ? momentFromText(value) : exactFromText(value);
  }
  if (type === 'Numeric' && typeof value === 'bigint') return { units: value, scale: 0 };
  if (type === 'Numeric' && typeof value === 'number') {
    if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return exactFromJson(String(value), DEFAULT_LIMITS);
    throw new Error(`it gave ${value}, which is not an exact number`);
  }
  const given = value instanceof Promise ? 'a promise' : `a value of type ${typeof value}`;
  throw new Error(`it gave ${given}, but ${type} takes ${WANTED[type]}`);
}

function refuse(what: string, name: string, reason: string, hint: string): Error {
  return wrongCall('invalid-extension', `the custom ${what} ${quoted(name)} ${reason}`, hint);
}

function isTypeName(name: unknown): boolean {
  return typeof name === 'string' && Object.hasOwn(WANTED, name);
}

/** Throws unless it is a usable type. */
export function checkType(name: string, custom: CustomType): void {
  if (typeof custom?.parse === 'function' && typeof custom.format === 'function' && isTypeName(custom.type ?? 'Char'))
    return;
  const hint = "write { type: 'Char' | 'Numeric' | 'Date' | 'Boolean', parse(text), format(value) }";
  throw refuse('type', name, 'needs a parse and a format function, and a known type if any', hint);
}

function fieldType(name: string, custom: CustomType): FieldType {
  checkType(name, custom);
  if (keywordOf(vocabularyOf('field').properties.get('type')!, name) !== undefined)
    throw refuse('type', name, 'has the name of a built-in one', 'rename it');
  const { type = 'Char' } = custom;
  return {
    type,
    parse: (text) => fromCaller(custom.parse(text), type),
    format: (value) => (fromCaller(custom.format(toCaller(value)), 'Char') as string | null) ?? '',
  };
}

function extraFunction(name: string, custom: CustomFunction): ExtraFunction {
  const builtIn = FUNCTIONS.get(name.toUpperCase());
  if (builtIn && !builtIn.yields) throw refuse('function', name, 'has the name of a built-in one', 'rename it');
  if (!/^[a-z_]\w*$/i.test(name))
    throw refuse('function', name, 'cannot be called in a formula', 'name it with letters, digits and _');
  const { parameters, returns } = custom ?? {};
  if (
    typeof custom?.evaluate !== 'function' ||
    !Array.isArray(parameters) ||
    ![...parameters, returns].every(isTypeName)
  ) {
    const hint = "write { parameters: ['Char'], returns: 'Char', evaluate(text) }, with Char, Numeric, Date or Boolean";
    throw refuse('function', name, 'needs parameters, returns and evaluate', hint);
  }
  return {
    parameters: [...parameters],
    returns,
    evaluate: (values) => fromCaller(custom.evaluate(...values.map(toCaller)), returns),
  };
}

function offer<Given, Entry>(
  what: string,
  given: Readonly<Record<string, Given>> = {},
  convert: (name: string, given: Given) => Entry,
): Offer<Entry> {
  const entries = new Offer<Entry>();
  for (const [name, custom] of Object.entries(given)) {
    if (entries.has(name.toLowerCase())) throw refuse(what, name, 'is given twice', 'names ignore letter case');
    entries.set(name.toLowerCase(), convert(name, custom));
  }
  return entries;
}

export function toExtensions({ types, functions }: Custom): Extensions {
  return { types: offer('type', types, fieldType), functions: offer('function', functions, extraFunction) };
}

/** Whether a template that was planned with them names any. */
export function areUsed({ types, functions }: Extensions): boolean {
  return [types, functions].some((entries) => (entries instanceof Offer ? entries.isTaken : entries.size > 0));
}
