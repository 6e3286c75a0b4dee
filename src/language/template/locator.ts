import type { Place } from '../../base/diagnostics/diagnostic';

export type Locator = (offset: number) => Place;

function countBelow(sorted: number[], bound: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle]! < bound) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Turns offsets in a text with LF line ends into places. Columns count code points, quickly even on one long line. */
export function createLocator(file: string, text: string): Locator {
  const offsetsOf = (pattern: RegExp): number[] => Array.from(text.matchAll(pattern), (match) => match.index);
  const lineEnds = offsetsOf(/\n/g);
  const secondHalves = offsetsOf(/[\udc00-\udfff]/g);
  return (offset) => {
    const line = countBelow(lineEnds, offset);
    const start = line === 0 ? 0 : lineEnds[line - 1]! + 1;
    const halves = countBelow(secondHalves, offset) - countBelow(secondHalves, start);
    return { file, line: line + 1, column: offset - start - halves + 1 };
  };
}
