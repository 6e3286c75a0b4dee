// What a bad record takes with it to the rejects: `docs/rejects.md` has the table.
import type { Group, Node } from '../../language/layout/layout';
import { isStandIn, lineage, nodeOf, repeats, sectionsIn, type Item } from './tree';

function repeatingGroupAt(node: Node): Group | undefined {
  return lineage(node).find((item): item is Group => item.kind === 'group' && repeats(item));
}

function hasControls(group: Group): boolean {
  const own = sectionsIn(group).filter((section) => repeatingGroupAt(section) === group);
  return own.some((section) => section.fields.some((field) => field.model.control !== undefined));
}

/** What is set aside with a bad record. A header or a footer has nothing, so its faults fail the run. */
export function rejectUnitOf(item: Item): Node | undefined {
  const node = nodeOf(item);
  const group = repeatingGroupAt(node);
  if (group && (group.model.reject === 'whole' || !hasControls(group))) return group;
  return node.kind === 'section' && repeats(node) && !isStandIn(node) ? node : undefined;
}
