import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import { builtinModules } from 'node:module';
import { readdirSync } from 'node:fs';
import typescript from 'typescript-eslint';

/** A layer may import the layers before it. Those before `run` also run in a browser. */
const LAYERS = [
  ['diagnostics'],
  ['values'],
  ['machine'],
  ['storage'],
  ['formula'],
  ['template'],
  ['layout'],
  ['read', 'write', 'xlsx'],
  ['mapping', 'import'],
  ['run'],
];
const folders = readdirSync(new URL('src', import.meta.url), { withFileTypes: true })
  .filter((entry) => entry.isDirectory() && entry.name !== 'kernel')
  .map(({ name }) => name);

const NO_NODE = { regex: `^(node:|(${builtinModules.join('|')})$)`, message: 'This layer also runs in a browser.' };
const KERNEL = { regex: '/kernel/(?!shared/)', message: 'The host shares only kernel/shared with the kernel.' };

/** `depth` is the number of folders between src and the file, so that a subfolder is not taken for a layer. */
function layerRules(layer, allowed, depth) {
  const later = folders.filter((folder) => !allowed.includes(folder));
  const regex = `^(\\.\\./){${depth}}(${later.join('|')})(/|$)`;
  const patterns = [{ regex, message: `${layer} may import only ${allowed.join(', ')}.` }, KERNEL];
  const pure = layer !== 'run';
  return {
    files: [`src/${layer}/${'*/'.repeat(depth - 1)}*.ts`],
    rules: {
      'no-restricted-imports': ['error', { patterns: pure ? [...patterns, NO_NODE] : patterns }],
      'no-restricted-globals': ['error', 'console', ...(pure ? ['Buffer', 'process', 'performance'] : [])],
      'no-restricted-properties': ['error', ...(pure ? [{ object: 'Date', property: 'now' }] : [])],
    },
  };
}

const directions = LAYERS.flatMap((peers, index) =>
  peers.flatMap((layer) => [1, 2, 3].map((depth) => layerRules(layer, LAYERS.slice(0, index + 1).flat(), depth))),
);

export default defineConfig(
  { ignores: ['dist/', '**/*.generated.*'] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    languageOptions: { globals: globals.node },
    linterOptions: { reportUnusedDisableDirectives: 'error' },
    rules: {
      'no-eval': 'error',
      'no-new-func': 'error',
      // Control characters are ordinary data in flat files.
      'no-control-regex': 'off',
      '@typescript-eslint/no-non-null-assertion': 'off',
      // `require` is how heavy packages are loaded on first use.
      '@typescript-eslint/no-require-imports': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['src/**/*.{ts,tsx}'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['src/**/*.{ts,tsx}'],
    ignores: ['src/kernel/**'],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/await-thenable': 'error',
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-for-in-array': 'error',
      '@typescript-eslint/no-implied-eval': 'error',
      '@typescript-eslint/no-misused-promises': ['error', { checksConditionals: false }],
      '@typescript-eslint/return-await': ['error', 'error-handling-correctness-only'],
    },
  },
  {
    // AssemblyScript has 64-bit integers, and its own globals.
    files: ['src/kernel/**/*.ts'],
    rules: { 'no-loss-of-precision': 'off' },
  },
  directions,
);
