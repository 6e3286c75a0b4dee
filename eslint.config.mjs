import { readFileSync } from 'node:fs';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const schema = JSON.parse(readFileSync(new URL('schemas/template.schema.json', import.meta.url), 'utf8'));
const FORMAT_NAME = `Literal[value=/^(${schema.definitions.layout.properties.format.enum.join('|')})$/]`;
const OF_FORMAT = (side) =>
  `:matches([${side}.name=/format$/i], [${side}.property.name='format'], [${side}.object.name='format'], [${side}.object.property.name='format'])`;
const NAMED_FORMAT = [
  `BinaryExpression${OF_FORMAT('left')} > ${FORMAT_NAME}`,
  `SwitchStatement${OF_FORMAT('discriminant')} > SwitchCase > ${FORMAT_NAME}`,
  `CallExpression[callee.property.name='includes']${OF_FORMAT('arguments.0')} ArrayExpression > ${FORMAT_NAME}`,
  `BinaryExpression > MemberExpression[object.name='FORMATS']`,
].map((selector) => ({ selector, message: 'Ask the format for a trait, not for its name.' }));

/** These also run in a browser. What they may import is checked on the resolved graph. */
const PORTABLE = ['base', 'vm', 'language', 'formats', 'engine'].map((folder) => `src/${folder}/**/*.ts`);

/** Layouts in code see these messages too, and spell a property otherwise. */
const SPELT_PROPERTY = ['Literal[value', 'TemplateElement[value.raw'].map((node) => ({
  selector: `${node}=/\\b(set|add|remove|give|with|or) [a-z]+="/]`,
  message: 'Make the property a parameter: phrase`set ${{ skip: 1 }}`.',
}));

export default defineConfig(
  { ignores: ['dist/', '.bundled/', '**/*.generated.*'] },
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
    ignores: ['src/vm/kernel/**'],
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
    files: ['src/vm/kernel/**/*.ts'],
    rules: { 'no-loss-of-precision': 'off' },
  },
  { files: ['src/**/*.{ts,tsx}'], rules: { 'no-restricted-syntax': ['error', ...NAMED_FORMAT] } },
  {
    files: ['base/values', 'formats', 'language/layout', 'language/formula', 'node/code'].map(
      (folder) => `src/${folder}/**/*.ts`,
    ),
    rules: { 'no-restricted-syntax': ['error', ...NAMED_FORMAT, ...SPELT_PROPERTY] },
  },
  { files: ['src/node/**/*.ts'], rules: { 'no-restricted-globals': ['error', 'console'] } },
  {
    files: PORTABLE,
    rules: {
      'no-restricted-globals': ['error', 'console', 'Buffer', 'process', 'performance'],
      'no-restricted-properties': ['error', { object: 'Date', property: 'now' }],
    },
  },
);
