// Small programs on one machine, each generated on first use by the code generator that conversions use.
import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import { DataError } from '../../base/diagnostics/errors';
import { Fault } from '../../base/diagnostics/fault';
import type { Storage } from '../../base/storage/spool';
import type { Value } from '../../base/values/value';
import type { Dialect } from '../../formats/read/dialect';
import { emitCondition } from '../../language/formula/emit';
import type { Call } from '../../language/formula/expression';
import type { Section } from '../../language/layout/layout';
import type { Label } from '../../vm/machine';
import type { Slot } from '../../vm/slots';
import { CodegenContext, emptyFrame, type Frame } from '../codegen/context';
import * as formulas from '../codegen/formulas';
import { Demand } from '../codegen/demand';
import { emitValue } from '../codegen/formulas';
import { liveFrame } from '../codegen/input-record';
import { Instance } from '../codegen/instance';
import { emitDecode } from '../codegen/walking';
import { entryOf } from '../collections';
import type { Pass } from '../execute/passes';
import { RunState } from '../execute/run-state';
import type { Observer } from '../observer';
import type { Formula, Leaf, Plan } from '../plan/plan-types';
import { emitStepwise } from '../trace/stepwise';
import type { Deferred } from './lookahead';
import type { Indexes } from './record';

/** A fault, with the call that refused its arguments and the repetitions that it was computed for. */
export class CallFault extends Fault {
  constructor(
    { code, message, details }: Fault,
    readonly call: Call<Leaf>,
    readonly indexes: Indexes,
  ) {
    super(code, message, details);
  }
}

/** A rule of the layout that a record breaks. */
export class RecordFault extends Fault {
  constructor(
    code: Fault['code'],
    message: string,
    readonly where: Pick<Diagnostic, 'field' | 'place'> = {},
  ) {
    super(code, message);
  }
}

/** It verifies, and counts nothing for a report. */
const PASS: Pass = { kind: 'validate', gathers: [], validated: false };

/** Every total is kept up, and none is taken from an earlier pass of the engine's own. */
class RunningDemand extends Demand {
  override wantsRunning(): boolean {
    return true;
  }

  override wantsAhead(): boolean {
    return false;
  }
}

export class Routines {
  readonly instance: Instance;
  /** It has a key for all that can be predicted, from before the first routine on. */
  readonly predicted = new Map<Deferred, Value | undefined>();
  private readonly entries = new Map<unknown, Map<string, Label[]>>();
  private readonly demand: Demand;
  /** While a routine is emitted: how many calls around the current part take its faults. */
  private catching = 0;

  constructor(plan: Plan, dialect: Dialect, storage: Storage) {
    const formulas: NonNullable<Observer['formulas']> = {
      emitValue: (context, frame, emitter, formula) =>
        emitStepwise(emitter, formula, (part, emit, within) => {
          const catches = Number(within?.call.descriptor.catches === true && within.index === 0);
          this.catching += catches;
          const result = this.emitPart(context, frame, part, emit);
          this.catching -= catches;
          return result;
        }),
      emitTest(context, frame, _, formula, otherwise) {
        const value = { kind: 'leaf', leaf: emitValue(context, frame, formula), type: formula.type } as const;
        emitCondition({ code: context.code, leaf: (slot) => slot }, { ...value, span: formula.span }, otherwise);
      },
    };
    const mode = { faults: 'stop', amounts: false, fastPath: true } as const;
    this.instance = new Instance({ ...plan, observer: { formulas } }, dialect, mode);
    this.instance.run = new RunState({ file: '', head: new Uint8Array(), maxFaults: 1, maxRejects: 0 }, storage);
    this.demand = new RunningDemand(plan, { ...PASS, kind: 'write' });
  }

  /**
   * Runs what `emit` adds, with the reader's record taken as `section`. It is emitted once for each owner, name and
   * section, so it must not hold on to anything else of one call. True if it waits for more input.
   */
  run(
    owner: unknown,
    name: string,
    section: Section | undefined,
    emit: (context: CodegenContext, frame: Frame) => void,
  ): boolean {
    const { instance } = this;
    const byName = entryOf(this.entries, owner, () => new Map<string, Label[]>());
    const entries = entryOf(byName, name, () => []);
    const index = section ? section.index + 1 : 0;
    if (!entries[index]) {
      const context = new CodegenContext(formulas, instance, PASS, this.demand, new Map());
      if (section) instance.reader.emitTry(context.code, section);
      emit(context, section ? liveFrame(context, section) : emptyFrame());
      entries[index] = context.code.finish();
    }
    try {
      return instance.machine.start(entries[index]);
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      const { code, message, field, definedAt } = error.diagnostics[0]!;
      throw new RecordFault(code as Fault['code'], message, { field, place: definedAt });
    }
  }

  /** Saves the machine's state, and returns what restores it. Slots that later routines add are emptied. */
  checkpoint(): () => void {
    const { machine } = this.instance;
    const slots = [...machine.slots.kept];
    const state = machine.save();
    return () => {
      for (const slot of machine.slots.kept.slice(slots.length)) machine.slots.set(slot, null);
      machine.memory.resetScratch(state.length);
      machine.packer.unpack(slots, state);
    };
  }

  /** The repetitions that a running routine is in. */
  indexesAt({ loops }: Frame): Indexes {
    return new Map(Array.from(loops, ([block, { index }]) => [block, this.instance.machine.slots.count(index) - 1]));
  }

  private emitPart(context: CodegenContext, frame: Frame, part: Formula, emit: () => Slot): Slot {
    if (part.kind === 'constant') return emit();
    if (part.kind === 'leaf') return this.emitLeaf(context, frame, part.leaf, emit);
    if (this.catching > 0) return emit();
    let result!: Slot;
    const fail = (fault: Fault): never => {
      throw new CallFault(fault, part, this.indexesAt(frame));
    };
    context.code.guarded({ fail, warn: () => undefined }, () => void (result = emit()));
    return result;
  }

  /** The current record's values come straight from its bytes, so that they can be asked for before it is processed. */
  private emitLeaf(context: CodegenContext, frame: Frame, leaf: Leaf, emit: () => Slot): Slot {
    const { code } = context;
    const result = context.temporary();
    const isCurrent = (section: Section): boolean => frame.views.get(section) === this.instance.reader.current;
    if (leaf.kind === 'cell' && leaf.cell.field && isCurrent(leaf.cell.field.section)) {
      if (leaf.cell.formula) return emitValue(context, frame, leaf.cell.formula);
      emitDecode(context, frame, leaf.cell.field, result, leaf.cell.trim);
      return result;
    }
    const isAhead = leaf.kind === 'aggregate' && leaf.ahead;
    const deferred = isAhead ? leaf.accumulator : leaf;
    if (!this.predicted.has(deferred) || !(isAhead || [...frame.views.keys()].some(isCurrent))) return emit();
    code.block((done) => {
      code.slow(() => {
        const value = this.predicted.get(deferred);
        if (value === undefined) return undefined;
        code.machine.slots.set(result, value);
        return done;
      });
      code.copy(result, emit());
    });
    return result;
  }
}
