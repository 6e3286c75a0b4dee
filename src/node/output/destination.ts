import type { Target } from '../../engine/execute/job';

/** A place for bytes that, as far as it can, shows nothing until the run has succeeded. */
export interface Destination extends Target {
  readonly name: string;
  /** The bytes must be packed on their way here. */
  readonly gzip?: boolean;
  /** Encrypts or signs the bytes on their way here, after any packing. */
  seal?(stored: Target): Target;
  /** Some bytes have gone out, and cannot be taken back. */
  readonly leaked?: boolean;
  /** It vouches for the others, so it is released after them: a kill cannot leave it without them. */
  readonly last?: boolean;
  /** The folder whose entry `release` changes. */
  readonly folder?: string;
  /** The file that holds the bytes until `release` renames it. */
  readonly temporary?: string;
  /** After the `end` of all destinations, and before any is released: sends what was held back. */
  flush?(): Promise<void>;
  /** Makes it visible. If `reversible`, `discard` can undo that until `settle` is called. */
  release?(reversible: boolean): void;
  settle?(): void;
  /** Leaves things as they were. It never throws, and may be called at any moment and more than once. */
  discard?(): void;
}

export class MemoryDestination implements Destination {
  private chunks: Uint8Array[] = [];

  constructor(readonly name: string) {}

  write(bytes: Uint8Array): void {
    this.chunks.push(Buffer.from(bytes));
  }

  end(): void {
    if (this.chunks.length !== 1) this.chunks = [Buffer.concat(this.chunks)];
  }

  /** Good after `end`. */
  get bytes(): Uint8Array {
    return this.chunks[0]!;
  }
}

/** For a run that only verifies. */
export function nowhere(): Destination {
  return { name: 'nowhere', write: () => undefined, end: () => undefined };
}
