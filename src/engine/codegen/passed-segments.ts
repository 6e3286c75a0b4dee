// A template names only the segments that it needs. One tag serves in many loops, so with `unknown="skip"` a segment
// that the layout names for another place is passed over too, unless it shows that the structure is broken.
import type { Group, Node, Section } from '../../language/layout/layout';
import { startersOf } from '../grammar';
import { holds, lineage, pathFrom, repeats } from '../plan/tree';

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
