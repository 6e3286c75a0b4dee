import { shortSpool, type Spool } from './spool';

/** The part of a spool that is in memory. It reads ahead, so that going through in order takes few reads. */
export class SpoolWindow {
  bytes: Uint8Array;
  /** `bytes.buffer`, which costs a call into the runtime each time it is asked for. */
  buffer: ArrayBuffer;
  private start = 0;
  private end = 0;

  constructor(
    private readonly spool: Spool,
    size: number,
  ) {
    this.buffer = new ArrayBuffer(size);
    this.bytes = new Uint8Array(this.buffer);
  }

  /** Brings `length` bytes from `position` into `bytes`, which it may replace, and returns where they are. */
  show(position: number, length: number): number {
    if (position >= this.start && position + length <= this.end) return position - this.start;
    if (length > this.bytes.length) {
      this.buffer = new ArrayBuffer(length);
      this.bytes = new Uint8Array(this.buffer);
    }
    this.start = position;
    this.end = position + this.spool.read(position, this.bytes);
    if (this.end < position + length) throw shortSpool();
    return 0;
  }

  /** For a spool whose content has changed. */
  forget(): void {
    this.start = this.end = 0;
  }
}
