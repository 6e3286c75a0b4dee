// What fills the repetitions of an output block: the repetitions of an input record, or the records of a group.
import { Fault } from '../../base/diagnostics/fault';
import type { Block, Field } from '../../language/layout/layout';
import type { BlockSource, Cell, Formula } from './plan-types';
import { holds, homeOf, isOnceIn, lineage, nodeOf, repeats, type Item } from './tree';
import { addAccumulator, overRepetitions, resultOf } from './accumulators';
import { leavesOf } from './dependencies';
import { groupOf, homeIn, isAtEnd, nearOf, type Site } from './site';
import { deepest, itemsNamed, labelOf } from './names';
import { isSelfFilled, originOfValue, syntaxOf } from './output-fields';
import { isWithinRecord, reachOfGroup, runAround } from './output-tree';
import { cellValue, originOf, report } from './planner';

function itemsFilling(site: Site, block: Block): Item[] {
  const fields = block.section.fields.filter(
    (field) => field.block && holds(block, field.block) && !isSelfFilled(field),
  );
  return fields.flatMap((field) =>
    itemsNamed(site.input.side.layout, syntaxOf({ ...site, origin: originOfValue(field) }, field), nearOf(site)),
  );
}

export function planBlockSource(site: Site, block: Block): BlockSource | undefined {
  const subject = site.subject ?? site.node.subject;
  const named = itemsFilling(site, block);
  const open = (item: Item): Block[] =>
    lineage(item).filter((each): each is Block => each.kind === 'block' && repeats(each) && !holds(each, subject));
  const repeated = named.map((item) => open(item).at(-1)).find((each) => each !== undefined);
  const group = groupOf(site);
  const isOwnRecord = (item: Item): boolean =>
    site.subject !== undefined ||
    site.node.drivers.length > 0 ||
    isWithinRecord(group) ||
    (!runAround(group) && holds(group.subject, item) && isOnceIn(group.subject, nodeOf(item)));
  if (repeated && isOwnRecord(repeated)) return { kind: 'block', block: repeated };

  const origin = originOf(block.label, block.model, 'repeat');
  const rows =
    repeated ??
    deepest(named).find((item) => !isOwnRecord(item) && reachOfGroup(group).some((reach) => holds(reach, item)));
  if (rows && isAtEnd(site, group)) {
    const accumulator = addAccumulator(homeIn({ ...site, origin }, group), {
      name: 'rows',
      triggers: [rows],
      values: [],
    });
    resultOf(accumulator, false);
    return { kind: 'rows', accumulator, cells: [] };
  }
  if (rows) {
    const hint = `move ${block.section.code} after the sections that repeat`;
    report(
      site.input.planner,
      origin,
      new Fault('looks-ahead', `it is written before the records of ${labelOf(rows)} that fill it`, { hint }),
    );
    return undefined;
  }
  const below = named.find((item) => subject.kind === 'group' && holds(subject, item) && !isOnceIn(subject, item));
  if (below) {
    const hint = `move each="${labelOf(subject)}" from ${block.section.code} to a group around it`;
    const message = `the records of ${labelOf(below)} can fill its repetitions only in a group that holds them`;
    report(site.input.planner, origin, new Fault('outside-scope', message, { hint }));
  } else if (block.repeat.kind === 'rest') {
    const hint = 'take its values from a repeated input field, or put the section in a group with by';
    report(
      site.input.planner,
      origin,
      new Fault('not-repeated', 'repeat="*" writes every repetition of its source, but no source repeats here', {
        hint,
      }),
    );
  }
  return undefined;
}

/** Where the formulas of the block's fields stand. */
export function blockSite(around: Site, block: Block, source: BlockSource | undefined): Site {
  if (!source) return { ...around, block };
  return { ...around, block, subject: source.kind === 'block' ? source.block : source.accumulator.feeds[0]!.trigger };
}

/** In a block that is filled by records, a value is computed as each record goes by and kept until it is written. */
export function collected(site: Site, field: Field, value: Formula): Formula {
  const home = homeOf(field);
  const source = home.kind === 'block' ? site.output.side.blockSources.get(home) : undefined;
  if (source?.kind !== 'rows' || isSelfFilled(field) || value.kind === 'constant') return value;
  if (
    leavesOf(value).some(
      (leaf) => leaf.kind === 'index' || (leaf.kind === 'cell' && leaf.cell.side === site.output.side),
    )
  ) {
    if (
      !leavesOf(value).some(
        (leaf) => leaf.kind === 'decode' || (leaf.kind === 'cell' && leaf.cell.side === site.input.side),
      )
    )
      return value;
    const fault = new Fault(
      'not-available',
      'a repetition that is filled by records cannot mix their fields with @ or INDEX()',
      { hint: 'use separate fields' },
    );
    report(site.input.planner, site.origin, fault);
    return value;
  }
  const cell: Cell = { kind: 'collected', field, carried: false };
  source.cells.push(cell);
  source.accumulator.feeds[0]!.values.push(value);
  return cellValue(cell, value.type);
}

/** The number of repetitions, for a count field that the template does not fill itself. */
export function repetitionCount(site: Site, field: Field, inner: Site): Formula | undefined {
  const source = site.output.side.blockSources.get(inner.block!);
  if (!source || isSelfFilled(field) || field.model.formula !== undefined || field.model.source?.length)
    return undefined;
  field.type = 'Numeric';
  if (source.kind === 'rows') return resultOf(source.accumulator, false);
  const from = lineage(source.block)
    .slice(1)
    .find((item) => item.kind === 'section' || repeats(item))!;
  return overRepetitions(
    homeIn(site, groupOf(site)),
    { name: 'occurrences', triggers: [source.block], values: [] },
    from,
  );
}
