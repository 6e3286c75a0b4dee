import { loadCrypto } from './builtins';
import type { FileReport } from './report';

/** SHA-256, in hexadecimal. */
export interface Digest {
  /** It is done with the bytes when it returns. A promise asks for a wait before more are given. */
  update(bytes: Uint8Array): Promise<unknown> | undefined;
  finish(): string | Promise<string>;
}

export function createDigest(): Digest {
  const hash = loadCrypto().createHash('sha256');
  return { update: (bytes) => void hash.update(bytes), finish: () => hash.digest('hex') };
}

export function measureBytes(name: string, bytes: Uint8Array, hashed: boolean): FileReport {
  const sha256 = hashed && loadCrypto().createHash('sha256').update(bytes).digest('hex');
  return { name, size: bytes.length, ...(sha256 && { sha256 }) };
}

/** Counts a file's bytes as they pass, and hashes them if it has a digest. */
export class Measure {
  size = 0;
  private sha256: string | undefined;

  constructor(
    private readonly name: string,
    private readonly digest: Digest | undefined,
  ) {}

  /** As `Digest.update`. */
  add(bytes: Uint8Array): Promise<unknown> | undefined {
    this.size += bytes.length;
    return this.digest?.update(bytes);
  }

  async end(): Promise<void> {
    this.sha256 ??= await this.digest?.finish();
  }

  /** Good after `end`. */
  report(): FileReport {
    return { name: this.name, size: this.size, ...(this.sha256 && { sha256: this.sha256 }) };
  }
}
