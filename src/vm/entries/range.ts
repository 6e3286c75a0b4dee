import { RANGE_END, RANGE_NEXT, RANGE_SIZE } from '../kernel/shared/entries';
import type { Memory } from '../memory';

/** Two addresses that the host shares with the kernel. */
export class Range {
  readonly address: number;

  constructor(
    protected readonly memory: Memory,
    size: number = RANGE_SIZE,
  ) {
    this.address = memory.allocate(size, 0);
  }

  get next(): number {
    return this.memory.words[(this.address + RANGE_NEXT) >> 2]!;
  }

  set next(address: number) {
    this.memory.words[(this.address + RANGE_NEXT) >> 2] = address;
  }

  get end(): number {
    return this.memory.words[(this.address + RANGE_END) >> 2]!;
  }

  set end(address: number) {
    this.memory.words[(this.address + RANGE_END) >> 2] = address;
  }

  get remaining(): number {
    return this.end - this.next;
  }
}
