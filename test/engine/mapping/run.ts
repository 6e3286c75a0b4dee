// Runs a template in process in every way that must give the same result.
import { chosenPool } from '../../support/chosen-pool';
import { expect, test } from 'vitest';
import { FlatwrightError } from '../../../src/base/diagnostics/errors';
import { Fault } from '../../../src/base/diagnostics/fault';
import { DEFAULT_LIMITS } from '../../../src/base/diagnostics/limits';
import { renderDiagnostics } from '../../../src/base/diagnostics/render';
import { execute } from '../../../src/engine/execute/execute';
import { compileTemplate } from '../../../src/engine/compile';
import { createMemoryStorage } from '../../../src/base/storage/memory-storage';
import { lines } from './build';

export function compile(template, { files = {}, transform } = {}) {
  const read = (file) => {
    if (!(file in files)) throw new Fault('missing-file', `there is no ${file}`);
    return { file, bytes: Buffer.from(files[file]) };
  };
  const options = { files: { read }, limits: DEFAULT_LIMITS, transform };
  return compileTemplate({ file: 'template.xml', content: template }, options);
}

async function runOnce(plan, input, { rejects, ...job }, { size = Infinity, fastPath = true, repeatable = true }) {
  const [outputs, rejected] = [{}, []];
  const keep = (parts) => (bytes) => void parts.push(Buffer.from(bytes));
  const text = (parts) => Buffer.concat(parts).toString(typeof input === 'string' ? 'utf8' : 'latin1');
  const openOutput = ({ code = 'output', part }) => {
    const parts = [];
    return {
      write: keep(parts),
      end: () => void (outputs[part === undefined ? code : `${code} ${part}`] = text(parts)),
    };
  };
  try {
    const outcome = await execute(plan, {
      source: { name: 'input', open: () => [Buffer.from(input)], repeatable },
      storage: createMemoryStorage(),
      now: '2026-01-31T09:30:00',
      amounts: repeatable,
      rejects: rejects ? keep(rejected) : undefined,
      openOutput,
      fastPath,
      slice: size,
      ...job,
    });
    return { text: outputs.output, outputs, rejected: text(rejected), outcome };
  } catch (error) {
    if (!(error instanceof FlatwrightError) || error.name === 'SystemError') throw error;
    return { faults: error.diagnostics };
  }
}

/** The result, which is the same on both paths, in chunks of any size, from a stream, and on threads. */
export async function run(template, input, { files, transform, size = 1, ...job } = {}) {
  const { plan, diagnostics } = compile(template, { files, transform });
  if (!plan) throw new Error(renderDiagnostics(diagnostics));
  const result = await runOnce(plan, input, job, {});
  expect(await runOnce(plan, input, job, { size }), 'in small chunks').toEqual(result);
  const slow = await runOnce(plan, input, job, { fastPath: false, size: 7, repeatable: false });
  if (slow.outcome) slow.outcome.amounts = result.outcome?.amounts;
  expect(slow, 'on the slow path').toEqual(result);
  const shared = await runOnce(plan, input, { ...job, threads: chosenPool(plan, 4 + size, [0, 1, 2, 0]) }, {});
  if (shared.outcome) shared.outcome = { ...shared.outcome, threads: 1, singleThreadReason: undefined };
  expect(shared, 'shared among threads').toEqual(result);
  return result;
}

/** The result of a run that must succeed. */
export async function converted(template, input, options) {
  const result = await run(template, input, options);
  if (result.faults) throw new Error(renderDiagnostics(result.faults));
  return result;
}

/** A diagnostic in brief: its code, its line and the field. */
export const brief = ({ code, place, field }) => [code, place?.line, field].filter(Boolean).join(' ');

/** Cases of `[name, template, input, output, options]`. Input and output are records with spaces between them. */
export function converts(cases) {
  test.each(cases.map(([name, ...rest]) => [name, rest]))('%s', async (_, [template, input, output, options]) => {
    expect((await converted(template, lines(input), options)).text).toBe(lines(output));
  });
}

/** Cases of `[name, template, input, faults in brief, what they say, options]`. */
export function refuses(cases) {
  test.each(cases.map(([name, ...rest]) => [name, rest]))('%s', async (_, [template, input, fault, says, options]) => {
    const { faults = [] } = await run(template, lines(input), options);
    expect(faults.map(brief)).toEqual([fault].flat());
    expect(renderDiagnostics(faults)).toMatch(says);
  });
}

/** Cases of `[name, template, severity and code of each diagnostic but the notes, what they say, options]`. */
export function reports(cases) {
  test.each(cases.map(([name, ...rest]) => [name, rest]))('%s', (_, [template, expected, says = '', options]) => {
    const diagnostics = compile(template, options).diagnostics.filter(({ severity }) => severity !== 'note');
    expect(diagnostics.map(({ severity, code }) => `${severity} ${code}`)).toEqual([expected].flat());
    expect(renderDiagnostics(diagnostics.map((each) => ({ ...each, excerpt: undefined })))).toMatch(says);
  });
}
