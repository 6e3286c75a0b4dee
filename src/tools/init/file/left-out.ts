// Lines that are no records: how the layout skips them, and how the user is told.
import { quoted } from '../../../base/diagnostics/suggest';
import { literal } from '../like/filling';
import { groupBy, range } from '../lists';
import type { LeftOut, SampleLine, SampleRecord, Table } from '../sketch';

const NAMED_LINES = 8;
const CALENDAR =
  '(?:Mon|Tues?|Wed(?:nes)?|Thu(?:rs)?|Fri|Sat(?:ur)?|Sun)(?:day)?|Jan(?:uary)?|Feb(?:ruary)?|Mar(?:ch)?|Apr(?:il)?|May|June?|' +
  'July?|Aug(?:ust)?|Sep(?:tember)?|Oct(?:ober)?|Nov(?:ember)?|Dec(?:ember)?|[AP]M';
const PIECES = new RegExp(`(\\s+)|(\\d+(?:[.,]\\d+)*)|\\b(${CALENDAR})\\b|([-=_*])\\4+|[^]`, 'giu');
const AMOUNT = /(?<=^|[\s,;|])"?[-(]?(\p{Sc}?)\d+(?:[.,]\d+)*[-)]?"?(?=$|[\s,;|])/u;
const COMMENT = 'a comment, like any line that starts so';
const RULE = /^[\s+|,;]*[-=_*]{2}[-=_*\s+|,;:]*$/;

export function isRule(text: string): boolean {
  return (RULE.test(text) && /[-=_*]{3}/.test(text)) || /^```\w*$/.test(text);
}

function escaped(text: string): string {
  return text
    .replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
    .replace(/[\0-\x1f]/g, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

function openPattern(text: string): string {
  const piece = (whole: string, blank?: string, number?: string, name?: string, dash?: string): string =>
    blank ? '\\s+' : number ? '\\d[\\d.,]*' : name ? '[A-Za-z]+' : dash ? `${escaped(dash)}+` : escaped(whole);
  return text.replace(PIECES, piece);
}

/** The line with its numbers and dates left open, since the next page or file has others. */
export function patternOf(text: string): string {
  return openPattern(text.trim());
}

function patternAs(text: string, reason: string): string {
  return reason === 'a total' ? totalPattern(text) : patternOf(text);
}

/** The next total may have another sign, and be in quotes for its thousands. */
function totalPattern(text: string): string {
  // The split leaves each amount's currency sign between the texts around it.
  const parts = text.trim().split(AMOUNT);
  const piece = (part: string, index: number): string =>
    index % 2 === 0 ? openPattern(part) : `"?[-(]?${escaped(part)}\\d[\\d.,]*[-)]?"?`;
  return parts.map(piece).join('');
}

function wholeLine(patterns: string[]): string {
  return `^\\s*(${patterns.join('|')})\\s*$`;
}

export function nameLines(records: Pick<SampleRecord, 'line'>[]): string {
  const numbers = records.flatMap(({ line }) => line ?? []);
  if (numbers.length === 0) return records.length === 1 ? 'a line near the end' : 'lines near the end';
  const more = records.length - Math.min(numbers.length, NAMED_LINES);
  const list = numbers.slice(0, NAMED_LINES).join(', ') + (more > 0 ? ` and ${more} more` : '');
  return `${records.length === 1 ? 'line' : 'lines'} ${list}`;
}

/** Sets `skip` to pass these first lines, up to line `last`. */
export function skipTop(table: Table, lines: LeftOut[], last: number): void {
  if (last > 0) table.properties.skip = last;
  (table.leftOut ??= []).push(...lines.map(({ line, text, as }) => ({ line, text, as })));
}

/** Notes the lines that `comment` passes, which are all that start with it but for those inside a row. */
export function noteComments(table: Table, lines: string[], rows: SampleLine[]): void {
  const { comment } = table.properties;
  if (comment === undefined) return;
  const inRows = new Set(rows.flatMap(({ line, text }) => (line ? range(text.split(/\r\n|[\r\n]/).length, line) : [])));
  for (const [index, text] of lines.entries())
    if (text.startsWith(comment) && !inRows.has(index + 1))
      (table.leftOut ??= []).push({ line: index + 1, text, as: COMMENT });
}

/** Sets `skipwhen` to pass the lines that have a reason, and gives the others. No pattern may match one of those. */
export function skipLines(table: Table, lines: SampleLine[], reasons: Map<SampleLine, string>): SampleLine[] {
  const records = lines.filter((line) => !reasons.has(line));
  const isSafe = (pattern: string): boolean => {
    const expression = new RegExp(wholeLine([pattern]), 'u');
    return !records.some(({ text }) => expression.test(text));
  };
  const [patterns, skipped] = [[] as string[], new Set<SampleLine>()];
  for (const [pattern, alike] of groupBy([...reasons.keys()], (line) => patternAs(line.text, reasons.get(line)!))) {
    const exact = [...new Set(alike.map(({ text }) => escaped(text.trim())))];
    const safe = isSafe(pattern) ? [pattern] : exact.every(isSafe) ? exact : [];
    patterns.push(...safe);
    if (safe.length > 0) for (const line of alike) skipped.add(line);
    else table.doubts.push(`${nameLines(alike)} may be ${reasons.get(alike[0]!)}, but records look the same`);
  }
  if (patterns.length > 0) table.properties.skipwhen = `MATCHES(LINE(), ${literal(wholeLine(patterns))})`;
  for (const each of lines.filter((line) => skipped.has(line)))
    (table.leftOut ??= []).push({ line: each.line, text: each.text, as: reasons.get(each)! });
  return lines.filter((line) => !skipped.has(line));
}

/** A sentence for the lines that look alike. */
export function describeLeftOut(lines: LeftOut[]): string[] {
  return [...groupBy(lines, ({ text, as }) => (as === COMMENT ? as : `${as} ${patternAs(text, as)}`)).values()].map(
    (alike) => {
      const { text, as } = alike[0]!;
      return `${nameLines(alike)} ${alike.length === 1 ? 'is' : 'are'} left out as ${as}: ${quoted(text.trim().replace(/\s+/g, ' '))}`;
    },
  );
}
