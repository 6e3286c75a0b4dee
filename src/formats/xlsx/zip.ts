// Reads a zip file from its central directory, Zip64 included, in a browser as in Node. What is wrong is a plain Error.
import type { Spool } from '../../base/storage/spool';
import { loadFflate } from './libraries';

const [END, END_LENGTH, LONGEST_COMMENT] = [0x06054b50, 22, 0xffff];
const [ZIP64_LOCATOR, LOCATOR_LENGTH, ZIP64_FIELD, IN_ZIP64] = [0x07064b50, 20, 1, 0xffffffff];
const [ENTRY, ENTRY_LENGTH, LOCAL_HEADER_LENGTH] = [0x02014b50, 46, 30];
const [STORED, DEFLATED, ENCRYPTED] = [0, 8, 1];
/** Deflate expands a thousandfold at most, so this bounds what one step unpacks. */
const STEP = 16 * 1024;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  for (let bit = 0; bit < 8; bit++) byte = (byte >>> 1) ^ (byte & 1 ? 0xedb88320 : 0);
  return byte;
});

export interface ZipEntry {
  name: string;
  method: number | undefined;
  checksum: number;
  size: number;
  packedSize: number;
  /** Of its local header. */
  position: number;
}

function bytesAt(zip: Spool, position: number, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  if (position + length > zip.size || zip.read(position, bytes) < length) throw new Error('it is cut short');
  return bytes;
}

const viewAt = (zip: Spool, position: number, length: number): DataView =>
  new DataView(bytesAt(zip, position, length).buffer);

function findDirectory(zip: Spool): { start: number; count: number } {
  const from = Math.max(0, zip.size - LOCATOR_LENGTH - END_LENGTH - LONGEST_COMMENT);
  const tail = viewAt(zip, from, zip.size - from);
  let end = tail.byteLength - END_LENGTH;
  while (end >= 0 && tail.getUint32(end, true) !== END) end--;
  if (end < 0) throw new Error('its end is missing');
  if (end < LOCATOR_LENGTH || tail.getUint32(end - LOCATOR_LENGTH, true) !== ZIP64_LOCATOR)
    return { start: tail.getUint32(end + 16, true), count: tail.getUint16(end + 10, true) };
  const wide = viewAt(zip, Number(tail.getBigUint64(end - 12, true)), 56);
  return { start: Number(wide.getBigUint64(48, true)), count: Number(wide.getBigUint64(32, true)) };
}

export function* entriesOf(zip: Spool): Generator<ZipEntry> {
  for (let { start, count } = findDirectory(zip); count > 0; count--) {
    const entry = viewAt(zip, start, ENTRY_LENGTH);
    if (entry.getUint32(0, true) !== ENTRY) throw new Error('its directory is not where its end says');
    const [name = 0, extra = 0, comment = 0] = [28, 30, 32].map((offset) => entry.getUint16(offset, true));
    const fields = viewAt(zip, start + ENTRY_LENGTH + name, extra);
    let wide = 0;
    while (wide + 4 <= extra && fields.getUint16(wide, true) !== ZIP64_FIELD)
      wide += 4 + fields.getUint16(wide + 2, true);
    // The Zip64 field holds those numbers that did not fit, in this order.
    const [size = 0, packedSize = 0, position = 0] = [24, 20, 42].map((offset) => {
      const narrow = entry.getUint32(offset, true);
      return narrow === IN_ZIP64 && wide + 12 <= extra ? Number(fields.getBigUint64((wide += 8) - 4, true)) : narrow;
    });
    yield {
      name: new TextDecoder().decode(bytesAt(zip, start + ENTRY_LENGTH, name)).replaceAll('\\', '/'),
      method: entry.getUint16(8, true) & ENCRYPTED ? undefined : entry.getUint16(10, true),
      checksum: entry.getInt32(16, true),
      ...{ size, packedSize, position },
    };
    start += ENTRY_LENGTH + name + extra + comment;
  }
}

/** Gives no more than the size that the entry claims. */
export function* unpack(
  zip: Spool,
  { name, method, checksum, size, packedSize, position }: ZipEntry,
): Generator<Uint8Array> {
  if (method !== STORED && method !== DEFLATED) throw new Error(`${name} is encrypted, or packed by an unknown method`);
  const header = viewAt(zip, position, LOCAL_HEADER_LENGTH);
  const start = position + LOCAL_HEADER_LENGTH + header.getUint16(26, true) + header.getUint16(28, true);
  let chunk: Uint8Array;
  const inflater = method === DEFLATED ? new (loadFflate().Inflate)((bytes) => (chunk = bytes)) : undefined;
  let [left, crc] = [size, -1];
  for (let done = 0; done < packedSize; done += STEP) {
    chunk = bytesAt(zip, start + done, Math.min(STEP, packedSize - done));
    inflater?.push(chunk, done + STEP >= packedSize);
    if ((left -= chunk.length) < 0) break;
    for (let at = 0; at < chunk.length; at++) crc = CRC_TABLE[(crc ^ chunk[at]!) & 255]! ^ (crc >>> 8);
    if (chunk.length > 0) yield chunk;
  }
  if (left !== 0 || ~crc !== checksum) throw new Error(`${name} does not match its size and checksum`);
}
