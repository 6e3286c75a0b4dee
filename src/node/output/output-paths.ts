import { quoted, suggest } from '../../base/diagnostics/suggest';
import type { Plan } from '../../engine/plan/plan';
import { wrongCall } from '../failures';

export const PART = '{part}';

/** What no system allows in a name, what would hide a file or climb out of its folder, and the escape itself. */
const UNSAFE = /[^\x20-\x7e\xa0-\uffff]|[%/\\:*?"<>|{}]|^[.-]|[. ]$|^(?=(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$))./gi;

/** A value as part of a file's name. Different values give different names. */
export function nameSafe(value: string): string {
  if (value === '') return '%empty';
  return value.replace(
    UNSAFE,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
  );
}

export function partPath(path: string, part: string): string {
  return path.replaceAll(PART, () => nameSafe(part));
}

/** The code of each output; one without a code goes by its number. */
export function outputCodes(plan: Plan): string[] {
  return plan.outputs.map(({ layout }, index) => layout.model.code ?? `${index + 1}`);
}

export function isSplit(plan: Plan, index: number): boolean {
  return plan.outputs[index]!.layout.model.split !== undefined;
}

/** The path for each output, in the template's order. */
export function pathsByOutput(plan: Plan, paths: string | Readonly<Record<string, string>>): string[] {
  const codes = outputCodes(plan);
  if (typeof paths === 'string' && codes.length === 1) return [paths];
  const named = new Map<string, string>();
  for (const [code, path] of typeof paths === 'string' ? [] : Object.entries(paths)) {
    const known = codes.find((each) => each.toLowerCase() === code.toLowerCase());
    if (known === undefined)
      throw wrongCall('unknown-output', `there is no output ${quoted(code)}`, suggest(code, codes));
    named.set(known, path);
  }
  return codes.map((code) => {
    const path = named.get(code);
    if (path !== undefined) return path;
    const hint = `name a file for each: ${codes.map((each) => `-o ${each}=FILE`).join(' ')}; or use --out-dir DIR`;
    throw wrongCall('missing-output', `the output ${quoted(code)} has no file`, hint);
  });
}
