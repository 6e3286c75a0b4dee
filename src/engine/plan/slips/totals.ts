// Totals that cover more records than they seem to.
import { Fault } from '../../../base/diagnostics/fault';
import type { Site } from '../site';
import { labelOf } from '../names';
import type { OutputGroup } from '../plan-types';
import { report } from '../planner';
import { holds, nodeOf, repeats, streamOf, unitOf, type Item } from '../tree';

/** A section that is written for each batch, or for each batch's header, looks as if its totals were the batch's. */
export function warnOfWideTotal({ node, subject, input, origin }: Site, group: OutputGroup, trigger: Item): void {
  if (subject || node.kind !== 'section' || node.drivers.includes(trigger)) return;
  const scope = group.parent ? `one ${group.node.code}` : 'the whole file';
  const ifMeant = group.parent ? '' : '; if the file is meant, put FILE(...) around it';
  const warn = (name: string, hint: string): void => {
    const fault = new Fault('total-covers-more', `this aggregate covers ${scope}, not one ${name}`, {
      hint: hint + ifMeant,
    });
    report(input.planner, origin, fault, 'warning');
  };
  const batch = node.drivers
    .map(unitOf)
    .find((unit) => unit.kind === 'group' && unit.parent && unit !== trigger && holds(unit, trigger));
  if (batch && !group.drivers.some((driver) => holds(batch, driver))) {
    const name = labelOf(batch);
    return warn(
      name,
      `to cover one ${name}, put a group with each="${name}" around ${node.node.code} and what belongs with it, and take its own each away`,
    );
  }
  // A header that no input group ties to the records after it.
  const [header, other] = node.drivers;
  const covered = nodeOf(trigger);
  if (header?.kind !== 'section' || other || !repeats(header) || group.drivers.includes(header)) return;
  const stream = streamOf(header);
  if (stream.indexOf(covered) <= stream.indexOf(header)) return;
  const grouping = `put ${header.code} and ${covered.code} in one input group`;
  warn(
    header.code,
    `to cover the records after one ${header.code}, ${grouping}, and write an output group for each of those`,
  );
}
