// An aggregator whose state slots are all empty has seen nothing, so a fresh machine needs no reset.
import { Fault } from '../../base/diagnostics/fault';
import { Formula, Outcome } from '../../vm/kernel/shared/formula-operations';
import { Tag } from '../../vm/kernel/shared/memory-map';
import type { Assembler } from '../../vm/assembler';
import type { Machine } from '../../vm/machine';
import type { Slot } from '../../vm/slots';
import type { Storage } from '../../base/storage/spool';
import { add } from '../../base/values/exact';
import { isBlank } from '../../base/values/text';
import { whole, type Exact, type ValueType } from '../../base/values/value';
import { compare } from './comparison';
import { DistinctValues } from './distinct-values';
import { emitCall } from './emit';
import { refuseKeptText, TYPE_NOUNS } from './functions/arguments';

export type AggregateName = 'SUM' | 'COUNT' | 'MIN' | 'MAX' | 'AVG' | 'FIRST' | 'LAST' | 'COUNTDISTINCT';

export interface Aggregator {
  emitReset(code: Assembler): void;
  /** Skips a value that is empty or only white space. */
  emitAdd(code: Assembler, value: Slot): void;
  /** The result so far. Emit it again after further values, and copy it to keep it past them. */
  emitResult(code: Assembler): Slot;
  /** Whether all of its state is in state slots. */
  portable: boolean;
}

export function aggregateType(name: string, argumentType: ValueType | undefined): ValueType {
  if (name === 'COUNT' || name === 'COUNTDISTINCT') return 'Numeric';
  if (name !== 'SUM' && name !== 'AVG' && name !== 'RUNNINGSUM') return argumentType ?? 'Char';
  if (argumentType === undefined || argumentType === 'Numeric') return 'Numeric';
  throw new Fault('type-mismatch', `${name} needs a number, but this is ${TYPE_NOUNS[argumentType]}`, {
    hint:
      argumentType === 'Char'
        ? `give the field type="Numeric", or write ${name}(NUMBER(x)); to count records, use COUNT`
        : 'use COUNT to count, or MIN and MAX for the lowest and highest',
  });
}

export function createAggregator(
  machine: Machine,
  name: AggregateName,
  type: ValueType | undefined,
  storage: () => Storage,
): Aggregator {
  switch (name) {
    case 'SUM':
      return createSum(machine);
    case 'COUNT':
      return createCount(machine);
    case 'AVG':
      return createAverage(machine);
    case 'MIN':
      return createKeeper(machine, Outcome.Less, type);
    case 'MAX':
      return createKeeper(machine, Outcome.Greater, type);
    case 'FIRST':
      return createKeeper(machine, 0, type);
    case 'LAST':
      return createKeeper(machine, Outcome.Any, type);
    case 'COUNTDISTINCT':
      return createDistinctCount(machine, storage);
  }
}

function numberIn({ slots }: Machine, slot: Slot): Exact {
  const value = slots.get(slot);
  refuseKeptText(value, 'Numeric');
  return (value as Exact | null) ?? whole(0);
}

function emitTotal(code: Assembler, sum: Slot, spill: Slot): Slot {
  const { machine } = code;
  const result = machine.slots.temporary();
  code.emit(Formula.Total, [result, sum, spill], () => {
    machine.slots.set(result, add(numberIn(machine, sum), numberIn(machine, spill)));
  });
  return result;
}

/** When the sum outgrows the fast path it moves to `spill`, and the fast path starts again from nothing. */
function createSum(machine: Machine): Aggregator {
  const { slots } = machine;
  const [sum, spill] = [slots.state(), slots.state()];
  return {
    portable: true,
    emitReset(code) {
      code.clear(sum);
      code.clear(spill);
    },
    emitAdd(code, value) {
      code.emit(Formula.AddToSum, [sum, value], () => {
        slots.set(sum, add(numberIn(machine, sum), numberIn(machine, value)));
        if (slots.tag(sum) !== Tag.Large) return;
        slots.set(spill, add(numberIn(machine, spill), numberIn(machine, sum)));
        slots.set(sum, null);
      });
    },
    emitResult: (code) => emitTotal(code, sum, spill),
  };
}

function createCount({ slots }: Machine): Aggregator {
  const count = slots.state();
  return {
    portable: true,
    emitReset: (code) => code.clear(count),
    emitAdd(code, value) {
      code.emit(Formula.AddToCount, [count, value], () => {
        if (!isBlank(slots.get(value))) slots.setCount(count, slots.count(count) + 1);
      });
    },
    emitResult: (code) => emitTotal(code, count, slots.constant(null)),
  };
}

function createAverage(machine: Machine): Aggregator {
  const [sum, count] = [createSum(machine), createCount(machine)];
  return {
    portable: true,
    emitReset: (code) => [sum, count].forEach((part) => part.emitReset(code)),
    emitAdd: (code, value) => [sum, count].forEach((part) => part.emitAdd(code, value)),
    emitResult(code) {
      const [result, divisor] = [machine.slots.temporary(), count.emitResult(code)];
      code.clear(result);
      code.block((done) => {
        code.jumpIfBetween(done, divisor, 0);
        code.copy(result, emitCall(code, '/', [sum.emitResult(code), divisor], ['Numeric', 'Numeric']));
      });
      return result;
    },
  };
}

/** Keeps the first value, and then each one that stands to the kept one in one of the `outcomes`. */
function createKeeper({ slots }: Machine, outcomes: number, type: ValueType | undefined): Aggregator {
  const kept = slots.state();
  const orders = outcomes === Outcome.Less || outcomes === Outcome.Greater;
  return {
    portable: true,
    emitReset: (code) => code.clear(kept),
    emitAdd(code, slot) {
      code.emit(Formula.Keep, [kept, slot, outcomes, Number(!orders || type === 'Char')], () => {
        const [value, before] = [slots.get(slot), slots.get(kept)];
        if (isBlank(value)) return;
        if (orders && type) refuseKeptText(value, type);
        if (before === null || (orders ? compare(value, before) === outcomes : outcomes !== 0)) slots.set(kept, value);
      });
    },
    emitResult: () => kept,
  };
}

function createDistinctCount({ slots }: Machine, storage: () => Storage): Aggregator {
  const started = slots.state();
  let values: DistinctValues | undefined;
  const current = (): DistinctValues => {
    if (values && slots.tag(started) !== Tag.Empty) return values;
    values?.release();
    slots.set(started, true);
    return (values = new DistinctValues(storage));
  };
  return {
    portable: false,
    emitReset: (code) => code.clear(started),
    emitAdd(code, slot) {
      code.slow(() => {
        const value = slots.get(slot);
        if (!isBlank(value)) current().add(value);
      });
    },
    emitResult(code) {
      const result = slots.temporary();
      code.slow(() => slots.setCount(result, current().count()));
      return result;
    },
  };
}
