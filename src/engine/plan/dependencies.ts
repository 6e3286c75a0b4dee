// What a formula rests on, which decides how many passes a template takes.
import type { Accumulator, Cell, Formula, Leaf, OutputGroup, OutputNode, OutputPlan, Side } from './plan-types';
import { nodeOf, type Item } from './tree';

export function feedFormulas(accumulator: Accumulator): Formula[] {
  return accumulator.feeds.flatMap(({ values, condition }) => (condition ? [...values, condition] : values));
}

/** The leaves of a formula, and of the formulas that are computed on the spot for it. */
export function leavesOf(formula: Formula): Leaf[] {
  if (formula.kind === 'constant') return [];
  if (formula.kind === 'call') return formula.arguments.flatMap(leavesOf);
  const { leaf } = formula;
  if (leaf.kind === 'driven') return [...leaf.cases.values()].flatMap(leavesOf);
  if (leaf.kind === 'within')
    return [leaf, ...[leaf.formula, ...leaf.choices.map(({ index }) => index)].flatMap(leavesOf)];
  return leaf.kind === 'repetitions' ? [leaf, ...feedFormulas(leaf.accumulator).flatMap(leavesOf)] : [leaf];
}

export function isOutput(side: Side): side is OutputPlan {
  return side.layout.side === 'output';
}

/** What decides where a group starts anew. */
function breaksOf({ keys, limit }: OutputGroup): Formula[] {
  return [...keys, ...(limit?.reads ?? [])];
}

/** The formulas on a node itself. */
export function steeringAt(node: OutputNode): (Formula | undefined)[] {
  return [node.when, ...(node.kind === 'group' ? breaksOf(node) : (node.distinct ?? []))];
}

/** What decides whether a node is reached, and with `itself` whether it is written. */
export function gatesOf(node: OutputNode, itself: boolean): Formula[] {
  const rivals = node.parent?.node.model.choice ? node.parent.children : [node];
  const whens = rivals.flatMap((rival) => [rival.when, ...(rival.kind === 'section' ? (rival.distinct ?? []) : [])]);
  const own = [...(itself ? whens : []), ...(node.kind === 'group' ? breaksOf(node) : [])];
  return [...own.filter((gate) => gate !== undefined), ...(node.parent ? gatesOf(node.parent, true) : [])];
}

function everyGate(side: Side): Formula[] {
  return isOutput(side) ? [...side.nodes.values()].flatMap((node) => gatesOf(node, true)) : [];
}

/** What decides whether the records of a part of a side are there. */
function gatesAt(side: Side, item: Item, itself: boolean): Formula[] {
  const node = isOutput(side) ? side.nodes.get(nodeOf(item)) : undefined;
  return node ? gatesOf(node, itself) : [];
}

function inputsOf(accumulator: Accumulator): Formula[] {
  const { name, side, scope, fedBy, feeds } = accumulator;
  if (name === 'records') return everyGate(side);
  const counted = fedBy === 'own' ? feeds.flatMap(({ trigger }) => gatesAt(side, trigger, true)) : [];
  return [...feedFormulas(accumulator), ...gatesAt(side, scope, fedBy === 'own'), ...counted];
}

function inputsOfCell({ kind, side, node, formula, carried }: Cell): Formula[] {
  if (!side) return [];
  const gates = kind === 'position' ? everyGate(side) : carried ? gatesAt(side, node!, kind !== 'capture') : [];
  return formula ? [formula, ...gates] : gates;
}

/** Every leaf that must be computed in the same pass as `formulas`. */
export function reachOf(formulas: Formula[]): Leaf[] {
  const reached: Leaf[] = [];
  const seen = new Set<object>();
  const pending = [...formulas];
  for (let formula = pending.pop(); formula; formula = pending.pop()) {
    for (const leaf of leavesOf(formula)) {
      reached.push(leaf);
      const source =
        leaf.kind === 'cell' ? leaf.cell : leaf.kind === 'aggregate' && !leaf.ahead ? leaf.accumulator : undefined;
      if (!source || seen.has(source)) continue;
      seen.add(source);
      pending.push(...('feeds' in source ? inputsOf(source) : inputsOfCell(source)));
    }
  }
  return reached;
}

/** An output's reference to the first of several input records, any of which may be rejected by itself. */
export function isFirstKept({ name, skipsRejects }: Accumulator): boolean {
  return name === 'first' && skipsRejects === true;
}

/** Whether a value depends on which other records are written, so that it cannot be tried before that is known. */
export function dependsOnOutput(formulas: Formula[]): boolean {
  return reachOf(formulas).some((leaf) => {
    if (leaf.kind === 'aggregate') return isOutput(leaf.accumulator.side) || isFirstKept(leaf.accumulator);
    return (
      leaf.kind === 'cell' &&
      (leaf.cell.kind === 'collected' || (leaf.cell.kind === 'position' && isOutput(leaf.cell.side!)))
    );
  });
}

/**
 * Sorts accumulators into rounds, each of which needs only the final results of earlier rounds and of accumulators
 * outside the list. Those that need their own result are left over.
 */
export function inRounds(accumulators: Accumulator[]): { rounds: Accumulator[][]; circular: Accumulator[] } {
  const needs = (accumulator: Accumulator): Accumulator[] =>
    reachOf(inputsOf(accumulator)).flatMap((leaf) =>
      leaf.kind === 'aggregate' && leaf.ahead ? [leaf.accumulator] : [],
    );
  const waiting = new Map(accumulators.map((accumulator) => [accumulator, needs(accumulator)]));
  const rounds: Accumulator[][] = [];
  for (;;) {
    const ready = [...waiting]
      .filter(([, needed]) => !needed.some((other) => waiting.has(other)))
      .map(([accumulator]) => accumulator);
    if (ready.length === 0) return { rounds, circular: [...waiting.keys()] };
    for (const accumulator of ready) waiting.delete(accumulator);
    rounds.push(ready);
  }
}
