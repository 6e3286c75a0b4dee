import { acceptedPatterns } from '../../../base/values/codec';
import { compileDatePattern, DEFAULT_PIVOT, partsOf } from '../../../base/values/date-pattern';
import type { Field } from '../../../language/layout/layout';
import * as Described from '../../../vm/kernel/shared/read-descriptors';
import { ABSENT } from './fast-path';

const PLACES = new Map([
  ['YYYY', Described.DATE_YEAR],
  ['YY', Described.DATE_SHORT_YEAR],
  ['MM', Described.DATE_MONTH],
  ['M', Described.DATE_MONTH],
  ['DD', Described.DATE_DAY],
  ['D', Described.DATE_DAY],
  ['HH', Described.DATE_HOUR],
  ['H', Described.DATE_HOUR],
  ['mm', Described.DATE_MINUTE],
  ['ss', Described.DATE_SECOND],
]);

/** Digits, parted by single characters that cannot be mistaken for one. */
const PLAIN_PICTURE = /^0+(?:[ T:./-]0+)*$/;

export interface DateDescription {
  words: Record<number, number>;
  picture: string;
  /** Separators show where every part ends, so some may have one digit. */
  shortParts: boolean;
}

/** Whether another pattern might read text of this picture: it has no names, and the same separators. */
function mayRival(pattern: string, picture: string): boolean {
  const { tokens } = compileDatePattern(pattern);
  if (partsOf(tokens).some((part) => /^(MMM|ddd|A)/.test(part))) return false;
  const separators = (text: string): string => text.replace(/[\d\s]/g, '').toUpperCase();
  return (
    separators(tokens.map((token) => (token.kind === 'literal' ? token.text : '')).join('')) === separators(picture)
  );
}

/** A pattern whose parts are numbers at fixed places: a whole day, a time from its hour on, or both. */
export function describeDate({ model }: Field): DateDescription | undefined {
  const { tokens, parts } = compileDatePattern(model.format ?? 'YYYY-MM-DD');
  const places = new Map<number, number>();
  let picture = '';
  for (const token of tokens) {
    if (token.kind === 'literal' && token.text.includes('0')) return undefined;
    if (token.kind === 'part') {
      const place = PLACES.get(token.token);
      if (place === undefined || places.has(place)) return undefined;
      places.set(place, picture.length);
    }
    picture += token.kind === 'literal' ? token.text : '0'.repeat(Math.max(2, token.token.length));
  }
  const count = (...wanted: number[]): number => wanted.filter((place) => places.has(place)).length;
  const years = count(Described.DATE_YEAR, Described.DATE_SHORT_YEAR);
  const wholeDay = years <= 1 && count(Described.DATE_MONTH, Described.DATE_DAY) === 2 * years;
  const wholeTime = places.has(Described.DATE_HOUR) || count(Described.DATE_MINUTE, Described.DATE_SECOND) === 0;
  const apart = picture.split(/[^0]/).length === places.size;
  const hasShortToken = tokens.some((token) => token.kind === 'part' && token.token.length === 1);
  if (!wholeDay || !wholeTime || (hasShortToken && !apart) || !PLAIN_PICTURE.test(picture)) return undefined;
  if (acceptedPatterns(model.accept).some((other) => mayRival(other, picture))) return undefined;
  const words = {
    ...Object.fromEntries([...PLACES.values()].map((place) => [place, places.get(place) ?? ABSENT])),
    [Described.DATE_WIDTH]: picture.length,
    [Described.DATE_PARTS]: parts,
    [Described.DATE_PIVOT]: model.pivot ?? DEFAULT_PIVOT,
  };
  return { words, picture, shortParts: apart && model.format !== undefined };
}
