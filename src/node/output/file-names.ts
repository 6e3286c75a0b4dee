// From -o, --out-dir, --name, --rejects and --report to the paths of one run.
import { basename, join, parse } from 'node:path';
import { quoted, suggest } from '../../base/diagnostics/suggest';
import type { Plan } from '../../engine/plan/plan';
import { checkSealedName, plainName, sealedEnding, unsealsInput, type PgpSettings } from '../pgp/settings';
import { clockFor } from '../check-options';
import { wrongCall } from '../failures';
import type { RunPaths } from '../file-endpoints';
import { isInside } from '../load/search-path';
import { isSplit, nameSafe, outputCodes, PART, pathsByOutput } from './output-paths';
import { defaultOf } from '../../engine/parameters';

export interface NameFlags extends PgpSettings {
  param?: Record<string, string>;
  output?: string[];
  outDir?: string;
  name?: string;
  rejects?: string;
  report?: string;
  zone?: string;
}

type Placeholders = Map<string, string>;

const PLACEHOLDER = /\{([^{}]*)\}/g;

function placeholders(plan: Plan, input: string, flags: NameFlags, now: string): Placeholders {
  const defaults = plan.model.parameters.map((parameter) => [parameter.code, defaultOf(parameter)] as const);
  const values: Placeholders = new Map();
  for (const [code, value] of [...defaults, ...Object.entries(flags.param ?? {})]) {
    if (value !== undefined) values.set(code.toLowerCase(), value && nameSafe(value));
  }
  const file = input === '-' ? 'stdin' : basename(input);
  const stem = parse((unsealsInput(flags) ? plainName(file) : file).replace(/(?<=.)\.gz$/i, '')).name;
  return values
    .set('file', file)
    .set('stem', /^\.*$/.test(stem) ? nameSafe(stem) : stem)
    .set('date', clockFor(plan, now, flags.zone).slice(0, 10));
}

function expand(pattern: string, values: Placeholders): string {
  return pattern.replace(PLACEHOLDER, (whole, name: string) => values.get(name.toLowerCase()) ?? whole);
}

function pathInFolder(folder: string, pattern: string, values: Placeholders): string {
  for (const [whole, name] of pattern.matchAll(PLACEHOLDER)) {
    if (values.has(name!.toLowerCase())) continue;
    const known = [...values.keys()].map((each) => `{${each}}`);
    throw wrongCall('unknown-placeholder', `${whole} in --name has no value`, suggest(whole, known));
  }
  const path = join(folder, expand(pattern, values));
  if (isInside(folder, path)) return path === '-' ? './-' : path;
  throw wrongCall('outside-folder', `the name ${quoted(pattern)} leads outside ${folder}`, 'change --out-dir instead');
}

function defaultName(plan: Plan, index: number): string {
  const endings = `${plan.outputs.length > 1 ? '-{output}' : ''}${isSplit(plan, index) ? `-${PART}` : ''}`;
  return `{stem}${endings}.${plan.outputs[index]!.layout.format.extension}`;
}

/** The patterns that -o gives, in the order of the outputs. A `=` counts as part of a path unless it must be a code. */
function givenPatterns(plan: Plan, given: string[]): string[] {
  const codes = outputCodes(plan);
  const pairs = given.map((text) => /^([^=]+)=(.*)$/s.exec(text));
  const namesOutput = codes.some((code) => code.toLowerCase() === pairs[0]?.[1]!.toLowerCase());
  if (given.length === 1 && !namesOutput) {
    return /\{output\}/i.test(given[0]!) ? codes.map(() => given[0]!) : pathsByOutput(plan, given[0]!);
  }
  const named = new Map(pairs.map((pair) => [pair?.[1]!.toLowerCase(), pair?.[2]]));
  if (named.has(undefined) || named.size < given.length) {
    throw wrongCall('wrong-call', '-o is given more than once for an output', 'write each as -o CODE=FILE');
  }
  return pathsByOutput(plan, Object.fromEntries(named) as Record<string, string>);
}

export function runPaths(plan: Plan, input: string, flags: NameFlags, now: string): RunPaths {
  const values = placeholders(plan, input, flags, now);
  const folder = flags.outDir ?? (flags.name === undefined ? undefined : '.');
  const patterns = folder === undefined ? givenPatterns(plan, flags.output ?? ['-']) : [];
  const outputs = outputCodes(plan).map((code, index) => {
    const own = new Map(values).set('output', nameSafe(code)).set('part', isSplit(plan, index) ? PART : '');
    if (folder === undefined) return expand(patterns[index]!, own);
    return pathInFolder(folder, flags.name ?? defaultName(plan, index) + sealedEnding(flags), own);
  });
  for (const path of outputs) checkSealedName(path, flags);
  const [rejects, receipt] = [flags.rejects, flags.report].map((path) => path && expand(path, values));
  return { input, outputs, rejects, receipt, createFolders: folder !== undefined };
}
