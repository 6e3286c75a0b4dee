// A caller in JavaScript has no compiler to find a misspelt option, and one that is ignored can switch a check off.
import type { Diagnostic } from '../base/diagnostics/diagnostic';
import { quoted, suggest } from '../base/diagnostics/suggest';
import type { GenerateOptions, ParseOptions } from './code/options';
import { Template } from './load/template';
import type { FileOptions, LoadOptions } from './options';

/** The compiler holds each list to its interface. */
export type OptionNames<Options> = Record<Exclude<keyof Options, 'pluginFiles'>, true>;

export const LOAD_OPTIONS: OptionNames<LoadOptions> = { templates: true, limits: true, types: true, functions: true };
const COMMON = { params: true, now: true, zone: true, signal: true, strict: true } as const;
const READING = {
  expectedRecords: true,
  expectedSize: true,
  sha256: true,
  rejects: true,
  maxRejects: true,
  onProgress: true,
} as const;

export const CONVERT_OPTIONS: OptionNames<FileOptions> = {
  ...COMMON,
  ...READING,
  inputs: true,
  receipt: true,
  threads: true,
  ...LOAD_OPTIONS,
};
export const GENERATE_OPTIONS: OptionNames<GenerateOptions> = { ...COMMON, onReport: true };
export const PARSE_OPTIONS: OptionNames<ParseOptions> = { ...GENERATE_OPTIONS, ...READING };

/** Not public, but they reach the engine, and tests use them. */
const INTERNAL = ['fastPath', 'maxFaults'];

export function unknownOptions(caller: string, options: object, known: object): Diagnostic[] {
  return Object.entries(options)
    .filter(([name, value]) => value !== undefined && !Object.hasOwn(known, name) && !INTERNAL.includes(name))
    .map(([name]) => ({
      severity: 'warning',
      code: 'unknown-option',
      message: `${caller} has no option ${quoted(name)}`,
      hint: Object.hasOwn(CONVERT_OPTIONS, name)
        ? `${name} is an option of ${Object.hasOwn(LOAD_OPTIONS, name) ? 'loading' : 'a conversion'}`
        : suggest(name, Object.keys(known)),
    }));
}

/** The template with a warning for each unknown option, which so reaches the report and the receipt. */
export function withOptionWarnings(template: Template, caller: string, options: object, known: object): Template {
  const warnings = unknownOptions(caller, options, known);
  const { contents } = template;
  if (warnings.length === 0) return template;
  return new Template({ ...contents, diagnostics: [...warnings, ...contents.diagnostics] });
}
