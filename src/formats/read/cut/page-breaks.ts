import { FORM_FEED } from '../bytes';
import type { Cutter } from './cutter';

/** Form feeds at the start of a line begin a page, and are no part of its record. */
export function afterPageBreaks(cut: Cutter): Cutter {
  return (input, from) => {
    let start = from;
    while (input.bytes[start] === FORM_FEED) start++;
    if (start < input.bytes.length) return cut(input, start);
    return input.last ? { kind: 'padding', start, end: start, next: start, lines: 0 } : undefined;
  };
}
