// Hands each event of the input to the outputs.
import { dependsOnOutput, gatesOf } from '../plan/dependencies';
import { runAround } from '../plan/output-tree';
import type { Event } from '../plan/tree';
import { disposingOutput, emitAmountTracking, emitFlag, emitDisposition } from './accounts';
import { deferredTotals, emitKeepTotal } from './accumulators';
import type { Frame, CodegenContext } from './context';
import { emitOutputEvent } from './output-structure';
import { emitByDisposition, rejectUnitOf } from './rejects';
import { emitSorting, emitSortKeys } from './sorting';

export function emitDispatch(context: CodegenContext, frame: Frame, event: Event): void {
  const { plan } = context.instance;
  const disposing = disposingOutput(plan);
  emitByDisposition(context, event.item, () => {
    if (event.moment === 'enter') {
      emitFlag(context, event.item, 0);
      emitAmountTracking(context, frame, event.item);
    }
    for (const total of deferredTotals(plan)) emitKeepTotal(context, total);
    for (const output of [...plan.outputs.filter((each) => each !== disposing), ...(disposing ? [disposing] : [])]) {
      if (output.sort && context.pass.kind === 'validate') emitSortKeys({ context, output }, frame, event);
      if (!output.sort || context.pass.kind === 'validate') emitOutputEvent({ context, output }, frame, event);
      else if (context.writes) emitSorting({ context, output }, frame, event);
    }
    if (!disposing) emitDisposition(context, frame, event.item);
  });
}

/** Validation tries whatever is written for a record that can be rejected, as far as that needs no total. */
export function demandDryRuns(context: CodegenContext): void {
  for (const output of context.instance.plan.outputs) {
    for (const node of output.nodes.values()) {
      const feeds = output.inputFeeds.get(node) ?? [];
      const isOwn = node.kind === 'section' && !runAround(node) && rejectUnitOf(node.subject) !== undefined;
      const hasKey = node.kind === 'group' && node.isKeyGroup;
      if (isOwn && !dependsOnOutput(gatesOf(node, true))) context.demand.enter(node);
      else if ((hasKey || feeds.length > 0) && !dependsOnOutput(gatesOf(node, false))) context.demand.follow(node);
    }
  }
}
