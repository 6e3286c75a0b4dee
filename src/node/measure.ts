import type { Hash } from 'node:crypto';
import { loadCrypto } from './builtins';
import type { FileReport } from './report';

/** Counts a file's bytes as they pass, and hashes them if asked. */
export class Measure {
  size = 0;
  private readonly hash: Hash | undefined;

  constructor(
    private readonly name: string,
    hashed: boolean,
  ) {
    this.hash = hashed ? loadCrypto().createHash('sha256') : undefined;
  }

  add(bytes: Uint8Array): this {
    this.size += bytes.length;
    this.hash?.update(bytes);
    return this;
  }

  report(): FileReport {
    return { name: this.name, size: this.size, ...(this.hash && { sha256: this.hash.copy().digest('hex') }) };
  }
}
