import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { TemplateError } from '../../base/diagnostics/errors';
import { Fault } from '../../base/diagnostics/fault';
import { say } from '../../base/diagnostics/phrase';
import { attempt } from '../../node/failures';
import { withoutDirection } from '../../node/output/output-paths';
import { isBackup, parseSettings, roleOf, SETTINGS_FILE, stemOf, type CaseSettings } from './case-format';

/** The files of a case, by their names in its folder. */
export interface CaseFiles {
  folder: string;
  settings: CaseSettings;
  input: string;
  /** `input-*`: those that a template has further inputs for are read. */
  further: string[];
  /** `expected.*` and `rejects.*`, by stem. */
  expected: Map<string, string>;
}

export function readBytes(path: string): Uint8Array {
  return attempt(`read ${path}`, () => readFileSync(path));
}

function mistake(file: string, { code, message, details }: Fault): TemplateError {
  return new TemplateError([{ severity: 'error', code, message, place: { file, line: 0 }, hint: say(details.hint) }]);
}

function readSettings(path: string): CaseSettings {
  try {
    const bytes = readBytes(path);
    // Windows PowerShell writes UTF-16.
    return parseSettings(new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8').decode(bytes));
  } catch (error) {
    throw error instanceof Fault ? mistake(path, error) : error;
  }
}

export function readCase(folder: string): CaseFiles {
  const names = attempt(`read ${folder}`, () => readdirSync(folder)).sort();
  const expected = new Map<string, string>();
  const refuse = (message: string, hint: string): Error =>
    mistake(folder, new Fault('invalid-case', message, { hint }));
  for (const name of names.filter(roleOf)) {
    // A stored name may hold a direction control of its part unescaped.
    const stem = withoutDirection(stemOf(name));
    const twin = expected.get(stem);
    if (twin) throw refuse(`it has both ${twin} and ${name}`, 'remove one of them');
    expected.set(stem, name);
  }
  const input = expected.get('input');
  if (!input) throw refuse('it has no input', 'add a file named input, with any extension');
  expected.delete('input');
  const settings = names.includes(SETTINGS_FILE) ? readSettings(join(folder, SETTINGS_FILE)) : {};
  const output = [...expected.values()].find((name) => roleOf(name) === 'expected');
  if (settings.error && output) {
    throw refuse(`it expects both an error and ${output}`, `remove the file, or "error" from ${SETTINGS_FILE}`);
  }
  return {
    folder,
    settings,
    input,
    further: names.filter((name) => name.startsWith('input-') && !isBackup(name)),
    expected,
  };
}
