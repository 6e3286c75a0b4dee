// Bundles the library, the command and their threads into dist/.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { build, transform } from 'esbuild';
import { dist, root, writeAtomically } from './files.mjs';
import { notices } from './notices.mjs';

/** These share one copy of the engine. */
const ENTRIES = {
  index: 'src/index.ts',
  testing: 'src/testing.ts',
  'cli-all': 'src/apps/cli/main-all.ts',
  'service-thread': 'src/apps/server/service/conversion/thread.ts',
};

/** Each of these is one file, which loads no part of the engine by itself. */
const STANDALONE = {
  cli: 'src/apps/cli/main.ts',
  'code-cache': 'src/apps/cli/code-cache.ts',
  worker: 'src/apps/cli/main-thread.ts',
  'named-layout': 'src/language/import/named-layout.ts',
  'xsd-validator': 'src/node/xsd-validator.ts',
};

/** Installed, these take many times the space of the code that we load. Each gets a file, read on first use. */
const VENDORED = /^(fastify|fflate|luxon|pino|prom-client|re2js|@noble\/.*)$/;

const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const EXTERNAL = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });

/** What `convert` loads for the flags that src/apps/cli/main.ts sends to the other bundle. */
const UNUSUAL_MODULES = ['*/queued-conversion', '*/logged-conversion', '*/run-with-pgp'];

const fileNameOf = (path) => path.replace(/^(@|src.)|\.[jt]s$/g, '').replace(/[\\/]/g, '-');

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

/** These have a file of their own, read when their one function is called: few templates name a copybook or a schema. */
const LAZY = { 'named-layout': 'importLayout', 'xsd-validator': 'findViolations' };
const lazyModules = {
  name: 'lazy-modules',
  setup(bundler) {
    bundler.onResolve({ filter: /./, namespace: 'lazy-module' }, ({ path }) => ({ path, external: true }));
    bundler.onResolve({ filter: new RegExp(`/(${Object.keys(LAZY).join('|')})$`) }, ({ path }) => ({
      path: path.split('/').pop(),
      namespace: 'lazy-module',
    }));
    bundler.onLoad({ filter: /./, namespace: 'lazy-module' }, ({ path }) => ({
      contents: `export const ${LAZY[path]} = (...values) => require('./${path}.js').${LAZY[path]}(...values);`,
    }));
  },
};

const vendored = {};
const vendoring = {
  name: 'vendoring',
  setup(bundler) {
    bundler.onResolve({ filter: VENDORED }, ({ path }) => {
      const name = `vendor-${fileNameOf(path)}`;
      vendored[name] = path;
      return { path: `./${name}.js`, external: true };
    });
  },
};

/** A module of ours that is loaded with `require` or `import()` is wanted late, so it is an entry of its own. */
const lateEntries = {};
const lateEntryOf = (importer, path) => relative(root, join(dirname(importer), path));
for (const file of readdirSync(join(root, 'src'), { recursive: true }).filter((each) => each.endsWith('.ts'))) {
  const importer = join(root, 'src', file);
  for (const [, path] of readFileSync(importer, 'utf8').matchAll(/\b(?:require|await import)\('(\.[^']*)'\)/g))
    lateEntries[fileNameOf(lateEntryOf(importer, path))] = `./${lateEntryOf(importer, path)}`;
}
const lateModules = {
  name: 'late-modules',
  setup(bundler) {
    bundler.onResolve({ filter: /^\./ }, ({ kind, importer, path }) => {
      const name = ['require-call', 'dynamic-import'].includes(kind) && fileNameOf(lateEntryOf(importer, path));
      return name in lateEntries ? { path: `./${name}.js`, external: true } : undefined;
    });
  },
};

/** esbuild makes a chunk for each set of entries that reach a file. If all reach the whole library, that is one chunk. */
const wholeLibrary = (entries) => ({
  name: 'whole-library',
  setup(bundler) {
    const paths = new Set(Object.values(entries).map((entry) => join(root, entry).replace(/(\.ts)?$/, '.ts')));
    const library = `import ${JSON.stringify(join(root, ENTRIES.index))};`;
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) =>
      paths.has(path) ? { contents: `${readFileSync(path, 'utf8')}\n${library}`, loader: 'ts' } : undefined,
    );
  },
});

const PLUGINS = [lazyChildProcess, lazyModules, vendoring];
const bundled = { inputs: {} };

async function bundle(entryPoints, options = {}) {
  const result = await build({
    absWorkingDir: root,
    entryPoints,
    outdir: dist,
    bundle: true,
    platform: 'node',
    target: 'node20',
    format: 'cjs',
    external: EXTERNAL,
    plugins: PLUGINS,
    metafile: true,
    write: false,
    logLevel: 'warning',
    ...options,
  });
  Object.assign(bundled.inputs, result.metafile.inputs);
  return result;
}

/** esbuild would put two getters before every call from one chunk to another. A function never changes, so it needs none. */
function withPlainExports(chunk) {
  const functions = new Set(Array.from(chunk.matchAll(/^(?:async )?function\*? ([\w$]+)/gm), ([, name]) => name));
  return chunk.replace(/^export \{([^}]*)\};$/m, (_, list) => {
    const members = list.split(',').map((entry) => {
      const [local, name = local] = entry.trim().split(' as ');
      return functions.has(local) ? `${name}: ${local}` : `get ${name}() { return ${local}; }`;
    });
    return `module.exports = {\n${members.join(',\n')}\n};`;
  });
}

/** esbuild splits only ES modules, so the chunks are made as such and then turned into CommonJS. */
async function sharingBundles() {
  const entries = { ...ENTRIES, ...lateEntries };
  const plugins = [...PLUGINS, lateModules, wholeLibrary(entries)];
  const { outputFiles, metafile } = await bundle(entries, { format: 'esm', splitting: true, plugins });
  const files = outputFiles.map(async ({ path, text }) => {
    // A plain `require` is one that the bundler of an application can follow.
    const source = (basename(path).startsWith('chunk-') ? withPlainExports(text) : text).replace(
      /\b__require\(/g,
      'require(',
    );
    return { path, text: (await transform(source, { format: 'cjs', platform: 'node', target: 'node20' })).code };
  });
  // `import` gets the very classes that `require` does.
  const names = metafile.outputs['dist/index.js'].exports.join(', ');
  const wrapper = `import library from './index.js';\n\nexport const { ${names} } = library;\n`;
  return [...(await Promise.all(files)), { path: join(dist, 'index.mjs'), text: wrapper }];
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
  return { path: join(dist, 'cli-convert.js'), text: `// ${createHash('sha256').update(text).digest('hex')}\n${text}` };
}

try {
  const files = [await convertBundle(), ...(await sharingBundles()), ...(await bundle(STANDALONE)).outputFiles];
  files.push(...(await bundle(vendored, { plugins: [], mainFields: ['main'] })).outputFiles);
  for (const { path, text } of files) writeAtomically(path, text, text.startsWith('#!') ? 0o755 : 0o644);
  writeAtomically(join(dist, 'THIRD-PARTY-NOTICES.txt'), notices(bundled));
  const current = new Set(files.map(({ path }) => basename(path)));
  for (const file of readdirSync(dist)) if (file.endsWith('.js') && !current.has(file)) rmSync(join(dist, file));
} catch (error) {
  // esbuild has already shown its own errors.
  if (!error.errors) throw error;
  process.exitCode = 1;
}
