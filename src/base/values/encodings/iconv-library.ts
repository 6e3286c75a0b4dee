import type { Decoder, Encoding } from '../encoding';
import { badByteFault, missingCharacterFault } from './faults';

type Library = typeof import('iconv-lite');

/** The decoder's type asks for Node's own kind of byte array, but it reads any. */
type Bytes = Parameters<ReturnType<Library['getDecoder']>['write']>[0];

let library: Library | undefined;

function load(): Library {
  return (library ??= require('iconv-lite') as Library);
}

function decodeLoosely(bytes: Uint8Array, name: string): string {
  return load().decode(bytes, name, { stripBOM: false });
}

export function libraryTable(name: string): Uint16Array {
  const text = decodeLoosely(
    Uint8Array.from({ length: 256 }, (_, byte) => byte),
    name,
  );
  return Uint16Array.from(text, (character) => character.charCodeAt(0));
}

/** The library writes `?` for a character that the encoding lacks, so what it wrote is read back. */
function encodeExactly(text: string, name: string): Uint8Array | undefined {
  const bytes = load().encode(text, name);
  return decodeLoosely(bytes, name) === text ? new Uint8Array(bytes) : undefined;
}

export function createMultiByte(name: string): Encoding {
  return {
    name,
    kind: 'multi-byte',
    ebcdic: false,
    decode(bytes: Uint8Array): string {
      const text = decodeLoosely(bytes, name);
      const bad = text.indexOf('\ufffd');
      if (bad >= 0) throw badByteFault(name, bytes, load().encode(text.slice(0, bad), name).length);
      return text;
    },
    encode(text: string): Uint8Array {
      const bytes = encodeExactly(text, name);
      if (bytes) return bytes;
      const missing = [...new Set(text)].find((character) => !encodeExactly(character, name));
      throw missingCharacterFault(name, text, text.indexOf(missing ?? ''));
    },
    createDecoder(): Decoder {
      const decoder = load().getDecoder(name, { stripBOM: false });
      return { push: (bytes) => decoder.write(bytes as Bytes), end: () => decoder.end() ?? '' };
    },
  };
}
