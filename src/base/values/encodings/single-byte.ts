import type { Encoding } from '../encoding';
import { CP037, EBCDIC_CHANGES } from './ebcdic-tables';
import { badByteFault, missingCharacterFault } from './faults';

const UNASSIGNED = 0xfffd;
const CHARACTERS_A_CALL = 8192;

/** The bytes 0x80 to 0x9F. As in Windows itself, the five unassigned ones stand for the controls of the same number. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function tableOf(codePoint: (byte: number) => number): Uint16Array {
  return Uint16Array.from({ length: 256 }, (_, byte) => codePoint(byte));
}

/** The table of a page that needs no library. */
export function builtInTable(name: string): Uint16Array | undefined {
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

export function createSingleByte(name: string, table: Uint16Array): Encoding {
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
