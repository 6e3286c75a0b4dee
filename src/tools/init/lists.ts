export function range(length: number, first: number = 0): number[] {
  return Array.from({ length: Math.max(0, length) }, (_, index) => first + index);
}

/** The part of the items that pass, from 0 to 1. */
export function share<Item>(items: readonly Item[], test: (item: Item) => boolean): number {
  return items.length === 0 ? 0 : items.filter(test).length / items.length;
}

export function groupBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(item);
  }
  return groups;
}

/** The first of those with the highest score. */
export function best<Item>(items: readonly Item[], scoreOf: (item: Item) => number): Item | undefined {
  const scores = items.map(scoreOf);
  return items[scores.indexOf(scores.reduce((highest, score) => Math.max(highest, score), -Infinity))];
}

export function commonest<Item>(items: readonly Item[]): Item | undefined {
  return best([...groupBy(items, (item) => item)], ([, same]) => same.length)?.[0];
}

export function isUniform(items: readonly unknown[]): boolean {
  return items.every((item) => item === items[0]);
}
