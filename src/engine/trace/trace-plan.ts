// Readies a plan for tracing some fields. A trace travels as text in a slot beside its value, so whatever the engine
// does to carry a value (to a trailer, from an earlier pass, through a sort) it does to the trace as well.
import type { Section } from '../../language/layout/layout';
import type { Accumulator, AccumulatorName, Cell, Feed, Formula, Plan, Step } from '../plan/plan-types';
import { isOutput, leavesOf } from '../plan/dependencies';

/** Accumulators that run beside one: they keep the traces of its first and last value, and count its values. */
export interface Twins {
  first: Accumulator;
  last?: Accumulator;
  count?: Accumulator;
}

export interface TracePlan {
  /** The formulas of the cells whose traces are kept. */
  cells: Map<Formula, Cell>;
  /** Formulas that stand for their own trace. */
  traces: Set<Formula>;
  twins: Map<Accumulator, Twins>;
}

/** Whether its result is the value of one record, chosen by its place. */
export function takesOne({ name }: Accumulator): boolean {
  return name === 'first' || name === 'latest' || name === 'PREVIOUS';
}

function insertAfter<Entry>(lists: Iterable<Entry[]>, isIt: (entry: Entry) => boolean, entry: Entry): void {
  for (const list of lists) {
    const index = list.findIndex(isIt);
    if (index >= 0) list.splice(index + 1, 0, entry);
  }
}

function addTwin(original: Accumulator, name: AccumulatorName, values: Formula[]): Accumulator {
  const { side } = original;
  const twin: Accumulator = { ...original, name, type: values.length > 0 ? 'Char' : undefined, feeds: [] };
  side.accumulators.push(twin);
  for (const feed of original.feeds) {
    const copy: Feed = { ...feed, accumulator: twin, values };
    twin.feeds.push(copy);
    insertAfter<Step>(side.steps.values(), (step) => step.kind === 'feed' && step.feed === feed, {
      kind: 'feed',
      feed: copy,
    });
    if (isOutput(side)) insertAfter(side.inputFeeds.values(), (each) => each === feed, copy);
  }
  return twin;
}

/** A record that is absent from a group must not be taken for the one in the group before. */
function forgetAbsentRecords({ reading }: Plan): void {
  for (const cleared of reading.cleared.values()) {
    for (const kept of [...cleared]) if (kept.kind === 'field') cleared.add(kept.node as Section);
  }
}

/** It changes the plan, which must not have run yet. */
export function planTrace(plan: Plan, wanted: Cell[]): TracePlan {
  const trace: TracePlan = { cells: new Map(), traces: new Set(), twins: new Map() };
  const addCell = (cell: Cell): void => {
    if (!cell.formula || trace.cells.get(cell.formula) === cell) return;
    // Cells may share a formula, and here each must be known by its own.
    cell.formula = { ...cell.formula };
    trace.cells.set(cell.formula, cell);
    addFormula(cell.formula);
  };
  const addAccumulator = (accumulator: Accumulator): void => {
    const value = accumulator.feeds[0]?.values[0];
    if (!value || accumulator.name === 'rows' || trace.twins.has(accumulator)) return;
    const marker = { ...value };
    trace.traces.add(marker);
    const twins: Twins = { first: addTwin(accumulator, takesOne(accumulator) ? accumulator.name : 'first', [marker]) };
    if (!takesOne(accumulator)) {
      twins.last = addTwin(accumulator, 'LAST', [marker]);
      twins.count = addTwin(accumulator, 'occurrences', []);
    }
    trace.twins.set(accumulator, twins);
    addFormula(marker);
  };
  const addFormula = (formula: Formula): void => {
    for (const leaf of leavesOf(formula)) {
      if (leaf.kind === 'cell') addCell(leaf.cell);
      else if (leaf.kind === 'aggregate') addAccumulator(leaf.accumulator);
    }
  };
  wanted.forEach(addCell);
  forgetAbsentRecords(plan);
  return trace;
}
