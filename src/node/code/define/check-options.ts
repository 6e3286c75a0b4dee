// The compiler finds a misspelt option, but a caller in JavaScript has only these checks.
import type { Code, Diagnostic } from '../../../base/diagnostics/diagnostic';
import { quoted, suggest } from '../../../base/diagnostics/suggest';
import { vocabularyOf, type ElementKind } from '../../../language/template/vocabulary';

/** What only a mapping has, or what code says in another way. */
const NOT_IN_CODE = [
  'layout',
  'sort',
  'split',
  'each',
  'by',
  'limit',
  'distinct',
  'key',
  'on',
  'unmatched',
  'printremarks',
  'source',
  'use',
  'placeholder',
  'ver',
  'isdetail',
  'type',
];

export class Mistakes {
  readonly diagnostics: Diagnostic[] = [];

  add(code: Code, label: string, message: string, hint?: string): void {
    this.diagnostics.push({ severity: 'error', code, message: `${label}: ${message}`, hint });
  }

  /** The options that are set and are properties of this element. `own` are those that only code has. */
  properties(label: string, kind: ElementKind, options: object, own: string[]): Record<string, unknown> {
    const known = [...vocabularyOf(kind).properties.keys()].filter(
      (name) => !NOT_IN_CODE.includes(name) && (name !== 'code' || kind === 'fields'),
    );
    const properties: Record<string, unknown> = {};
    for (const [name, value] of Object.entries(options)) {
      if (value === undefined || own.includes(name)) continue;
      const from =
        typeof value === 'string' && /^\D/.test(value)
          ? vocabularyOf(kind).properties.get(name)?.['x-from']
          : undefined;
      if (known.includes(name)) properties[from ?? name] = asProperty(name, value);
      else this.add('unknown-property', label, `there is no option ${quoted(name)}`, suggest(name, [...own, ...known]));
    }
    if (Array.isArray(properties.values)) {
      if (properties.values.some((entry) => String(entry).includes(',')))
        this.add('invalid-property', label, 'an entry of values cannot hold a comma', 'use pattern instead');
      properties.values = properties.values.join(',');
    }
    return properties;
  }

  /** The entries of a list that are parts of these kinds. */
  parts<Part extends { kind: string }>(label: string, name: string, list: unknown, kinds: Part['kind'][]): Part[] {
    const makers = name === 'fields' ? 'field.text(...) and the like, or block(...)' : 'section(...) or group(...)';
    const parts = Array.isArray(list) ? (list as Part[]).filter((part) => kinds.includes(part?.kind)) : [];
    if (parts.length === 0 || parts.length < (list as unknown[]).length)
      this.add('invalid-property', label, `${name} must be an array of ${makers}`);
    return parts;
  }
}

const NEWLINES: Record<string, string> = { '\n': 'lf', '\r\n': 'crlf', '\r': 'cr', '': 'none' };

function asProperty(name: string, value: unknown): unknown {
  if (name === 'allow' && Array.isArray(value)) return value.join(', ');
  if (name === 'aliases' && Array.isArray(value))
    return value.map((alias) => String(alias).replaceAll(',', '\\,')).join(', ');
  if (name === 'accept' && Array.isArray(value)) return value.join('|');
  if (name === 'newline' && typeof value === 'string') return NEWLINES[value] ?? value;
  return ['trim', 'repeat', 'default', 'sheet'].includes(name) && typeof value !== 'object' ? String(value) : value;
}
