// `distinct`: a section remembers the values that it has written in its group.
import type { Label } from '../../vm/machine';
import type { OutputGroup, OutputNode, OutputSection } from '../plan/plan-types';
import { originOf } from '../plan/planner';
import type { CodegenContext, Frame } from './context';
import { isComputable } from './dry-runs';
import { guard, type FaultSite } from './faults';
import { emitValue } from './formulas';
import type { Outlet } from './output-gates';

/** Jumps to `skip` if a record with the same values has been written. */
export function emitDistinct(
  context: CodegenContext,
  frame: Frame,
  node: OutputSection,
  site: FaultSite,
  skip: Label,
): void {
  const { code, instance, pass } = context;
  guard(context, { ...site, origin: originOf(node.node.code, node.node.model, 'distinct'), exit: skip }, () => {
    const key = node
      .distinct!.filter((each) => isComputable(context, each))
      .map((each) => emitValue(context, frame, each));
    // Any record may turn out to be the first that is not rejected.
    if (pass.kind !== 'validate') instance.index(node).emitAdd(code, key, skip);
  });
}

/** The sections whose group this is. One that does not repeat is looked through. */
function sectionsOf({ children }: OutputGroup): OutputNode[] {
  return children.flatMap((child) =>
    child.kind === 'section' ? child : child.drivers.length === 0 ? sectionsOf(child) : [],
  );
}

export function emitForgetValues({ context }: Outlet, group: OutputGroup): void {
  if (group.parent && group.drivers.length === 0) return;
  for (const node of sectionsOf(group)) {
    if (node.kind !== 'section' || !node.distinct || !context.demand.enters(node)) continue;
    const index = context.instance.index(node);
    context.code.slow(() => index.clear());
  }
}
