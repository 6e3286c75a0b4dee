import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Code, Diagnostic } from '../../base/diagnostics/diagnostic';
import { DataError } from '../../base/diagnostics/errors';
import { attempt } from '../../node/failures';
import type { Template } from '../../node/load/template';
import { sameCode } from '../../engine/collections';
import { formatSettings, furtherFileName, SETTINGS_FILE, stemOf } from './case-format';
import { describeError, expectationOf, isExpected } from './expected-error';
import type { CasesOptions } from './options';
import { outputDifferences } from './output-differences';
import { produce, type Produced, type CaseRun } from './produce';
import { readBytes, type CaseFiles } from './read-case';
import type { CaseResult } from './results';
import { saveFiles } from './save-files';

type Verdict = Pick<CaseResult, 'status' | 'diagnostics'>;

const UPDATE = 'if that is right, accept it with --update';

function failure(file: string, code: Code, message: string, hint: string): Diagnostic {
  return { severity: 'error', code, message, place: { file, line: 0 }, hint };
}

export function trialOf(template: Template, files: CaseFiles, signal?: AbortSignal): CaseRun {
  const { folder, input, further, settings, expected } = files;
  const inputs = template.contents.plan.reading.joins.flatMap(({ code }) => {
    const name = further.find((each) => sameCode(stemOf(each), stemOf(furtherFileName(code, ''))));
    return name === undefined ? [] : [[code, join(folder, name)] as const];
  });
  return {
    input: join(folder, input),
    inputs: Object.fromEntries(inputs),
    settings,
    rejects: expected.has('rejects'),
    signal,
  };
}

async function judgeError({ folder, settings }: CaseFiles, error: DataError, options: CasesOptions): Promise<Verdict> {
  if (!settings.error) return { status: 'failed', diagnostics: error.diagnostics };
  if (isExpected(error, settings.error)) return { status: 'passed', diagnostics: [] };
  const [path, found] = [join(folder, SETTINGS_FILE), expectationOf(error)];
  const message = `expected ${describeError(settings.error)}, got ${describeError(found)}`;
  const diagnostics = [failure(path, 'other-error', message, UPDATE), ...error.diagnostics];
  if (!options.update) return { status: 'failed', diagnostics };
  await saveFiles(new Map([[path, formatSettings({ ...settings, error: found })]]), options.signal);
  return { status: 'updated', diagnostics };
}

async function judgeOutputs(
  template: Template,
  files: CaseFiles,
  produced: Produced[],
  { update, signal }: CasesOptions,
): Promise<Verdict> {
  const diagnostics: Diagnostic[] = [];
  const changed = new Map<string, Uint8Array>();
  const unmatched = new Map(files.expected);
  for (const actual of produced) {
    const name = unmatched.get(stemOf(actual.file));
    const path = join(files.folder, name ?? actual.file);
    unmatched.delete(stemOf(actual.file));
    const found =
      name === undefined
        ? [failure(path, 'unexpected-output', 'the template writes this file, but the case has none', UPDATE)]
        : await outputDifferences(template, trialOf(template, files, signal), { path, bytes: readBytes(path) }, actual);
    diagnostics.push(...found);
    if (found.length > 0) changed.set(path, actual.bytes);
  }
  const stale = [...unmatched.values()].map((name) => join(files.folder, name));
  for (const path of stale)
    diagnostics.push(failure(path, 'missing-output', 'the template writes no such file', UPDATE));
  if (diagnostics.length === 0 || !update) return { status: diagnostics.length > 0 ? 'failed' : 'passed', diagnostics };
  await saveFiles(changed, signal);
  for (const path of stale) attempt(`remove ${path}`, () => rmSync(path));
  return { status: 'updated', diagnostics };
}

export async function runCase(template: Template, files: CaseFiles, options: CasesOptions): Promise<Verdict> {
  const { error: expected } = files.settings;
  let produced: Produced[];
  try {
    produced = await produce(template, { ...trialOf(template, files, options.signal), strict: options.strict });
  } catch (error) {
    if (error instanceof DataError) return judgeError(files, error, options);
    throw error;
  }
  if (!expected) return judgeOutputs(template, files, produced, options);
  const message = `expected ${describeError(expected)}, but the input was converted`;
  const hint = 'if that is right, remove "error" from this file, and run with --update';
  return { status: 'failed', diagnostics: [failure(join(files.folder, SETTINGS_FILE), 'no-error', message, hint)] };
}
