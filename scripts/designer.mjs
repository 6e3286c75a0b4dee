// Bundles the designer into dist/designer: static files that need no network and no server of ours.
import { readdirSync, readFileSync } from 'node:fs';
import { builtinModules } from 'node:module';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { dist, root, writeAtomically } from './files.mjs';
import { notices } from './notices.mjs';

const source = join(root, 'src/apps/designer');
const target = join(dist, 'designer');

/** iconv-lite has these two as packages. It does without streams, and the packages for workbooks do not. */
const PACKAGED = ['buffer', 'string_decoder'];
const NODE_ONLY = new Set([...builtinModules.filter((name) => !PACKAGED.includes(name)), 'yazl']);

const standIns = {
  name: 'stand-ins',
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/zip-writer$/ }, () => ({ path: join(source, 'worker/zip-writer.ts') }));
    bundler.onResolve({ filter: /^[a-z]/ }, ({ path, importer }) => {
      const isNodeOnly = path.startsWith('node:') || (NODE_ONLY.has(path) && !importer.includes('node_modules'));
      return isNodeOnly ? { path: join(source, 'worker/node-only.ts') } : undefined;
    });
  },
};

const shipped = readdirSync(join(root, 'templates'))
  .filter((file) => file.endsWith('.xml'))
  .map((file) => ({ name: basename(file, '.xml'), content: readFileSync(join(root, 'templates', file), 'utf8') }));

try {
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: {
      page: join(source, 'page/main.tsx'),
      style: join(source, 'page/style/index.css'),
      engine: join(source, 'worker/main.ts'),
    },
    outdir: target,
    bundle: true,
    minify: true,
    platform: 'browser',
    target: 'es2023',
    define: { SHIPPED_TEMPLATES: JSON.stringify(shipped), global: 'globalThis' },
    plugins: [standIns],
    metafile: true,
    write: false,
    logLevel: 'warning',
  });
  for (const { path, text } of outputFiles) writeAtomically(path, text);
  for (const name of ['index.html', 'icon.svg'])
    writeAtomically(join(target, name), readFileSync(join(source, 'page', name)));
  writeAtomically(join(target, 'THIRD-PARTY-NOTICES.txt'), notices(metafile));
} catch (error) {
  // esbuild has already shown its own errors.
  if (!error.errors) throw error;
  process.exitCode = 1;
}
