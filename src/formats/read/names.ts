import { Fault } from '../../base/diagnostics/fault';
import { distance, quoted } from '../../base/diagnostics/suggest';
import { phrase } from '../../base/diagnostics/phrase';
import type { Member } from '../../language/layout/layout';

const LONGEST_NAME = 200;

/** Headings and keys are the same whatever their case, spaces, `_` and `-`. */
export function looseName(name: string): string {
  return name
    .normalize()
    .toLowerCase()
    .replace(/[\s_-]/g, '');
}

/** What a member may be called in a file, the likeliest first. */
export function namesOf({ model }: Member): string[] {
  const own = model.kind === 'field' && model.heading !== undefined ? [model.heading] : [model.name, model.code];
  return [...own.filter((name) => name !== undefined), ...aliasesOf({ model })];
}

export function aliasesOf({ model }: Pick<Member, 'model'>): string[] {
  const listed = model.kind === 'field' ? model.aliases : undefined;
  return (
    listed
      ?.split(/(?<!\\),/)
      .map((alias) => alias.replaceAll('\\,', ',').trim())
      .filter(Boolean) ?? []
  );
}

/** A spare heading or key that is probably meant for `name`. It is stricter than a suggestion, since nothing has failed. */
export function likelyName(name: string, spare: readonly string[]): string | undefined {
  const wanted = looseName(name);
  const letters = (text: string): string => text.replace(/\d/g, '');
  return spare.find((other) => {
    const loose = looseName(other);
    // Line1 is no slip for Line2.
    if (loose.length > LONGEST_NAME || (letters(loose) === letters(wanted) && /\d/.test(loose) && /\d/.test(wanted)))
      return false;
    if (looseName(other.replace(/[([].*|[^\p{L}\p{N}]/gu, '')) === wanted) return true;
    const edits = wanted.length < 3 ? 0 : wanted.length < 8 ? 1 : 2;
    return (loose[0] === wanted[0] || wanted.length > 5) && distance(loose, wanted) <= edits;
  });
}

/** For a field that takes its `default`, although the file has something that looks like it. */
export function unmatchedColumn({ label }: Member, what: 'column' | 'key', close: string, line: number): Fault {
  const message = `no ${what} is named for it, so it takes its default; but the file has ${quoted(close)}`;
  return new Fault('column-unmatched', message, {
    line,
    hint: phrase`set ${{ heading: close }} on ${label} if that is it`,
  });
}
