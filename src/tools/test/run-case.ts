import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Code, Diagnostic } from '../../base/diagnostics/diagnostic';
import { DataError } from '../../base/diagnostics/errors';
import { quoted } from '../../base/diagnostics/suggest';
import { sameCode } from '../../engine/collections';
import { attempt } from '../../node/failures';
import type { Template } from '../../node/load/template';
import { formatSettings, furtherFileName, SETTINGS_FILE, stemOf, type ExpectedError } from './case-format';
import { readBytes, type CaseFiles } from './find-cases';
import { outputDifferences } from './output-differences';
import { produce, type Produced, type CaseRun } from './produce';
import type { CasesOptions, CaseResult } from './results';
import { saveFiles } from './save-files';

type Verdict = Pick<CaseResult, 'status' | 'diagnostics'>;

const UPDATE = 'if that is right, accept it with --update';

function errorsOf({ diagnostics }: DataError): Diagnostic[] {
  return diagnostics.filter(({ severity }) => severity === 'error');
}

/** The wording is left out, since a later release may improve it. */
export function expectationOf(error: DataError): ExpectedError {
  const { code, place, field } = errorsOf(error)[0]!;
  return { code, line: place?.line, field };
}

function isExpected(error: DataError, { code, line, field, message = '' }: ExpectedError): boolean {
  return errorsOf(error).some(
    (found) =>
      (code === undefined || code === found.code) &&
      (line === undefined || line === found.place?.line) &&
      (field === undefined || field.toLowerCase() === found.field?.toLowerCase()) &&
      found.message.includes(message),
  );
}

function describeError({ code, line, field, message }: ExpectedError): string {
  const parts = [
    code === undefined ? 'an error' : `the error ${code}`,
    line !== undefined && `at line ${line}`,
    field !== undefined && `in ${field}`,
    message !== undefined && `that says ${quoted(message)}`,
  ];
  return parts.filter(Boolean).join(' ');
}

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
