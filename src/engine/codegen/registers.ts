// The running state of each kind of accumulator.
import { aggregateOf } from '../../language/formula/functions/table';
import type { Assembler } from '../../vm/assembler';
import type { Slot } from '../../vm/slots';
import { entryOf } from '../collections';
import type { Accumulator, Side } from '../plan/plan-types';
import type { Instance } from './instance';

export interface Register {
  emitReset(code: Assembler): void;
  emitAdd(code: Assembler, values: Slot[]): void;
  emitResult(code: Assembler): Slot;
}

/** The place in its file of the latest record that a side read or wrote. */
export function latestPosition(instance: Instance, side: Side): Slot {
  return instance.slot(side, 'position');
}

export function registerOf(instance: Instance, accumulator: Accumulator): Register {
  return entryOf(instance.registers, accumulator, () => createRegister(instance, accumulator));
}

function createRegister(instance: Instance, accumulator: Accumulator): Register {
  const { name, side, scope, type } = accumulator;
  const { machine } = instance;
  const state = (what: string): Slot =>
    side === instance.plan.reading ? instance.inputSlot(accumulator, what) : instance.slot(accumulator, what);
  switch (name) {
    case 'occurrences':
      return counting(state('count'));
    case 'first':
      return keepingFirst(state('count'), state('value'));
    case 'latest': {
      const value = state('value');
      return {
        emitReset: (code) => code.clear(value),
        emitAdd: (code, [latest]) => code.copy(value, latest!),
        emitResult: () => value,
      };
    }
    case 'records': {
      const result = state('count');
      const emitResult = (code: Assembler): Slot => {
        code.combineCounts(result, latestPosition(instance, side), instance.cell(side.positions.get(scope)!), -1);
        return result;
      };
      return { emitReset: () => undefined, emitAdd: () => undefined, emitResult };
    }
    case 'rows':
      return keepingRows(instance, accumulator, counting(state('count')));
    default: {
      const aggregator = aggregateOf(name)!.create(
        machine,
        type ?? 'Char',
        () => instance.run.storage,
        instance.plan.limits,
      );
      return {
        emitReset: (code) => aggregator.emitReset(code),
        emitAdd: (code, [value, ...more]) => aggregator.emitAdd(code, value!, ...more),
        emitResult: (code) => aggregator.emitResult(code),
      };
    }
  }
}

function counting(count: Slot): Register {
  return {
    emitReset: (code) => code.setCount(count, 0),
    emitAdd: (code) => code.addCount(count),
    emitResult: () => count,
  };
}

function keepingFirst(taken: Slot, value: Slot): Register {
  return {
    emitReset(code) {
      code.setCount(taken, 0);
      code.clear(value);
    },
    emitAdd(code, [first]) {
      code.block((done) => {
        code.jumpUnlessBetween(done, taken, 0);
        code.setCount(taken, 1);
        code.copy(value, first!);
      });
    },
    emitResult: () => value,
  };
}

function keepingRows(instance: Instance, accumulator: Accumulator, count: Register): Register {
  const spill = instance.spill(accumulator);
  return {
    emitReset(code) {
      count.emitReset(code);
      code.slow(() => spill.clear());
    },
    emitAdd(code, values) {
      count.emitAdd(code, values);
      spill.emitAppend(code, values);
    },
    emitResult: count.emitResult,
  };
}
