// Recodes a stream as UTF-8. What is not text becomes a byte that UTF-8 forbids, so that its record is refused.
import type { Encoding } from '../../../base/values/encoding';
import { joinBytes, NO_BYTES } from '../bytes';
import type { Chunks } from './head';

const BAD_BYTE = Uint8Array.of(0xff);
const utf8 = new TextEncoder();

export function recode(chunks: Chunks, encoding: Encoding): AsyncGenerator<Uint8Array> {
  return encoding.kind === 'utf-16' ? fromUtf16(chunks, encoding.name) : fromMultiByte(chunks, encoding);
}

function marking(text: string, bad: RegExp): Uint8Array {
  const pieces = text.split(bad).map((piece) => utf8.encode(piece));
  return pieces.length === 1 ? pieces[0]! : joinBytes(pieces.flatMap((piece) => [BAD_BYTE, piece]).slice(1));
}

async function* fromMultiByte(chunks: Chunks, encoding: Encoding): AsyncGenerator<Uint8Array> {
  const decoder = encoding.createDecoder();
  for await (const chunk of chunks) yield marking(decoder.push(chunk), /\ufffd/);
  yield marking(decoder.end(), /\ufffd/);
}

/** In UTF-16, U+FFFD may be what the file really holds, so bad bytes are told by the lone surrogates that they leave. */
async function* fromUtf16(chunks: Chunks, name: string): AsyncGenerator<Uint8Array> {
  const high = name === 'utf-16be' ? 0 : 1;
  const decoder = new TextDecoder('utf-16le', { fatal: true, ignoreBOM: true });
  let held: Uint8Array = NO_BYTES;
  for await (const chunk of chunks) {
    const bytes = joinBytes([held, chunk]);
    let end = bytes.length & ~1;
    if (end > 0 && (bytes[end - 2 + high]! & 0xfc) === 0xd8) end -= 2;
    held = bytes.slice(end);
    const units = new Uint16Array(bytes.buffer, 0, end / 2);
    if (high === 0)
      for (let index = 0; index < units.length; index++) units[index] = (units[index]! << 8) | (units[index]! >> 8);
    let recoded: Uint8Array;
    try {
      recoded = utf8.encode(decoder.decode(units));
    } catch {
      recoded = marking(Array.from(units, (unit) => String.fromCharCode(unit)).join(''), /\p{Surrogate}/u);
    }
    yield recoded;
  }
  if (held.length > 0) yield BAD_BYTE;
}
