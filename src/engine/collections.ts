/** The entry for `key`, made on first use. */
export function entryOf<Key, Entry>(map: Map<Key, Entry>, key: Key, create: () => Entry): Entry {
  if (!map.has(key)) map.set(key, create());
  return map.get(key)!;
}

export function append<Key, Entry>(map: Map<Key, Entry[]>, key: Key, entry: Entry): void {
  entryOf(map, key, () => []).push(entry);
}

export function sameCode(first: string | undefined, second: string | undefined): boolean {
  return first !== undefined && first.toLowerCase() === second?.toLowerCase();
}
