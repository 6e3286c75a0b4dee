import { quoted, suggest } from '../../base/diagnostics/suggest';
import type { Plan } from '../../engine/plan/plan';
import { wrongCall } from '../failures';
import { isGzipName } from '../gzip';
import { plainName } from '../pgp/settings';

export const PART = '{part}';

/** What no system allows in a name, what would hide a file or climb out of its folder, and the escape itself. */
const UNSAFE = /[^\x20-\x7e\xa0-\uffff]|[%/\\:*?"<>|{}]|^[.-]|[. ]$|^(?=(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$))./gi;

/** These would make a name look like another in a listing. */
const REORDERING = /[\p{Bidi_Control}\u2028\u2029]/gu;

function escaped(character: string): string {
  const code = character.charCodeAt(0);
  return code > 0xff ? encodeURIComponent(character) : `%${code.toString(16).toUpperCase().padStart(2, '0')}`;
}

export function withoutDirection(name: string): string {
  return name.replace(REORDERING, escaped);
}

/** A value as part of a file's name. Different values give different names. */
export function nameSafe(value: string): string {
  return value === '' ? '%empty' : withoutDirection(value.replace(UNSAFE, escaped));
}

/** Only the pattern can ask for packing: a value that would end the name in `.gz` has more of it escaped. */
export function partPath(pattern: string, part: string): string {
  const name = nameSafe(part);
  const packs = (path: string): boolean => isGzipName(plainName(path));
  return [name, name.replaceAll('.', escaped), name.replace(/[.gz]/gi, escaped)]
    .map((each) => pattern.replaceAll(PART, () => each))
    .find((path, index) => index === 2 || packs(pattern) || !packs(path))!;
}

/** The code of each output; one without a code goes by its number. */
export function outputCodes(plan: Plan): string[] {
  return plan.outputs.map(({ layout }, index) => layout.model.code ?? `${index + 1}`);
}

export function isSplit(plan: Plan, index: number): boolean {
  return plan.outputs[index]!.root.isKeyGroup;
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
