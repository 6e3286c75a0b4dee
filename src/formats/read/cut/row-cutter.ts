import { Fault } from '../../../base/diagnostics/fault';
import { limitFault } from '../../../base/diagnostics/limits';
import { phrase } from '../../../base/diagnostics/phrase';
import { CELL_END, CELL_ESCAPED, CELL_QUOTED } from '../../../vm/kernel/shared/read-descriptors';
import { CARRIAGE_RETURN, LINE_FEED, standsAt } from '../bytes';
import { tooLong, UNTERMINATED, type Cells, type Cut, type Cutter, type CutterInput } from './cutter';
import { cutShort } from './length-cutter';
import { cutLine } from './line-cutter';
import {
  afterLine,
  endOfLastLine,
  hasLines,
  isBlankBetween,
  isFileEnding,
  lineEndAt,
  tabOf,
  type RecordSyntax,
} from './syntax';

/** Bytes past the longest record that are looked at before it is refused: room for whatever ends it. */
const MARGIN = 256;
const [QUOTE, EQUALS] = [0x22, 0x3d];
/** What a spreadsheet's guard `="00123"` looks like inside qualifiers. */
const QUOTED_GUARD = /^=""\d[^"]*""$/;

const utf8 = new TextDecoder();

export interface RowRules {
  /** The row ends once it has this many terminated values. */
  count?: number;
  /** Whether the row ends at a position outside qualifiers, other than by a line end. */
  endsAt?: (position: number) => boolean;
}

/** Walks over the values of one delimited row. */
class RowScanner implements Cells {
  readonly bounds: number[] = [];
  flaw = 0;
  spaced: number | undefined;
  position: number;
  afterDelimiter = 0;
  /** The line ends inside values. */
  lines = 0;
  private readonly bytes: Uint8Array;
  private readonly bound: number;

  constructor(
    private readonly syntax: RecordSyntax,
    private readonly input: CutterInput,
    private readonly start: number,
    private readonly rules: RowRules,
    /** Where records have no line ends, a value cannot be seen whole before it is cut. */
    private readonly looksAhead: boolean = hasLines(syntax),
  ) {
    this.position = start;
    this.bytes = input.bytes;
    this.bound = Math.min(input.bytes.length, start + syntax.limits.recordLength + MARGIN);
  }

  /** True if the row ended with its count of values. */
  scan(): boolean {
    const { delimiter, qualifier, limits, runs } = this.syntax;
    if (runs) this.skipBlanks();
    for (;;) {
      this.skipToLateQualifier();
      if (standsAt(this.bytes, this.position, qualifier)) this.scanQuoted();
      else this.scanPlain();
      if (this.position >= this.bound && this.bound < this.bytes.length) throw tooLong(limits);
      if (this.bounds.length > 2 * (limits.fieldsPerRecord + Number(this.syntax.terminated))) {
        throw limitFault(limits, 'fieldsPerRecord', 'the record has too many values');
      }
      if (runs) {
        if (this.skipBlanks() && !this.endsLine(this.position)) continue;
        return false;
      }
      if (!standsAt(this.bytes, this.position, delimiter)) return false;
      this.afterDelimiter = this.position += delimiter.length;
      if (this.bounds.length === 2 * (this.rules.count ?? 0)) return true;
    }
  }

  /** True if there were any. */
  private skipBlanks(): boolean {
    const first = this.position;
    while (this.position < this.bound && this.isBlank(this.position)) this.position++;
    return this.position > first;
  }

  private isBlank(position: number): boolean {
    return this.bytes[position] === this.syntax.blank || this.bytes[position] === tabOf(this.syntax);
  }

  private endsLine(position: number): boolean {
    return position >= this.bytes.length || lineEndAt(this.syntax, this.bytes, position) > 0;
  }

  /** A qualifier opens a value after a spreadsheet's guard, `="00123"`, and after spaces that are trimmed anyway. */
  private skipToLateQualifier(): void {
    const { bytes, syntax } = this;
    const { blank, delimiter, qualifier, trims } = syntax;
    let position = this.position;
    while (bytes[position] === blank && !standsAt(bytes, position, delimiter)) position++;
    const isSpaced = position > this.position;
    if (bytes[position] === EQUALS && qualifier[0] === QUOTE && !standsAt(bytes, position, delimiter)) position++;
    if (position === this.position || !this.looksAhead || !this.isWholeValue(position)) return;
    if (trims || !isSpaced) this.position = position;
    else this.spaced ??= this.bounds.length / 2 + 1;
  }

  /** Whether a qualifier at `from` is closed on its line, at the end of a value. */
  private isWholeValue(from: number): boolean {
    const { bytes, syntax, bound } = this;
    const { qualifier, escape, delimiter, blank, runs } = syntax;
    if (!standsAt(bytes, from, qualifier)) return false;
    let position = from + qualifier.length;
    for (;;) {
      const byte = bytes[position];
      if (position >= bound || byte === LINE_FEED || byte === CARRIAGE_RETURN || this.endsLine(position)) return false;
      const escaped = escapedLength(syntax, bytes, position, true);
      if (escaped === 0 && standsAt(bytes, position, qualifier)) break;
      position += escaped === 0 ? 1 : escaped + (standsAt(bytes, position, escape) ? escape : qualifier).length;
    }
    position += qualifier.length;
    while (bytes[position] === blank && !standsAt(bytes, position, delimiter)) position++;
    return this.endsLine(position) || standsAt(bytes, position, delimiter) || (runs && this.isBlank(position));
  }

  private scanPlain(): void {
    const first = this.position;
    const flags = this.skipPlain();
    this.bounds.push(first - this.start, (this.position - this.start) | flags);
  }

  private skipPlain(): number {
    const { bytes, syntax, bound } = this;
    const { delimiter, escape } = syntax;
    const { endsAt } = this.rules;
    let flags = 0;
    let position = this.position;
    while (position < bound) {
      const byte = bytes[position];
      if (byte === delimiter[0] && standsAt(bytes, position, delimiter)) break;
      if (lineEndAt(syntax, bytes, position) > 0 || endsAt?.(position) || (syntax.runs && this.isBlank(position)))
        break;
      const escaped = byte === escape[0] ? escapedLength(syntax, bytes, position, false) : 0;
      if (escaped > 0) flags = CELL_ESCAPED;
      position += escaped > 0 ? escape.length + escaped : 1;
    }
    this.position = position;
    return flags;
  }

  private scanQuoted(): void {
    const { bytes, syntax, bound } = this;
    const { qualifier, escape } = syntax;
    const first = this.position + qualifier.length;
    const opened = this.lines;
    let flags = CELL_QUOTED;
    let position = first;
    while (position < bound) {
      const byte = bytes[position];
      const special = byte === qualifier[0] || byte === escape[0];
      const escaped = special ? escapedLength(syntax, bytes, position, true) : 0;
      if (escaped > 0) {
        flags |= CELL_ESCAPED;
        position += escaped + (standsAt(bytes, position, escape) ? escape : qualifier).length;
      } else if (special && standsAt(bytes, position, qualifier)) break;
      else {
        const lineEnd = lineEndAt(syntax, bytes, position);
        if (lineEnd > 0) this.lines++;
        position += lineEnd || 1;
      }
    }
    if (position >= bound && (this.input.last || bound < bytes.length)) throw this.unclosed(opened);
    const isGuarded = bytes[first] === EQUALS && QUOTED_GUARD.test(utf8.decode(bytes.subarray(first, position)));
    if (isGuarded) this.bounds.push(first + 3 - this.start, (position - 2 - this.start) | CELL_QUOTED);
    else this.bounds.push(first - this.start, (position - this.start) | flags);
    const after = (this.position = Math.min(position + qualifier.length, bytes.length));
    this.skipPlain();
    if (!isBlankBetween(syntax, bytes, after, this.position)) this.flaw ||= this.bounds.length / 2;
  }

  private unclosed(line: number): Fault {
    const hint = phrase`close the qualifier, double one that is part of the value, or set ${{ qualifier: 'none' }}`;
    if (this.bound === this.bytes.length) {
      return new Fault('unclosed-qualifier', 'a qualifier (quote) opens a value here and is never closed', {
        hint,
        line,
      });
    }
    const what = 'a qualifier (quote) opens a value here and is not closed within the longest record';
    return limitFault(this.syntax.limits, 'recordLength', what, { hint, line });
  }
}

/** The length of what is escaped by the escape, or by the first of two qualifiers, at `position`; or 0. */
function escapedLength(syntax: RecordSyntax, bytes: Uint8Array, position: number, quoted: boolean): number {
  const { qualifier, escape, delimiter } = syntax;
  if (standsAt(bytes, position, escape)) {
    const tokens = [qualifier, escape, delimiter];
    return tokens.find((token) => standsAt(bytes, position + escape.length, token))?.length ?? 0;
  }
  const doubled =
    quoted && standsAt(bytes, position, qualifier) && standsAt(bytes, position + qualifier.length, qualifier);
  return doubled ? qualifier.length : 0;
}

/** Where the row at `start` stops, and the line ends inside it. */
export function measureRow(
  syntax: RecordSyntax,
  input: CutterInput,
  start: number,
  rules: RowRules,
): { end: number; lines: number } {
  const scanner = new RowScanner(syntax, input, start, rules);
  scanner.scan();
  return { end: scanner.position, lines: scanner.lines };
}

/** The values of a record that is already cut. */
export function splitRow(syntax: RecordSyntax, record: Uint8Array): Cells {
  const scanner = new RowScanner({ ...syntax, lineEnds: [] }, { bytes: record, last: true }, 0, {}, hasLines(syntax));
  scanner.scan();
  return dropTerminator(syntax, record, 0, scanner);
}

/** What follows the last terminator is no value. */
function dropTerminator(syntax: RecordSyntax, bytes: Uint8Array, start: number, cells: Cells): Cells {
  if (!syntax.terminated) return cells;
  const [first, end] = cells.bounds.slice(-2) as [number, number];
  if (end <= CELL_END && isBlankBetween(syntax, bytes, start + first, start + end)) cells.bounds.length -= 2;
  else if (!syntax.mayLackTerminator) cells.flaw ||= UNTERMINATED;
  return cells;
}

function isEmptyRow(syntax: RecordSyntax, bytes: Uint8Array, start: number, { bounds, flaw }: Cells): boolean {
  for (let index = 0; index < bounds.length; index += 2) {
    const end = bounds[index + 1]!;
    if (end > CELL_END || !isBlankBetween(syntax, bytes, start + bounds[index]!, start + end)) return false;
  }
  return flaw === 0;
}

/** Cuts a row that ends with its line. */
export function cutRow(syntax: RecordSyntax, input: CutterInput, start: number): Cut | undefined {
  const { bytes } = input;
  if (standsAt(bytes, start, syntax.comment)) return cutLine(syntax, input, start);
  const scanner = new RowScanner(syntax, input, start, {});
  scanner.scan();
  const next = afterLine(syntax, input, scanner.position);
  if (next === undefined) return undefined;
  const end = scanner.position === bytes.length ? endOfLastLine(syntax, bytes, start) : scanner.position;
  if (end === start && scanner.position === bytes.length) return { kind: 'padding', start, end, next, lines: 0 };
  const cells =
    end < scanner.position
      ? splitRow(syntax, bytes.subarray(start, end))
      : dropTerminator(syntax, bytes, start, scanner);
  const kind = isEmptyRow(syntax, bytes, start, cells) ? 'blank' : 'record';
  return { kind, start, end, next, lines: scanner.lines + 1, cells };
}

/** Cuts rows of `count` terminated values. A `window` may hold fewer, at the end of the file. */
export function createCountingCutter(syntax: RecordSyntax, count: number, window: boolean): Cutter {
  return (input, start) => {
    const { bytes, last } = input;
    if (isFileEnding(syntax, bytes, start)) {
      return last ? { kind: 'padding', start, end: start, next: bytes.length, lines: 0 } : undefined;
    }
    const cells = new RowScanner(syntax, input, start, { count });
    if (!cells.scan()) {
      if (!last) return undefined;
      cells.bounds.length -= 2;
      if (!window || cells.bounds.length === 0) throw cutShort(cells.bounds.length / 2, count, 'value');
    }
    return { kind: 'record', start, end: cells.afterDelimiter, next: cells.afterDelimiter, lines: 1, cells };
  };
}

/** A cell's bytes, with its doubled qualifiers and escapes undone. */
export function cellBytes(syntax: RecordSyntax, record: Uint8Array, start: number, flaggedEnd: number): Uint8Array {
  const raw = record.subarray(start, flaggedEnd & CELL_END);
  if (!(flaggedEnd & CELL_ESCAPED)) return raw;
  const plain = new Uint8Array(raw.length);
  let length = 0;
  for (let position = 0; position < raw.length;) {
    const escaped = escapedLength(syntax, raw, position, (flaggedEnd & CELL_QUOTED) !== 0);
    if (escaped > 0) position += (standsAt(raw, position, syntax.escape) ? syntax.escape : syntax.qualifier).length;
    for (let left = escaped || 1; left > 0; left--) plain[length++] = raw[position++]!;
  }
  return plain.subarray(0, length);
}
