// A template names only the segments that it needs. One tag serves in many loops, so with `unknown="skip"` a segment
// that the layout names for another place is passed over too, unless it shows that the structure is broken.
import type { Group, Node, Section } from '../../language/layout/layout';
import { startersOf } from '../grammar';
import { holds, lineage, pathFrom, repeats } from '../plan/tree';
import type { CodegenContext } from './context';
import { latestPosition } from './registers';

/** Skips a record that fits no section. A segment keeps its place among the records, since trailers count it. */
export function emitSkipUnknown({ code, instance }: CodegenContext): void {
  instance.reader.emitSkip(code);
  if (!instance.plan.input.format.hasSegments) return;
  code.addCount(instance.reader.physicalNumber);
  code.copy(latestPosition(instance, instance.plan.reading), instance.reader.physicalNumber);
}

/** `skipper` is the group that says to skip, or the root; it holds `after`. */
export function mayBePassed(section: Section, after: Section | undefined, skipper: Group): boolean {
  if (!after || section === after || !holds(skipper, section)) return false;
  const path = pathFrom(skipper, section) as Node[];
  if (path.every(({ min }) => min > 0)) return false;
  const isLoop = (node: Node): boolean => repeats(node) && (node.kind === 'group' || node.parent === skipper);
  const opened = path.find((node) => isLoop(node) && startersOf(node).includes(section));
  if (!opened) return true;
  const loops = lineage(after).filter((item) => item.kind === 'group' && repeats(item) && item !== skipper);
  return loops.some((loop) => holds(skipper, loop) && !holds(loop, opened));
}
