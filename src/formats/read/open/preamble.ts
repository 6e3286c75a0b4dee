// What stands at the start of the text, before the records.
import { Fault } from '../../../base/diagnostics/fault';
import { firstInvalid, firstWide, plural } from '../bytes';
import { FALLBACK_ENCODING, fallbackNotice, guessEncoding } from '../charset';
import { tooLong, type Input } from '../cut/cutter';
import { framingOf } from '../cut/framing';
import { cutLine } from '../cut/line-cutter';
import { hasLines, isBlankBetween, isFileEnding, lineEndAt, syntaxOf, type Syntax } from '../cut/syntax';
import { hasBinaryFields, hasLengthWords, isJson } from '../dialect';
import { afterSpace, CLOSE_ARRAY, OPEN_ARRAY, OPEN_OBJECT } from '../../json/characters';
import { chooseDelimiter, takeSeparatorLine } from '../../delimited/delimiter';
import type { Head } from './head';
import { takeHeadings } from '../../delimited/headings';
import { checkKeys } from '../../json/keys';
import { examineStart } from './oddities';
import { SAMPLED_ROWS, type Opening } from './sample';

const FIRST_LENGTH = 64 * 1024;

/** Counts no further than `most`. */
function countLines(syntax: Syntax, bytes: Uint8Array, most: number = Infinity): number {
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
  return layout.format === 'fixed' && sizes.size === 1 ? [...sizes][0] : undefined;
}

/** Enough of the start for the lines that must be looked at. Its length depends on the content alone. */
export async function peekStart(opening: Opening, head: Head): Promise<Input> {
  const { layout, dialect, limits } = opening;
  const syntax = syntaxOf(layout, dialect, limits);
  const lines = (layout.model.skip ?? 0) + (layout.format === 'delimited' && hasLines(syntax) ? SAMPLED_ROWS : 0);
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
  if (guessed !== FALLBACK_ENCODING) return;
  const before = input.bytes.subarray(0, firstWide(input.bytes, 0, end));
  const { code, message, details } = fallbackNotice();
  opening.warn(
    new Fault(code, message, { ...details, line: 1 + countLines(syntaxOf(layout, dialect, limits), before) }),
  );
}

function detectUnbroken(opening: Opening, syntax: Syntax): void {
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
  opening.warn(new Fault('no-line-ends', message, { hint: 'set newline="none" on the input if that is expected' }));
}

function skipLines(opening: Opening, syntax: Syntax): void {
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

function openArray(opening: Opening, syntax: Syntax): void {
  const { bytes, last } = opening.input;
  const bracket = afterSpace(bytes, opening.position);
  if (bracket === bytes.length && last && opening.layout.format === 'json') {
    throw new Fault('empty-file', 'the file is empty, which is not JSON', { hint: 'a file with no records holds []' });
  }
  if (bytes[bracket] !== OPEN_ARRAY) return;
  let first = afterSpace(bytes, bracket + 1);
  const line = opening.line + countLines(syntax, bytes.subarray(opening.position, first));
  if (bytes[first] === CLOSE_ARRAY && last && afterSpace(bytes, first + 1) === bytes.length) first = bytes.length;
  else if (bytes[first] !== OPEN_OBJECT) {
    throw new Fault('invalid-json', 'the array does not start with an object', {
      line,
      hint: 'the file must be an array of objects, one for each record; check that it was delivered whole',
    });
  }
  Object.assign(opening, { position: first, line });
  opening.dialect.array = true;
}

function checkPreamble(opening: Opening, syntax: Syntax): void {
  const { dialect, input, position } = opening;
  const bad = dialect.encoding === 'utf-8' || dialect.recoded ? firstInvalid(input.bytes, 0, position) : position;
  if (bad === position || !dialect.headings) return;
  throw new Fault('invalid-encoding', `the line holds bytes that are not ${dialect.encoding}`, {
    line: 1 + countLines(syntax, input.bytes.subarray(0, bad)),
    hint: 'set encoding to the one that the file is really in',
  });
}

/** Settles the dialect, and moves `opening` to the first record. */
export function readPreamble(opening: Opening): void {
  const { layout, dialect, limits } = opening;
  const { model } = layout;
  decideEncoding(opening);
  const syntax = syntaxOf(layout, dialect, limits);
  detectUnbroken(opening, syntax);
  if (layout.format === 'delimited') dialect.delimiter = model.terminator ?? model.delimiter ?? ',';
  skipLines(opening, syntaxOf(layout, dialect, limits));
  if (isJson(layout)) {
    openArray(opening, syntax);
    return checkKeys(opening);
  }
  if (layout.format === 'fixed') return examineStart(opening, undefined);
  const declared = model.terminator ?? takeSeparatorLine(opening) ?? model.delimiter;
  const headings = model.headings ? takeHeadings(opening, declared) : undefined;
  if (!model.headings) dialect.delimiter = chooseDelimiter(opening, declared);
  checkPreamble(opening, syntax);
  examineStart(opening, headings);
}
