// A small workbook, unpacked with what a browser has too. The reader for data files streams, and needs Node.
import { limitFault, type Limits } from '../../../base/diagnostics/limits';
import { damaged, type Parts } from '../../../formats/xlsx/archive';

const END_RECORD = 0x06054b50;
const DIRECTORY_ENTRY = 0x02014b50;
const [STORED, DEFLATED] = [0, 8];
const GZIP_HEADER = Uint8Array.of(0x1f, 0x8b, DEFLATED, 0, 0, 0, 0, 0, 0, 0);

/** By path in lower case: where the entry stands in the zip's directory. */
function directoryOf(bytes: Uint8Array, view: DataView): Map<string, number> {
  let end = bytes.length - 22;
  while (end >= 0 && view.getUint32(end, true) !== END_RECORD) end--;
  if (end < 0) throw damaged('its end is missing');
  const entries = new Map<string, number>();
  for (let at = view.getUint32(end + 16, true); at + 46 <= end && view.getUint32(at, true) === DIRECTORY_ENTRY;) {
    const [name = 0, extra = 0, comment = 0] = [28, 30, 32].map((offset) => view.getUint16(at + offset, true));
    entries.set(new TextDecoder().decode(bytes.subarray(at + 46, at + 46 + name)).toLowerCase(), at);
    at += 46 + name + extra + comment;
  }
  return entries;
}

export function zipInMemory(bytes: Uint8Array, limits: Limits): Parts {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const entries = directoryOf(bytes, view);

  async function* read(path: string): AsyncGenerator<Uint8Array> {
    const entry = entries.get(path.toLowerCase());
    if (entry === undefined) throw damaged(`it has no part ${path}`);
    const [method, local] = [view.getUint16(entry + 10, true), view.getUint32(entry + 42, true)];
    const start = local + 30 + view.getUint16(local + 26, true) + view.getUint16(local + 28, true);
    const packed = bytes.subarray(start, start + view.getUint32(entry + 20, true));
    if (method === STORED) return yield packed;
    // As a gzip member, it has its checksum and length verified.
    const [checksum, length] = [16, 24].map((offset) => bytes.subarray(entry + offset, entry + offset + 4));
    const member = new Blob([GZIP_HEADER, packed, checksum, length] as Uint8Array<ArrayBuffer>[]);
    const reader = member.stream().pipeThrough(new DecompressionStream('gzip')).getReader();
    for (let unpacked = 0, next = await reader.read(); !next.done; next = await reader.read()) {
      const chunk = next.value as Uint8Array;
      if ((unpacked += chunk.length) > limits.templateSize)
        throw limitFault(limits, 'templateSize', `${path} in the workbook is too large`);
      yield chunk;
    }
  }

  return { limits, has: (path) => entries.has(path.toLowerCase()), read };
}
