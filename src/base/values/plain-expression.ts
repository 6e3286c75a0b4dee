// Simple patterns run on JavaScript's own engine, which needs no library and is many times quicker. That engine
// backtracks, so it gets only patterns that cannot make it: a list of alternatives, each a row of single ASCII
// characters or classes, with at most one count that varies. From one starting place the work is then the text's
// length times the pattern's. A search that may start anywhere gets no varying count at all.

const ATOM = String.raw`(?:[\w ,:;/@#%&=<>!~'"-]|\\[dw.+*?()[\]{}|^$/-]|\[(?:\w-\w|[\w .,:/@#+]|\\d)+-?\])`;
const VARYING = String.raw`[*+?]|\{(?:0|[1-9]\d?),(?:[1-9]\d?)?\}`;
const ROW = String.raw`(?:${ATOM}(?:${VARYING}|\{[1-9]\d?\})?)+`;
const ROWS = String.raw`${ROW}(?:\|${ROW})*`;
const LONGEST_SOURCE = 200;

export interface PlainExpression {
  whole: RegExp;
  start: RegExp;
  /** Absent where a search would not be linear. */
  part?: RegExp;
}

let grammar: { plain: RegExp; atoms: RegExp; varying: RegExp } | undefined;

export function compilePlainExpression(source: string): PlainExpression | undefined {
  grammar ??= {
    plain: new RegExp(String.raw`^\^?(?:${ROWS}|\((?:\?:)?${ROWS}\))\$?$`),
    atoms: /\\.|\[[^\]]*\]|\(\?:/g,
    varying: new RegExp(VARYING, 'g'),
  };
  if (source.length > LONGEST_SOURCE) return undefined;
  if (!grammar.plain.test(source)) return undefined;
  const skeleton = source.replace(grammar.atoms, 'x');
  const varying = skeleton.match(grammar.varying)?.length ?? 0;
  if (varying > 1) return undefined;
  const anchored = source.startsWith('^') && (source[1] === '(' || !skeleton.includes('|'));
  try {
    return {
      whole: new RegExp(`^(?:${source})$`),
      start: new RegExp(`^(?:${source})`),
      part: varying === 0 || anchored ? new RegExp(source) : undefined,
    };
  } catch {
    // Such as [z-a]: the library explains what is wrong.
    return undefined;
  }
}

/** One character or class, and how often it stands. */
export interface Atom {
  source: string;
  least: number;
  most: number;
}

const COUNTS: Record<string, string> = { '': '{1}', '*': '{0,}', '+': '{1,}', '?': '{0,1}' };

/** The alternatives of a plain pattern. */
export function plainRows(source: string): Atom[][] | undefined {
  if (!compilePlainExpression(source)) return undefined;
  const rows: Atom[][] = [[]];
  const tokens = new RegExp(String.raw`\(\?:|\||(${ATOM})([*+?]|\{[\d,]+\})?`, 'g');
  for (const [token, atom, count = ''] of source.matchAll(tokens)) {
    if (token === '|') rows.push([]);
    if (atom === undefined) continue;
    const [least, most = least] = (COUNTS[count] ?? count).slice(1, -1).split(',');
    rows.at(-1)!.push({ source: atom, least: Number(least), most: most === '' ? Infinity : Number(most) });
  }
  return rows;
}
