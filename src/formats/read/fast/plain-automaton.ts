// A plain pattern as a table that the kernel steps through, a byte at a time.
import { AUTOMATON_ACCEPTS, AUTOMATON_ROW } from '../../../vm/kernel/shared/read-descriptors';
import { plainRows, type Atom } from '../../../base/values/plain-expression';

const MOST_STATES = 255;

interface Step {
  /** Absent at the end of an alternative. */
  takes?: RegExp;
  optional?: boolean;
  repeats?: boolean;
}

function stepsOf({ source, least, most }: Atom): Step[] {
  const takes = new RegExp(source);
  const repeats = most === Infinity;
  const length = repeats ? least + 1 : most;
  return Array.from({ length }, (_, index) => ({
    takes,
    optional: index >= least,
    repeats: repeats && index === least,
  }));
}

/**
 * A row for each state, which gives the next state for each ASCII byte. State 0 has failed and state 1 is the first.
 * Nothing if the pattern is not plain, or needs too many.
 */
export function automatonOf(source: string): Uint8Array | undefined {
  const rows = plainRows(source)?.map((atoms): Step[] => [...atoms.flatMap(stepsOf), {}]);
  if (!rows) return undefined;
  const steps = rows.flat();
  const reached = (place: number): number[] => (steps[place]!.optional ? [place, ...reached(place + 1)] : [place]);
  const states: number[][] = [];
  const numbers = new Map<string, number>();
  function stateOf(places: number[]): number {
    const all = [...new Set(places.flatMap(reached))].sort((first, second) => first - second);
    if (!numbers.has(all.join())) numbers.set(all.join(), states.push(all) - 1);
    return numbers.get(all.join())!;
  }
  stateOf([]);
  stateOf(rows.map(([first]) => steps.indexOf(first!)));
  const table = new Uint8Array((MOST_STATES + 1) * AUTOMATON_ROW);
  for (let state = 1; state < states.length; state++) {
    if (states.length > MOST_STATES) return undefined;
    const places = states[state]!;
    table[state * AUTOMATON_ROW + AUTOMATON_ACCEPTS] = Number(places.some((place) => !steps[place]!.takes));
    for (let byte = 0; byte < AUTOMATON_ACCEPTS; byte++) {
      const taking = places.filter((place) => steps[place]!.takes?.test(String.fromCharCode(byte)));
      if (taking.length > 0)
        table[state * AUTOMATON_ROW + byte] = stateOf(
          taking.map((place) => (steps[place]!.repeats ? place : place + 1)),
        );
    }
  }
  return table.slice(0, states.length * AUTOMATON_ROW);
}
