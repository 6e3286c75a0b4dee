// What the first bytes say about a file: its encoding, or that it is not text at all.
import { Fault } from '../../../base/diagnostics/fault';
import { INPUT, phrase, type Text } from '../../../base/diagnostics/phrase';
import type { Layout } from '../../../language/layout/layout';
import { findEncoding, type Encoding } from '../../../base/values/encoding';
import { CARRIAGE_RETURN, EBCDIC_SPACE, firstInvalid, LINE_FEED, SPACE, standsAt, TAB } from '../bytes';
import { LENGTH_WORD } from '../cut/length-cutter';
import { addedLineEnd, AS_BINARY, DAMAGED } from '../diagnosis/binary';
import { BinarySample, translate } from '../diagnosis/binary-sample';
import { countsBytes, hasBinaryFields, hasLengthWords } from '../dialect';

export const SNIFFED_LENGTH = 4096;
const UNPACK = 'unpack it, and convert the file inside';
const SAVE_AGAIN = phrase`save it as xlsx and set ${{ format: 'xlsx' }}, or save it as CSV`;

const WESTERN = ['utf-8', 'ascii', 'windows-1252', 'iso-8859-1'];

const SIGNATURES: [signature: string, kind: string, hint: Text][] = [
  [
    'PK\x03\x04',
    'a zip archive or an xlsx workbook',
    phrase`for a workbook set ${{ format: 'xlsx' }}; otherwise ${UNPACK}`,
  ],
  ['\xd0\xcf\x11\xe0\xa1\xb1', 'an old or password-protected Excel workbook (xls)', SAVE_AGAIN],
  ['\x1f\x8b\x08', 'compressed with gzip', `give it a name that ends in .gz, or ${UNPACK}`],
  ['%PDF-', 'a PDF document', 'ask for the data as CSV or fixed-width text'],
  ['7z\xbc\xaf\x27\x1c', 'a 7z archive', UNPACK],
  ['Rar!\x1a\x07', 'a RAR archive', UNPACK],
  ['BZh91AY&SY', 'compressed with bzip2', UNPACK],
  ['\xfd7zXZ\0', 'compressed with xz', UNPACK],
  ['\x28\xb5\x2f\xfd', 'compressed with zstd', UNPACK],
  ['-----BEGIN PGP MESSAGE', 'encrypted with PGP', 'decrypt it first, or give convert --decrypt KEY'],
  ['\xff\xfe\0\0', 'UTF-32', 'save it as UTF-8'],
  ['\0\0\xfe\xff', 'UTF-32', 'save it as UTF-8'],
];

const MARKS: [mark: string, encoding: string][] = [
  ['\xef\xbb\xbf', 'utf-8'],
  ['\xff\xfe', 'utf-16le'],
  ['\xfe\xff', 'utf-16be'],
];

export interface Sniffed {
  encoding: Encoding | undefined;
  /** The length of the byte-order mark. */
  mark: number;
}

function startsWith(head: Uint8Array, signature: string): boolean {
  return standsAt(
    head,
    0,
    Array.from(signature, (character) => character.charCodeAt(0)),
  );
}

function share(head: Uint8Array, test: (byte: number, index: number) => boolean): number {
  let count = 0;
  for (let index = 0; index < head.length; index++) if (test(head[index]!, index)) count++;
  return count / head.length;
}

function isUsualInAscii(byte: number): boolean {
  return byte === SPACE || byte === LINE_FEED || (byte >= 0x30 && byte <= 0x39);
}

function looksLikeEbcdic(head: Uint8Array): boolean {
  if (head.length < 4 || firstInvalid(head, 0, head.length) >= head.length - 3) return false;
  const isFilling = (byte: number): boolean => byte === EBCDIC_SPACE || (byte >= 0xf0 && byte <= 0xf9);
  const isLetter = (byte: number): boolean => byte > 0x80 && byte < 0xea && (byte & 15) >= 1 && (byte & 15) <= 9;
  const filling = share(head, isFilling);
  const text = filling + share(head, isLetter);
  const usual = share(head, isUsualInAscii);
  return filling >= 0.1 && (usual === 0 ? text >= 0.5 : text >= 0.6 && usual < 0.03 && !head.includes(LINE_FEED));
}

function looksLikeAscii(head: Uint8Array): boolean {
  const isText = (byte: number): boolean =>
    (byte >= SPACE && byte < 0x7f) || [TAB, LINE_FEED, CARRIAGE_RETURN].includes(byte);
  return head.length >= 4 && share(head, isText) > 0.95 && share(head, isUsualInAscii) > 0.05;
}

/** UTF-16 puts a NUL beside every ASCII character, always on the same side. */
function unmarkedUtf16(head: Uint8Array): string | undefined {
  if (!head.includes(0)) return undefined;
  const [even, odd] = [0, 1].map((side) => share(head, (byte, index) => byte === 0 && index % 2 === side)) as [
    number,
    number,
  ];
  if (Math.max(even, odd) <= 0.125 + 8 * Math.min(even, odd) || head.length % 2 === 1) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** Low-values in a file of single bytes can stand as regularly as the NULs of UTF-16, but do not give its text. */
function readsAsUtf16(head: Uint8Array, name: string): boolean {
  const [low, high] = name === 'utf-16le' ? [0, 1] : [1, 0];
  const units = Array.from({ length: head.length / 2 }, (_, at) => head[2 * at + low]! | (head[2 * at + high]! << 8));
  const lineFeeds = units.filter((unit) => unit === LINE_FEED).length;
  if (lineFeeds > 0) return 2 * lineFeeds > head.filter((byte) => byte === LINE_FEED).length;
  const isText = (unit: number): boolean => (unit >= SPACE && unit < 0x7f) || unit === TAB || unit === CARRIAGE_RETURN;
  return units.filter(isText).length > 0.8 * units.length;
}

/** A layout that names another encoding gives way only to more than a guess. */
function guessUtf16(head: Uint8Array, declared: Encoding | undefined): string | undefined {
  const name = unmarkedUtf16(head);
  return name && declared && declared.kind !== 'utf-16' && !readsAsUtf16(head, name) ? undefined : name;
}

export function sniff(head: Uint8Array, layout: Layout, warn: (fault: Fault) => void): Sniffed {
  const declared = layout.model.encoding === undefined ? undefined : findEncoding(layout.model.encoding);
  const binary = hasBinaryFields(layout) || hasLengthWords(layout);
  for (const [signature, kind, hint] of SIGNATURES) {
    if (!startsWith(head, signature) || (binary && kind === 'UTF-32')) continue;
    throw new Fault('not-text', `the file is ${kind}, not the ${layout.format.name} text that the layout describes`, {
      hint,
    });
  }
  const mark = binary ? undefined : MARKS.find(([bytes]) => startsWith(head, bytes));
  const found = mark?.[1] ?? (binary ? undefined : guessUtf16(head, declared));
  if (found === undefined) {
    if (binary && declared && layout.format.hasPositions) refuseOtherText(head, layout, declared);
    else refuseOtherFamily(head, declared, binary);
    return { encoding: declared, mark: 0 };
  }
  const encoding = findEncoding(found);
  if (encoding.kind === 'utf-16' && layout.format.hasPositions && countsBytes(layout)) {
    const hint = 'save the file in the encoding whose bytes the layout counts';
    throw new Fault('wrong-encoding', phrase`the file is UTF-16, in which ${{ widths: 'bytes' }} cannot apply`, {
      hint,
    });
  }
  if (declared && declared.kind !== encoding.kind) {
    const message = `the file's first bytes show that it is ${found}, so it is not read as ${declared.name}`;
    warn(new Fault('encoding-overruled', message, { hint: phrase`correct or remove encoding on ${INPUT}` }));
  }
  return { encoding, mark: mark?.[0].length ?? 0 };
}

function refuseOtherFamily(head: Uint8Array, declared: Encoding | undefined, binary: boolean): void {
  if (declared?.ebcdic) {
    if (binary || !looksLikeAscii(head)) return;
    throw new Fault('wrong-encoding', `the file is ASCII text, not EBCDIC (${declared.name})`, {
      hint: 'a transfer in text mode may have translated it: remove encoding, or transfer it again as binary',
    });
  }
  if (declared && (binary || !WESTERN.includes(declared.name))) return;
  if (!looksLikeEbcdic(head)) return;
  throw new Fault('wrong-encoding', 'the file seems to be EBCDIC, from a mainframe', {
    hint: phrase`set ${{ encoding: 'cp037' }} (or its own code page) on ${INPUT}, and ${{ newline: 'none' }} or "rdw" if it has no line ends`,
  });
}

/** Beside binary fields, only the text fields show the encoding. Read in the wrong one, they might raise no fault. */
function refuseOtherText(head: Uint8Array, layout: Layout, { name, ebcdic }: Encoding): void {
  if (ebcdic ? !head.some(isUsualInAscii) : !WESTERN.includes(name)) return;
  if (
    ebcdic &&
    hasLengthWords(layout) &&
    head.includes(LINE_FEED) &&
    head.subarray(0, LENGTH_WORD).every((byte) => byte >= SPACE && byte < 0x7f && byte !== EBCDIC_SPACE)
  ) {
    throw new Fault('wrong-encoding', `${DAMAGED}: it is ASCII, with line ends in place of length words`, {
      hint: AS_BINARY,
    });
  }
  const sample = new BinarySample(layout);
  const start = layout.model.newline === 'bdw' ? head.subarray(LENGTH_WORD) : head;
  const records = addedLineEnd(sample, start)?.records ?? sample.records(start);
  const isOther = (text: Uint8Array): boolean =>
    text.length >= 8 &&
    (ebcdic ? looksLikeAscii(text) && share(text, (byte) => byte === EBCDIC_SPACE) < 0.2 : looksLikeEbcdic(text));
  // The first record decides, since a damaged file soon drifts from its layout.
  if (!isOther(sample.text(records.slice(0, 1))) && !isOther(sample.text(records))) return;
  const found = ebcdic ? `ASCII, not EBCDIC (${name})` : `EBCDIC, not ${name}`;
  const other = ebcdic
    ? phrase`${{ encoding: 'iso-8859-1' }}`
    : phrase`${{ encoding: 'cp037' }} (or its own code page)`;
  if (sample.fits(records, !ebcdic)) {
    throw new Fault('wrong-encoding', `the file's text is ${found}`, { hint: phrase`set ${other} on ${INPUT}` });
  }
  const restored = records.map((record) => translate(record, ebcdic ? 'ebcdic' : 'ascii'));
  if (sample.fits(restored, ebcdic)) {
    const message = `${DAMAGED}: its text is ${found}, and its packed and binary fields were translated too`;
    throw new Fault('wrong-encoding', message, { hint: AS_BINARY });
  }
  throw new Fault('wrong-encoding', `the file's text is ${found}, as after a transfer in text mode`, {
    hint: phrase`${AS_BINARY}; or, if it was written so, set ${other} on ${INPUT}`,
  });
}
