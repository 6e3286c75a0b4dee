/** A private scratch file: bytes are added at its end and read back from anywhere. */
export interface Spool {
  readonly size: number;
  append(bytes: Uint8Array): void;
  /** Fills `target` from `position`, and returns the bytes read: fewer only at the end. */
  read(position: number, target: Uint8Array): number;
  /** Gives its space back. It is then empty, and can be used again. */
  clear(): void;
}

/** Where the engine keeps what does not fit in memory. Whoever makes it releases its spools after the run. */
export interface Storage {
  createSpool(): Spool;
}

export function shortSpool(): Error {
  return new Error('a temporary file is shorter than what was written to it');
}
