// `wrap` with `starts`: a long record goes on in lines that do not look like the start of one.
import { Fault } from '../../base/diagnostics/fault';
import { quoted } from '../../base/diagnostics/suggest';
import type { RegularExpression } from '../../base/values/regular-expression';

/** Breaks the last `loose` characters of a record. Any line ends before those stay as they are. */
export function breakLines(record: string, loose: number, longest: number, starts: RegularExpression): string[] {
  const lines = record.split(/\r\n|[\r\n]/);
  let rest = [...lines.pop()!];
  for (let first = Math.max(1, rest.length - loose); rest.length > longest; first = 1) {
    const isFirstLine = lines.length === 0;
    const mayBreak = (at: number): boolean =>
      !starts.matchesPart(rest.slice(at, at + longest).join('')) &&
      starts.matchesPart(rest.slice(0, at).join('')) === isFirstLine;
    let at = Math.max(longest, first);
    while (at >= first && (at >= rest.length || !mayBreak(at))) at--;
    if (at < first) break;
    lines.push(rest.slice(0, at).join(''));
    rest = rest.slice(at);
  }
  return [...lines, rest.join('')];
}

/** Refuses lines that would not be read back as one record. Nothing stands before a record that opens the file. */
export function checkLines(lines: string[], starts: RegularExpression, opensFile: boolean): void {
  const index = lines.findIndex((line, at) =>
    at === 0 ? !starts.matchesPart(line) && !(opensFile && line !== '') : starts.matchesPart(line),
  );
  if (index < 0) return;
  const cause =
    index === 0
      ? 'does not match starts, so it would continue the record before it'
      : 'would start a record of its own';
  throw new Fault('condition-not-met', `the line ${quoted(lines[index]!)} ${cause}`, {
    value: lines[index],
    hint: 'change the value, or the starts of the layout',
  });
}
