import type { Block, Member, Section } from '../../language/layout/layout';
import { Assembler } from '../../vm/assembler';
import { Label } from '../../vm/machine';
import type { Slot } from '../../vm/slots';
import type { View } from '../../formats/read/reader';
import { entryOf } from '../collections';
import type { Pass } from '../execute/passes';
import type { Cell, Formula, OutputPlan } from '../plan/plan-types';
import type { Item } from '../plan/tree';
import type { Demand } from './demand';
import type { Instance } from './instance';

/** Where positions in a record count from: a slot that holds a count, or the record's start. */
export type Base = Slot | undefined;

export interface Loop {
  index: Slot;
  base: Base;
  absent?: boolean;
  /** Counts that are set to 0 whenever the loop starts. Its body adds one for each value that it computes only once. */
  resets?: Slot[];
}

/** What is at hand at one place in a program. */
export interface Frame {
  views: ReadonlyMap<Section, View>;
  /** The repetitions that the place is inside. One that is `absent` lies past the end of the input's. */
  loops: ReadonlyMap<Block, Loop>;
  /** Members whose place has been worked out on every path to here. */
  bases: Map<Member, Base>;
  /** Values of the output record that is being written. */
  locals: Map<Cell, Slot>;
  /** The input item that a `driven` value is wanted for. */
  driver?: Item;
  /** The text of the output record that was just written. */
  line?: Slot;
}

export function emptyFrame(): Frame {
  return { views: new Map(), loops: new Map(), bases: new Map(), locals: new Map() };
}

/** A frame for code that not every path takes, so that what it learns is not relied on afterwards. */
export function inside(frame: Frame, changes: Partial<Frame> = {}): Frame {
  return { ...frame, bases: new Map(frame.bases), locals: new Map(frame.locals), ...changes };
}

export function withEntry<Key, Entry>(map: ReadonlyMap<Key, Entry>, key: Key, entry: Entry): Map<Key, Entry> {
  return new Map(map).set(key, entry);
}

/** A formula holds totals and repetitions, which hold formulas. These get back to `formulas.ts` without importing it. */
interface FormulaEmitters {
  emitValue(context: CodegenContext, frame: Frame, formula: Formula): Slot;
  emitTest(context: CodegenContext, frame: Frame, formula: Formula, otherwise: Label): void;
}

/** One program while it is emitted. */
export class CodegenContext {
  readonly code: Assembler;
  /** Where the program may wait for input. Every pass has the same ones, in the same order. */
  readonly waits: Label[] = [];
  /** The sets that want to hear of each input slot that is read: see `replay.ts`. */
  readonly listeners: Set<Slot>[] = [];
  private readonly subroutines = new Map<object, Label>();
  private readonly shared = new Map<object, unknown>();

  constructor(
    readonly formulas: FormulaEmitters,
    readonly instance: Instance,
    readonly pass: Pass,
    readonly demand: Demand,
    /** What each sorted output reads of the input. */
    readonly sortedImports: Map<OutputPlan, Set<Slot>>,
  ) {
    this.code = new Assembler(instance.machine);
  }

  /** Whether this pass decodes every field and tests every rule of the input. */
  get verifies(): boolean {
    return this.pass.kind === 'write' || this.pass.kind === 'validate';
  }

  get writes(): boolean {
    return this.pass.kind === 'write';
  }

  /** Whether the program may go on after a fault. */
  get isLenient(): boolean {
    return this.instance.mode.faults !== 'stop';
  }

  temporary(): Slot {
    return this.instance.machine.slots.temporary();
  }

  /** Notes that the code being emitted reads a slot. */
  reads(slot: Slot): Slot {
    if (this.instance.inputSlots.has(slot)) for (const listener of this.listeners) listener.add(slot);
    return slot;
  }

  /** Calls the subroutine of `owner`, whose body is emitted on first use. */
  callOnce(owner: object, body: () => void): void {
    const { code, subroutines } = this;
    if (!subroutines.has(owner)) {
      code.block((after) => {
        code.jump(after);
        subroutines.set(owner, code.mark(new Label()));
        body();
        code.return();
      });
    }
    code.call(subroutines.get(owner)!);
  }

  /** Something that several places in the program share. */
  once<Thing>(owner: object, create: () => Thing): Thing {
    return entryOf(this.shared, owner, create) as Thing;
  }
}
