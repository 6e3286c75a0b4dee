// What the prose of a specification says about a field.

const COUNTS: Record<string, string> = { one: '1', two: '2', three: '3', four: '4', five: '5', six: '6' };
const COUNT = String.raw`(\d|one|two|three|four|five|six)(?: \(\d\))?`;
const IMPLIED = new RegExp(
  [
    String.raw`${COUNT} (?:implied|assumed) dec`,
    String.raw`(?:implied|assumed) ${COUNT}[ -]dec`,
    String.raw`${COUNT} decimals?(?: (?:places?|positions?))?,? (?:are |is )?\(?(?:implied|assumed)`,
    String.raw`(?:implied|assumed)[ -]decimals?(?: point)?[ ,:(]+(?:with )?${COUNT}\b`,
    String.raw`last ${COUNT} (?:digits|positions) (?:are|being) (?:the )?(?:decimal|cents)`,
  ]
    .map((pattern) => `\\b${pattern}`)
    .join('|'),
  'i',
);
const CENTS = /\b(in|as|decimal) (cents|pence)\b/i;
const DENIAL =
  /\b(?:not|never|rather than|instead of)\s+(?:(?:be|use|have|given|expressed|stated|written|entered|in|as|the|format)\s+)*[^\s,;]+/gi;
/** Words in capitals that describe a value, and are none. */
const DESCRIBING =
  /^((BLANK|SPACE|ZERO)E?S?$|NUMERIC|ALPHA|UNIQUE|PRESENT|REQUIRED|UPPER|LOWER|POSITIVE|NEGATIVE|(?=.*(YY|HH))(?=.*MM)[CYMDHS]+$)/;
const STATED =
  /^(?:always|must (?:always )?(?:be|equal|contain)|(?:constant|fixed|literal)(?: value)?(?: of)?|value(?: is)?|set to|enter|hard-?coded?)\s*[:=]?\s*(?:["'‘“]([^"'‘’“”]+)["'’”]|(\S+))$/i;

/** Without what it rules out, as in "dollars, not in cents". */
export function withoutDenials(said: string): string {
  return said.replace(DENIAL, '');
}

export function impliedDecimals(said: string): string | undefined {
  const count = IMPLIED.exec(withoutDenials(said))?.slice(1).find(Boolean);
  if (count) return COUNTS[count.toLowerCase()] ?? count;
  return CENTS.test(withoutDenials(said)) ? '2' : undefined;
}

export function mentionsImplied(said: string): boolean {
  return /(?<!\bno )\b(implied|assumed)[ -]dec|decimals?( point| places)?( is| are)? (implied|assumed)/i.test(
    withoutDenials(said),
  );
}

export function isZeroFilled(said: string): boolean {
  const affirmed = said.replace(/\b(no|not|never|without|suppress)\b[^.,;]*/gi, '');
  return /zeroe?s?[ -](fill|pad)|leading zero|(fill|pad)(led|ded|ed)? (left )?with zero/i.test(affirmed);
}

export function isNumeric(said: string): boolean {
  return /(^|[.,;] ?)(must be )?(numeric|digits only)\b(?! or)/i.test(said.trim());
}

/** The one value that a whole sentence demands. "Value 'A' or 'B'" and "Must be blank" demand none. */
export function statedConstant(said: string): string | undefined {
  const sentences = said.split(/[.;](?:\s+|$)|, (?=(?:left|right|zero)\b)| [-–] /i);
  if (sentences.some((sentence) => /^(if|when|otherwise|else|unless|or)\b/i.test(sentence))) return undefined;
  const found = sentences.flatMap((sentence) => {
    const [, quoted, bare = ''] = STATED.exec(sentence) ?? [];
    return quoted ?? (/^[A-Z\d]+$/.test(bare) && !DESCRIBING.test(bare) ? bare : []);
  });
  return found.length === 1 && found[0]!.trim() !== '' ? found[0] : undefined;
}
