import { execute } from '../../../src/engine/execute/execute';
import { readingModel } from '../../../src/engine/mirror';
import { openTemplate } from '../../../src/node/load/open-template';
import { writeSample } from '../../../src/tools/sample';
import { createMemoryStorage } from '../../../src/base/storage/memory-storage';

export const planOf = (template, transform?) => openTemplate(template, { transform }).contents.plan;
export const surroundings = () => ({ storage: createMemoryStorage(), now: '2026-01-31T00:00:00' });
export const sourceOf = (bytes) => ({ name: 'input', repeatable: true, open: () => [bytes] });

/** The bytes that `work` writes. */
export async function collected(work) {
  const chunks = [];
  await work((bytes) => void chunks.push(Buffer.from(bytes)));
  return Buffer.concat(chunks);
}

export const sampleOf = (plan, options = {}) =>
  collected((write) =>
    writeSample(plan, write, { ...surroundings(), seed: '1', records: 20, boundaries: true, ...options }),
  );

/** Runs a plan, and gives its output and outcome. It throws if the file is not valid. */
export async function runOn(plan, bytes) {
  let outcome;
  const output = await collected(async (write) => {
    outcome = await execute(plan, {
      ...surroundings(),
      source: sourceOf(bytes),
      openOutput: () => ({ write, end: () => undefined }),
    });
  });
  return { text: output.toString(), outcome };
}

/** What `read` gives. */
export async function recordsOf(layout, bytes) {
  const { text } = await runOn(planOf(layout, readingModel), bytes);
  return text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

export const layout = (properties, content) => `<layout ver="1.0" ${properties}>${content}</layout>`;
export const rows = (properties, fields) =>
  layout(properties, `<section code="row" isdetail="true">${fields}</section>`);
