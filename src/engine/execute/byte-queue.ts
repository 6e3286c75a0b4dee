import { withCapacity } from '../../base/storage/bytes';

/** Bytes that leave in the order in which they came. */
export class ByteQueue {
  private bytes: Uint8Array = new Uint8Array(0);
  private start = 0;
  private end = 0;

  get length(): number {
    return this.end - this.start;
  }

  add(more: Uint8Array): void {
    if (this.end + more.length > this.bytes.length) {
      this.bytes.copyWithin(0, this.start, this.end);
      [this.start, this.end] = [0, this.length];
      this.bytes = withCapacity(this.bytes, this.end, 2 * (this.end + more.length));
    }
    this.bytes.set(more, this.end);
    this.end += more.length;
  }

  /** A view of the last bytes, good until the next `add`. */
  last(length: number): Uint8Array {
    return this.bytes.subarray(this.end - length, this.end);
  }

  /** A view of the first bytes, good until the next `add`. */
  take(length: number = this.length): Uint8Array {
    return this.bytes.subarray(this.start, (this.start += length));
  }
}
