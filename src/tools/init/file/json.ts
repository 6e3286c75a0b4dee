import { range } from '../lists';
import type { Table } from '../sketch';

/** Text in quotes, a number, or a bracket that opens or closes an object. */
const TOKENS = /"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*|[{}]/g;

/** The whole objects in the text. Numbers are kept as they are written. */
function objectsIn(text: string): Record<string, unknown>[] {
  const objects: Record<string, unknown>[] = [];
  let [depth, start] = [0, 0];
  for (const { 0: token, index } of text.matchAll(TOKENS)) {
    if (token === '{' && depth++ === 0) start = index;
    if (token !== '}' || --depth > 0) continue;
    const exact = text
      .slice(start, index + 1)
      .replace(TOKENS, (inner) => (/^[-\d]/.test(inner) ? `"${inner}"` : inner));
    objects.push(JSON.parse(exact) as Record<string, unknown>);
  }
  return objects;
}

/** An array of objects, or an object on each line, as a table of their plain values. */
export function jsonTable(text: string): Table | undefined {
  if (!/^\s*(\[\s*)?\{\s*"/.test(text)) return undefined;
  let objects: Map<string, unknown>[];
  try {
    objects = objectsIn(text).map((object) => new Map(Object.entries(object)));
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
  const keys = [...new Set(objects.flatMap((object) => [...object.keys()]))];
  const nested = keys.filter((key) => objects.some((object) => object.get(key) instanceof Object));
  const names = keys.filter((key) => !nested.includes(key));
  if (names.length === 0) return undefined;
  return {
    properties: { format: /^\s*\[/.test(text) ? 'json' : 'jsonl' },
    names,
    records: objects.map((object) => ({
      cells: range(names.length).map((at) => String(object.get(names[at]!) ?? '')),
    })),
    doubts: nested.length > 0 ? [`nested values are left out (${nested.join(', ')}): add a block for each`] : [],
  };
}
