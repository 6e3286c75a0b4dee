import { DEFAULT_LIMITS, type Limits } from '../../../base/diagnostics/limits';
import { Outcome } from '../../../vm/kernel/shared/formula-descriptors';
import { Op } from '../../../vm/opcodes';
import { Tag } from '../../../vm/kernel/shared/memory-map';
import type { Assembler } from '../../../vm/assembler';
import type { Machine } from '../../../vm/machine';
import type { Slot } from '../../../vm/slots';
import type { Storage } from '../../../base/storage/spool';
import { add, divide, multiply } from '../../../base/values/exact';
import { isBlank } from '../../../base/values/text';
import { whole, type Exact, type ValueType } from '../../../base/values/value';
import { compare } from '../comparison';
import { DistinctValues } from '../distinct-values';
import { emitJumpOnBlank, emitPaths } from '../instructions';
import { between, textUpTo, ZERO } from '../range';
import { refuseKeptText } from './arguments';
import { optional, required, type Aggregate, type Aggregator, type FunctionDescriptor } from './descriptor';
import { arithmeticPaths } from './number';
import { joiningPaths } from './text';

type Signature = Pick<FunctionDescriptor, 'parameters' | 'returns'>;

const CONDITION = optional('condition', 'Boolean');
const NUMBERS: Signature = { parameters: [required('number', 'Numeric'), CONDITION], returns: 'Numeric' };
const VALUES: Signature = { parameters: [required('value', 'Result'), CONDITION], returns: 'Result' };
const TEXTS: Signature = {
  parameters: [required('text', 'Char'), required('separator', 'Char'), CONDITION],
  returns: 'Char',
};
const COUNTED: Signature = { parameters: [required('value', 'Any'), CONDITION], returns: 'Numeric' };

function numberIn({ slots }: Machine, slot: Slot): Exact {
  const value = slots.get(slot);
  refuseKeptText(value, 'Numeric');
  return (value as Exact | null) ?? whole(0);
}

function emitTotal(code: Assembler, sum: Slot, spill: Slot): Slot {
  const { machine } = code;
  const result = machine.slots.temporary();
  code.emit(Op.Total, [result, sum, spill], () => {
    machine.slots.set(result, add(numberIn(machine, sum), numberIn(machine, spill)));
  });
  return result;
}

/** When the sum outgrows the fast path it moves to `spill`, and the fast path starts again from nothing. */
export function createSum(machine: Machine): Aggregator {
  const { slots } = machine;
  const [sum, spill] = [slots.state(), slots.state()];
  return {
    emitReset(code) {
      code.clear(sum);
      code.clear(spill);
    },
    emitAdd(code, value) {
      code.emit(Op.AddToSum, [sum, value], () => {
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
    emitReset: (code) => code.clear(count),
    emitAdd(code, value) {
      code.emit(Op.AddToCount, [count, value], () => {
        if (!isBlank(slots.get(value))) slots.setCount(count, slots.count(count) + 1);
      });
    },
    emitResult: (code) => emitTotal(code, count, slots.constant(null)),
  };
}

function createAverage(machine: Machine): Aggregator {
  const [sum, count] = [createSum(machine), createCount(machine)];
  return {
    emitReset: (code) => [sum, count].forEach((part) => part.emitReset(code)),
    emitAdd: (code, value) => [sum, count].forEach((part) => part.emitAdd(code, value)),
    emitResult(code) {
      const [result, divisor] = [machine.slots.temporary(), count.emitResult(code)];
      code.clear(result);
      code.block((done) => {
        code.jumpIfBetween(done, divisor, 0);
        const division = arithmeticPaths(Op.Divide, divide, DEFAULT_LIMITS);
        emitPaths(code, division, result, [sum.emitResult(code), divisor], ['Numeric', 'Numeric']);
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
    emitReset: (code) => code.clear(kept),
    emitAdd(code, slot) {
      code.emit(Op.Keep, [kept, slot, outcomes, Number(!orders || type === 'Char')], () => {
        const [value, before] = [slots.get(slot), slots.get(kept)];
        if (isBlank(value)) return;
        if (orders && type) refuseKeptText(value, type);
        if (before === null || (orders ? compare(value, before) === outcomes : outcomes !== 0)) slots.set(kept, value);
      });
    },
    emitResult: () => kept,
  };
}

function createDistinctCount({ slots }: Machine, _type: unknown, storage: () => Storage): Aggregator {
  const started = slots.state();
  let values: DistinctValues | undefined;
  const current = (): DistinctValues => {
    if (values && slots.tag(started) !== Tag.Empty) return values;
    values?.release();
    slots.set(started, true);
    return (values = new DistinctValues(storage));
  };
  return {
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

function createPrevious({ slots }: Machine): Aggregator {
  const [previous, latest] = [slots.state(), slots.state()];
  return {
    emitReset: (code) => [previous, latest].forEach((slot) => code.clear(slot)),
    emitAdd(code, value) {
      code.copy(previous, latest);
      code.copy(latest, value);
    },
    emitResult: () => previous,
  };
}

function createJoin({ slots }: Machine, _type: unknown, _storage: unknown, limits: Limits): Aggregator {
  const joined = slots.state();
  const append = (code: Assembler, text: Slot): void =>
    emitPaths(code, joiningPaths(limits), joined, [joined, text], ['Char', 'Char']);
  return {
    emitReset: (code) => code.clear(joined),
    emitAdd(code, text, separator) {
      code.block((done) => {
        emitJumpOnBlank(code, text, true, done);
        code.block((isFirst) => {
          code.jumpIfTag(isFirst, joined, Tag.Empty);
          append(code, separator);
        });
        append(code, text);
      });
    },
    emitResult: () => joined,
  };
}

function keeping(outcomes: number): Aggregate {
  return { create: (machine, type) => createKeeper(machine, outcomes, type) };
}

function described(
  name: string,
  signature: Signature,
  summary: string,
  example: string,
  aggregate: Aggregate,
): FunctionDescriptor {
  return { name, group: 'aggregate', ...signature, summary, example: [example], scoped: true, aggregate };
}

export const AGGREGATE_FUNCTIONS: FunctionDescriptor[] = [
  described('SUM', NUMBERS, 'The exact total; 0 if there are no values.', "SUM(Amount, Kind = 'D')", {
    create: createSum,
    range: (values, { high }) => between([ZERO, multiply(values.low, high), multiply(values.high, high)], values),
  }),
  described(
    'COUNT',
    COUNTED,
    'The occurrences of a section or group, or the values that are not empty.',
    'COUNT(entry)',
    { create: createCount, range: (_, count) => count, countsParts: true },
  ),
  described('MIN', VALUES, 'The lowest value.', 'MIN(Due)', keeping(Outcome.Less)),
  described('MAX', VALUES, 'The highest value.', 'MAX(Amount)', keeping(Outcome.Greater)),
  {
    ...described('AVG', NUMBERS, 'The mean, as a quotient; empty if there are no values.', 'ROUND(AVG(Amount), 2)', {
      create: createAverage,
      range: ({ low, high }) => between([low, high], { places: Infinity }),
    }),
    otherNames: ['AVERAGE'],
  },
  described('FIRST', VALUES, 'The first value that is not empty.', 'FIRST(Name)', keeping(0)),
  described('LAST', VALUES, 'The last value that is not empty.', 'LAST(Balance)', keeping(Outcome.Any)),
  described('COUNTDISTINCT', COUNTED, 'The number of different values; 1.0 and 1 are one.', 'COUNTDISTINCT(Shop)', {
    create: createDistinctCount,
    range: (_, count) => count,
  }),
  described('RUNNINGSUM', NUMBERS, 'The total up to and including the current record.', 'RUNNINGSUM(Amount)', {
    create: createSum,
    runningOf: 'SUM',
  }),
  {
    ...described('JOIN', TEXTS, 'The values that are not empty, in order, as one text.', "JOIN(Note, ' / ')", {
      create: createJoin,
      range: () => textUpTo(Infinity),
    }),
    otherNames: ['TEXTJOIN', 'STRING_AGG', 'GROUP_CONCAT', 'LISTAGG'],
    yields: true,
  },
  {
    ...described(
      'PREVIOUS',
      { parameters: [required('value', 'Result')], returns: 'Result' },
      'The value in the record before, within the group; empty in the first.',
      'Reading - PREVIOUS(Reading)',
      { create: createPrevious, runningOf: 'PREVIOUS' },
    ),
    otherNames: ['LAG'],
    yields: true,
  },
];
