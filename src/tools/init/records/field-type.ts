// What a column's values say about its type.
import { quoted } from '../../../base/diagnostics/suggest';
import type { FieldModel } from '../../../language/template/model';
import { isUniform, share } from '../lists';
import { wordsOf } from '../matches';
import { datePatterns, parseAll, strayDates } from './dates';

export interface Typing {
  properties: Partial<FieldModel>;
  doubt?: string | undefined;
}

export interface ColumnSurroundings {
  fixed: boolean;
  semicolons: boolean;
  name: string | undefined;
}

export const NULLS = /^(n\/?a|null|none|nan|\\n|-)$/i;
const IDENTIFIER_WORDS =
  /^(id|no|invoice|postal|nr|num|number|code|zip|postcode|phone|tel|account|acct|routing|iban|ssn|sku|ref|reference)$/;
const KNOWN_LENGTHS: [names: RegExp, digits: number][] = [
  [/^(routing|aba|ssn)$/, 9],
  [/^zip$/, 5],
];
const TEXT: Typing = { properties: {} };

function asDate(texts: string[], { name = '' }: ColumnSurroundings): Typing | undefined {
  const [format, ...rest] = datePatterns(texts);
  if (format === undefined) return undefined;
  // A month's name is read alike in full and short.
  const others = rest.filter((other) => other.replace('MMMM', 'MMM') !== format);
  const hinted = /date|day|dob|birth|datum/i.test(name);
  // Many numbers of six digits pass for dates, so it takes several, and none that starts like a counter.
  if (/^\w{6}$/.test(format) && !hinted && (new Set(texts).size < 4 || texts.some((text) => text.startsWith('00')))) {
    return undefined;
  }
  const doubts = [
    ...(others.length > 0 ? [`the order of day and month is a guess: ${others.join(' and ')} would fit as well`] : []),
    ...(/(?<!Y)YY(?!Y)/.test(format) ? ['two-digit years are read as 1970 to 2069; pivot moves that'] : []),
  ];
  const zeros = texts.some((text) => /^0+$/.test(text));
  return { properties: { type: 'Date', format, ...(zeros && { pad: '0' }) }, doubt: doubts.join('; ') || undefined };
}

function asFaultyDates(texts: string[]): Typing | undefined {
  const [stray] = strayDates(texts) ?? [];
  return stray === undefined
    ? undefined
    : { properties: {}, doubt: `kept as text because ${quoted(stray)} is no date` };
}

function asBoolean(texts: string[]): Typing | undefined {
  for (const words of [/^(true|false)$/i, /^(yes|no)$/i]) {
    if (!texts.every((text) => words.test(text))) continue;
    const [yes, no] = [/^[ty]/i, /^[fn]/i].map((start) => texts.find((text) => start.test(text)));
    if (yes && no) return { properties: { type: 'Boolean', format: `${yes}/${no}` } };
  }
  return undefined;
}

function asOverpunched(texts: string[]): Typing | undefined {
  if (!texts.every((text) => /^\d{2,}[{}A-R]$/.test(text)) || !texts.some((text) => /[{}]$|^00/.test(text)))
    return undefined;
  const doubt = 'the last character is read as an overpunched sign; set scale if the number has implied decimals';
  return { properties: { type: 'Numeric', sign: 'overpunch', pad: '0' }, doubt };
}

/** The pattern that writes the numbers as they stand, where their own places would not. */
function numberFormat(texts: string[], decimal: string): string | undefined {
  const places = texts.map((text) => /^\d*/.exec(text.split(decimal)[1] ?? '')![0].length);
  const grouped = texts.some((text) => text.includes(decimal === '.' ? ',' : '.'));
  if (!isUniform(places) || (places[0] === 0 && !grouped)) return undefined;
  const currency = texts.every((text) => text.includes('$')) ? '$' : '';
  const format = `${currency}${grouped ? '#,##0' : '0'}${places[0]! > 0 ? '.' : ''}${'0'.repeat(places[0]!)}`;
  return texts.some((text) => text.startsWith('(')) ? `${format};(${format})` : format;
}

function asPercentage(texts: string[], surroundings: ColumnSurroundings): Typing | undefined {
  if (!texts.every((text) => text.endsWith('%'))) return undefined;
  const plain = asNumber(
    texts.map((text) => text.slice(0, -1).trim()),
    surroundings,
  );
  const format = `${plain?.properties.format ?? '0.##'}%`;
  const doubt = `${quoted(texts[0]!)} is read as a fraction: 50% is 0.5`;
  return plain?.properties.type ? { properties: { ...plain.properties, format }, doubt } : undefined;
}

function asNumber(texts: string[], { fixed, semicolons }: ColumnSurroundings): Typing | undefined {
  const isSpaced = texts.some((text) => /\d\s\d{3}[.,]\d/.test(text) || /\d[\u00a0\u202f]\d{3}/.test(text));
  const grouping = isSpaced ? ' ' : undefined;
  const marks = (semicolons ? [',', '.'] : ['.', ',']).filter((decimal) =>
    parseAll(texts, { type: 'Numeric', decimal, grouping }),
  );
  const currencies = [...new Set(texts.flatMap((text) => text.match(/\p{Sc}/u) ?? []))];
  if (marks.length > 0 && currencies.length > 1)
    return {
      properties: {},
      doubt: `kept as text because it mixes ${currencies.join(' and ')}, which a number would lose`,
    };
  const marked = texts.some((text) => /[.,]/.test(text));
  const decimal = marked ? marks[0] : marks[0] && '.';
  if (decimal === undefined) return undefined;
  const properties: Partial<FieldModel> = { type: 'Numeric', format: numberFormat(texts, decimal) };
  if (grouping) properties.grouping = grouping;
  if (marked && (decimal === ',' || semicolons)) properties.decimal = decimal;
  if (texts.some((text) => /\d[+-]$/.test(text))) properties.sign = 'trailing';
  else if (texts.some((text) => text.startsWith('+'))) properties.sign = 'leading';
  if (fixed && texts.some((text) => /^[+-]?0\d/.test(text))) properties.pad = '0';
  const example = texts.find((text) => /[.,]/.test(text));
  const doubt =
    marked && marks.length > 1
      ? `${quoted(example!)} is read with decimal="${decimal}"; the other mark would fit as well`
      : undefined;
  return { properties, doubt };
}

/** Digits that name something, and are not an amount. */
function asIdentifier(texts: string[], { fixed, name }: ColumnSurroundings): Typing | undefined {
  if (!texts.every((text) => /^\+?\d+$/.test(text))) return undefined;
  const signed = texts.some((text) => text.startsWith('+'));
  if (signed) return fixed || texts.every((text) => text.length < 10) ? undefined : TEXT;
  const [, digits = 0] = KNOWN_LENGTHS.find(([names]) => wordsOf(name ?? '').some((word) => names.test(word))) ?? [];
  const short = texts.find(({ length }) => length < digits && length >= digits - 2);
  if (short !== undefined && texts.every(({ length }) => length <= digits)) {
    const doubt = `values such as ${quoted(short)} may have lost leading zeros in a spreadsheet; if so, PADLEFT(value, ${digits}, '0') restores them`;
    return { properties: {}, doubt };
  }
  if (texts.some((text) => /^0\d/.test(text))) {
    const doubt =
      'kept as text for its leading zeros; for an amount, set type="Numeric", and scale for implied decimals';
    return fixed && !isUniform(texts) ? { properties: {}, doubt } : TEXT;
  }
  const uniform = isUniform(texts.map((text) => text.length)) && texts[0]!.length >= (name ? 9 : 5);
  return uniform || IDENTIFIER_WORDS.test(wordsOf(name ?? '').at(-1) ?? '') ? TEXT : undefined;
}

function typeOf(texts: string[], surroundings: ColumnSurroundings): Typing | undefined {
  return (
    asDate(texts, surroundings) ??
    asBoolean(texts) ??
    asFaultyDates(texts) ??
    asIdentifier(texts, surroundings) ??
    (surroundings.fixed ? asOverpunched(texts) : undefined) ??
    asPercentage(texts, surroundings) ??
    asNumber(texts, surroundings)
  );
}

export function inferType(values: string[], surroundings: ColumnSurroundings): Typing {
  const filled = [...new Set(values.map((value) => value.replaceAll('\0', ' ').trim()))].filter(Boolean);
  const nulls = filled.filter((text) => NULLS.test(text));
  const texts = nulls.length === 1 ? filled.filter((text) => text !== nulls[0]) : filled;
  if (texts.length === 0) return TEXT;
  const typing = typeOf(texts, surroundings);
  if (typing?.properties.type && nulls.length === 1)
    return { ...typing, properties: { ...typing.properties, null: nulls[0] } };
  if (typing) return typing;
  const isFigure = (text: string): boolean => /^[\d.,/:+-]+$/.test(text);
  const odd = texts.length >= 3 && share(texts, isFigure) >= 2 / 3 ? texts.find((text) => !isFigure(text)) : undefined;
  return odd === undefined ? TEXT : { properties: {}, doubt: `kept as text because of values such as ${quoted(odd)}` };
}
