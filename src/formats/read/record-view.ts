import {
  CELL_SIZE,
  SPARE_CELLS,
  VIEW_CAPACITY,
  VIEW_CELLS,
  VIEW_COUNT,
  VIEW_FLAW,
  VIEW_STREAM,
  type Form,
} from '../../vm/kernel/shared/read-descriptors';
import { SLOT_DETAIL } from '../../vm/kernel/shared/memory-map';
import type { Machine } from '../../vm/machine';
import type { Slot } from '../../vm/slots';
import type { Cells } from './cut/cutter';
import type { View } from './reader';

const FIRST_CAPACITY = 256;

/** A record's slot, followed in the machine's memory by the table of its cells. */
export class RecordView implements View {
  constructor(
    private readonly machine: Machine,
    readonly record: Slot,
    stream: number,
  ) {
    this.setWord(VIEW_STREAM, stream);
    this.reserve(FIRST_CAPACITY);
  }

  get bytes(): Uint8Array {
    return this.machine.slots.bytesOf(this.record);
  }

  get form(): Form {
    return this.word(SLOT_DETAIL);
  }

  get count(): number {
    return this.word(VIEW_COUNT);
  }

  get flaw(): number {
    return this.word(VIEW_FLAW);
  }

  startOf(cell: number): number {
    return this.machine.memory.words[(this.word(VIEW_CELLS) >> 2) + 2 * cell]!;
  }

  /** With its flags. */
  endOf(cell: number): number {
    return this.machine.memory.words[(this.word(VIEW_CELLS) >> 2) + 2 * cell + 1]!;
  }

  setCells({ bounds, flaw }: Cells): void {
    if (bounds.length / 2 + SPARE_CELLS > this.word(VIEW_CAPACITY)) this.reserve(bounds.length + FIRST_CAPACITY);
    const [{ words }, first] = [this.machine.memory, this.word(VIEW_CELLS) >> 2];
    for (let index = 0; index < bounds.length; index++) words[first + index] = bounds[index]!;
    this.setWord(VIEW_COUNT, bounds.length / 2);
    this.setWord(VIEW_FLAW, flaw);
  }

  private reserve(capacity: number): void {
    this.setWord(VIEW_CELLS, this.machine.memory.allocate(capacity * CELL_SIZE));
    this.setWord(VIEW_CAPACITY, capacity);
  }

  private word(offset: number): number {
    return this.machine.memory.words[(this.record + offset) >> 2]!;
  }

  private setWord(offset: number, value: number): void {
    this.machine.memory.words[(this.record + offset) >> 2] = value;
  }
}
