import { isNamed, itemsIn, lineageOf, type CopybookItem } from './item';

/** The nearest group that none of its namesakes is in. */
function qualified(item: CopybookItem, namesakes: CopybookItem[]): string {
  const others = namesakes.filter((other) => other !== item).flatMap((other) => lineageOf(other).slice(1));
  const groups = lineageOf(item)
    .slice(1)
    .filter(({ name }) => name !== undefined);
  const group = groups.find(({ name }) => !others.some((other) => isNamed(other, name!)));
  return group ? `${item.name}-OF-${group.name}` : item.name!;
}

/** The names as written. One that a section has twice is qualified as COBOL would: ADDRESS-OF-PERSON. */
export function codesOf(items: CopybookItem[]): Map<CopybookItem, string> {
  const byName = new Map<string, CopybookItem[]>();
  for (const item of items.filter(({ name }) => name !== undefined)) {
    const key = item.name!.toUpperCase();
    byName.set(key, [...(byName.get(key) ?? []), item]);
  }
  const codes = new Map<CopybookItem, string>();
  const taken = new Set([...byName].filter(([, namesakes]) => namesakes.length === 1).map(([name]) => name));
  const give = (item: CopybookItem, wanted: string): void => {
    let code = wanted;
    for (let number = 2; taken.has(code.toUpperCase()); number++) code = `${wanted}-${number}`;
    taken.add(code.toUpperCase());
    codes.set(item, code);
  };
  for (const item of items) {
    const namesakes = byName.get(item.name?.toUpperCase() ?? '');
    if (namesakes?.length === 1) codes.set(item, item.name!);
    else if (namesakes) give(item, qualified(item, namesakes));
    // What repeats needs a code, by which its fields are reached.
    else if (item.occurs && itemsIn(item).some(({ name }) => name !== undefined)) give(item, 'FILLER');
  }
  return codes;
}
