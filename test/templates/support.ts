import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { convert, DataError } from '../../src/index';

export const sample = (name) => readFileSync(new URL(`../../templates/samples/${name}`, import.meta.url), 'utf8');

/** The rows that a layout's mapping to CSV writes, without the headings. */
export async function rows(layout, input) {
  const { text } = await convert(`${layout}-to-csv`, input);
  return text.trimEnd().split('\n').slice(1);
}

/** The file with `text` written over a line from a position, both counted from 1. */
export function overwrite(file, line, position, text) {
  const lines = file.split('\n');
  lines[line - 1] = lines[line - 1].slice(0, position - 1) + text + lines[line - 1].slice(position - 1 + text.length);
  return lines.join('\n');
}

export const withoutLine = (file, line) =>
  file
    .split('\n')
    .toSpliced(line - 1, 1)
    .join('\n');

/** The first error of a conversion that must fail for its data. */
export async function refusal(template, input, options) {
  const error = await convert(template, input, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(DataError);
  return error.diagnostics.find(({ severity }) => severity === 'error');
}
