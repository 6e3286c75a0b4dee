import { closeSync, ftruncateSync, openSync, readSync, unlinkSync } from 'node:fs';
import type { Spool, Storage } from '../base/storage/spool';
import { loadOs } from './builtins';
import { writeFully } from './descriptors';
import { attempt, ifPossible } from './failures';
import { temporaryPath } from './temporary-files';

/** The file loses its name at once, so nobody else can open it, and no kill can leave it behind. */
class DiskSpool implements Spool {
  size = 0;
  private descriptor: number | undefined;
  private readonly folder = loadOs().tmpdir();
  private readonly action = `use scratch space in ${this.folder} (set by TMPDIR)`;

  append(bytes: Uint8Array): void {
    attempt(this.action, () => {
      if (this.descriptor === undefined) {
        const path = temporaryPath(this.folder);
        this.descriptor = openSync(path, 'wx+', 0o600);
        unlinkSync(path);
      }
      writeFully(this.descriptor, bytes, this.size);
    });
    this.size += bytes.length;
  }

  read(position: number, target: Uint8Array): number {
    const wanted = Math.min(target.length, this.size - position);
    return attempt(this.action, () => {
      let done = 0;
      for (let count = 1; done < wanted && count > 0; done += count) {
        count = readSync(this.descriptor!, target, done, wanted - done, position + done);
      }
      return done;
    });
  }

  clear(): void {
    if (this.size > 0) attempt(this.action, () => ftruncateSync(this.descriptor!));
    this.size = 0;
  }

  close(): void {
    if (this.descriptor !== undefined) ifPossible(() => closeSync(this.descriptor!));
    this.descriptor = undefined;
    this.size = 0;
  }
}

export class DiskStorage implements Storage {
  private readonly spools: DiskSpool[] = [];

  createSpool(): Spool {
    const spool = new DiskSpool();
    this.spools.push(spool);
    return spool;
  }

  close(): void {
    for (const spool of this.spools.splice(0)) spool.close();
  }
}

/** Gives `work` scratch space, which is released when that ends. */
export async function withDiskStorage<Result>(work: (storage: Storage) => Promise<Result>): Promise<Result> {
  const storage = new DiskStorage();
  try {
    return await work(storage);
  } finally {
    storage.close();
  }
}
