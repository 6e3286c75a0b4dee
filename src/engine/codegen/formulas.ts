// Emits formulas: formula/ does the functions, and this the leaves.
import { Fault } from '../../base/diagnostics/fault';
import { emitCondition, emitExpression, type Emitter } from '../../language/formula/emit';
import { Tag } from '../../vm/kernel/shared/memory-map';
import type { Field } from '../../language/layout/layout';
import type { Label } from '../../vm/machine';
import type { Slot } from '../../vm/slots';
import { feedFormulas, leavesOf } from '../plan/dependencies';
import type { Formula, Leaf } from '../plan/plan-types';
import { holds } from '../plan/tree';
import { emitAggregate, emitReplayedTotal, emitOverRepetitions } from './accumulators';
import { inside, type Frame, type CodegenContext } from './context';
import { guardSilently } from './faults';
import { emitCount, emitDecode, emitEnter, emitReach } from './walking';

function emitterFor(context: CodegenContext, frame: Frame): Emitter<Leaf> {
  const { plan, dialect } = context.instance;
  const input = {
    hasSemicolons: dialect.delimiter === ';',
    hasKeys: plan.input.format.hasKeys,
    hasNumbers: plan.input.format.hasNumbers,
    emitIfNumber: (field: Field) => emitIfNumber(context, frame, field),
  };
  return { code: context.code, input, leaf: (leaf) => emitLeaf(context, frame, leaf) };
}

/** Reads a text field as a number whose separators no text has, so that only the format's own numbers pass. */
function emitIfNumber(context: CodegenContext, frame: Frame, field: Field): Slot | undefined {
  const loop = field.block && frame.loops.get(field.block);
  if (!frame.views.has(field.section) || (field.block && (!loop || loop.absent))) return undefined;
  const style = { decimal: '\uffff', grouping: 'none' };
  const numeric: Field = { ...field, type: 'Numeric', size: undefined, style, model: { kind: 'field' } };
  const number = context.temporary();
  context.code.clear(number);
  guardSilently(context, () => emitDecode(context, frame, numeric, number));
  return number;
}

export function emitValue(context: CodegenContext, frame: Frame, formula: Formula): Slot {
  const [emitter, observing] = [emitterFor(context, frame), context.instance.plan.observer?.formulas];
  return observing ? observing.emitValue(context, frame, emitter, formula) : emitExpression(emitter, formula);
}

export function emitTest(context: CodegenContext, frame: Frame, formula: Formula, otherwise: Label): void {
  const [emitter, observing] = [emitterFor(context, frame), context.instance.plan.observer?.formulas];
  if (observing) observing.emitTest(context, frame, emitter, formula, otherwise);
  else emitCondition(emitter, formula, otherwise);
}

function emitLeaf(context: CodegenContext, frame: Frame, leaf: Leaf): Slot {
  const { code, pass } = context;
  if (!leaf.rejection || (!pass.validated && pass.kind !== 'validate')) return emitSource(context, frame, leaf);
  const value = context.temporary();
  code.copy(value, emitSource(context, frame, { kind: 'cell', cell: leaf.rejection }));
  code.block((rejected) => {
    code.jumpIfTag(rejected, value, Tag.Broken);
    code.copy(value, emitSource(context, inside(frame), leaf));
  });
  return value;
}

function emitSource(context: CodegenContext, frame: Frame, leaf: Leaf): Slot {
  const { code, instance } = context;
  switch (leaf.kind) {
    case 'cell':
      context.demand.needCell(leaf.cell);
      return frame.locals.get(leaf.cell) ?? context.reads(instance.cell(leaf.cell));
    case 'decode':
      return emitLateDecode(context, frame, leaf.field, leaf.trim);
    case 'line': {
      if (frame.line !== undefined) return frame.line;
      const text = context.temporary();
      const record = frame.views.get(leaf.section)?.record ?? context.reads(instance.record(leaf.section).record);
      instance.reader.emitLine(code, record, text);
      return text;
    }
    case 'index':
      return frame.loops.get(leaf.block)?.index ?? instance.machine.slots.constant({ units: 1n, scale: 0 });
    case 'driven':
      return emitValue(context, frame, leaf.cases.get(frame.driver!) ?? [...leaf.cases.values()][0]!);
    case 'arrival':
      return instance.reader.physicalNumber;
    case 'within':
      return emitWithin(context, frame, leaf);
    case 'aggregate':
      return leaf.isReplayed
        ? emitReplayedTotal(context, leaf.accumulator)
        : emitAggregate(context, leaf.accumulator, leaf.ahead);
    case 'repetitions':
      return emitRecordTotal(context, frame, leaf);
  }
}

/** A total over repetitions is the same at each of them, so a loop over them computes it once, when it is first wanted. */
function emitRecordTotal(
  context: CodegenContext,
  frame: Frame,
  { accumulator, from }: Leaf & { kind: 'repetitions' },
): Slot {
  const { code } = context;
  const compute = (): Slot => emitOverRepetitions(context, frame, accumulator, from);
  const [, loop] = [...frame.loops].find(([block, { resets }]) => resets && block !== from && holds(from, block)) ?? [];
  const isRunning = (leaf: Leaf): boolean => leaf.kind === 'aggregate' && !leaf.ahead;
  if (!loop || feedFormulas(accumulator).flatMap(leavesOf).some(isRunning)) return compute();
  const [isKnown, total] = [context.temporary(), context.temporary()];
  loop.resets!.push(isKnown);
  code.block((known) => {
    code.jumpUnlessBetween(known, isKnown, 0);
    code.copy(total, compute());
    code.setCount(isKnown, 1);
  });
  return total;
}

function emitLateDecode(context: CodegenContext, frame: Frame, field: Field, trim: Field['style']['trim']): Slot {
  const value = context.temporary();
  emitDecode(context, frame, field, value, trim);
  return value;
}

function emitWithin(context: CodegenContext, outer: Frame, { choices, formula }: Leaf & { kind: 'within' }): Slot {
  const { code } = context;
  const result = context.temporary();
  code.clear(result);
  code.block((missing) => {
    let frame = outer;
    for (const { block, index } of choices) {
      const value = emitValue(context, outer, index);
      code.jumpIfTag(missing, value, Tag.Empty);
      const wanted = emitCount(
        context,
        value,
        Infinity,
        (text) =>
          new Fault('invalid-index', `there is no repetition ${text} of ${block.label}`, {
            value: text,
            hint: 'repetitions count from 1',
          }),
      );
      frame = emitEnter(
        context,
        emitReach(context, frame, block.section, block.block, missing),
        block,
        wanted,
        missing,
      );
    }
    code.copy(result, emitValue(context, frame, formula));
  });
  return result;
}
