import type { Decoder, Encoding } from '../encoding';
import { badByteFault, missingCharacterFault } from './faults';

const LONE_SURROGATE = /[\ud800-\udfff]/u;

function encodeUtf16(text: string, littleEndian: boolean): Uint8Array {
  const view = new DataView(new ArrayBuffer(2 * text.length));
  for (let index = 0; index < text.length; index++) view.setUint16(2 * index, text.charCodeAt(index), littleEndian);
  return new Uint8Array(view.buffer);
}

/** A byte-order mark is kept as U+FEFF: only the caller knows whether these bytes start a file. */
export function createUnicode(name: string): Encoding {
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
