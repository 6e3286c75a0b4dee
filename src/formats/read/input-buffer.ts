import { STREAM_CURSOR, STREAM_END, STREAM_SOURCE } from '../../vm/kernel/shared/read-descriptors';
import type { Machine } from '../../vm/machine';
import type { Slot } from '../../vm/slots';
import type { CutterInput } from './cut/cutter';

const FIRST_CAPACITY = 64 * 1024;
/** Up to this many bytes are simply scanned again when more arrive. */
const SHORT = 1024;

/** The bytes that are fed and not yet cut, in the machine's memory. */
export class InputBuffer {
  /** A long record is scanned again only when the bytes have doubled, so that small chunks cost no more than large. */
  private readonly wanted: Slot;
  private address = 0;
  private capacity = 0;
  private filled = 0;
  private last = false;
  private given: CutterInput | undefined;

  constructor(
    private readonly machine: Machine,
    private readonly stream: number,
  ) {
    this.wanted = machine.slots.state();
  }

  get cursor(): number {
    return this.machine.memory.words[(this.stream + STREAM_CURSOR) >> 2]!;
  }

  set cursor(position: number) {
    this.machine.memory.words[(this.stream + STREAM_CURSOR) >> 2] = position;
  }

  get source(): number {
    return this.machine.memory.words[(this.stream + STREAM_SOURCE) >> 2]!;
  }

  set source(position: number) {
    this.machine.memory.words[(this.stream + STREAM_SOURCE) >> 2] = position;
  }

  /** What may be cut, or nothing while more is awaited. Positions in it are addresses. */
  get input(): CutterInput | undefined {
    if (this.machine.slots.count(this.wanted) > 0) return undefined;
    // A view has no length once the memory has grown.
    if (this.given?.bytes.length !== this.filled || this.given.last !== this.last)
      this.given = { bytes: this.machine.memory.bytes.subarray(0, this.filled), last: this.last };
    return this.given;
  }

  feed(bytes: Uint8Array, last: boolean): void {
    const { memory, slots } = this.machine;
    if (this.filled + bytes.length > this.address + this.capacity) this.makeRoom(bytes.length);
    else if (this.filled - this.cursor < SHORT) this.moveTo(this.address);
    memory.bytes.set(bytes, this.filled);
    this.filled += bytes.length;
    this.last = last;
    const enough = last || this.filled - this.cursor >= slots.count(this.wanted);
    if (enough) slots.setCount(this.wanted, 0);
    memory.words[(this.stream + STREAM_END) >> 2] = enough ? this.filled : this.cursor;
  }

  /** Notes that the pending bytes were too few. */
  awaitMore(): void {
    const length = this.filled - this.cursor;
    if (length > SHORT) this.machine.slots.setCount(this.wanted, 2 * length);
  }

  pending(): Uint8Array {
    return this.machine.memory.bytes.subarray(this.cursor, this.filled);
  }

  drop(): void {
    this.cursor = this.source = this.filled = this.address;
    this.machine.memory.words[(this.stream + STREAM_END) >> 2] = this.address;
    this.last = false;
  }

  private makeRoom(more: number): void {
    const pending = this.filled - this.cursor;
    if (2 * pending + more > this.capacity) {
      this.capacity = Math.max(FIRST_CAPACITY, 2 * this.capacity, 2 * pending + more + SHORT);
      this.address = this.machine.memory.allocate(this.capacity);
    }
    this.moveTo(this.address);
  }

  private moveTo(address: number): void {
    this.machine.memory.bytes.copyWithin(address, this.cursor, this.filled);
    this.filled += address - this.cursor;
    this.cursor = this.source = address;
  }
}
