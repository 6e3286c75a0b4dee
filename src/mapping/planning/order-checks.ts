import { Fault } from '../../diagnostics/fault';
import type { Layout, Section } from '../../layout/layout';
import { goesByOrder, heldBackCount, successorsOf, takesTheRest } from '../grammar';
import { repeats, unitOf } from '../tree';
import { originOf, report, type Planner } from './planner';

/** Finds sections that no record could ever reach, because one before them takes every record. */
export function checkOrder(planner: Planner, layout: Layout): void {
  const holdsBack = heldBackCount(layout) > 0;
  for (const section of layout.sections.filter((each) => takesTheRest(layout, each))) {
    if (unitOf(section) !== section || section.max !== Infinity) continue;
    const isStarved = (other: Section): boolean =>
      other !== section && goesByOrder(layout, other) && !(holdsBack && !repeats(unitOf(other)));
    const starved = successorsOf(layout.root, section).candidates.find((next) => isStarved(next.section))?.section;
    if (!starved) continue;
    const hint = `give a field of ${starved.code} or of ${section.code} an identifier, or give the section a when`;
    const fault = new Fault(
      'ambiguous-sections',
      `nothing tells a record of ${starved.code} from one of ${section.code}`,
      { hint },
    );
    report(planner, originOf(starved.code, starved.model), fault);
  }
}
