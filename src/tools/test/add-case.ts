// Makes a case of a real file: the input as it is, and what the template makes of it today.
import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { DataError } from '../../base/diagnostics/errors';
import { quoted } from '../../base/diagnostics/suggest';
import { wrongCall } from '../../node/failures';
import { statInput } from '../../node/input/file-input';
import { isInside } from '../../node/load/search-path';
import type { Template } from '../../node/load/template';
import { nameSafe } from '../../node/output/output-paths';
import { packagePath } from '../../node/package-files';
import {
  casesFolderOf,
  formatSettings,
  furtherFileName,
  inputFileName,
  isCaseName,
  SETTINGS_FILE,
  stemOf,
  type CaseSettings,
} from './case-format';
import { readBytes } from './find-cases';
import { produce } from './produce';
import { expectationOf } from './run-case';
import { saveFiles } from './save-files';

export interface NewCase {
  input: string;
  inputs?: Record<string, string>;
  /** By default the input's, up to its first dot. */
  name?: string;
  params?: Record<string, string>;
  now: string;
  zone?: string;
  withRejects?: boolean;
  expectError?: boolean;
  signal?: AbortSignal;
}

function folderFor(
  { contents: { path, name: template } }: Template,
  { input, name = nameSafe(stemOf(basename(input))) }: NewCase,
): string {
  if (
    path === undefined ||
    (isInside(packagePath('templates'), path) && /[/\\]node_modules[/\\]/.test(packagePath('templates')))
  ) {
    throw wrongCall(
      'wrong-call',
      `${template} is not a file of yours, so it has no place for cases`,
      'copy it into your project',
    );
  }
  if (!isCaseName(name))
    throw wrongCall('invalid-option', `${quoted(name)} cannot name a folder`, 'give --name a short, plain name');
  const folder = join(casesFolderOf(path), name);
  if (!existsSync(folder)) return folder;
  throw wrongCall(
    'case-exists',
    `${folder} exists already`,
    'choose another name with --name, or refresh it with --update',
  );
}

/** Gives the case's folder and the names of its files. Nothing is written if the run does not end as it should. */
export async function addCase(template: Template, wanted: NewCase): Promise<{ folder: string; files: string[] }> {
  const { input, inputs = {}, params, now, withRejects = false, expectError, signal } = wanted;
  if (!statInput(input).isFile()) throw wrongCall('wrong-call', `${input} is not a regular file`, 'save it first');
  const folder = folderFor(template, wanted);
  const settings: CaseSettings = { params, now, zone: wanted.zone };
  const files = new Map<string, Uint8Array | string>([[inputFileName(input), readBytes(input)]]);
  for (const [code, path] of Object.entries(inputs)) files.set(furtherFileName(code, path), readBytes(path));
  try {
    for (const { file, bytes } of await produce(template, { input, inputs, settings, rejects: withRejects, signal }))
      files.set(file, bytes);
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    if (!expectError) {
      const message = 'no case was added; if the template is right to refuse this file, add it with --expect-error';
      throw new DataError([...error.diagnostics, { severity: 'note', code: 'case-not-added', message }]);
    }
    settings.error = expectationOf(error);
  }
  if (expectError && !settings.error)
    throw wrongCall('no-error', `${input} is converted without an error`, 'leave out --expect-error');
  files.set(SETTINGS_FILE, formatSettings(settings));
  await saveFiles(new Map([...files].map(([name, content]) => [join(folder, name), content])), signal);
  return { folder, files: [...files.keys()] };
}
