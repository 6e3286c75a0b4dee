// Gives tests the source as a bundle. Vitest's own loader makes every use of an import a call of a getter and transforms
// some 800 files one by one.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { build } from 'esbuild';
import { root, writeAtomically } from '../../scripts/files.mjs';

const [source, tests, outdir] = ['src', 'test', '.bundled'].map((name) => join(root, name));
const COMMON_JS = `import { createRequire as _createRequire } from 'node:module';
const require = _createRequire(import.meta.url);
const __dirname = require('node:path').dirname(require('node:url').fileURLToPath(import.meta.url));`;

function sourceFile(specifier, importer) {
  if (!/^\.[./]*\/src(\/|$)/.test(specifier)) return undefined;
  return ['.ts', '/index.ts'].map((ending) => resolve(dirname(importer), specifier + ending)).find(existsSync);
}

function importedByTests() {
  const files = readdirSync(tests, { recursive: true }).filter((name) => /\.(ts|mjs)$/.test(name));
  return files.flatMap((name) =>
    [...readFileSync(join(tests, name), 'utf8').matchAll(/(?:from |import\()'([^']*)'/g)].flatMap(
      ([, specifier]) => sourceFile(specifier, join(tests, name)) ?? [],
    ),
  );
}

async function bundle() {
  const { outputFiles } = await build({
    entryPoints: [...new Set(importedByTests())],
    outbase: source,
    outdir,
    outExtension: { '.js': '.mjs' },
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    packages: 'external',
    banner: { js: COMMON_JS },
    sourcemap: true,
    sourcesContent: false,
    write: false,
  });
  // Another run may be loading them.
  for (const { path, contents } of outputFiles) writeAtomically(path, contents);
}

export function bundledSource() {
  let isWatching;
  return {
    name: 'bundled-source',
    enforce: 'pre',
    config: () => ({ test: { server: { deps: { external: [/\/\.bundled\//] } } } }),
    async configureVitest({ vitest }) {
      // A bundle would not follow edits.
      isWatching = vitest.config.watch;
      if (!isWatching) await bundle();
    },
    resolveId(specifier, importer) {
      const file = !isWatching && importer && sourceFile(specifier, importer);
      return file ? join(outdir, relative(source, file)).replace(/\.ts$/, '.mjs') : undefined;
    },
  };
}
