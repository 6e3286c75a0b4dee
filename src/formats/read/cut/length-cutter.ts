import { Fault } from '../../../base/diagnostics/fault';
import { phrase } from '../../../base/diagnostics/phrase';
import type { LayoutModel } from '../../../language/template/model';
import { toHex } from '../../../base/values/binary';
import { plural } from '../bytes';
import type { Limits } from '../../../base/diagnostics/limits';
import { tooLong, type Cut, type Cutter } from './cutter';
import { isFileEnding, lineEndAt, type RecordSyntax } from './syntax';

export const LENGTH_WORD = 4;
/** A character that starts within a record may end this many bytes past where a count of bytes would put it. */
const CHARACTER_TAIL = 3;
export const TRANSFER_HINT = 'the transfer may have been cut off, or made in text mode where binary was needed';

export interface LengthRules {
  length: number;
  /** The record may end sooner: only its section will tell. */
  window: boolean;
  /** Its last bytes could be a binary value, however much they look like a line end. */
  binary: boolean;
  /** The position `count` positions on. Absent where positions are bytes. */
  advance: ((bytes: Uint8Array, start: number, end: number, count: number) => number) | undefined;
}

export function cutShort(found: number, needed: number, unit: string): Fault {
  return new Fault(
    'record-cut-short',
    `the file ends inside a record: ${found} of its ${plural(needed, unit)} are there`,
    {
      hint: `${TRANSFER_HINT}; or the layout's record length is not the file's`,
    },
  );
}

export function createLengthCutter(syntax: RecordSyntax, { length, window, binary, advance }: LengthRules): Cutter {
  return ({ bytes, last }, start) => {
    if (isFileEnding(syntax, bytes, start) && !(binary && (window || bytes.length - start >= length))) {
      return last ? { kind: 'padding', start, end: start, next: bytes.length, lines: 0 } : undefined;
    }
    let end = start + length;
    if (advance && !window) end = advance(bytes, start, bytes.length, length);
    // A window is not scanned, so it has room for the widest characters.
    else if (advance) end = start + length * (1 + CHARACTER_TAIL);
    if (
      !last &&
      end + (advance && bytes[Math.min(end, bytes.length) - 1]! >= 0x80 ? CHARACTER_TAIL : 0) > bytes.length
    ) {
      return undefined;
    }
    if (window) end = Math.min(end, bytes.length);
    else refuseLineEnd(syntax, bytes, start, end);
    if (end > bytes.length) throw cutShort(length - (end - bytes.length), length, advance ? 'character' : 'byte');
    return { kind: 'record', start, end, next: end, lines: 1 };
  };
}

/** A file that was taken to have no line ends must have none further on. */
function refuseLineEnd(syntax: RecordSyntax, bytes: Uint8Array, start: number, end: number): void {
  if (syntax.lineEnds.length === 0) return;
  for (let position = start; position < Math.min(end, bytes.length); position++) {
    if (lineEndAt(syntax, bytes, position) === 0) continue;
    throw new Fault(
      'unexpected-line-end',
      `a line end stands at offset ${position - start} of a record cut by length`,
      {
        hint: phrase`a record is too short or too long; or set ${{ newline: 'none' }} if line ends are data here`,
      },
    );
  }
}

/** The length of the record after the length word at `position`; below 0 if those bytes are no such word. */
export function lengthAfterWord(bytes: Uint8Array, position: number, variants: LayoutModel['rdw']): number {
  const [first, second, third, fourth] = [
    bytes[position]!,
    bytes[position + 1]!,
    bytes[position + 2]!,
    bytes[position + 3]!,
  ];
  const little = variants?.includes('little-endian');
  if (variants?.includes('fullword'))
    return little
      ? first | (second << 8) | (third << 16) | (fourth << 24)
      : fourth | (third << 8) | (second << 16) | (first << 24);
  if (little ? first | second : third | fourth) return -1;
  return (little ? third | (fourth << 8) : (first << 8) | second) - (variants?.includes('exclusive') ? 0 : LENGTH_WORD);
}

export function badLengthWord(word: Uint8Array): Fault {
  const spanned = word[2]! >= 1 && word[2]! <= 3 && word[3] === 0 && (word[0]! | word[1]!) !== 0;
  const variants = 'check rdw ("exclusive", "little-endian", "fullword") and newline ("rdw", "bdw")';
  return new Fault('invalid-length-word', `the bytes ${toHex(word)} are not a record's length word`, {
    hint: spanned
      ? 'the records seem to be spanned (VBS): copy the data set to VB first'
      : `${variants}; or ${TRANSFER_HINT}`,
  });
}

export function createLengthWordCutter(variants: LayoutModel['rdw'], limits: Limits): Cutter {
  return ({ bytes, last }, from): Cut | undefined => {
    const start = from + LENGTH_WORD;
    const length = start > bytes.length ? 0 : lengthAfterWord(bytes, from, variants);
    if (length < 0) throw badLengthWord(bytes.subarray(from, start));
    if (length > limits.recordLength && variants?.includes('fullword'))
      throw tooLong(
        limits,
        `the bytes ${toHex(bytes.subarray(from, start))} may be no length word: check rdw and newline`,
      );
    const end = start + length;
    if (end <= bytes.length) return { kind: length === 0 ? 'blank' : 'record', start, end, next: end, lines: 1 };
    if (last) throw cutShort(bytes.length - from, end - from, 'byte');
    return undefined;
  };
}
