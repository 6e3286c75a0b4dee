// How a workbook is packed depends on the version of zlib, so two are compared by what their archives say they hold.

const DIRECTORY_END = Buffer.from('PK\x05\x06', 'latin1');
const ENTRY = 0x02014b50;
const ENTRY_HEAD = 46;

/** Each part's name, checksum and size. */
function partsOf(bytes: Uint8Array): string[] {
  const archive = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const end = archive.lastIndexOf(DIRECTORY_END);
  if (end < 0 || end + 20 > archive.length) return [];
  const parts: string[] = [];
  for (let at = archive.readUInt32LE(end + 16); at + ENTRY_HEAD <= end && archive.readUInt32LE(at) === ENTRY;) {
    const [name, extra, comment] = [28, 30, 32].map((offset) => archive.readUInt16LE(at + offset)) as [
      number,
      number,
      number,
    ];
    const start = at + ENTRY_HEAD;
    parts.push(
      `${archive.toString('utf8', start, start + name)} ${archive.readUInt32LE(at + 16)} ${archive.readUInt32LE(at + 24)}`,
    );
    at = start + name + extra + comment;
  }
  return parts;
}

export function isSameWorkbook(left: Uint8Array, right: Uint8Array): boolean {
  const parts = partsOf(left);
  return parts.length > 0 && parts.join('\n') === partsOf(right).join('\n');
}
