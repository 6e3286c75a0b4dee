import { Fault } from '../diagnostics/fault';
import { quoted } from '../diagnostics/suggest';
import type { Text } from '../diagnostics/phrase';

export function patternFault(pattern: string, kind: string, reason: string, hint: Text): Fault {
  return new Fault('invalid-format', `${quoted(pattern)} is not a ${kind} pattern: ${reason}`, {
    value: pattern,
    hint,
  });
}

/** Literal text as part of a JavaScript regular expression. */
export function escapeLiteral(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
