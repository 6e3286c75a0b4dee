/** Edits that turn one word into the other; a swap of two neighbours is one. */
export function distance(from: string, to: string): number {
  let before: number[] = [];
  let previous = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let row = 1; row <= from.length; row++) {
    const current = [row];
    for (let column = 1; column <= to.length; column++) {
      const change = previous[column - 1]! + (from[row - 1] === to[column - 1] ? 0 : 1);
      const swapped = row > 1 && column > 1 && from[row - 1] === to[column - 2] && from[row - 2] === to[column - 1];
      const swap = swapped ? before[column - 2]! + 1 : Infinity;
      current.push(Math.min(change, swap, previous[column]! + 1, current[column - 1]! + 1));
    }
    [before, previous] = [previous, current];
  }
  return previous[to.length]!;
}

/** The known name that `word` is most likely a slip for, if any is close. */
export function nearest(word: string, known: Iterable<string>): string | undefined {
  let best: string | undefined;
  let bound = Math.min(Math.max(2, Math.floor(word.length / 3) + 2), Math.max(2, word.length));
  for (const name of known) {
    if (word.length > 200 || Math.abs(name.length - word.length) >= bound) continue;
    const edits = distance(word.toLowerCase(), name.toLowerCase());
    if (edits < bound) [best, bound] = [name, edits];
  }
  return best;
}

/** A hint for an unknown name: the nearest known one, or else a few to choose from. */
export function suggest(word: string, known: Iterable<string>): string | undefined {
  const names = [...new Set(known)];
  const close = nearest(word, names);
  if (close !== undefined) return `did you mean ${close}?`;
  if (names.length === 0) return undefined;
  return `choose from ${names.slice(0, 12).join(', ')}${names.length > 12 ? ', ...' : ''}`;
}

/** A user's value for a message: in quotes, with control characters spelt out, and shortened if long. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 77)}...` : text);
}
