// The property tables of docs/templates.md. `<!-- properties: field fields -->` starts the table of what those
// elements share, less what earlier tables list for them; `<!-- end -->` ends it.
import { aliasesOf, keywordsOf, propertiesOf } from './vocabulary.mjs';

const code = (word) => `\`${word}\``;

function valuesOf(property) {
  if (property.type === 'boolean') return '`true`, `false`';
  if (property.type === 'integer') return property['x-from'] ? 'number, code' : 'number';
  const open = property.enum || property.items?.enum ? [] : [property['x-text']?.match(/characters|formula/) ?? 'text'];
  const aliases = aliasesOf(property).map(code).join(', ');
  const words = [...keywordsOf(property.items ?? property).map(code), ...open].join(', ');
  return aliases ? `${words}; also ${aliases}` : words;
}

function row([name, property]) {
  const fallback = property['x-default'] ?? (property.default === undefined ? '' : code(property.default));
  const cells = [code(name), valuesOf(property), property.description, fallback];
  return `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
}

/** The page with its tables written anew. */
export function withTables(page) {
  const listed = new Set();
  const table = (_, start, names) => {
    const kinds = names.split(' ');
    const has = (kind, [name, { description }]) =>
      !listed.has(`${kind} ${name}`) &&
      propertiesOf(kind).some(([other, property]) => other === name && property.description === description);
    const shared = propertiesOf(kinds[0]).filter((entry) => kinds.every((kind) => has(kind, entry)));
    for (const kind of kinds) for (const [name] of shared) listed.add(`${kind} ${name}`);
    const head = ['| Property | Values | Meaning | Default |', '|---|---|---|---|'];
    return [start, '', '<!-- prettier-ignore -->', ...head, ...shared.map(row), '', '<!-- end -->'].join('\n');
  };
  return page.replace(/(<!-- properties: ([a-z ]+) -->)[\s\S]*?<!-- end -->/g, table);
}
