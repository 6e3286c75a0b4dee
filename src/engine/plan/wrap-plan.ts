import { Fault } from '../../base/diagnostics/fault';
import { convertTo } from '../../language/formula/check';
import type { Leaf, OutputPlan } from './plan-types';
import { isOmitted } from './tree';
import { feedFormulas, reachOf } from './dependencies';
import { ownScope } from './own-scope';
import { pointAt } from './references';
import { attempt, check, originOf, parse, report, type SidePlanner } from './planner';

export function planWraps(own: SidePlanner<OutputPlan>): void {
  const { planner, side } = own;
  const { model, sections } = side.layout;
  if (model.wrap === undefined) return;
  const origin = originOf('wrap', model, 'wrap');
  const syntax = parse(planner, origin, model.wrap);
  for (const section of sections.filter((each) => !isOmitted(each))) {
    const length = check(planner, origin, syntax, ownScope(own, pointAt(origin, section)));
    attempt(planner, origin, () => side.wraps.set(section, convertTo(length, 'Numeric')));
  }
  if (model.starts !== undefined) return;
  const countsLines = (leaf: Leaf): boolean =>
    leaf.kind === 'cell'
      ? leaf.cell.kind === 'position' && leaf.cell.side === side
      : leaf.kind === 'aggregate' && leaf.accumulator.name === 'records' && leaf.accumulator.side === side;
  for (const each of side.accumulators.filter(({ readAhead }) => readAhead)) {
    if (each.name !== 'records' && !reachOf(feedFormulas(each)).some(countsLines)) continue;
    const message = 'with wrap, the number of records is not known until they are written';
    report(
      planner,
      each.origin,
      new Fault('looks-ahead', message, { hint: 'count them in a trailer, or remove wrap' }),
    );
  }
}
