// Emits formulas: formula/ does the functions, and this the leaves.
import { Fault } from '../../base/diagnostics/fault';
import { emitCondition, emitExpression, type Emitter } from '../../language/formula/emit';
import { Tag } from '../../vm/kernel/shared/memory-map';
import type { Field } from '../../language/layout/layout';
import type { Label } from '../../vm/machine';
import type { Slot } from '../../vm/slots';
import type { Formula, Leaf } from '../plan/plan-types';
import { emitAggregate, emitOverRepetitions } from './accumulators';
import type { Frame, Link } from './context';
import { emitCount, emitDecode, emitEnter, emitReach } from './walking';

function emitterFor(link: Link, frame: Frame): Emitter<Leaf> {
  return { code: link.code, leaf: (leaf) => emitLeaf(link, frame, leaf) };
}

export function emitValue(link: Link, frame: Frame, formula: Formula): Slot {
  const [emitter, observing] = [emitterFor(link, frame), link.instance.plan.observer?.formulas];
  return observing ? observing.emitValue(link, frame, emitter, formula) : emitExpression(emitter, formula);
}

export function emitTest(link: Link, frame: Frame, formula: Formula, otherwise: Label): void {
  const [emitter, observing] = [emitterFor(link, frame), link.instance.plan.observer?.formulas];
  if (observing) observing.emitTest(link, frame, emitter, formula, otherwise);
  else emitCondition(emitter, formula, otherwise);
}

function emitLeaf(link: Link, frame: Frame, leaf: Leaf): Slot {
  const { code, instance } = link;
  switch (leaf.kind) {
    case 'cell':
      link.demand.needCell(leaf.cell);
      return frame.locals.get(leaf.cell) ?? link.reads(instance.cell(leaf.cell));
    case 'decode':
      return emitLateDecode(link, frame, leaf.field, leaf.trim);
    case 'line': {
      if (frame.line !== undefined) return frame.line;
      const text = link.temporary();
      const record = frame.views.get(leaf.section)?.record ?? link.reads(instance.record(leaf.section).record);
      instance.reader.emitLine(code, record, text);
      return text;
    }
    case 'index':
      return frame.loops.get(leaf.block)?.index ?? instance.machine.slots.constant({ units: 1n, scale: 0 });
    case 'driven':
      return emitValue(link, frame, leaf.cases.get(frame.driver!) ?? [...leaf.cases.values()][0]!);
    case 'arrival':
      return instance.reader.physicalNumber;
    case 'within':
      return emitWithin(link, frame, leaf);
    case 'aggregate':
      return emitAggregate(link, leaf.accumulator, leaf.ahead);
    case 'repetitions':
      return emitOverRepetitions(link, frame, leaf.accumulator, leaf.from);
  }
}

function emitLateDecode(link: Link, frame: Frame, field: Field, trim: Field['style']['trim']): Slot {
  const value = link.temporary();
  emitDecode(link, frame, field, value, trim);
  return value;
}

function emitWithin(link: Link, outer: Frame, { choices, formula }: Leaf & { kind: 'within' }): Slot {
  const { code } = link;
  const result = link.temporary();
  code.clear(result);
  code.block((missing) => {
    let frame = outer;
    for (const { block, index } of choices) {
      const value = emitValue(link, outer, index);
      code.jumpIfTag(missing, value, Tag.Empty);
      const wanted = emitCount(
        link,
        value,
        Infinity,
        (text) =>
          new Fault('invalid-index', `there is no repetition ${text} of ${block.label}`, {
            value: text,
            hint: 'repetitions count from 1',
          }),
      );
      frame = emitEnter(link, emitReach(link, frame, block.section, block.block, missing), block, wanted, missing);
    }
    code.copy(result, emitValue(link, frame, formula));
  });
  return result;
}
