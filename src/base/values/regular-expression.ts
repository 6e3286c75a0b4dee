import type { RE2JS } from 're2js';
import { Fault } from '../diagnostics/fault';
import { quoted } from '../diagnostics/suggest';
import { compilePlainExpression } from './plain-expression';

/** A user's pattern. Matching takes time in proportion to the text, whatever the pattern. */
export interface RegularExpression {
  matchesWhole(text: string): boolean;
  matchesPart(text: string): boolean;
  /** What matches at the start of the text. */
  matchStart(text: string): string | undefined;
  /** A group of the first match: by default the first group, or all of the match if there is none. */
  extract(text: string, group?: number): string | null;
}

let library: typeof import('re2js') | undefined;

function hintFor(source: string): string {
  if (/\(\?<?[=!]/.test(source)) return 'looking ahead or behind is not supported; combine two MATCHES with AND or NOT';
  if (/\\[1-9k]/.test(source)) return 'references to earlier groups are not supported; compare two EXTRACTs';
  return 'patterns use RE2 syntax; put \\ before any of ( ) [ ] { } . * + ? | ^ $ \\ to match the character itself';
}

function compileWithLibrary(source: string): RE2JS {
  library ??= require('re2js') as typeof import('re2js');
  try {
    return library.RE2JS.compile(source);
  } catch (error) {
    if (!(error instanceof library.RE2JSException)) throw error;
    const reason = error.message.replace(/^error parsing regexp: /, '');
    const message = `${quoted(source)} is not a regular expression: ${reason}`;
    throw new Fault('invalid-pattern', message, { value: source, hint: hintFor(source) });
  }
}

export function compileRegularExpression(source: string): RegularExpression {
  const plain = compilePlainExpression(source);
  let compiled = plain ? undefined : compileWithLibrary(source);
  const slow = (): RE2JS => (compiled ??= compileWithLibrary(source));
  return {
    matchesWhole: (text) => (plain ? plain.whole.test(text) : slow().testExact(text)),
    matchesPart: (text) => (plain?.part ? plain.part.test(text) : slow().test(text)),
    matchStart(text: string): string | undefined {
      if (plain) return plain.start.exec(text)?.[0];
      const matcher = slow().matcher(text);
      return matcher.lookingAt() ? (matcher.group() ?? '') : undefined;
    },
    extract(text: string, group?: number): string | null {
      const groups = slow().groupCount();
      if (group !== undefined && (!Number.isInteger(group) || group < 0 || group > groups)) {
        const hint = `groups are counted by their opening parentheses; it has ${groups}, and 0 is the whole match`;
        throw new Fault('invalid-pattern', `${quoted(source)} has no group ${group}`, { value: source, hint });
      }
      const matcher = slow().matcher(text);
      return (matcher.find() && matcher.group(group ?? Math.min(groups, 1))) || null;
    },
  };
}
