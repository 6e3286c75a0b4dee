/** The entry for `key`, made on first use. */
export function entryOf<Key, Entry>(map: Map<Key, Entry>, key: Key, create: () => Entry): Entry {
  const known = map.get(key);
  if (known !== undefined) return known;
  if (!map.has(key)) map.set(key, create());
  return map.get(key)!;
}

export function append<Key, Entry>(map: Map<Key, Entry[]>, key: Key, entry: Entry): void {
  entryOf(map, key, () => []).push(entry);
}

export function sameCode(first: string | undefined, second: string | undefined): boolean {
  return first !== undefined && first.toLowerCase() === second?.toLowerCase();
}

/** `compute`, asked at most once about each object. What it says of that object must never change. */
export function memoized<Key extends object, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  const results = new WeakMap<Key, Result>();
  return (key) => {
    if (!results.has(key)) results.set(key, compute(key));
    return results.get(key)!;
  };
}

/** The items under each of their keys, in their order. */
export function indexBy<Key, Item>(items: Iterable<Item>, keysOf: (item: Item) => Key[]): Map<Key, Item[]> {
  const index = new Map<Key, Item[]>();
  for (const item of items) for (const key of new Set(keysOf(item))) append(index, key, item);
  return index;
}
