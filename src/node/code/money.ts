// Money goes between decimal text and whole cents by moving the point in the text, so no float ever holds a fraction.
import { Fault } from '../../base/diagnostics/fault';
import { exactToText } from '../../base/values/exact';

export function fromCents(cents: string, places: number): string {
  return exactToText({ units: BigInt(cents), scale: places });
}

/** With at least `places` decimals. */
export function withPlaces(text: string, places: number): string {
  if (places === 0 || text.charCodeAt(text.length - places - 1) === 0x2e) return text;
  const point = text.indexOf('.');
  return point < 0 ? `${text}.${'0'.repeat(places)}` : text.padEnd(point + 1 + places, '0');
}

export function toCents(text: string, places: number): number {
  const [integer, fraction = ''] = text.split('.');
  const cents = Number(integer + fraction.slice(0, places).padEnd(places, '0'));
  const isWhole = !/[1-9]/.test(fraction.slice(places));
  if (isWhole && Number.isSafeInteger(cents)) return cents;
  const reason = isWhole ? 'is more cents than a number holds exactly' : `has more than ${places} decimals`;
  throw new Fault('inexact-number', `${text} ${reason}`, {
    value: text,
    hint: 'remove cents: true, to get exact text',
  });
}
