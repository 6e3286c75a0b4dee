// What ends an occurrence of a group with `by`, `split` or `limit`.
import { Fault } from '../../base/diagnostics/fault';
import { valueToText } from '../../base/values/text';
import { emitJumpIfSame } from '../../language/formula/emit';
import type { Label } from '../../vm/machine';
import type { Slot } from '../../vm/slots';
import { isTakenWith } from '../plan/limit';
import { isRegrouped } from '../plan/output-tree';
import type { Limit, OutputGroup } from '../plan/plan-types';
import { originOf } from '../plan/planner';
import { rejectUnitOf } from '../plan/reject-units';
import type { Item } from '../plan/tree';
import { emitFeed, emitReset } from './accumulators';
import type { CodegenContext, Frame } from './context';
import { emitFault, guard, type FaultSite } from './faults';
import { emitTest, emitValue } from './formulas';
import type { Instance } from './instance';
import { keySlots } from './key-slots';
import { recordAt } from './output-gates';

export { keySlots };

export function textOfKey({ machine }: Instance, slots: Slot[]): string {
  return slots.map((slot) => valueToText(machine.slots.get(slot))).join(', ');
}

/** Computes the keys at `item`, and emits `body` for the case that one differs from the current occurrence's. */
export function emitIfKeyChanges(
  context: CodegenContext,
  frame: Frame,
  group: OutputGroup,
  item: Item,
  body: () => void,
): void {
  const { code, instance } = context;
  const [keys, next] = [keySlots(instance, group), keySlots(instance, group, 'next key')];
  const site = {
    origin: originOf(group.node.code, group.node.model, 'by'),
    sourceRecord: recordAt(context, frame, item),
    unit: rejectUnitOf(item),
    // A key that cannot be computed must not be kept, or no later key could be compared with it.
    recover: () => next.forEach((slot) => instance.machine.slots.set(slot, null)),
  };
  // Validation comes before the sort and the limits, and cannot know which record starts a run. So it tries each as if it did.
  const triesEachAlone =
    context.pass.kind === 'validate' &&
    instance.plan.outputs.some((output) => output.nodes.has(group.node) && isRegrouped(output));
  guard(context, site, (same) => {
    group.keys.forEach((key, index) => code.copy(next[index]!, emitValue(context, { ...frame, driver: item }, key)));
    code.block((differs) => {
      if (triesEachAlone) return;
      for (let index = 0; index < keys.length - 1; index++) {
        code.block((equal) => {
          emitJumpIfSame(code, next[index]!, keys[index]!, equal);
          code.jump(differs);
        });
      }
      emitJumpIfSame(code, next.at(-1)!, keys.at(-1)!, same);
    });
    body();
  });
}

export interface Occurrence {
  emitJumpIfClosed(target: Label): void;
  emitEnd(): void;
}

/** Takes `item` into the aggregates of a limit. If that breaks it, the occurrence ends, and they start anew with `item`. */
export function emitLimit(context: CodegenContext, frame: Frame, limit: Limit, item: Item, current: Occurrence): void {
  const { code, demand, pass } = context;
  const { accumulators, condition, origin, text } = limit;
  const feeds = accumulators.flatMap((each) => each.feeds).filter(({ trigger }) => isTakenWith(item, trigger));
  const site: FaultSite = { origin, sourceRecord: recordAt(context, frame, item), unit: rejectUnitOf(item) };
  for (const accumulator of accumulators) demand.needRunning(accumulator);
  code.block((holds) => {
    const emitAttempt = (): void => {
      for (const feed of feeds) emitFeed(context, frame, feed);
      guard(context, { ...site, exit: holds }, (broken) => {
        emitTest(context, frame, condition, broken);
        code.jump(holds);
      });
    };
    // Validation does not know yet which records share an occurrence.
    if (pass.kind !== 'validate') {
      code.block((closed) => {
        current.emitJumpIfClosed(closed);
        emitAttempt();
        current.emitEnd();
      });
    }
    for (const accumulator of accumulators) emitReset(context, accumulator);
    emitAttempt();
    const what = item.kind === 'group' ? item.code : 'record';
    const hint = `raise the limit, or take the ${what} out of the input`;
    emitFault(context, site, () => new Fault('over-limit', `this ${what} alone breaks the limit ${text}`, { hint }));
  });
}
