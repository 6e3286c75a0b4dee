import { Fault } from '../../../base/diagnostics/fault';
import type { Limits } from '../../../base/diagnostics/limits';
import { distance, quoted } from '../../../base/diagnostics/suggest';
import type { Layout } from '../../../language/layout/layout';
import { looseName } from '../../../formats/read/names';

import { isFilled, type ShapeEntry } from '../shape';
import { objectError } from './messages';
import { describeValue, encoderOf } from './values';

type Given = Record<string, unknown>;
/** Gives the members of a JSON object, each with a comma before it. */
export type FieldsEncoder = (given: unknown, path: string) => string;

export function isIterable(value: unknown): value is Iterable<unknown> | AsyncIterable<unknown> {
  return typeof value === 'object' && value !== null && (Symbol.iterator in value || Symbol.asyncIterator in value);
}

export function asObject(given: unknown, path: string): Given {
  const isObject = typeof given === 'object' && given !== null;
  if (isObject && !Array.isArray(given) && !(given instanceof Promise) && !(given instanceof Map))
    return given as Given;
  const hint = given instanceof Promise ? 'await it first' : undefined;
  throw objectError(path, new Fault('wrong-type', `it must be an object, not ${describeValue(given)}`, { hint }));
}

/** Getters count, but not what every object inherits. */
export function valueAt(given: Given, code: string): unknown {
  const value = given[code];
  const isObject = typeof value === 'function' || typeof value === 'object';
  return isObject && code in Object.prototype && !Object.hasOwn(given, code) ? undefined : value;
}

/** Strict, since it makes a key a mistake: `note` is no slip for `name`, `rate` for `date`, nor `line1` for `line2`. */
export function slipFor(key: string, missing: string[]): string | undefined {
  const given = looseName(key);
  const letters = (name: string): string => name.replace(/\d/g, '');
  return missing.find((code) => {
    const known = looseName(code);
    if (known === given) return true;
    return (
      known.length > 3 && known[0] === given[0] && letters(known) !== letters(given) && distance(known, given) === 1
    );
  });
}

function listOf(value: unknown, path: string): unknown[] {
  if (value === undefined || value === null || Array.isArray(value)) return (value as unknown[] | undefined) ?? [];
  throw objectError(path, new Fault('wrong-type', `it repeats, so it must be an array, not ${describeValue(value)}`));
}

function entryEncoder(entry: ShapeEntry, layout: Layout, limits: Limits): (value: unknown, path: string) => string {
  const { code } = entry;
  if (!('field' in entry)) {
    const inner = fieldsEncoder(entry.entries, layout, limits);
    return (value, path) => {
      const items = Array.from(listOf(value, `${path}.${code}`), (item, index) =>
        inner(item, `${path}.${code}[${index}]`),
      );
      return `[${items.map((item) => `{${item.slice(1)}}`).join(',')}]`;
    };
  }
  const encode = encoderOf(entry, layout, limits);
  return (value, path) => {
    const items = entry.isArray ? listOf(value, `${path}.${code}`) : undefined;
    try {
      return items ? `[${Array.from(items, encode).join(',')}]` : encode(value);
    } catch (error) {
      throw objectError(path, error, entry.field.label, layout.audience);
    }
  };
}

/** An object may have more than the record needs. But a key that seems meant for a field with no value is a mistake. */
function keyCheck(entries: ShapeEntry[]): (given: Given, path: string, missing: string[]) => void {
  const codes = new Set(entries.map(({ code }) => code));
  const needsValues = !entries.every(isFilled);
  let lastPassed = '';
  return (given, path, missing) => {
    const unknown = Object.keys(given).filter((key) => !codes.has(key));
    if (unknown.length === 0) return;
    if (needsValues && [...codes].every((code) => valueAt(given, code) === undefined)) {
      const hint = `its fields are ${[...codes].slice(0, 12).join(', ')}${codes.size > 12 ? ', ...' : ''}`;
      throw objectError(
        path,
        new Fault('unknown-key', `it has ${quoted(unknown[0]!)}, but none of the fields`, { hint }),
      );
    }
    const signature = `${unknown.join()} ${missing.join()}`;
    if (signature === lastPassed) return;
    for (const key of unknown) {
      const meant = slipFor(key, missing);
      const hint = `did you mean ${meant}? If that is to be blank, set it to null`;
      if (meant) throw objectError(path, new Fault('unknown-key', `there is no field ${quoted(key)}`, { hint }));
    }
    lastPassed = signature;
  };
}

export function fieldsEncoder(entries: ShapeEntry[], layout: Layout, limits: Limits): FieldsEncoder {
  const checkKeys = keyCheck(entries);
  const members = entries
    .filter((entry) => !('field' in entry && entry.isComputed))
    .map((entry) => ({
      code: entry.code,
      key: `,${JSON.stringify(entry.code)}:`,
      isConstant: 'field' in entry && (entry.field.model.identifier ?? entry.field.model.value) !== undefined,
      encode: entryEncoder(entry, layout, limits),
    }));
  return (object, path) => {
    const given = asObject(object, path);
    let text = '';
    let missing: string[] | undefined;
    for (const { code, key, isConstant, encode } of members) {
      const value = valueAt(given, code);
      if (value === undefined && !isConstant && !(code in given)) (missing ??= []).push(code);
      const json = encode(value, path);
      if (!isConstant) text += key + json;
    }
    if (missing) checkKeys(given, path, missing);
    return text;
  };
}
