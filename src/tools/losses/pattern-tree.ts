// The structure of a regular expression that RE2 has already accepted.

export type PatternTree =
  /** One character. `source` is a regular expression for it. */
  | { kind: 'character'; source: string; literal?: string }
  | { kind: 'row'; items: PatternTree[] }
  | { kind: 'either'; choices: PatternTree[] }
  | { kind: 'repeat'; item: PatternTree; min: number; max: number };

const TOKEN =
  /\\Q.*?(?:\\E|$)|\\[pPx]\{[^}]*\}|\\[pP].|\\x..|\\[0-7]{1,3}|\\.|\[\^?\]?(?:\[:\^?\w+:\]|\\.|[^\]])*\]|\(\?[\w-]*\)|\((?:\?(?:P?<\w+>|[\w-]*:))?|(?:[*+?]|\{\d+(?:,\d*)?\})\??|./gsu;

function countsOf(token: string): [number, number] | undefined {
  const counted = /^\{(\d+)(,?)(\d*)\}/.exec(token);
  if (counted) return [Number(counted[1]), counted[2] ? Number(counted[3] || Infinity) : Number(counted[1])];
  return ({ '*': [0, Infinity], '+': [1, Infinity], '?': [0, 1] } as Record<string, [number, number]>)[token[0]!];
}

function atomsOf(token: string): PatternTree[] {
  const literal = (character: string): PatternTree => ({ kind: 'character', source: character, literal: character });
  if (token.startsWith('\\Q')) return [...token.replace(/^\\Q|\\E$/g, '')].map(literal);
  // Anchors and flags match no character.
  if (/^(?:[$^]|\\[AzbB]|\(\?.*\))$/.test(token)) return [{ kind: 'row', items: [] }];
  if (/^\\\W$/u.test(token)) return [literal(token.slice(1))];
  return [/^(?:\.|[\\[].+)$/su.test(token) ? { kind: 'character', source: token } : literal(token)];
}

export function parsePattern(source: string): PatternTree {
  const tokens = (source.match(TOKEN) ?? []).reverse();
  const group = (): PatternTree => {
    const rows: PatternTree[][] = [[]];
    for (let token = tokens.pop(); token !== undefined && token !== ')'; token = tokens.pop()) {
      const [row, counts] = [rows.at(-1)!, countsOf(token)];
      if (token === '|') rows.push([]);
      else if (token[0] === '(' && !token.endsWith(')')) row.push(group());
      else if (counts && row.length > 0) row.push({ kind: 'repeat', item: row.pop()!, min: counts[0], max: counts[1] });
      else row.push(...atomsOf(token));
    }
    return { kind: 'either', choices: rows.map((items) => ({ kind: 'row', items })) };
  };
  return group();
}

/** The characters in the longest text that it matches. */
export function longestMatch(tree: PatternTree): number {
  if (tree.kind === 'character') return 1;
  if (tree.kind === 'row') return tree.items.reduce((sum, item) => sum + longestMatch(item), 0);
  if (tree.kind === 'either') return Math.max(...tree.choices.map(longestMatch));
  return longestMatch(tree.item) * tree.max || 0;
}
