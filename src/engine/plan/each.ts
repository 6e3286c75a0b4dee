// Which input an output section or group is written for, where `each` says so and where it does not.
import { Fault, unlessFault } from '../../base/diagnostics/fault';
import type { Syntax } from '../../language/formula/expression';
import { parseFormulas, parseSortKeys } from '../../language/formula/parse';
import type { Field, Layout, Node, Section } from '../../language/layout/layout';
import { isAggregate } from './accumulators';
import { deepest, findNode, itemsNamed, labelOf, requireItem } from './names';
import { attempt, NOWHERE, originOf, type Planner } from './planner';
import { holds, isOmitted, lineage, nodeOf, nodesIn, repeatDepth, repeats, sectionsIn, type Item } from './tree';

export interface EachContext {
  planner: Planner;
  input: Layout;
  output: Layout;
}

export function eachOf(context: EachContext, node: Node, within: Item[]): Item[] {
  const { each } = node.model;
  if (each === undefined && !repeats(node)) return [];
  const drivers = attempt(context.planner, originOf(node.code, node.model, 'each'), () =>
    each === undefined ? impliedEach(context, node, within) : listedEach(context, node, each, within),
  );
  return drivers ?? [sectionsIn(nodeOf(within[0]!))[0] ?? within[0]!];
}

function listedEach({ input }: EachContext, node: Node, each: string, within: Item[]): Item[] {
  const items = [...new Set(each.split(',').map((name) => requireItem(input, name)))];
  const outside = items.find((item) => !within.some((outer) => holds(outer, item)));
  if (outside) {
    const common = lineage(within[0]!).find((item) => holds(item, outside))!;
    const hint =
      common === input.root
        ? `move ${node.code} out of the group`
        : `give the group around it each="${labelOf(common)}"`;
    const message = `${labelOf(outside)} does not occur within one ${within.map(labelOf).join(' or ')}`;
    throw new Fault('outside-scope', message, { hint });
  }
  const isUnlike = (item: Item): boolean =>
    lineage(item)[1] !== lineage(items[0]!)[1] || (node.kind === 'group' && item.kind !== items[0]!.kind);
  if (!items.some(isUnlike)) return items;
  const kinds = node.kind === 'group' ? ', and be all sections or all groups' : '';
  throw new Fault('mixed-each', `what each lists must stand side by side in the input${kinds}`, {
    hint: `write one output ${node.kind} for each of them`,
  });
}

/** What a parser gives. A mistake gives nothing, and is reported when the formula itself is planned. */
function ifSound<Parsed>(text: string | undefined, parse: (text: string) => Parsed): Parsed | undefined {
  return text === undefined ? undefined : unlessFault(() => parse(text));
}

/** For finding out what a text names. A list of formulas is given as one call of them all. */
export function quietly({ limits }: Planner, text: string | undefined): Syntax | undefined {
  const list = ifSound(text, (formulas) => parseFormulas(formulas, limits)) ?? [];
  return list.length > 1 ? { kind: 'call', name: ',', arguments: list, span: NOWHERE } : list[0];
}

/** The formulas of `split` and `sort`. */
export function orderingKeys({ planner, output }: EachContext): (Syntax | undefined)[] {
  const keys = ifSound(output.model.sort, (text) => parseSortKeys(text, planner.limits)) ?? [];
  return [quietly(planner, output.model.split), ...keys.map(({ syntax }) => syntax)];
}

/** What the fields of an output take their values from. */
function sourcesOf(planner: Planner, fields: Field[]): (Syntax | undefined)[] {
  return fields.flatMap(({ code, model, derived, hidden }): (Syntax | undefined)[] => {
    if (hidden || (derived ?? model.control ?? model.identifier ?? model.value) !== undefined) return [];
    const texts = [model.formula, ...(model.source ?? []).map(sourceAsFormula)].filter((text) => text !== undefined);
    if (texts.length > 0 || code === undefined) return texts.map((text) => quietly(planner, text));
    return [{ kind: 'reference', name: code, indexes: [], span: NOWHERE }];
  });
}

function fieldsIn(node: Node): Field[] {
  return sectionsIn(node).flatMap((section) => (isOmitted(section) ? [] : section.fields));
}

/** The input sections that the fields of an output node take their values from. */
function sectionsNamed({ planner, input }: EachContext, node: Node): Item[] {
  const key = node.kind === 'group' ? node.model.by : node.model.distinct;
  return [...sourcesOf(planner, fieldsIn(node)), quietly(planner, node.model.when), quietly(planner, key)]
    .flatMap((syntax) => itemsNamed(input, syntax, []))
    .map(nodeOf);
}

/** The input records and repetitions that become repetitions within an output node. */
export function itemsInRepetitions({ planner, input }: EachContext, node: Node): Item[] {
  const repeated = fieldsIn(node).filter(({ block }) => block && repeats(block));
  return sourcesOf(planner, repeated).flatMap((syntax) => deepest(itemsNamed(input, syntax, [])));
}

/** The conditions within an output node, and the formulas of its fields with their sources put in. */
export function formulasIn(planner: Planner, node: Node): Syntax[] {
  const conditions = nodesIn(node).flatMap(({ model }) => quietly(planner, model.when) ?? []);
  const formulas = fieldsIn(node).flatMap(({ model }) => {
    const syntax = quietly(planner, model.formula);
    const sources = syntax && model.source?.flatMap((source) => quietly(planner, sourceAsFormula(source)) ?? []);
    return syntax ? withSources(syntax, sources ?? []) : [];
  });
  return [...conditions, ...formulas];
}

export function withSources(syntax: Syntax, sources: Syntax[]): Syntax {
  if (syntax.kind === 'source') return sources[syntax.index - 1] ?? syntax;
  if (syntax.kind === 'reference')
    return { ...syntax, indexes: syntax.indexes.map((index) => withSources(index, sources)) };
  if (syntax.kind !== 'call') return syntax;
  if (isAggregate(syntax.name) && syntax.arguments.length === 0) return { ...syntax, arguments: sources.slice(0, 1) };
  return { ...syntax, arguments: syntax.arguments.map((argument) => withSources(argument, sources)) };
}

/** A source is `section|field` with no quoting, whatever characters the codes hold. */
export function sourceAsFormula(source: string): string {
  if (source.includes('[')) return source;
  return source
    .split('|')
    .map((code) => `[${code.trim()}]`)
    .join('|');
}

export function impliedEach(context: EachContext, node: Node, within: Item[]): Item[] {
  return within.map((outer) => impliedIn(context, node, outer));
}

function impliedIn(context: EachContext, node: Node, within: Item): Item {
  if (within.kind !== 'group') return within;
  const sections = sectionsIn(within);
  const twin = findNode(context.input, node.code);
  if (twin && twin.kind === node.kind && holds(within, twin) && repeatDepth(twin) > repeatDepth(within)) return twin;
  const details = sections.filter((section) => repeatDepth(section) > repeatDepth(within));
  const named = deepest(sectionsNamed(context, node).filter((item) => details.includes(item as Section)));
  const [only, other] = details.length === 0 ? sections : details.length === 1 ? details : named;
  if (only && !other) return only;
  if (details.length === 0) return within;
  const choices = (named.length > 0 ? named : details).map((item) => `each="${labelOf(item)}"`);
  throw new Fault('ambiguous-each', `it is not clear which input records ${node.code} is written for`, {
    hint: `add ${choices.slice(0, 6).join(' or ')}`,
  });
}
