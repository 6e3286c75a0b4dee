// Text that matches a regular expression.
import { parsePattern, type PatternTree } from '../losses/pattern-tree';
import { entryOf } from '../../engine/collections';
import { compileRegularExpression } from '../../base/values/regular-expression';
import type { Random } from './random';

/** A class gets its characters from the first of these spans that has any. */
const POOLS: [number, number][][] = [
  [
    [0x30, 0x39],
    [0x41, 0x5a],
    [0x61, 0x7a],
  ],
  [[0x20, 0x20]],
  [[0x21, 0x7e]],
  [
    [0x09, 0x09],
    [0xa0, 0x6ff],
    [0x20a0, 0x20bf],
    [0x3040, 0x30ff],
    [0x4e00, 0x4eff],
    [0xac00, 0xacff],
  ],
];

function charactersOf(source: string): string[] {
  const expression = compileRegularExpression(source);
  for (const pool of POOLS) {
    const all = pool.flatMap(([first, last]) =>
      Array.from({ length: last - first + 1 }, (_, index) => String.fromCodePoint(first + index)),
    );
    const matching = all.filter((character) => expression.matchesWhole(character));
    if (matching.length > 0) return matching;
  }
  return [''];
}

export class PatternText {
  private readonly tree: PatternTree;
  private readonly classes = new Map<string, string[]>();

  constructor(source: string) {
    this.tree = parsePattern(source);
  }

  /** A repeat goes beyond its least count by up to `spare`, or with `exactly` by just that. */
  next(random: Random, spare: number, exactly: boolean = false, tree: PatternTree = this.tree): string {
    const text = (inner: PatternTree): string => this.next(random, spare, exactly, inner);
    switch (tree.kind) {
      case 'character':
        return tree.literal ?? random.pick(entryOf(this.classes, tree.source, () => charactersOf(tree.source)));
      case 'row':
        return tree.items.map(text).join('');
      case 'either':
        return text(random.pick(tree.choices));
      case 'repeat': {
        const most = Math.min(tree.max, tree.min + spare);
        return Array.from({ length: exactly ? most : random.between(tree.min, most) }, () => text(tree.item)).join('');
      }
    }
  }
}
