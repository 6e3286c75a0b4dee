// The text form of a diagnostic: place, cause, evidence, fix.
import type { Diagnostic, Place, Span } from './diagnostic';

export type Palette = Record<'bold' | 'dim' | 'red' | 'yellow' | 'cyan', (text: string) => string>;

const same = (text: string): string => text;
const PLAIN: Palette = { bold: same, dim: same, red: same, yellow: same, cyan: same };
const WINDOW = 100;
const LEAD = 30;

/** Controls, and the marks that are invisible or reorder a line. */
const UNSAFE = /[^\x20-\x7e\xa0-\u061b\u061d-\u200a\u2010-\u2027\u202f-\u205f\u2070-\ufefe\uff00-\uffff]/g;
const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\uffe0-\uffe6\u{1f300}-\u{3fffd}]/u;
const COMBINING = /[\u0300-\u036f]/;

/** The text with every character that a terminal would obey or hide spelt out. */
export function visible(text: string): string {
  return text.replace(UNSAFE, (character) => {
    const code = character.charCodeAt(0);
    if (code < 0x20) return String.fromCharCode(0x2400 + code);
    return code === 0x7f ? '\u2421' : `<U+${code.toString(16).toUpperCase().padStart(4, '0')}>`;
  });
}

/** JSON text with the same characters as escapes, so that it is as safe to print and means the same. */
export function visibleJson(json: string): string {
  return json.replace(UNSAFE, (character) =>
    character === '\n' ? character : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function renderPlace({ file, line, column }: Place): string {
  return `${visible(file)}${line > 0 ? `:${line}` : ''}${line > 0 && column !== undefined ? `:${column}` : ''}`;
}

function terminalWidth(text: string): number {
  let width = 0;
  for (const character of text) width += WIDE.test(character) ? 2 : COMBINING.test(character) ? 0 : 1;
  return width;
}

function renderExcerpt(text: string, span: Span | undefined, label: string, palette: Palette): string[] {
  // Two units a code point at most, so that a huge record is never split in full.
  const reach = ((span?.start ?? 0) + WINDOW + 1) * 2;
  const characters = Array.from(text.slice(0, reach));
  const start = Math.min(span?.start ?? 0, characters.length + LEAD);
  const from = Math.max(0, Math.min(start - LEAD, characters.length - WINDOW));
  const shown = (to: number): string => (from > 0 ? '...' : '') + visible(characters.slice(from, to).join(''));
  const line = shown(from + WINDOW) + (characters.length > from + WINDOW ? '...' : '');
  const lines = [`  ${palette.dim(`${label} |`)} ${line}`];
  if (span === undefined) return lines;
  const columnOf = (index: number): number => terminalWidth(shown(index)) + Math.max(0, index - characters.length);
  const end = Math.min(start + span.length, from + WINDOW);
  const carets = '^'.repeat(Math.max(1, columnOf(end) - columnOf(start)));
  const gutter = palette.dim(`${' '.repeat(label.length)} |`);
  return [...lines, `  ${gutter} ${' '.repeat(columnOf(start))}${palette.red(carets)}`];
}

function renderHeadline(
  { severity, place, record, field, message }: Omit<Diagnostic, 'code'>,
  palette: Palette,
): string {
  const parts: string[] = [];
  if (place) parts.push(palette.bold(renderPlace(place)));
  else if (record !== undefined) parts.push(palette.bold(`record ${record}`));
  if (severity === 'warning') parts.push(palette.yellow(severity));
  else if (severity === 'note') parts.push(palette.cyan(severity));
  else if (parts.length === 0) parts.push(palette.red(severity));
  if (field !== undefined) parts.push(visible(field));
  return [...parts, visible(message)].join(': ');
}

function renderCount(count: number, examples: Diagnostic['examples'] = []): string[] {
  const others = examples.map(({ place, value }) => {
    const shortened = value !== undefined && value.length > 40 ? `${value.slice(0, 37)}...` : value;
    return `    ${renderPlace(place)}${shortened === undefined ? '' : `: ${visible(JSON.stringify(shortened))}`}`;
  });
  return [`  ${count} times in all${others.length > 0 ? '; also at' : ''}`, ...others];
}

export function renderDiagnostic(diagnostic: Omit<Diagnostic, 'code'>, palette: Palette = PLAIN): string {
  const { excerpt, place, count, definedAt, hint } = diagnostic;
  const lines = [renderHeadline(diagnostic, palette)];
  if (excerpt) lines.push(...renderExcerpt(excerpt.text, excerpt.span, place?.line ? `${place.line}` : '', palette));
  if (count !== undefined && count > 1) lines.push(...renderCount(count, diagnostic.examples));
  if (definedAt) lines.push(`  ${palette.dim(`defined at ${renderPlace(definedAt)}`)}`);
  if (hint !== undefined) lines.push(`  ${palette.cyan('hint')}: ${visible(hint)}`);
  return lines.join('\n');
}

export function renderDiagnostics(diagnostics: readonly Diagnostic[], palette: Palette = PLAIN): string {
  return diagnostics.map((diagnostic) => renderDiagnostic(diagnostic, palette)).join('\n');
}
