import { readFileSync } from 'node:fs';

export const schema = JSON.parse(readFileSync(new URL('template.schema.json', import.meta.url), 'utf8'));

export const definitionOf = (kind) => (kind === 'setting' ? schema : schema.definitions[kind]);

/** The properties that XML may give for an element, as pairs of name and definition. */
export function propertiesOf(kind) {
  return Object.entries(definitionOf(kind).properties)
    .map(([name, entry]) => [name, { ...(entry.$ref && definitionOf(entry.$ref.split('/').pop())), ...entry }])
    .filter(([, property]) => !property['x-internal']);
}

export const keywordsOf = (property) => property.enum ?? property['x-keywords'] ?? [];

/** Other words for keywords or characters. */
export const aliasesOf = (property) => Object.keys(property['x-aliases'] ?? {}).filter((word) => word.trim());
