// What stands at the start of the text, before the records.
import { Fault } from '../../../base/diagnostics/fault';
import { INPUT, phrase } from '../../../base/diagnostics/phrase';
import { firstWide, plural } from '../bytes';
import { charsetNotice, FALLBACK_ENCODING, fallbackNotice, guessEncoding } from '../charset';
import { tooLong, type CutterInput } from '../cut/cutter';
import { framingOf } from '../cut/framing';
import { cutLine } from '../cut/line-cutter';
import { hasLines, isBlankBetween, isFileEnding, lineEndAt, syntaxOf, type RecordSyntax } from '../cut/syntax';
import { hasBinaryFields, hasLengthWords, prescribedCharset } from '../dialect';
import { formatOf } from '../../format';
import { examineEmptyLines } from './empty-lines';
import type { Head } from './head';

import { SAMPLED_ROWS, type Opening } from './opening';

const FIRST_LENGTH = 64 * 1024;

/** Counts no further than `most`. */
export function countLines(syntax: RecordSyntax, bytes: Uint8Array, most: number = Infinity): number {
  let lines = 0;
  for (let position = 0; position < bytes.length && lines < most;) {
    const length = lineEndAt(syntax, bytes, position);
    if (length > 0) lines++;
    position += length || 1;
  }
  return lines;
}

/** The size that every section declares, if they agree. */
function commonSize({ layout }: Opening): number | undefined {
  const sizes = new Set(layout.sections.map(({ model }) => model.size));
  return layout.format.hasPositions && sizes.size === 1 ? [...sizes][0] : undefined;
}

/** Enough of the start for the lines that must be looked at. Its length depends on the content alone. */
export async function peekStart(opening: Opening, head: Head): Promise<CutterInput> {
  const { layout, dialect, limits } = opening;
  const syntax = syntaxOf(layout, dialect, limits);
  const lines = (layout.model.skip ?? 0) + (layout.format.hasDelimiters && hasLines(syntax) ? SAMPLED_ROWS : 0);
  for (let length = Math.max(FIRST_LENGTH, 8 * (commonSize(opening) ?? 0)); ; length *= 4) {
    const input = await head.peek(Math.min(length, limits.recordLength + FIRST_LENGTH));
    if (input.last || input.bytes.length < length || countLines(syntax, input.bytes, lines) === lines) return input;
  }
}

/** The first bytes outside ASCII decide. If there are none yet, the reader decides when it meets them. */
function decideEncoding(opening: Opening): void {
  const { layout, dialect, limits, input } = opening;
  if (dialect.encoding !== undefined || hasBinaryFields(layout) || hasLengthWords(layout)) return;
  const end = Math.max(0, input.bytes.length - (input.last ? 0 : 3));
  const guessed = guessEncoding(input.bytes, 0, end);
  if (guessed === undefined) return;
  dialect.encoding = guessed;
  const notice = guessed === FALLBACK_ENCODING ? fallbackNotice() : charsetNotice(prescribedCharset(layout));
  if (!notice) return;
  const before = input.bytes.subarray(0, firstWide(input.bytes, 0, end));
  opening.warn(notice.with({ line: 1 + countLines(syntaxOf(layout, dialect, limits), before) }));
}

function detectUnbroken(opening: Opening, syntax: RecordSyntax): void {
  const size = commonSize(opening);
  const { bytes, last } = opening.input;
  if (size === undefined || syntax.lineEnds.length === 0) return;
  let end = 0;
  while (end < bytes.length && lineEndAt(syntax, bytes, end) === 0) end++;
  if (end < bytes.length && !(last && isFileEnding(syntax, bytes, end))) return;
  const utf8 = opening.dialect.encoding === 'utf-8' || opening.dialect.recoded;
  const counted = utf8 && opening.layout.model.widths !== 'bytes';
  const length = counted ? bytes.subarray(0, end).filter((byte) => (byte & 0xc0) !== 0x80).length : end;
  // One record with a few characters too many is likelier than a second record that is cut short.
  if (length <= size || (length < 2 * size && end < bytes.length)) return;
  if (isBlankBetween(syntax, bytes, end - (length - size), end)) return;
  opening.dialect.unbroken = true;
  const message = `the file has no line ends between its records, so it is cut every ${plural(size, 'position')}`;
  opening.warn(
    new Fault('no-line-ends', message, { hint: phrase`set ${{ newline: 'none' }} on ${INPUT} if that is expected` }),
  );
}

function skipLines(opening: Opening, syntax: RecordSyntax): void {
  const { layout, dialect, input, limits } = opening;
  const { skip = 0 } = layout.model;
  const byLines = hasLines(syntax) && !dialect.unbroken;
  for (let skipped = 0; skipped < skip; skipped++) {
    if (input.last && opening.position === input.bytes.length) return;
    const cut = byLines
      ? cutLine(syntax, input, opening.position)
      : framingOf(layout, dialect, syntax).cut(input, opening.position);
    if (!cut) throw tooLong(limits, 'the lines that skip leaves out count as one record', opening.line);
    opening.position = cut.next;
    opening.line++;
  }
}

/** Settles the dialect, and moves `opening` to the first record. */
export function readPreamble(opening: Opening): void {
  const { layout, dialect, limits } = opening;
  const { model } = layout;
  decideEncoding(opening);
  const syntax = syntaxOf(layout, dialect, limits);
  detectUnbroken(opening, syntax);
  if (layout.format.hasDelimiters) dialect.delimiter = model.terminator ?? model.delimiter ?? ',';
  skipLines(opening, syntaxOf(layout, dialect, limits));
  formatOf(layout).open?.(opening);
  examineEmptyLines(opening);
}
