import { Fault } from '../diagnostics/fault';
import { quoted, suggest } from '../diagnostics/suggest';
import { createMultiByte, libraryTable } from './encodings/iconv-library';
import { canonicalName, encodingNames, MULTI_BYTE } from './encodings/names';
import { builtInTable, createSingleByte } from './encodings/single-byte';
import { createUnicode } from './encodings/unicode';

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
