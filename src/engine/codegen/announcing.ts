// Hands each event of the input to the outputs.
import type { OutputPlan, Plan } from '../plan/plan-types';
import { dependsOnOutput, gatesOf } from '../plan/dependencies';
import { runAround } from '../plan/output-tree';
import type { Event } from '../plan/tree';
import { emitFlag, emitSettle } from './accounts';
import type { Frame, Link } from './context';
import { emitOutputEvent } from './output-structure';
import { emitByFate, rejectUnitOf } from './rejects';
import { laterStreams } from './replay';
import { emitSorting, emitSortKeys } from './sorting';

/** The output that is the last to see a record, and so counts it as converted or filtered; none if all see it at once. */
export function settlingOutput(plan: Plan): OutputPlan | undefined {
  return plan.outputs.find((output) => output.sort || (!output.root.isRun && laterStreams(output.root).length > 0));
}

export function emitAnnouncement(link: Link, frame: Frame, event: Event): void {
  const { plan } = link.instance;
  const settling = settlingOutput(plan);
  emitByFate(link, event.item, () => {
    if (event.moment === 'enter') emitFlag(link, event.item, 0);
    for (const output of [...plan.outputs.filter((each) => each !== settling), ...(settling ? [settling] : [])]) {
      if (output.sort && link.pass.kind === 'screen') emitSortKeys({ link, output }, frame, event);
      if (!output.sort || link.pass.kind === 'screen') emitOutputEvent({ link, output }, frame, event);
      else if (link.writes) emitSorting({ link, output }, frame, event);
    }
    if (!settling) emitSettle(link, frame, event.item);
  });
}

/** Screening tries whatever is written for a record that can be rejected, as far as that needs no total. */
export function demandTrials(link: Link): void {
  for (const output of link.instance.plan.outputs) {
    for (const node of output.nodes.values()) {
      const feeds = output.inputFeeds.get(node) ?? [];
      const isOwn = node.kind === 'section' && !runAround(node) && rejectUnitOf(node.subject) !== undefined;
      const hasKey = node.kind === 'group' && node.isRun;
      if (isOwn && !dependsOnOutput(gatesOf(node, true))) link.demand.enter(node);
      else if ((hasKey || feeds.length > 0) && !dependsOnOutput(gatesOf(node, false))) link.demand.follow(node);
    }
  }
}
