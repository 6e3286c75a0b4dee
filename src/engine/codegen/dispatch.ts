// Hands each event of the input to the outputs.
import type { OutputPlan, Plan } from '../plan/plan-types';
import { dependsOnOutput, gatesOf } from '../plan/dependencies';
import { laterStreams, runAround } from '../plan/output-tree';
import type { Event } from '../plan/tree';
import { emitAmountTracking, emitFlag, emitDisposition } from './accounts';
import type { Frame, CodegenContext } from './context';
import { emitOutputEvent } from './output-structure';
import { emitByDisposition, rejectUnitOf } from './rejects';
import { emitSorting, emitSortKeys } from './sorting';

/** The output that is the last to see a record, and so counts it as converted or filtered; none if all see it at once. */
export function disposingOutput(plan: Plan): OutputPlan | undefined {
  return plan.outputs.find(
    (output) => output.sort || (!output.root.isKeyGroup && laterStreams(output.root).length > 0),
  );
}

export function emitDispatch(context: CodegenContext, frame: Frame, event: Event): void {
  const { plan } = context.instance;
  const settling = disposingOutput(plan);
  emitByDisposition(context, event.item, () => {
    if (event.moment === 'enter') {
      emitFlag(context, event.item, 0);
      emitAmountTracking(context, frame, event.item);
    }
    for (const output of [...plan.outputs.filter((each) => each !== settling), ...(settling ? [settling] : [])]) {
      if (output.sort && context.pass.kind === 'validate') emitSortKeys({ context, output }, frame, event);
      if (!output.sort || context.pass.kind === 'validate') emitOutputEvent({ context, output }, frame, event);
      else if (context.writes) emitSorting({ context, output }, frame, event);
    }
    if (!settling) emitDisposition(context, frame, event.item);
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
