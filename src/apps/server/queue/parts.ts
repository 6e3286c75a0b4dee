// An output that is left as a folder of ordered parts and a manifest, so that nobody has to join them.
import { constants, copyFileSync, linkSync, lstatSync, mkdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { quoted } from '../../../base/diagnostics/suggest';
import { attempt, ifPossible, wrongCall } from '../../../node/failures';
import { createDigest, Measure, measureBytes } from '../../../node/measure';
import { AtomicFile } from '../../../node/output/atomic-file';
import { syncFolder } from '../../../node/output/delivery';
import type { Destination } from '../../../node/output/destination';
import { renameWithRetries } from '../../../node/output/rename';
import type { FileReport } from '../../../node/report';
import { temporaryPath } from '../../../node/temporary-files';

const MANIFEST = 'manifest.json';

/** A file that is measured as it is written, and appears only when it is whole. */
export class PartFile {
  private readonly file: AtomicFile;
  private readonly measure: Measure;

  constructor(path: string, hashed: boolean = false) {
    this.file = attempt(`write ${path}`, () => new AtomicFile(path, path, undefined));
    this.measure = new Measure(path, hashed ? createDigest() : undefined);
  }

  /** The file does not write behind, and the digest is computed here, so it has all ended when this returns. */
  write(bytes: Uint8Array): void {
    void this.measure.add(bytes);
    void this.file.write(bytes);
  }

  async end(): Promise<FileReport> {
    await Promise.all([this.file.end(), this.measure.end()]);
    this.file.release(false);
    this.file.settle();
    return this.measure.report();
  }

  /** It does nothing after `end`. */
  discard(): void {
    this.file.discard();
  }
}

/** A folder cannot be replaced in one step, and what is in it may not be ours to delete. */
export function refuseExisting(folder: string): void {
  if (!ifPossible(() => lstatSync(folder))) return;
  const message = `${quoted(folder)} exists, and --parts writes only a new folder`;
  throw wrongCall('wrong-call', message, 'remove it, or give another name');
}

/** It takes either parts that are finished, or bytes, which make one part. */
export class PartsDestination implements Destination {
  readonly folder: string;
  /** Good after `end`. */
  manifest!: FileReport;
  private readonly parts: FileReport[] = [];
  private readonly staged: string;
  private written: PartFile | undefined;
  private place: string | undefined;

  constructor(
    readonly name: string,
    private readonly hashed: boolean,
  ) {
    refuseExisting(name);
    this.folder = dirname(name);
    this.place = this.staged = temporaryPath(this.folder);
    attempt(`write ${name}`, () => mkdirSync(this.staged));
  }

  /** The part stays where it is too, for a job that runs again. */
  add(part: FileReport): void {
    const name = this.nextName();
    try {
      linkSync(part.name, join(this.staged, name));
    } catch {
      attempt(`write ${this.name}`, () => copyFileSync(part.name, join(this.staged, name), constants.COPYFILE_FICLONE));
    }
    this.parts.push({ ...part, name });
  }

  write(bytes: Uint8Array): void {
    (this.written ??= new PartFile(join(this.staged, this.nextName()), this.hashed)).write(bytes);
  }

  async end(): Promise<void> {
    const { parts, written } = this;
    if (written) parts.push({ ...(await written.end()), name: this.nextName() });
    const size = parts.reduce((total, part) => total + part.size, 0);
    const bytes = Buffer.from(`${JSON.stringify({ formatVersion: 1, size, parts }, null, 2)}\n`);
    this.written = new PartFile(join(this.staged, MANIFEST));
    this.written.write(bytes);
    await this.written.end();
    ifPossible(() => syncFolder(this.staged));
    this.manifest = measureBytes(join(this.name, MANIFEST), bytes, this.hashed);
  }

  release(): void {
    attempt(`write ${this.name}`, () => renameWithRetries(this.staged, this.name));
    this.place = this.name;
  }

  settle(): void {
    this.place = undefined;
  }

  discard(): void {
    const { place } = this;
    this.written?.discard();
    if (place !== undefined) ifPossible(() => rmSync(place, { recursive: true, force: true }));
  }

  private nextName(): string {
    return `part-${String(this.parts.length + 1).padStart(6, '0')}`;
  }
}
