// The code of a copybook, without sequence numbers and comments, and with continued lines joined.

export interface SourceLine {
  /** The copybook that it was copied from, if it was. */
  file?: string;
  line: number;
  /** Spaces stand where the margin was, so that columns stay right. */
  text: string;
  /** The comment lines just above it. */
  above: string[];
}

const INDICATOR = 6;
const MARGIN = 72;
const CARD = 80;
const DIRECTIVE =
  /^(?:.{6})?\s*(?:>>\s*SOURCE\s+(?:FORMAT\s+)?(?:IS\s+)?|\$\s*SET\s+SOURCEFORMAT\s*["'(])(FIXED|FREE)\b/i;
/** These only shape the compiler's listing. */
const LISTING = /^\s*(EJECT|SKIP[123]|TITLE\s+(["']).*\2)\s*\.?\s*$/i;
const COMMENT = /^\s*\*/;

function expandTabs(line: string): string {
  return line.split('\t').reduce((text, part) => text + ' '.repeat(8 - (text.length % 8)) + part);
}

function fitsFixedForm(line: string): boolean {
  if (COMMENT.test(line)) return true;
  return /^[ *\-/D]?$/i.test(line.charAt(INDICATOR)) && !/^\s*\d\d?(\s|$)/.test(line.slice(0, INDICATOR));
}

/** Columns 73 to 80 hold a label, unless the code plainly runs on into them. */
function withoutLabel(line: string): string {
  const [code, tail] = [line.slice(0, MARGIN), line.slice(MARGIN).trimEnd()];
  if (/\.\s+$/.test(code) && !/\sPIC/i.test(tail)) return code;
  const runsOn = tail.length > CARD - MARGIN || /\.$|(^|\s)(PIC|COMP(-\w)?|BINARY|OCCURS|SIGN|SYNC)(\s|$)/i.test(tail);
  return runsOn ? line : code;
}

function endsInLiteral(text: string): boolean {
  return /["']/.test(text.replace(/"[^"]*"|'[^']*'|\*>.*/g, ''));
}

/** `margin` is where the continued line's text would end if it filled its card. */
function joined(before: string, margin: number, rest: string): string {
  if (!endsInLiteral(before)) return before.trimEnd() + rest.trimStart();
  return before.padEnd(margin) + rest.replace(/^\s*["']/, '');
}

export function sourceLines(text: string): SourceLine[] {
  const lines = text
    .replaceAll('\x1a', '')
    .replace(/[\u00a0\f]/g, ' ')
    .split('\n')
    .map(expandTabs);
  let fixed = lines.every((line) => DIRECTIVE.test(line) || fitsFixedForm(line));
  const found: SourceLine[] = [];
  let above: string[] = [];
  let margin = MARGIN;
  for (const [index, whole] of lines.entries()) {
    const form = DIRECTIVE.exec(whole)?.[1];
    if (form) fixed = form.toUpperCase() === 'FIXED';
    const hasMargin = !COMMENT.test(whole) && (fixed || /^(\d{6}| {6}[-/])/.test(whole));
    const line = hasMargin ? ' '.repeat(INDICATOR) + withoutLabel(whole).slice(INDICATOR) : whole;
    const indicator = hasMargin ? line.charAt(INDICATOR).toUpperCase() : '';
    const previous = found.at(-1);
    if (COMMENT.test(line) || indicator === '/') {
      above.push((fixed ? line.slice(0, MARGIN) : line).replace(/^\s*(\*>|[*/])/, ''));
    } else if (indicator === '-' && previous) {
      previous.text = joined(previous.text, margin, line.slice(INDICATOR + 1));
      margin = previous.text.length + Math.max(0, MARGIN - line.length);
    } else if (!form && line.trim() !== '' && !LISTING.test(line) && !(fixed && indicator === 'D')) {
      found.push({ line: index + 1, text: line, above });
      [above, margin] = [[], MARGIN];
    }
  }
  return found;
}
