// A row for a payment may show its first addenda, which comes after it. If the outputs want nothing else of such a group,
// they hear of its leading record only when the group ends, and no pass has to look ahead.
import type { Group, Section } from '../../language/layout/layout';
import { amountFields } from './amounts';
import { feedFormulas, leavesOf, reachOf } from './dependencies';
import { hasLaterStreams } from './output-tree';
import type { Accumulator, InputPlan, Leaf, OutputPlan } from './plan-types';
import { rejectUnitOf } from './reject-units';
import { holds, leadingOf, repeats, type Item } from './tree';
import { formulasOf } from './unused';

type AggregateLeaf = Leaf & { kind: 'aggregate' };

function seesRecordsAsRead(output: OutputPlan): boolean {
  const isCapped = [...output.nodes.values()].some((node) => node.kind === 'group' && node.limit);
  return !output.sort && !hasLaterStreams(output) && !isCapped;
}

/** A receipt decides for each amount, as it is read, whether an output takes it. */
function readsAmount(accumulator: Accumulator): boolean {
  return reachOf(feedFormulas(accumulator)).some((leaf) => {
    const field = leaf.kind === 'cell' ? leaf.cell.field : leaf.kind === 'decode' ? leaf.field : undefined;
    return field !== undefined && amountFields(field.section).includes(field);
  });
}

/** The group's one leading section, if no output can tell when within the group it hears of that. */
function postponable(group: Group, outputs: OutputPlan[], totals: AggregateLeaf[]): Section | undefined {
  const [section, ...others] = leadingOf(group);
  if (!repeats(group) || section?.kind !== 'section' || others.length > 0 || group.model.choice) return undefined;
  const isWithin = (item: Item): boolean => item !== section && holds(group, item);
  const events = outputs.flatMap(({ nodes, inputFeeds }) => [
    ...[...nodes.values()].flatMap(({ drivers, subject }) => [...drivers, subject]),
    ...[...inputFeeds.values()].flat().map(({ trigger }) => trigger),
  ]);
  const isSteady = ({ accumulator, ahead }: AggregateLeaf): boolean =>
    ahead
      ? accumulator.scope !== group || !readsAmount(accumulator)
      : accumulator.name !== 'records' && !accumulator.feeds.some(({ trigger }) => isWithin(trigger));
  return rejectUnitOf(section) !== section && !events.some(isWithin) && totals.every(isSteady) ? section : undefined;
}

export function postponeRecords(input: InputPlan, outputs: OutputPlan[]): void {
  const isFirstAhead = ({ name, readAhead }: Accumulator): boolean => name === 'first' && readAhead;
  if (!input.accumulators.some(isFirstAhead) || input.joins.length > 0 || !outputs.every(seesRecordsAsRead)) return;
  const leaves = outputs
    .flatMap((output) => [...formulasOf(output), ...[...output.values.values()].map(({ formula }) => formula)])
    .flatMap((formula) => (formula ? leavesOf(formula) : []));
  const totals = leaves.filter(
    (leaf): leaf is AggregateLeaf => leaf.kind === 'aggregate' && leaf.accumulator.side === input,
  );
  const firsts = totals.filter(({ accumulator }) => isFirstAhead(accumulator));
  // All are chosen before any is changed, since one that is read as it goes would look unsteady.
  const groups = [...new Set(firsts.map(({ accumulator }) => accumulator.scope as Group))];
  for (const section of groups.flatMap((group) => postponable(group, outputs, totals) ?? [])) {
    input.postponed.add(section);
    for (const leaf of leaves) if (leaf.kind === 'cell' && leaf.cell.node === section) leaf.cell.carried = true;
    for (const leaf of firsts.filter(({ accumulator }) => accumulator.scope === section.parent)) {
      leaf.ahead = leaf.accumulator.readAhead = false;
      leaf.accumulator.readRunning = true;
    }
  }
}
