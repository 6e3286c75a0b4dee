// How a test case is stored. `acme.xml` has `acme.cases/NAME/` with `input.*`, `expected.*` and perhaps `case.json`.
// Users keep these for years, so every later release must read version 1. It needs no Node.
import { Fault } from '../../base/diagnostics/fault';
import { quoted, suggest } from '../../base/diagnostics/suggest';
import type { OutputName } from '../../engine/execute/job';
import type { Plan } from '../../engine/plan/plan';
import { nameSafe, outputCodes } from '../../node/output/output-paths';

export const CASE_VERSION = 1;
export const CASES_SUFFIX = '.cases';
export const SETTINGS_FILE = 'case.json';
/** The clock of a case that names none, so that no case depends on the day it is run. */
export const DEFAULT_NOW = '2000-01-01T00:00:00';

/** The run must fail for its data, with an error that has all of these. */
export interface ExpectedError {
  code?: string;
  line?: number;
  /** `section|field` */
  field?: string;
  /** A part of the message. */
  message?: string;
}

export interface CaseSettings {
  description?: string;
  params?: Record<string, string>;
  now?: string;
  zone?: string;
  error?: ExpectedError;
}

export type FileRole = 'input' | 'expected' | 'rejects';

export function casesFolderOf(templatePath: string): string {
  return templatePath.replace(/\.xml$/i, '') + CASES_SUFFIX;
}

/** A case's folder is named after it, so the name must be safe on every system. */
export function isCaseName(name: string): boolean {
  return name.length <= 100 && nameSafe(name) === name;
}

/** A file's name up to its first dot, which is all that matters of it. */
export function stemOf(file: string): string {
  return file.split('.', 1)[0]!;
}

export function isBackup(file: string): boolean {
  return /(~|\.(bak|orig|swp|tmp))$/.test(file);
}

/** Editors' backups and other files in a case have no role. A case with `rejects.*` runs with rejects. */
export function roleOf(file: string): FileRole | undefined {
  const stem = stemOf(file);
  if (isBackup(file)) return undefined;
  if (stem === 'input' || stem === 'rejects') return stem;
  return stem === 'expected' || stem.startsWith('expected-') ? 'expected' : undefined;
}

/** `input`, with the extension of the file that it is a copy of. */
export function inputFileName(original: string): string {
  const extension = /(\.[A-Za-z\d]{1,8})?(\.gz)?$/.exec(original.replace(/^.*[/\\]/, ''))![0];
  return roleOf(`input${extension}`) && extension ? `input${extension}` : 'input.txt';
}

/** `input-customers`, with the extension of the file that it is a copy of. */
export function furtherFileName(code: string, original: string): string {
  return inputFileName(original).replace('input', () => `input-${nameSafe(code).replaceAll('.', '%2E')}`);
}

export function rejectsFileName(input: string): string {
  return input.replace(/^input/, 'rejects').replace(/\.(gz|xlsx)$/i, '');
}

/** `expected.csv`; with several outputs or parts, such as `expected-bank.txt` and `expected-sales-north.csv`. */
export function expectedFileName(plan: Plan, { index, part }: Pick<OutputName, 'index' | 'part'>): string {
  const words = [plan.outputs.length > 1 ? outputCodes(plan)[index] : undefined, part];
  const endings = words.flatMap((word) => (word === undefined ? [] : `-${nameSafe(word).replaceAll('.', '%2E')}`));
  return `expected${endings.join('')}.${plan.outputs[index]!.layout.format.extension}`;
}

export function formatSettings({ description, params, now, zone, error }: CaseSettings): string {
  const given = params && Object.keys(params).length > 0 ? params : undefined;
  return `${JSON.stringify({ version: CASE_VERSION, description, params: given, now, zone, error }, undefined, 2)}\n`;
}

const invalid = (message: string, hint?: string): Fault => new Fault('invalid-case', message, { hint });

function objectOf(value: unknown, name: string, types?: Record<string, string>): Record<string, unknown> {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw invalid(`${name} must be a JSON object`);
  }
  for (const [key, member] of Object.entries(value)) {
    if (types && !Object.hasOwn(types, key)) {
      throw invalid(`${name} has no setting ${quoted(key)}`, suggest(key, Object.keys(types)));
    }
    // A parameter given as a JSON number would lose its zeros, or digits.
    const type = types?.[key] ?? 'string';
    if (typeof member !== type) throw invalid(`${quoted(key)} in ${name} must be a JSON ${type}`);
  }
  return value as Record<string, unknown>;
}

/** Throws a `Fault` for a mistake. */
export function parseSettings(text: string): CaseSettings {
  let data: unknown;
  try {
    data = JSON.parse(text.replace(/^\ufeff/, ''));
  } catch (error) {
    throw invalid(`it is not JSON: ${(error as Error).message}`);
  }
  const { version = CASE_VERSION } = (data ?? {}) as { version?: unknown };
  if (version !== CASE_VERSION) {
    const message = `it is of version ${JSON.stringify(version)}, and this release reads version ${CASE_VERSION}`;
    throw invalid(message, 'upgrade Flatwright');
  }
  const types = {
    version: 'number',
    description: 'string',
    params: 'object',
    now: 'string',
    zone: 'string',
    error: 'object',
  };
  const { version: _version, ...settings } = objectOf(data, 'a case', types);
  if ('params' in settings) objectOf(settings.params, '"params"');
  if ('error' in settings) {
    objectOf(settings.error, '"error"', { code: 'string', line: 'number', field: 'string', message: 'string' });
  }
  return settings;
}
