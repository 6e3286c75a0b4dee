// How a workbook is packed depends on the packer's version, so two are compared by what they unpack to.
import { Fault } from '../../base/diagnostics/fault';
import { createMemoryStorage } from '../../base/storage/memory-storage';
import { asFault } from '../../formats/xlsx/archive';
import { entriesOf, unpack, type ZipEntry } from '../../formats/xlsx/zip';

function partsOf(bytes: Uint8Array): Map<string, Buffer> {
  const spool = createMemoryStorage().createSpool();
  spool.append(bytes);
  const unpacked = (entry: ZipEntry): Buffer =>
    Buffer.concat(Array.from(unpack(spool, entry), (part) => Buffer.from(part)));
  return new Map(Array.from(entriesOf(spool), (entry) => [entry.name, unpacked(entry)]));
}

/** The fault, if one of them cannot be unpacked. */
export function isSameWorkbook(left: Uint8Array, right: Uint8Array): boolean | Fault {
  try {
    const [first, second] = [partsOf(left), partsOf(right)];
    return first.size === second.size && [...first].every(([path, part]) => second.get(path)?.equals(part));
  } catch (error) {
    const fault = asFault(error);
    if (fault instanceof Fault) return fault;
    throw error;
  }
}
