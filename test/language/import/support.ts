import { expect } from 'vitest';
import { TemplateError } from '../../../src/base/diagnostics/errors';
import { DEFAULT_LIMITS } from '../../../src/base/diagnostics/limits';
import { sourceOf } from '../../../src/tools/init/sample';
import { importFile } from '../../../src/tools/import';
import { execute } from '../../../src/engine/execute/execute';
import { readingModel, writingModel } from '../../../src/engine/mirror';
import { compileTemplate } from '../../../src/engine/compile';
import { createMemoryStorage } from '../../../src/base/storage/memory-storage';

export const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
export const imported = (content, options = {}, name = 'paper.txt') =>
  importFile({ name, bytes: Buffer.from(content) }, options);

/** The first error of an import that must fail. */
export async function refusal(content, options = {}) {
  const error = await imported(content, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(TemplateError);
  return error.diagnostics.find(({ severity }) => severity === 'error');
}

const fieldsIn = (members) =>
  members.flatMap((member) => (member.kind === 'field' ? [member] : fieldsIn(member.members)));
export const fieldsOf = ({ layout }, section = 0) => fieldsIn(layout.children[section].members);

/** Each field as `CODE start+size`. */
export const placesOf = (result, section = 0) =>
  fieldsOf(result, section).map(({ code = '-', start = '', size }) => `${code} ${start}+${size}`);

async function mirror(layout, transform, bytes) {
  const { plan, diagnostics } = compileTemplate(
    { file: 'layout.xml', content: layout },
    { limits: DEFAULT_LIMITS, transform },
  );
  if (!plan) throw new TemplateError(diagnostics);
  const chunks = [];
  const openOutput = () => ({ write: (chunk) => void chunks.push(Buffer.from(chunk)), end() {} });
  const job = {
    source: sourceOf('data', Buffer.from(bytes)),
    storage: createMemoryStorage(),
    now: '2026-01-31T00:00:00',
    openOutput,
  };
  await execute(plan, job).catch(({ diagnostics, stack }) => {
    throw new Error(diagnostics ? `${diagnostics[0].message}; hint: ${diagnostics[0].hint}` : stack);
  });
  return Buffer.concat(chunks);
}

/** As the command `read` does. Numbers come back as text, so that no digit is lost. */
export async function read(layout, bytes) {
  const lines = (await mirror(layout, readingModel, bytes)).toString().split('\n').filter(Boolean);
  return lines.map((line) =>
    JSON.parse(line.replace(/"(?:[^"\\]|\\.)*"|(-?\d[\d.]*)/g, (all, number) => (number ? `"${number}"` : all))),
  );
}

export const write = (layout, records) =>
  mirror(layout, writingModel, records.map((record) => JSON.stringify(record)).join('\n'));
