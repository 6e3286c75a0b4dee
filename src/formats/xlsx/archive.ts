import { Fault } from '../../base/diagnostics/fault';
import { limitFault, type Limits } from '../../base/diagnostics/limits';
import { phrase } from '../../base/diagnostics/phrase';
import type { Spool } from '../../base/storage/spool';
import { entriesOf, unpack, type ZipEntry } from './zip';

const CHUNK = 64 * 1024;
const COMPOUND_FILE = '\xd0\xcf\x11\xe0';

export function damaged(cause: string): Fault {
  return new Fault('damaged-workbook', `the workbook is damaged: ${cause}`, {
    hint: 'the transfer may have been cut off, or made in text mode; fetch it again, or open it and save a copy',
  });
}

/** The libraries report bad data with plain errors; a failing disk has a system call to its name. */
export function asFault(error: unknown): unknown {
  return error instanceof Error && !(error instanceof Fault) && !('syscall' in error) && !('diagnostics' in error)
    ? damaged(error.message)
    : error;
}

function holds(spool: Spool, sought: string): boolean {
  const chunk = new Uint8Array(CHUNK + 2 * sought.length);
  for (let position = 0; position < spool.size; position += CHUNK)
    if (new TextDecoder('utf-16le').decode(chunk.subarray(0, spool.read(position, chunk))).includes(sought))
      return true;
  return false;
}

function refuseOtherFiles(spool: Spool): void {
  const bytes = new Uint8Array(4);
  const head = String.fromCharCode(...bytes.subarray(0, spool.read(0, bytes)));
  if (head.startsWith('PK')) return;
  if (head !== COMPOUND_FILE) {
    const cause = spool.size === 0 ? 'is empty' : 'is not an xlsx workbook';
    throw new Fault('not-a-workbook', `the file ${cause}`, {
      hint: phrase`if it is text, set ${{ format: 'delimited' }} or "fixed"`,
    });
  }
  if (holds(spool, 'EncryptedPackage')) {
    throw new Fault('encrypted-workbook', 'the workbook is encrypted', {
      hint: 'open it, and save a copy with no password',
    });
  }
  throw new Fault('old-workbook', 'the file is in the old .xls format', { hint: 'open it, and save it as .xlsx' });
}

/** The files inside a workbook. Paths ignore letter case. */
export class Archive {
  private readonly entries = new Map<string, ZipEntry>();
  private unpacked = 0;

  constructor(
    private readonly spool: Spool,
    readonly limits: Limits,
  ) {
    refuseOtherFiles(spool);
    try {
      for (const entry of entriesOf(spool))
        if (/\.(xml|rels|bin)$/i.test(entry.name)) this.entries.set(entry.name.toLowerCase(), entry);
    } catch (error) {
      throw asFault(error);
    }
  }

  has(path: string): boolean {
    return this.entries.has(path.toLowerCase());
  }

  read(path: string): Iterable<Uint8Array> {
    const entry = this.entries.get(path.toLowerCase());
    if (!entry) throw damaged(`it has no part ${path}`);
    if ((this.unpacked += entry.size) > this.limits.decompressedSize)
      throw limitFault(this.limits, 'decompressedSize', `the workbook unpacks to ${this.unpacked} bytes or more`);
    return unpack(this.spool, entry);
  }
}
