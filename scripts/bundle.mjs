// Bundles the library, the command and the worker into dist/.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { dist, root, writeAtomically } from './files.mjs';
import { notices } from './notices.mjs';

const ENTRIES = {
  index: 'src/index.ts',
  testing: 'src/testing.ts',
  cli: 'src/apps/cli/main.ts',
  'cli-all': 'src/apps/cli/main-all.ts',
  'code-cache': 'src/apps/cli/code-cache.ts',
  'named-layout': 'src/language/import/named-layout.ts',
  worker: 'src/apps/cli/main-thread.ts',
  'service-thread': 'src/apps/server/service/conversion/thread.ts',
};

/** Every start needs these, and one file loads faster than many. Other packages are loaded on first use. */
const BUNDLED = ['commander'];

const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const packages = Object.keys({
  ...manifest.dependencies,
  ...manifest.optionalDependencies,
  ...manifest.peerDependencies,
});

const EXTERNAL = packages.filter((name) => !BUNDLED.includes(name));
/** What `convert` loads for the flags that src/apps/cli/main.ts sends to the other bundle. */
const UNUSUAL_MODULES = ['*/queued-conversion', '*/logged-conversion', '*/run-with-pgp'];

/** Commander loads child_process, and with it Node's network modules, for a feature that the command does not use. */
const lazyChildProcess = {
  name: 'lazy-child-process',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ importer }) =>
      /node_modules[\\/]commander/.test(importer) ? { path: 'child-process', namespace: 'lazy' } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'lazy' }, () => ({
      contents: "exports.spawn = (...values) => require('node:child_process').spawn(...values);",
    }));
  },
};

/** Few templates name a copybook, so the importer has a file of its own. */
const lazyImporter = {
  name: 'lazy-importer',
  setup(bundler) {
    bundler.onResolve({ filter: /\/import\/named-layout$/ }, () => ({ path: 'importer', namespace: 'importer' }));
    bundler.onLoad({ filter: /./, namespace: 'importer' }, () => ({
      contents:
        "exports.importLayout = (...values) => require(__dirname + '/named-layout.js').importLayout(...values);",
    }));
  },
};

function bundle(entryPoints, options = {}) {
  return build({
    absWorkingDir: root,
    entryPoints,
    outdir: dist,
    bundle: true,
    platform: 'node',
    target: 'node20',
    format: 'cjs',
    external: EXTERNAL,
    plugins: [lazyChildProcess, lazyImporter],
    metafile: true,
    write: false,
    logLevel: 'warning',
    ...options,
  });
}

/** `import` gets the very classes that `require` does. */
async function moduleWrapper() {
  const { metafile } = await bundle([ENTRIES.index], { format: 'esm' });
  const names = Object.values(metafile.outputs)[0].exports.join(', ');
  return `import library from './index.js';\n\nexport const { ${names} } = library;\n`;
}

/** As small as it can be, since it is read at every start, and headed by the digest that its code cache goes by. */
async function convertBundle() {
  const { outputFiles } = await bundle(['src/apps/cli/main-convert.ts'], {
    minify: true,
    supported: { 'dynamic-import': false },
    external: [...EXTERNAL, ...UNUSUAL_MODULES],
  });
  // esbuild leaves other characters than ASCII in regular expressions, and one doubles the memory of the whole text.
  const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const text = `(function (module, require, __dirname) {${outputFiles[0].text.replace(/[^\0-\x7f]/g, escape)}})`;
  return `// ${createHash('sha256').update(text).digest('hex')}\n${text}`;
}

try {
  writeAtomically(join(dist, 'cli-convert.js'), await convertBundle());
  const { outputFiles, metafile } = await bundle(ENTRIES);
  for (const { path, text } of outputFiles) writeAtomically(path, text, text.startsWith('#!') ? 0o755 : 0o644);
  writeAtomically(join(dist, 'index.mjs'), await moduleWrapper());
  writeAtomically(join(dist, 'THIRD-PARTY-NOTICES.txt'), notices(metafile));
} catch (error) {
  // esbuild has already shown its own errors.
  if (!error.errors) throw error;
  process.exitCode = 1;
}
