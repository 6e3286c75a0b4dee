// The text of one property, turned into the value that the model holds.
import { Fault } from '../../base/diagnostics/fault';
import { nearest, quoted } from '../../base/diagnostics/suggest';
import type { Property } from './vocabulary';

export type PropertyValue = string | number | boolean | string[];

const ESCAPES: Record<string, string> = { t: '\t', r: '\r', n: '\n', '\\': '\\' };

function invalid(name: string, text: string, expected: string, hint?: string): Fault {
  return new Fault('invalid-property', `${name} must be ${expected}, not ${quoted(text)}`, { hint });
}

/** `Fixed_Width` and `fixed width` are one word. */
function spelling(word: string): string {
  return word.toLowerCase().replace(/(?<=[a-z])[ _-](?=\w)/g, '');
}

/** The canonical spelling of a keyword or alias of this property. */
export function keywordOf(property: Property, text: string): string | undefined {
  const keywords = property.enum ?? property['x-keywords'] ?? [];
  if (keywords.includes(text)) return text;
  const wanted = spelling(text.trim() || text);
  const alias = Object.entries(property['x-aliases'] ?? {}).find(([word]) => spelling(word) === wanted);
  return alias?.[1] ?? keywords.find((keyword) => spelling(keyword) === wanted);
}

function choose(name: string, property: Property, text: string): string {
  const keyword = keywordOf(property, text);
  if (keyword !== undefined) return keyword;
  const close = nearest(text, [...property.enum!, ...Object.keys(property['x-aliases'] ?? {})]);
  throw invalid(name, text, `one of ${property.enum!.join(', ')}`, close && `did you mean ${close}?`);
}

function decodeEscapes(name: string, text: string): string {
  // A backslash that stands alone is itself: escape="\".
  if (text === '\\') return text;
  return text.replace(/\\(?:x([\da-fA-F]{2})|u([\da-fA-F]{4})|([\s\S]?))/g, (escape, byte, unit, letter) => {
    const character = letter === undefined ? String.fromCharCode(parseInt(byte ?? unit, 16)) : ESCAPES[letter];
    if (character !== undefined) return character;
    const hint = 'use \\t, \\r, \\n, \\xNN or \\uNNNN, and \\\\ for a backslash';
    throw new Fault('invalid-escape', `${name} holds ${escape}, which is not an escape`, { hint });
  });
}

function readInteger(name: string, { minimum, maximum }: Property, text: string): number {
  const value = Number(text);
  if (!/^[+-]?\d+$/.test(text)) throw invalid(name, text, 'a whole number');
  if (minimum !== undefined && value < minimum) {
    throw invalid(name, text, `at least ${minimum}`, name === 'start' ? 'positions count from 1' : undefined);
  }
  if (value > (maximum ?? Infinity)) throw invalid(name, text, `at most ${maximum}`);
  if (!Number.isSafeInteger(value)) throw invalid(name, text, 'a number of at most 15 digits');
  return value === 0 ? 0 : value;
}

function readBoolean(name: string, text: string): boolean {
  if (/^(?:true|yes|1)$/i.test(text)) return true;
  if (/^(?:false|no|0)$/i.test(text)) return false;
  throw invalid(name, text, 'true or false');
}

function readString(name: string, property: Property, text: string): string {
  if (property.enum) return choose(name, property, text);
  const decoded = property['x-text'] === 'characters' ? decodeEscapes(name, text) : text;
  const aliases = property['x-aliases'] ?? {};
  // An escaped line end is its keyword, but escaped letters are never one.
  const lineEnd = /^[\r\n]+$/.test(decoded) ? aliases[decoded] : undefined;
  const value = keywordOf(property, text) ?? lineEnd ?? decoded;
  if (property.pattern === undefined || new RegExp(property.pattern, 'u').test(value)) return value;
  throw invalid(name, text, property['x-expected']!);
}

/** Nothing, if the text is empty and so leaves the property unset. Throws a Fault if it does not fit. */
export function readValue(
  name: string,
  property: Property,
  raw: string,
  attribute: boolean,
): PropertyValue | undefined {
  const style = property['x-text'];
  const keepsSpace = style === 'verbatim' || style === 'characters' || (style === 'pattern' && attribute);
  const text = keepsSpace ? raw : raw.trim();
  if (text === '') return attribute && property['x-empty'] ? '' : undefined;
  if (property.type === 'integer') return readInteger(name, property, text);
  if (property.type === 'boolean') return readBoolean(name, text);
  if (property.type !== 'array') return readString(name, property, text);
  const items = property.items!;
  if (!items.enum) return [text];
  const words = text.replace(/little endian/i, 'little-endian').match(/[^\s,]+/g) ?? [];
  return [...new Set(words.map((word) => choose(name, items, word)))];
}
