// Writes docs/codes.md from the catalogue of diagnostics.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { transformSync } from 'esbuild';
import { root } from './files.mjs';

const TITLES = {
  values: 'Values',
  records: 'Files and records',
  template: 'Templates and layouts',
  calls: 'Calls and the system',
  tools: 'Tools and the designer',
  server: 'The service, the queue and rollout',
};
const SEVERITIES = { ERRORS: 'error', WARNINGS: 'warning', NOTES: 'note' };

const INTRODUCTION = `# Codes

<!-- Written by scripts/codes.mjs, from src/base/diagnostics/catalogue. -->

Every error, warning and note has a code. Codes are stable, and the wording of messages is not, so a program should go by
the code. It is the \`code\` of a [diagnostic](library.md#errors), and what [\`allow\`](warnings.md) lists.

Each code stands under the severity that it usually has. Where a field has \`invalid="blank"\` or \`invalid="keep"\`, a value
that cannot be read gives a warning with the code of the error. A code marked "(value)" gives the text at fault in the
diagnostic's \`value\`, and one marked "(value?)" does so where there is such a text.
`;

/** Every entry, as `{ area, severity, code, text, parameters }`. */
export async function readCatalogue() {
  const entries = [];
  for (const area of Object.keys(TITLES)) {
    const source = readFileSync(join(root, `src/base/diagnostics/catalogue/${area}.ts`), 'utf8');
    const { code: script } = transformSync(source, { loader: 'ts', format: 'esm' });
    const groups = await import(`data:text/javascript;base64,${Buffer.from(script).toString('base64')}`);
    for (const [group, severity] of Object.entries(SEVERITIES))
      for (const [code, entry] of Object.entries(groups[group] ?? {})) {
        const [text, ...parameters] = [entry].flat();
        entries.push({ area, severity, code, text, parameters });
      }
  }
  return entries.sort((first, second) => (first.code < second.code ? -1 : 1));
}

export function pageOf(entries) {
  const parts = Object.entries(TITLES).flatMap(([area, title]) => [
    `## ${title}\n`,
    ...Object.values(SEVERITIES).flatMap((severity) => {
      const items = entries
        .filter((entry) => entry.area === area && entry.severity === severity)
        .map(({ code, text, parameters }) => {
          const value = parameters.find((name) => name.startsWith('value'));
          return `- \`${code}\`${value ? ` (${value})` : ''}: ${text}\n`;
        });
      return items.length === 0 ? [] : [`**${severity[0].toUpperCase()}${severity.slice(1)}s**\n`, items.join('')];
    }),
  ]);
  return [INTRODUCTION, ...parts].join('\n');
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  writeFileSync(join(root, 'docs/codes.md'), pageOf(await readCatalogue()));
