import type { Spool, Storage } from '../../base/storage/spool';
import { Words } from './record';

const IN_MEMORY = 1024 * 1024;

/** Records that wait for their turn: in memory while they are few, and then in a spool. */
export class Queue {
  private readonly latest = new Words();
  private spool: Spool | undefined;

  constructor(private readonly storage: Storage) {}

  get isEmpty(): boolean {
    return this.latest.length === 0 && !this.spool?.size;
  }

  add(bytes: Uint8Array, length: number): void {
    const { latest } = this;
    if (latest.length + length > IN_MEMORY) {
      (this.spool ??= this.storage.createSpool()).append(latest.bytes.subarray(0, latest.length));
      latest.length = 0;
    }
    latest.append(bytes, 0, length);
  }

  /** Empties it. Each piece is good until the next is asked for, and the first holds a whole header. */
  *drain(): Generator<Uint8Array> {
    const { spool, latest } = this;
    if (spool?.size) {
      const piece = new Uint8Array(IN_MEMORY / 2);
      for (let position = 0; position < spool.size; position += piece.length)
        yield piece.subarray(0, spool.read(position, piece));
      spool.clear();
    }
    if (latest.length > 0) yield latest.bytes.subarray(0, latest.length);
    latest.length = 0;
  }
}
