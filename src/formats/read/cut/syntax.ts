import type { Limits } from '../../../base/diagnostics/limits';
import type { Layout } from '../../../language/layout/layout';
import { WHITESPACE } from '../../../language/layout/format';
import type { Style } from '../../../language/template/model';
import { CARRIAGE_RETURN, CONTROL_Z, EBCDIC_SPACE, LINE_FEED, NO_BYTES, SPACE, standsAt, TAB } from '../bytes';
import { fedEncoding, type Dialect } from '../dialect';
import type { CutterInput } from './cutter';

/** The characters that give a file its shape, as the bytes that are fed. One that is not used has no bytes. */
export interface RecordSyntax {
  /** Single bytes, any of which ends a line; a carriage return takes a following one with it. */
  lineEnds: readonly number[];
  /** A line end of the layout's own choosing. */
  newline: Uint8Array;
  delimiter: Uint8Array;
  /** The delimiter also follows the last value. */
  terminated: boolean;
  /** A record without that last delimiter is good too. */
  mayLackTerminator: boolean;
  /** Any run of spaces and tabs is one delimiter. */
  runs: boolean;
  /** A qualifier opens a value even after spaces. */
  trims: boolean;
  qualifier: Uint8Array;
  escape: Uint8Array;
  comment: Uint8Array;
  filler: Uint8Array;
  blank: number;
  limits: Limits;
  encode(text: string | undefined): Uint8Array;
}

const ASCII_LINE_ENDS = [CARRIAGE_RETURN, LINE_FEED];
const EBCDIC_LINE_ENDS = [CARRIAGE_RETURN, 0x15, 0x25];
const EBCDIC_TAB = 0x05;
const USUAL_NEWLINES = ['lf', 'crlf', 'cr', '\n', '\r\n', '\r'];
const NO_NEWLINES = ['none', 'rdw', 'bdw'];
const utf8 = new TextEncoder();

interface Part extends Pick<Style, 'trim'> {
  children?: Part[];
  members?: Part[];
}

function trimsStart({ trim, children, members }: Part): boolean {
  return trim === 'true' || trim === 'left' || (children ?? members ?? []).some(trimsStart);
}

export function syntaxOf(
  layout: { model: Partial<Layout['model']>; format?: Layout['format'] },
  dialect: Dialect,
  limits: Limits,
): RecordSyntax {
  const { newline = 'lf', qualifier = '"', escape, comment, filler, terminator } = layout.model;
  const encoding = fedEncoding(dialect);
  const encode = (text: string | undefined): Uint8Array => (text ? (encoding ?? utf8).encode(text) : NO_BYTES);
  const runs = dialect.delimiter === WHITESPACE;
  const usual = USUAL_NEWLINES.includes(newline);
  return {
    lineEnds: !usual ? [] : encoding?.ebcdic ? EBCDIC_LINE_ENDS : ASCII_LINE_ENDS,
    newline: usual || NO_NEWLINES.includes(newline) ? NO_BYTES : encode(newline),
    delimiter: encode(runs ? ' ' : dialect.delimiter),
    terminated: terminator !== undefined || dialect.spareDelimiter === true,
    mayLackTerminator: terminator === undefined,
    runs,
    trims: trimsStart(layout.model),
    qualifier: qualifier === 'none' || layout.format?.hasSegments ? NO_BYTES : encode(qualifier),
    escape: escape === qualifier ? NO_BYTES : encode(escape),
    comment: encode(comment),
    filler: encode(filler),
    blank: encoding?.ebcdic ? EBCDIC_SPACE : SPACE,
    limits,
    encode,
  };
}

/** The bytes that end lines in the file's encoding, whatever ends its records. */
export function usualLineEnds({ blank }: RecordSyntax): readonly number[] {
  return blank === SPACE ? ASCII_LINE_ENDS : EBCDIC_LINE_ENDS;
}

export function hasLines({ lineEnds, newline }: RecordSyntax): boolean {
  return lineEnds.length > 0 || newline.length > 0;
}

/** The length of the line end at `position`, or 0. */
export function lineEndAt({ lineEnds, newline }: RecordSyntax, bytes: Uint8Array, position: number): number {
  const byte = bytes[position]!;
  if (byte !== lineEnds[0] && byte !== lineEnds[1] && byte !== lineEnds[2]) {
    return byte === newline[0] && standsAt(bytes, position, newline) ? newline.length : 0;
  }
  return byte === CARRIAGE_RETURN && lineEnds.indexOf(bytes[position + 1]!) > 0 ? 2 : 1;
}

/** Where the next cut starts after a line that stops at `end`; nothing if more bytes could change that. */
export function afterLine(syntax: RecordSyntax, { bytes, last }: CutterInput, end: number): number | undefined {
  if (end >= bytes.length) return last ? bytes.length : undefined;
  if (!last && end + 1 === bytes.length && bytes[end] === syntax.lineEnds[0]) return undefined;
  return end + lineEndAt(syntax, bytes, end);
}

/** Where a line that runs to the end of the file stops: before a final Ctrl-Z, or a line end that an editor added. */
export function endOfLastLine(syntax: RecordSyntax, bytes: Uint8Array, start: number): number {
  let end = bytes.length;
  // Some systems fill the last block with NUL bytes.
  if (syntax.blank === SPACE && bytes.subarray(start).every((byte) => byte === 0)) return start;
  if (end > start && bytes[end - 1] === CONTROL_Z) end--;
  return isFileEnding(syntax, bytes.subarray(0, end), start) ? start : end;
}

/** Whether all that is left is a last line end or a Ctrl-Z. */
export function isFileEnding(syntax: RecordSyntax, bytes: Uint8Array, from: number): boolean {
  if (bytes.length - from > 3) return false;
  const lineEnds = usualLineEnds(syntax);
  return bytes.subarray(from).every((byte) => byte === CONTROL_Z || lineEnds.includes(byte));
}

export function tabOf({ blank }: RecordSyntax): number {
  return blank === SPACE ? TAB : EBCDIC_TAB;
}

export function isBlankBetween(syntax: RecordSyntax, bytes: Uint8Array, start: number, end: number): boolean {
  const [blank, tab] = [syntax.blank, tabOf(syntax)];
  for (let position = start; position < end; position++) {
    const byte = bytes[position];
    if (byte !== blank && byte !== tab && byte !== CONTROL_Z) return false;
  }
  return true;
}

/** Whether a record is the filler over and over, with at most spaces after it. */
export function isFiller({ filler, blank }: RecordSyntax, record: Uint8Array): boolean {
  let position = 0;
  while (position < record.length && record[position] === filler[position % filler.length]) position++;
  return position > 0 && record.subarray(position).every((byte) => byte === blank);
}
