import type { Spool } from '../../base/storage/spool';
import { createReader } from '../../formats/read/create-reader';
import type { Dialect } from '../../formats/read/dialect';
import type { Reader } from '../../formats/read/reader';
import { understandsRecords } from '../../formats/understood';
import { createWriter } from '../../formats/write/create-writer';
import type { Writer } from '../../formats/write/writer';
import type { Node, Section } from '../../language/layout/layout';
import type { Assembler } from '../../vm/assembler';
import { EntryWriter } from '../../vm/entries/entry-writer';
import { KeyIndex } from '../../vm/entries/key-index';
import { Spill } from '../../vm/entries/spill';
import { Machine } from '../../vm/machine';
import { Op } from '../../vm/opcodes';
import type { Slot } from '../../vm/slots';
import { entryOf } from '../collections';
import { schedule, type Mode, type Pass } from '../execute/passes';
import type { RunState } from '../execute/run-state';
import { heldBackCount } from '../grammar';
import type { Accumulator, Cell, Join, Plan } from '../plan/plan-types';
import type { Register } from './registers';
import { Tallies } from './tallies';

const FULL = 1024 * 1024;

/** The keyed records of a further input, and a bit for each that is set once a main record has matched it. */
class Partners {
  /** Its name, once it is read. */
  file: string | undefined;
  /** The address of a word that holds the address of the bits. */
  private readonly pointer: number;
  private capacity = 0;

  constructor(
    private readonly machine: Machine,
    readonly index: KeyIndex,
  ) {
    this.pointer = machine.memory.storeWords([0]);
  }

  private get marks(): Uint8Array {
    const { words, bytes } = this.machine.memory;
    return bytes.subarray(words[this.pointer >> 2], words[this.pointer >> 2]! + this.capacity);
  }

  get markedCount(): number {
    let count = 0;
    for (let byte of this.marks) for (; byte !== 0; byte &= byte - 1) count++;
    return count;
  }

  reset(): void {
    this.file = undefined;
    this.marks.fill(0);
  }

  /** Makes room for records up to a number, none of them marked. */
  unmark(highest: number): void {
    const { memory } = this.machine;
    if (highest >= 8 * this.capacity) {
      const address = memory.allocate((this.capacity = Math.floor(highest / 8) + 1));
      memory.words[this.pointer >> 2] = address;
    }
    this.marks.fill(0);
  }

  isMarked(number: number): boolean {
    const { words, bytes } = this.machine.memory;
    return (bytes[words[this.pointer >> 2]! + (number >>> 3)]! & (1 << (number & 7))) !== 0;
  }

  emitMark(code: Assembler, count: Slot): void {
    code.emit(Op.SetBit, [this.pointer, count], () => {
      const number = this.machine.slots.count(count);
      this.marks[number >>> 3]! |= 1 << (number & 7);
    });
  }
}

/**
 * A plan set up in one machine. Slots are made on first use, so two instances that context the same programs in the same
 * order agree on them, and one can take over the other's state.
 */
export class Instance {
  readonly passes: Pass[];
  readonly machine: Machine;
  readonly reader: Reader;
  readonly writers: Writer[];
  readonly tallies: Tallies;
  readonly registers = new Map<Accumulator, Register>();
  /** The state slots that describe input records, which going through records again disturbs. */
  readonly inputSlots = new Set<Slot>();
  /** For each scope that is gathered, a count of its starts and ends. */
  readonly scopeBoundaries = new Set<Slot>();
  /** In the order in which they were asked for. */
  readonly spills = new Map<object, Spill>();
  /** For each output, what the main pass has made for its sorter. */
  readonly sortEntries: (EntryWriter | undefined)[];
  private readonly indexes = new Map<object, KeyIndex>();
  private readonly joined = new Map<Join, Partners>();
  private currentRun!: RunState;
  private readonly named = new Map<object, Map<string, Slot>>();

  constructor(
    readonly plan: Plan,
    readonly dialect: Dialect,
    readonly mode: Mode,
    kernel?: WebAssembly.Module,
  ) {
    const { limits, input, outputs } = plan;
    this.passes = schedule(plan, mode);
    const isUnderstood = [input, ...outputs.map(({ layout }) => layout)].every(understandsRecords);
    this.machine = new Machine(mode.fastPath && isUnderstood, kernel);
    this.reader = createReader(input, dialect, this.machine, { limits, heldBack: heldBackCount(input) });
    this.writers = outputs.map(({ layout }) => createWriter(layout, this.machine, limits));
    this.sortEntries = outputs.map(({ sort }) => sort && new EntryWriter(this.machine));
    this.tallies = new Tallies(this.machine);
    plan.observer?.attach?.(this);
  }

  /** What the slow paths work on. It is set for each run. */
  get run(): RunState {
    return this.currentRun;
  }

  set run(run: RunState) {
    this.currentRun = run;
    for (const spill of this.spills.values()) spill.reset();
    for (const index of this.indexes.values()) index.reset();
    for (const partners of this.joined.values()) partners.reset();
  }

  /** Whether a program that goes through kept records should stop, to have what it has made taken away. */
  pausesIfFull(): boolean {
    if ([...this.writers, ...this.sortEntries].some((made) => made && made.length > FULL)) this.run.pause = 'full';
    return this.run.pause !== undefined;
  }

  /** The state slot that holds `what` for `owner`. */
  slot(owner: object, what: string): Slot {
    return entryOf(
      entryOf(this.named, owner, () => new Map()),
      what,
      () => this.machine.slots.state(),
    );
  }

  inputSlot(owner: object, what: string): Slot {
    const slot = this.slot(owner, what);
    this.inputSlots.add(slot);
    return slot;
  }

  cell(cell: Cell): Slot {
    return cell.side === this.plan.reading ? this.inputSlot(cell, 'value') : this.slot(cell, 'value');
  }

  /** The latest record of a section, and its line, where they are kept. */
  record(section: Section): { record: Slot; line: Slot } {
    return { record: this.inputSlot(section, 'record'), line: this.inputSlot(section, 'line') };
  }

  /** How often an input section or group has occurred in its group. */
  occurrences(node: Node): Slot {
    return this.slot(node, 'occurrences');
  }

  index(owner: object): KeyIndex {
    const { indexes } = this;
    const storage = { createSpool: (): Spool => this.run.storage.createSpool() };
    return entryOf(indexes, owner, () => new KeyIndex(this.machine, storage, () => indexes.size));
  }

  partners(join: Join): Partners {
    return entryOf(this.joined, join, () => new Partners(this.machine, this.index(join)));
  }

  spill(owner: object): Spill {
    return entryOf(
      this.spills,
      owner,
      () => new Spill(this.machine, { createSpool: () => this.run.storage.createSpool() }),
    );
  }
}
