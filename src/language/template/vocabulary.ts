// The elements and properties of the language, as the schema lists them.
import schema from '../../../schemas/template.schema.json';

export type ElementKind =
  'setting' | 'layout' | 'group' | 'section' | 'fields' | 'field' | 'rule' | 'param' | 'lookup' | 'entry';

/** A property's entry in the schema, whose `$comment` explains the `x-` keywords. */
export interface Property {
  $ref?: string;
  type?: 'string' | 'integer' | 'boolean' | 'array' | 'object';
  enum?: string[];
  default?: string | number | boolean;
  items?: Property;
  minimum?: number;
  maximum?: number;
  pattern?: string;
  'x-aliases'?: Record<string, string>;
  'x-empty'?: boolean;
  'x-expected'?: string;
  'x-from'?: string;
  'x-internal'?: boolean;
  'x-keywords'?: string[];
  'x-text'?: 'verbatim' | 'characters' | 'pattern' | 'formula';
}

interface Definition extends Property {
  properties?: Record<string, Property>;
  'x-children'?: string[];
}

export interface Vocabulary {
  /** In the schema's order. */
  properties: ReadonlyMap<string, Property>;
  children: readonly string[];
}

export const ELEMENT_KINDS: readonly ElementKind[] = [
  'field',
  'fields',
  'section',
  'group',
  'layout',
  'param',
  'lookup',
  'entry',
  'rule',
  'setting',
];

const known = new Map<ElementKind, Vocabulary>();

function definitionOf(name: string): Definition {
  return (name === 'setting' ? schema : (schema.definitions as Record<string, unknown>)[name]) as Definition;
}

export function vocabularyOf(kind: ElementKind): Vocabulary {
  let vocabulary = known.get(kind);
  if (vocabulary) return vocabulary;
  const definition = definitionOf(kind);
  const properties = new Map<string, Property>();
  for (const [name, entry] of Object.entries(definition.properties!)) {
    const property = entry.$ref ? definitionOf(entry.$ref.split('/').pop()!) : entry;
    if (!entry['x-internal'] && !property['x-internal']) properties.set(name, property);
  }
  known.set(kind, (vocabulary = { properties, children: definition['x-children']! }));
  return vocabulary;
}

/** Whether a property of this name holds a formula, wherever it stands. */
export function holdsFormula(name: string): boolean {
  const holders: ElementKind[] = ['field', 'section', 'group', 'layout'];
  return holders.some((kind) => vocabularyOf(kind).properties.get(name)?.['x-text'] === 'formula');
}

/** Codes ignore letter case: two are the same if their keys are. */
export function keyOf(code: string): string {
  return code.toLowerCase();
}
