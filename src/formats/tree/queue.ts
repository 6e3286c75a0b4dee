import type { Spool, Storage } from '../../base/storage/spool';
import { RECORD_OPENS, RecordWords } from './record';

const IN_MEMORY = 1024 * 1024;

/** Records that wait for their turn: in memory while they are few, and then in a spool. */
export class Queue {
  /** What the first record is to say that it opens, unless 0. */
  opens = 0;
  private latest = new RecordWords();
  private spool: Spool | undefined = undefined;

  constructor(private readonly storage: Storage) {}

  get isEmpty(): boolean {
    return this.latest.length === 0 && !this.isSpilled;
  }

  get isSpilled(): boolean {
    return this.spool !== undefined && this.spool.size > 0;
  }

  add(bytes: Uint8Array, length: number): void {
    const { latest } = this;
    if (latest.length + length > IN_MEMORY) {
      (this.spool ??= this.storage.createSpool()).append(latest.bytes.subarray(0, latest.length));
      latest.length = 0;
    }
    latest.append(bytes, 0, length);
  }

  /** Moves all its records to the end of another. */
  moveTo(other: Queue): void {
    for (const piece of this.drain()) other.add(piece, piece.length);
  }

  /** Trades records with another, without copying any. */
  swap(other: Queue): void {
    [this.opens, other.opens] = [other.opens, this.opens];
    [this.latest, other.latest] = [other.latest, this.latest];
    [this.spool, other.spool] = [other.spool, this.spool];
  }

  /** Empties it. Each piece is good until the next is asked for. */
  *drain(): Generator<Uint8Array> {
    const { spool, latest } = this;
    if (spool?.size) {
      const piece = new Uint8Array(IN_MEMORY / 4);
      for (let position = 0; position < spool.size; position += piece.length)
        yield this.marked(piece.subarray(0, spool.read(position, piece)));
      spool.clear();
    }
    if (latest.length > 0) yield this.marked(latest.bytes.subarray(0, latest.length));
    latest.length = 0;
  }

  private marked(piece: Uint8Array): Uint8Array {
    if (this.opens > 0) markOpening(piece, this.opens);
    this.opens = 0;
    return piece;
  }
}

export function markOpening(record: Uint8Array, depth: number): void {
  record[RECORD_OPENS] = depth;
  record[RECORD_OPENS + 1] = depth >> 8;
}

/** The records that are ready. A long queue is taken over whole, so that it is not spooled a second time. */
export class Output {
  private readonly queues: Queue[];
  private last = 0;

  constructor(private readonly storage: Storage) {
    this.queues = [new Queue(storage)];
  }

  add(bytes: Uint8Array, length: number): void {
    this.queues[this.last]!.add(bytes, length);
  }

  addAll(queue: Queue): void {
    const { queues } = this;
    if (!queue.isSpilled) return queue.moveTo(queues[this.last]!);
    this.last += 2;
    while (queues.length <= this.last) queues.push(new Queue(this.storage));
    queue.swap(queues[this.last - 1]!);
  }

  *drain(): Generator<Uint8Array> {
    for (const queue of this.queues) yield* queue.drain();
    this.last = 0;
  }
}
