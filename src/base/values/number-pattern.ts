import { patternFault } from './pattern-text';
import { phrase } from '../diagnostics/phrase';

/** The part of a pattern for positive numbers, negative ones or zero. */
export interface NumberSection {
  prefix: string;
  suffix: string;
  /** Literals among the digits before the point, by the count of digit places to their right. */
  integerLiterals: Map<number, string>;
  /** Literals among the digits after the point, by the count of digit places to their left. */
  fractionLiterals: Map<number, string>;
  /** False for a section of literals only. */
  hasDigits: boolean;
  /** The fewest digits before the point. */
  integerDigits: number;
  minimumPlaces: number;
  maximumPlaces: number;
  grouped: boolean;
  /** It has groups of two before the last three digits, as in `#,##,##0`. */
  hasLakhs: boolean;
  /** The power of ten that the value is multiplied by: 2 for `%`, -3 for a comma after the last whole digit. */
  shift: number;
}

export interface NumberPattern {
  source: string;
  positive: NumberSection;
  negative?: NumberSection;
  zero?: NumberSection;
  /** Set when the pattern has only `0 # , .` and does not scale the value. */
  plain?: { integerDigits: number; minimumPlaces: number; maximumPlaces: number; grouped: boolean };
}

const EXAMPLE = 'use 0 for a digit and # for an optional one, as in #,##0.00';

/** Single characters, and quoted or escaped text with its marks still on. */
function splitSections(pattern: string): string[][] {
  const sections: string[][] = [[]];
  for (const [token] of pattern.matchAll(/'[^']*'|"[^"]*"|\\.|[Ee][+-]0|./gsu)) {
    if (/^['"\\]$/.test(token)) {
      throw patternFault(pattern, 'number', `${token} is left open`, `close it, or write \\${token} for the character`);
    }
    if (/^[Ee][+-]0$/.test(token)) throw patternFault(pattern, 'number', 'numbers have no exponent', EXAMPLE);
    if (token === ';') sections.push([]);
    else sections.at(-1)!.push(token);
  }
  return sections;
}

function isPlace(token: string): boolean {
  return token === '0' || token === '#';
}

function literalText(tokens: string[]): string {
  return tokens.map((token) => (token[0] === '\\' ? token.slice(1) : token.replace(/^['"](.*).$/su, '$1'))).join('');
}

/** Literals by the count of digit places passed before them. */
function literalsAmong(tokens: string[], join: (earlier: string, later: string) => string): Map<number, string> {
  const literals = new Map<number, string>();
  let places = 0;
  for (const token of tokens) {
    if (isPlace(token)) places++;
    else if (token !== ',' && token !== '.')
      literals.set(places, join(literals.get(places) ?? '', literalText([token])));
  }
  return literals;
}

function compileSection(tokens: string[], pattern: string): NumberSection {
  const firstPlace = tokens.findIndex(isPlace);
  const start = firstPlace < 0 ? tokens.length : firstPlace - (tokens[firstPlace - 1] === '.' ? 1 : 0);
  let end = Math.max(start, tokens.findLastIndex(isPlace) + 1);
  while (tokens[end] === ',' || tokens[end] === '.') end++;
  const body = tokens.slice(start, end);
  const point = body.includes('.') ? body.indexOf('.') : body.length;
  const [integer, fraction] = [body.slice(0, point), body.slice(point + 1)];
  if (fraction.includes('.') || /,[0#]/.test(fraction.join(''))) {
    const hint = phrase`a pattern always has . for the point and , for groups; ${{ decimal: ',' }} changes what is written`;
    throw patternFault(pattern, 'number', 'a separator follows the point', hint);
  }
  const count = (among: string[], token: string): number => among.filter((other) => other === token).length;
  const lastWhole = integer.findLastIndex(isPlace);
  const [integerPlaces, fractionPlaces] = [integer.filter(isPlace), fraction.filter(isPlace)];
  return {
    prefix: literalText(tokens.slice(0, start)),
    suffix: literalText(tokens.slice(end)),
    integerLiterals: literalsAmong(integer.toReversed(), (right, left) => left + right),
    fractionLiterals: literalsAmong(fraction, (left, right) => left + right),
    hasDigits: firstPlace >= 0,
    integerDigits: integerPlaces.includes('0') ? integerPlaces.length - integerPlaces.indexOf('0') : 0,
    minimumPlaces: fractionPlaces.lastIndexOf('0') + 1,
    maximumPlaces: fractionPlaces.length,
    grouped: integer.slice(0, lastWhole + 1).includes(','),
    hasLakhs: /,[0#]{2},[0#]{3}$/.test(integer.join('')),
    shift: 2 * count(tokens, '%') + 3 * count(tokens, '‰') - 3 * count(body.slice(lastWhole + 1), ','),
  };
}

export function compileNumberPattern(pattern: string): NumberPattern {
  if (/^[CDFGNP](0|[1-9]\d?)$/i.test(pattern)) {
    throw patternFault(pattern, 'number', 'one-letter formats are not supported', EXAMPLE);
  }
  const sections = splitSections(pattern).map((tokens) => (tokens[0] ? compileSection(tokens, pattern) : undefined));
  if (sections.length > 3) {
    throw patternFault(pattern, 'number', 'it has more than three sections', 'write positive;negative;zero');
  }
  const [positive, negative, zero] = sections;
  if (!positive?.hasDigits) throw patternFault(pattern, 'number', 'it has no place for a digit', EXAMPLE);
  const { integerDigits, minimumPlaces, maximumPlaces, grouped, shift } = positive;
  const isPlain = shift === 0 && /^[0#,]*\.?[0#]*$/.test(pattern) && !positive.prefix;
  const plain = isPlain ? { integerDigits, minimumPlaces, maximumPlaces, grouped } : undefined;
  return { source: pattern, positive, negative, zero, plain };
}
