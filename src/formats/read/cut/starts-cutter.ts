// `starts`: a record starts at each line that matches, and other lines continue it.
import { compileRegularExpression } from '../../../base/values/regular-expression';
import { joinBytes } from '../bytes';
import { decodeLeniently } from '../charset';
import { fedEncoding } from '../dialect';
import { tooLong, type Cutter } from './cutter';
import type { FramingContext } from './framing';
import { cutLine } from './line-cutter';

/** The lines of a record are joined with `glue`. Empty ones add nothing. */
export function createStartsCutter({ layout, syntax, dialect }: FramingContext, glue: Uint8Array): Cutter {
  const starts = compileRegularExpression(layout.model.starts!);
  const encoding = fedEncoding(dialect);
  return (input, from) => {
    const { bytes, last } = input;
    const first = cutLine(syntax, input, from);
    if (first?.kind !== 'record') return first;
    const parts = [bytes.subarray(first.start, first.end)];
    let { end, next, lines } = first;
    while (next < bytes.length || !last) {
      const line = next < bytes.length ? cutLine(syntax, input, next) : undefined;
      if (!line) return undefined;
      const text = bytes.subarray(line.start, line.end);
      if (line.kind === 'comment' || (text.length > 0 && starts.matchesPart(decodeLeniently(encoding, text)))) break;
      if (line.next - from > syntax.limits.recordLength)
        throw tooLong(syntax.limits, 'check that starts matches the first line of every record');
      if (text.length > 0) parts.push(glue, text);
      [end, next, lines] = [text.length > 0 ? line.end : end, line.next, lines + line.lines];
    }
    return { ...first, end, next, lines, ...(parts.length > 1 && { joined: { bytes: joinBytes(parts), count: 1 } }) };
  };
}
