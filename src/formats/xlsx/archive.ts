import type { Entry, RandomAccessReader, ZipFile } from 'yauzl';
import { Fault } from '../../base/diagnostics/fault';
import { limitFault, type Limits } from '../../base/diagnostics/limits';
import type { Spool } from '../../base/storage/spool';
import { loadBuffer, loadStream, loadYauzl, loadZlib, type Readable } from './libraries';

const CHUNK = 64 * 1024;
const COMPOUND_FILE = 'd0cf11e0';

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

function* chunksOf(spool: Spool, start: number, end: number, overlap: number = 0): Generator<Buffer> {
  for (let position = start; position < end; position += CHUNK) {
    const chunk = loadBuffer().Buffer.alloc(Math.min(CHUNK + overlap, end - position));
    yield chunk.subarray(0, spool.read(position, chunk));
  }
}

function holds(spool: Spool, sought: Buffer): boolean {
  for (const chunk of chunksOf(spool, 0, spool.size, sought.length)) if (chunk.includes(sought)) return true;
  return false;
}

function refuseOtherFiles(spool: Spool): void {
  const head = loadBuffer().Buffer.alloc(4);
  spool.read(0, head);
  if (head.toString('latin1', 0, 2) === 'PK') return;
  if (head.toString('hex') !== COMPOUND_FILE) {
    const cause = spool.size === 0 ? 'is empty' : 'is not an xlsx workbook';
    throw new Fault('not-a-workbook', `the file ${cause}`, {
      hint: 'if it is text, set format="delimited" or "fixed"',
    });
  }
  if (holds(spool, loadBuffer().Buffer.from('EncryptedPackage', 'utf16le'))) {
    throw new Fault('encrypted-workbook', 'the workbook is encrypted', {
      hint: 'open it, and save a copy with no password',
    });
  }
  throw new Fault('old-workbook', 'the file is in the old .xls format', { hint: 'open it, and save it as .xlsx' });
}

function readerOf(spool: Spool): RandomAccessReader {
  const reader = new (class extends loadYauzl().RandomAccessReader {})();
  reader._readStreamForRange = (start, end): Readable =>
    loadStream().Readable.from(chunksOf(spool, start, Math.min(end, spool.size)), { objectMode: false });
  return reader;
}

/** The files inside a workbook. Paths ignore letter case. */
export interface Parts {
  readonly limits: Limits;
  has(path: string): boolean;
  read(path: string): AsyncIterable<Uint8Array>;
}

/** The zip file that a workbook is. */
export class Archive implements Parts {
  private unpacked = 0;

  private constructor(
    private readonly zip: ZipFile,
    private readonly entries: Map<string, Entry>,
    readonly limits: Limits,
  ) {}

  static async open(spool: Spool, limits: Limits): Promise<Archive> {
    refuseOtherFiles(spool);
    const entries = new Map<string, Entry>();
    return new Promise((resolve, reject) => {
      loadYauzl().fromRandomAccessReader(readerOf(spool), spool.size, { autoClose: false }, (error, zip) => {
        if (error) return reject(asFault(error));
        zip.on('entry', (entry: Entry) => {
          if (/\.(xml|rels|bin)$/i.test(entry.fileName)) entries.set(entry.fileName.toLowerCase(), entry);
        });
        zip.on('error', (cause) => reject(asFault(cause))).on('end', () => resolve(new Archive(zip, entries, limits)));
      });
    });
  }

  has(path: string): boolean {
    return this.entries.has(path.toLowerCase());
  }

  async *read(path: string): AsyncGenerator<Uint8Array> {
    const entry = this.entries.get(path.toLowerCase());
    if (!entry) throw damaged(`it has no part ${path}`);
    // The library stops at the size that an entry claims, so the claim can be trusted.
    this.unpacked += entry.uncompressedSize;
    if (this.unpacked > this.limits.decompressedSize) {
      throw limitFault(this.limits, 'decompressedSize', `the workbook unpacks to ${this.unpacked} bytes or more`);
    }
    const stream = await new Promise<Readable>((resolve, reject) => {
      this.zip.openReadStream(entry, (error, opened) => (error ? reject(error) : resolve(opened)));
    });
    // Node has it from 20.15 on.
    const crc32 = loadZlib().crc32 as ((bytes: Uint8Array, start: number) => number) | undefined;
    let checksum = 0;
    for await (const chunk of stream as AsyncIterable<Uint8Array>) {
      checksum = crc32?.(chunk, checksum) ?? entry.crc32;
      yield chunk;
    }
    if (checksum !== entry.crc32) throw damaged(`${path} does not match its checksum`);
  }
}
