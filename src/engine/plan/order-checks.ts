import { Fault } from '../../base/diagnostics/fault';
import type { Layout, Node, Section } from '../../language/layout/layout';
import { goesByOrder, heldBackCount, successorsOf, takesTheRest, trailingParts } from '../grammar';
import { repeats, sectionsIn, unitOf } from './tree';
import { originOf, report, type Planner } from './planner';

/** Finds sections that no record could ever reach, because one before them takes every record. */
export function checkOrder(planner: Planner, layout: Layout): void {
  checkTrailing(planner, layout);
  const seen = new Set<Section>();
  const holdsBack = heldBackCount(layout) > 0;
  for (const section of layout.sections.filter((each) => takesTheRest(layout, each))) {
    if (unitOf(section) !== section || section.max !== Infinity) continue;
    const isStarved = (other: Section): boolean =>
      other !== section && goesByOrder(layout, other) && !(holdsBack && !repeats(unitOf(other)));
    const starved = successorsOf(layout.root, section).candidates.find((next) => isStarved(next.section))?.section;
    if (!starved || seen.has(section)) continue;
    seen.add(starved);
    const hint = `give a field of ${starved.code} or of ${section.code} an identifier, or give the section a when`;
    const fault = new Fault(
      'ambiguous-sections',
      `nothing tells a record of ${starved.code} from one of ${section.code}`,
      { hint },
    );
    report(planner, originOf(starved.code, starved.model), fault);
  }
}

/** A footer that is known by its distance from the end cannot have an unknown number of records after it. */
function checkTrailing(planner: Planner, layout: Layout): void {
  const parts = trailingParts(layout);
  const isUnmarked = (part: Node): boolean => sectionsIn(part).some((section) => goesByOrder(layout, section));
  const index = parts.findIndex(isUnmarked);
  const loose = parts.slice(index + 1).find((part) => (repeats(part) || part.min === 0) && !isUnmarked(part));
  if (!loose) return;
  const { code, model } = parts[index]!;
  const message = `it is known only by its distance from the end of the file, but the number of ${loose.code} after it may vary`;
  const hint = `give a field of ${code} an identifier, or give it a when`;
  report(planner, originOf(code, model), new Fault('ambiguous-sections', message, { hint }));
}
