// Options that several commands share, and their way into the library's settings.
import { InvalidArgumentError, Option } from 'commander';
import { checkOptions, resolveNow } from '../../node/check-options';
import type { Custom } from '../../node/load/custom';
import type { LoadOptions, RunOptions } from '../../node/options';

export interface LoadFlags {
  templates?: string[];
  limit?: Record<string, number>;
  plugin?: string[];
  /** What the plugins export. They are loaded before a command runs. */
  custom?: Custom;
}

export interface ValueFlags {
  param?: Record<string, string>;
  now?: string;
  zone?: string;
}

export interface InputFlags {
  input?: Record<string, string>;
  strict?: boolean;
  threads?: number;
  sha256?: string;
  expectSize?: number;
  expectRecords?: number;
}

export function parseCount(text: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number.');
}

export function parsePositiveCount(text: string): number {
  if (parseCount(text) > 0) return Number(text);
  throw new InvalidArgumentError('It must be 1 or more.');
}

export function collect(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

function collectPairs<Value>(parse: (text: string) => Value) {
  return (text: string, earlier: Record<string, Value> = {}): Record<string, Value> => {
    const at = text.indexOf('=');
    if (at < 1) throw new InvalidArgumentError('It must be NAME=VALUE.');
    return { ...earlier, [text.slice(0, at)]: parse(text.slice(at + 1)) };
  };
}

/** Puts options under a heading of the help. */
export function under(heading: string, options: Option[]): Option[] {
  return options.map((option) => option.helpGroup(`${heading}:`));
}

export const pluginOption = (): Option =>
  new Option('--plugin <file>', 'run this module for its custom types and functions (repeatable)').argParser(collect);

export const queueOption = (meaning: string): Option =>
  new Option('--queue <url>', `${meaning}: redis://HOST:PORT, or env:NAME`);

export const loadOptions = (): Option[] =>
  under('Templates', [
    new Option('--templates <dir>', 'look for templates and layouts here first (repeatable)').argParser(collect),
    new Option('--limit <name=n>', 'change a limit, such as recordLength (repeatable)').argParser(
      collectPairs(parseCount),
    ),
    pluginOption(),
  ]);

export const valueOptions = (): Option[] =>
  under('Values', [
    new Option('-p, --param <code=value>', 'set a parameter of the template (repeatable)').argParser(
      collectPairs(String),
    ),
    new Option('--now <time>', 'fix the clock, as 2026-01-31T18:30:00 (default: the time now)'),
    new Option('--zone <name>', "the clock's zone, as Europe/Berlin (default: the template's, or UTC)"),
  ]);

export const strictOption = (): Option =>
  new Option('--strict', 'fail on any warning that the template does not allow');

export const furtherInputOption = (): Option =>
  new Option('--input <code=file>', 'a further input of a join (repeatable)').argParser(collectPairs(String));

export const inputOptions = (): Option[] =>
  under('Input and checks', [
    furtherInputOption(),
    strictOption(),
    new Option('--threads <n>', 'the most threads to use (default: one a core, for a large file)').argParser(
      parsePositiveCount,
    ),
    new Option('--sha256 <hex>', 'the digest that the input must have'),
    new Option('--expect-size <bytes>', 'the size that the input must have').argParser(parseCount),
    new Option('--expect-records <n>', 'the number of records that the input must have').argParser(parseCount),
  ]);

export function loadSettings(flags: LoadFlags): LoadOptions {
  return { templates: flags.templates, limits: flags.limit, ...flags.custom };
}

/** The clock is read once, so that all inputs and their names see the same time. */
export function runSettings(
  flags: ValueFlags & InputFlags & { rejects?: string; maxRejects?: number },
): RunOptions & { now: string } {
  const settings = {
    params: flags.param,
    inputs: flags.input,
    now: resolveNow(flags.now),
    zone: flags.zone,
    threads: flags.threads,
    strict: flags.strict,
    sha256: flags.sha256,
    expectedSize: flags.expectSize,
    expectedRecords: flags.expectRecords,
    maxRejects: flags.maxRejects,
  };
  checkOptions(settings, flags.rejects !== undefined);
  return settings;
}
