import { Fault } from '../../base/diagnostics/fault';
import { convertTo } from '../../language/formula/check';
import type { Syntax } from '../../language/formula/expression';
import type { Block, Field, Layout, Section } from '../../language/layout/layout';
import { append, entryOf } from '../collections';
import { startersOf } from '../grammar';
import { counterOf, resultOf } from './accumulators';
import { planAssertions, planBlockConditions } from './checks';
import { feedFormulas, reachOf } from './dependencies';
import { warnOfUnfilled } from './filled-by-code';
import { formulaScope } from './formula-scope';
import { circular } from './input-plan';
import { keyText } from './key-groups';
import { planLimit } from './limit';
import { blockSite, collected, planBlockSource, repetitionCount } from './output-blocks';
import { originOfValue, planValue, isSelfFilled } from './output-fields';
import { buildOutputTree } from './output-tree';
import { ownScope } from './own-scope';
import type { Cell, Formula, InputPlan, OutputNode, OutputPlan, OutputSection, Leaf } from './plan-types';
import {
  attempt,
  byDriver,
  cellValue,
  check,
  checkCondition,
  constant,
  createSide,
  originOf,
  parse,
  parseList,
  report,
  type SidePlanner,
} from './planner';
import { recordsOf } from './positions';
import { pointAt } from './references';
import type { Site } from './site';
import { planSort } from './sort-plan';
import { countsRecords } from './split';
import { homeOf, isOmitted, repeats, type Item } from './tree';

function planWraps(own: SidePlanner<OutputPlan>): void {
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

/** The length of a value, for the field that holds its size where the template does not fill that itself. */
function heldSize(site: Site, field: Field): Formula | undefined {
  const sized = field.section.fields.find(({ sizedBy }) => sizedBy === field);
  if (
    sized?.code === undefined ||
    isSelfFilled(field) ||
    field.model.formula !== undefined ||
    field.model.source?.length
  )
    return undefined;
  const { planner } = site.input;
  return check(planner, site.origin, parse(planner, site.origin, `LEN(@[${sized.code}])`), formulaScope(site));
}

export function planOutput(input: SidePlanner<InputPlan>, layout: Layout, index: number): OutputPlan {
  const { planner } = input;
  const root = buildOutputTree({ planner, input: input.side.layout, output: layout });
  const nodes = new Map(flatten(root).map((node) => [node.node, node]));
  const side: OutputPlan = {
    ...createSide(layout),
    index,
    root,
    nodes,
    values: new Map(),
    blockSources: new Map(),
    inputFeeds: new Map(),
    sort: undefined,
    wraps: new Map(),
    doubts: new Map(),
  };
  const output: SidePlanner<OutputPlan> = {
    planner,
    side,
    valueOf(field) {
      if (isOmitted(field.section)) return constant(null, field.type);
      const cell = planField(siteOf(nodes.get(field.section)!), field);
      if (!cell.formula) throw circular(field);
      side.fieldCells.set(field, [cell]);
      return cellValue(cell, field.type);
    },
  };
  const siteOf = (node: OutputNode): Site => ({
    input,
    output,
    node,
    origin: originOf(node.node.code, node.node.model),
  });
  for (const node of nodes.values()) {
    planGates(siteOf(node));
    if (node.kind === 'section') planSection(siteOf(node), node);
  }
  for (const field of layout.sections.flatMap((section) => section.fields)) field.type ??= 'Char';
  if (layout.model.block !== undefined)
    resultOf(recordsOf({ side, scope: layout.root, fedBy: 'own', origin: siteOf(root).origin }), false);
  planWraps(output);
  side.sort = planSort(input, side);
  return side;
}

function flatten(node: OutputNode): OutputNode[] {
  return node.kind === 'section' ? [node] : [node, ...node.children.flatMap(flatten)];
}

function planGates(site: Site): void {
  const { node, output } = site;
  const { planner, side } = output;
  const { code, model, parent } = node.node;
  if (node.kind === 'group' && node.isKeyGroup) {
    const origin = parent ? originOf(code, model, 'by') : originOf('split', side.layout.model, 'split');
    const text = keyText(side.layout, node.node)!;
    const list = parent ? parseList(planner, origin, text) : [parse(planner, origin, text)];
    const keyAt = (syntax: Syntax | undefined, subject: Item): Formula =>
      check(planner, origin, syntax, formulaScope({ ...site, origin, node: node.parent ?? node, subject }));
    // Such a split gets its key with the sort.
    node.keys = (parent || !countsRecords(list[0]) ? list : []).map(
      (syntax) =>
        attempt(planner, origin, () => byDriver(node.drivers, (item) => keyAt(syntax, item))) ?? constant(null),
    );
    node.limit = planLimit(site, node);
  }
  if (node.kind === 'section' && node.node.model.distinct !== undefined) {
    const origin = originOf(code, model, 'distinct');
    const scope = formulaScope({ ...site, origin, isGate: true });
    node.distinct = parseList(planner, origin, node.node.model.distinct).map((each) =>
      check(planner, origin, each, scope),
    );
    if (node.drivers.length === 0) {
      const hint = 'give the section an each, and take it off a group around that is written for the same records';
      report(
        planner,
        origin,
        new Fault('not-repeated', 'it is written only once in its group, so distinct has no effect', { hint }),
      );
    }
  }
  if (model.when !== undefined) {
    const origin = originOf(code, model, 'when');
    node.when = checkCondition(
      planner,
      origin,
      parse(planner, origin, model.when),
      formulaScope({ ...site, origin, isGate: true }),
    );
  }
  if (parent && isCounted(node))
    resultOf(counterOf({ side, scope: parent, fedBy: 'own', origin: site.origin }, 'occurrences', [node.node]), false);
  if (model.verify !== undefined)
    for (const section of startersOf(node.node)) planVerification(site, section, model.verify);
}

/** Whether writing it depends on, or is checked against, how often it was written in its group. */
export function isCounted({ node }: OutputNode): boolean {
  const { min, max, printremarks } = node.model;
  return Boolean(min) || max !== undefined || printremarks === true || node.parent?.model.choice === true;
}

function planVerification({ output, node }: Site, section: Section, text: string): void {
  if (isOmitted(section)) return;
  const origin = originOf(node.node.code, node.node.model, 'verify');
  const syntax = parse(output.planner, origin, text);
  const formula = checkCondition(
    output.planner,
    origin,
    syntax,
    ownScope(output, { ...pointAt(origin, section), isWritten: true }),
  );
  append(output.side.steps, section, {
    kind: 'check',
    check: { kind: 'verify', section, field: undefined, text, severity: 'error', formula, actual: undefined, origin },
  });
}

function planSection(site: Site, { node: section }: OutputSection): void {
  const { output } = site;
  for (const field of section.fields) planField(site, field);
  for (const { repeat } of section.blocks) if (repeat.kind === 'field') output.valueOf(repeat.field);
  planBlockConditions(output, section);
  planAssertions(output, section);
  warnOfUnfilled(output.planner, section);
}

/** The field's cell. It has no formula while that is still being planned. */
function planField(sectionSite: Site, field: Field): Cell {
  const { side } = sectionSite.output;
  const known = side.values.get(field);
  if (known) return known;
  const cell: Cell = { kind: 'field', side, node: field.section, field, carried: false };
  side.values.set(field, cell);
  const home = homeOf(field);
  const site = { ...(home.kind === 'block' ? siteIn(sectionSite, home) : sectionSite), origin: originOfValue(field) };
  const counted = field.section.blocks.find(({ repeat }) => repeat.kind === 'field' && repeat.field === field);
  const count: Formula | undefined = counted && repetitionCount(site, field, siteIn(sectionSite, counted));
  cell.formula = count ?? heldSize(site, field) ?? collected(site, field, planValue(site, field));
  append(side.steps, home, { kind: 'cell', cell });
  return cell;
}

function siteIn(sectionSite: Site, block: Block): Site {
  const around = block.block ? siteIn(sectionSite, block.block) : sectionSite;
  if (!repeats(block)) return around;
  const source = entryOf(sectionSite.output.side.blockSources, block, () => planBlockSource(around, block));
  return blockSite(around, block, source);
}
