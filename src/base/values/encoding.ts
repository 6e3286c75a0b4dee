import { Fault } from '../diagnostics/fault';
import { quoted, suggest } from '../diagnostics/suggest';
import { CP037, EBCDIC_CHANGES } from './encodings/ebcdic-tables';
import { badByteFault, missingCharacterFault } from './encodings/faults';
import { createMultiByte, libraryTable } from './encodings/iconv-library';
import { canonicalName, encodingNames, MULTI_BYTE } from './encodings/names';

/** Decodes a stream cut anywhere. Bad bytes become U+FFFD. */
export interface Decoder {
  push(bytes: Uint8Array): string;
  end(): string;
}

export interface Encoding {
  /** The usual name, in lower case. */
  name: string;
  kind: 'utf-8' | 'single-byte' | 'utf-16' | 'multi-byte';
  ebcdic: boolean;
  /** For a single-byte page: the code point of each byte, or 0xFFFD where it has none. */
  table?: Uint16Array;
  /** Throws a Fault, with a span in bytes, for bytes that the encoding does not allow. */
  decode(bytes: Uint8Array): string;
  /** Throws a Fault for a character that the encoding lacks. */
  encode(text: string): Uint8Array;
  createDecoder(): Decoder;
}

const created = new Map<string, Encoding>();

const UNASSIGNED = 0xfffd;
const CHARACTERS_A_CALL = 8192;

/** The bytes 0x80 to 0x9F. As in Windows itself, the five unassigned ones stand for the controls of the same number. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

const LONE_SURROGATE = /[\ud800-\udfff]/u;

function encodeUtf16(text: string, littleEndian: boolean): Uint8Array {
  const view = new DataView(new ArrayBuffer(2 * text.length));
  for (let index = 0; index < text.length; index++) view.setUint16(2 * index, text.charCodeAt(index), littleEndian);
  return new Uint8Array(view.buffer);
}

/** A byte-order mark is kept as U+FEFF: only the caller knows whether these bytes start a file. */
function createUnicode(name: string): Encoding {
  const strict = new TextDecoder(name, { fatal: true, ignoreBOM: true });
  const encoder = new TextEncoder();
  const toBytes = (text: string): Uint8Array =>
    name === 'utf-8' ? encoder.encode(text) : encodeUtf16(text, name === 'utf-16le');

  function createDecoder(): Decoder {
    const decoder = new TextDecoder(name, { ignoreBOM: true });
    return { push: (bytes) => decoder.decode(bytes, { stream: true }), end: () => decoder.decode() };
  }

  /** The bad character is the first that does not come back as it was. */
  function findBadByte(bytes: Uint8Array): number {
    const decoder = createDecoder();
    let offset = 0;
    const mark = toBytes('\ufffd');
    for (const good of (decoder.push(bytes) + decoder.end()).split('\ufffd')) {
      offset += toBytes(good).length;
      if (mark.some((byte, index) => bytes[offset + index] !== byte)) break;
      offset += mark.length;
    }
    return offset;
  }

  return {
    name,
    kind: name === 'utf-8' ? 'utf-8' : 'utf-16',
    ebcdic: false,
    decode(bytes: Uint8Array): string {
      try {
        return strict.decode(bytes);
      } catch {
        throw badByteFault(name, bytes, findBadByte(bytes));
      }
    },
    encode(text: string): Uint8Array {
      const index = text.search(LONE_SURROGATE);
      if (index >= 0) throw missingCharacterFault(name, text, index);
      return toBytes(text);
    },
    createDecoder,
  };
}

function tableOf(codePoint: (byte: number) => number): Uint16Array {
  return Uint16Array.from({ length: 256 }, (_, byte) => codePoint(byte));
}

/** The table of a page that needs no library. */
function builtInTable(name: string): Uint16Array | undefined {
  if (name === 'ascii') return tableOf((byte) => (byte < 128 ? byte : UNASSIGNED));
  if (name === 'iso-8859-1') return tableOf((byte) => byte);
  if (name === 'windows-1252') return tableOf((byte) => WINDOWS_1252.charCodeAt(byte - 128) || byte);
  const changes = EBCDIC_CHANGES[name];
  if (changes === undefined) return undefined;
  const table = tableOf((byte) => parseInt(CP037.slice(2 * byte, 2 * byte + 2), 16));
  for (const change of changes.match(/\w+/g) ?? [])
    table[parseInt(change.slice(0, 2), 16)] = parseInt(change.slice(2), 16);
  return table;
}

function translate(bytes: Uint8Array, table: Uint16Array): string {
  let text = '';
  for (let start = 0; start < bytes.length; start += CHARACTERS_A_CALL) {
    const points = new Array<number>(Math.min(CHARACTERS_A_CALL, bytes.length - start));
    for (let index = 0; index < points.length; index++) points[index] = table[bytes[start + index]!]!;
    text += String.fromCharCode(...points);
  }
  return text;
}

function invert(table: Uint16Array): Int16Array {
  const bytes = new Int16Array(0x10000).fill(-1);
  for (let byte = 255; byte >= 0; byte--) if (table[byte] !== UNASSIGNED) bytes[table[byte]!] = byte;
  return bytes;
}

function createSingleByte(name: string, table: Uint16Array): Encoding {
  let inverse: Int16Array | undefined;
  return {
    name,
    kind: 'single-byte',
    ebcdic: name in EBCDIC_CHANGES,
    table,
    decode(bytes: Uint8Array): string {
      const text = translate(bytes, table);
      if (text.includes('\ufffd')) throw badByteFault(name, bytes, text.indexOf('\ufffd'));
      return text;
    },
    encode(text: string): Uint8Array {
      inverse ??= invert(table);
      const bytes = new Uint8Array(text.length);
      for (let index = 0; index < text.length; index++) {
        const byte = inverse[text.charCodeAt(index)]!;
        if (byte < 0) throw missingCharacterFault(name, text, index);
        bytes[index] = byte;
      }
      return bytes;
    },
    createDecoder: () => ({ push: (bytes) => translate(bytes, table), end: () => '' }),
  };
}

function create(name: string): Encoding {
  if (name.startsWith('utf-')) return createUnicode(name);
  if (MULTI_BYTE.includes(name)) return createMultiByte(name);
  return createSingleByte(name, builtInTable(name) ?? libraryTable(name));
}

export function findEncoding(name: string): Encoding {
  const canonical = canonicalName(name);
  if (canonical === undefined) {
    const hint = suggest(name, encodingNames());
    throw new Fault('unknown-encoding', `${quoted(name)} is not a known encoding`, { value: name, hint });
  }
  if (!created.has(canonical)) created.set(canonical, create(canonical));
  return created.get(canonical)!;
}

/** The Unicode encoding that a byte-order mark shows, or the NULs that UTF-16 puts beside every ASCII character. */
function detectUnicode(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return 'utf-8';
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const head = bytes.subarray(0, 512);
  const nuls = (side: number): number => head.filter((byte, index) => byte === 0 && index % 2 === side).length;
  const [even, odd] = [nuls(0), nuls(1)];
  if (Math.max(even, odd) <= head.length / 8 + 4 * Math.min(even, odd)) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** The text of a template or a lookup file. What the bytes prove wins over `declared`, which editors leave stale. */
export function decodeDocument(bytes: Uint8Array, declared?: string): { text: string; guessed?: string } {
  const named = declared === undefined ? undefined : findEncoding(declared);
  const detected = detectUnicode(bytes);
  const encoding = detected ? findEncoding(detected) : named?.kind === 'utf-16' ? undefined : named;
  if (encoding) return { text: encoding.decode(bytes).replace(/^\ufeff/, '') };
  try {
    return { text: findEncoding('utf-8').decode(bytes) };
  } catch (error) {
    // The first bytes outside ASCII decide, so a bad byte after good UTF-8 stays an error.
    const firstOutsideAscii = bytes.findIndex((byte) => byte > 127);
    if (!(error instanceof Fault) || error.details.span?.start !== firstOutsideAscii) throw error;
    return { text: findEncoding('windows-1252').decode(bytes), guessed: 'windows-1252' };
  }
}
