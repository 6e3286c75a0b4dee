import { Fault } from '../diagnostics/fault';
import { quoted } from '../diagnostics/suggest';
import { negate, shiftExact } from './exact';
import { numberFault, readDigits } from './number-digits';
import type { NumberPattern, NumberSection } from './number-pattern';
import type { NumberStyle } from './number-style';
import { isOverpunch, negativeFault, removeOverpunch } from './sign';
import type { Exact } from './value';

const CURRENCIES = '$€£¥₹₩₪₺₽₫₱₦฿';
/** A minus as it is typeset, or as a word processor replaces it: hyphens, the figure dash and the en dash. */
const DASHES = '−\u2010\u2011\u2012\u2013';
const AROUND_DIGITS = `+-()${DASHES}${CURRENCIES} \t\u00a0\u2009\u202f`;
const ANY_DASH = new RegExp(`[${DASHES}]`, 'g');

/** What may surround the digits, which stand as 0, once spaces and a currency sign are gone. */
const POSITIVE = /^(?:0|\+0|0\+)$/;
const NEGATIVE = /^(?:-0|0-|\(0\))$/;

/** Reads a number as people type it. */
function readSigned(number: string, text: string, style: NumberStyle): Exact {
  let [start, end] = [0, number.length];
  while (start < end && AROUND_DIGITS.includes(number[start]!)) start++;
  while (start < end && AROUND_DIGITS.includes(number[end - 1]!)) end--;
  const value = readDigits(number.slice(start, end), text, style);
  if (end - start === number.length) return value;
  const other = style.currency && [...number].find((sign) => CURRENCIES.includes(sign) && sign !== style.currency);
  if (other) {
    const hint = `give the amount in ${style.currency}; taking the sign away would not convert it`;
    throw new Fault('wrong-currency', `${quoted(text)} is an amount in ${other}, not in ${style.currency}`, {
      value: text,
      hint,
    });
  }
  const around = `${number.slice(0, start)}0${number.slice(end)}`
    .replace(ANY_DASH, '-')
    .replace(/\s/g, '')
    .replace(/[^0+()-]/, '');
  if (POSITIVE.test(around)) return value;
  if (NEGATIVE.test(around)) return negate(value);
  throw numberFault(text, 'its signs are doubled or unmatched');
}

/** A literal out of its place stays, and is refused with the digits: `1-2` is not 12 for `000-0000`. */
function removeInnerLiterals(digits: string, section: NumberSection, decimal: string): string {
  let rest = digits;
  for (const literal of section.fractionLiterals.values()) {
    const index = rest.indexOf(literal, rest.indexOf(decimal) + 1);
    if (index >= 0 && rest.includes(decimal)) rest = rest.slice(0, index) + rest.slice(index + literal.length);
  }
  for (const [places, literal] of section.integerLiterals) {
    const point = section.maximumPlaces > 0 && rest.includes(decimal) ? rest.lastIndexOf(decimal) : rest.length;
    const index = rest.lastIndexOf(literal, point - places - literal.length);
    const after = rest.slice(index + literal.length, point).replace(/\D/g, '');
    if (index >= 0 && after.length === places) rest = rest.slice(0, index) + rest.slice(index + literal.length);
  }
  return rest;
}

function plainly(text: string): string {
  return text.replace(ANY_DASH, '-').replace(/\s/g, ' ');
}

/** Whether letter case is all that tells a negative number from a positive one. */
function tellsByCase({ positive, negative }: NumberPattern): boolean {
  const literals = ({ prefix, suffix }: NumberSection): string => `${prefix.trim()}0${suffix.trim()}`.toLowerCase();
  return negative !== undefined && literals(positive) === literals(negative);
}

/** The text without the section's literals, if it has them. A sign may stand outside them. */
function removeLiterals(text: string, section: NumberSection, style: NumberStyle): string | undefined {
  const [prefix, suffix] = [section.prefix.trim(), section.suffix.trim()];
  const fold = tellsByCase(style.pattern!) ? plainly : (part: string): string => plainly(part).toLowerCase();
  const starts = (whole: string): boolean => fold(whole.slice(0, prefix.length)) === fold(prefix);
  const ends = (whole: string): boolean => suffix === '' || fold(whole.slice(-suffix.length)) === fold(suffix);
  const signIn = (character: string): string => (/[-+]/.test(plainly(character)) ? character : '');
  const sign = prefix && starts(text) ? '' : signIn(text.slice(0, 1));
  const trailingSign = suffix && ends(text) ? '' : signIn(text.slice(-1));
  let rest = text.slice(sign.length, text.length - trailingSign.length);
  if (style.zeroPadded && !starts(rest)) rest = rest.replace(/^0+/, '');
  if (!starts(rest) || !ends(rest.slice(prefix.length))) return undefined;
  const inner = rest.slice(prefix.length, rest.length - suffix.length);
  const digits = removeInnerLiterals(inner, section, style.decimal).trim();
  // A pattern such as `#%` writes zero as its literals alone.
  const isZero = digits === '' && section.integerDigits === 0 && section !== style.pattern?.negative;
  return sign + (isZero && literalLength(section) > 0 ? '0' : digits) + trailingSign;
}

function literalLength(section: NumberSection): number {
  return section.prefix.trim().length + section.suffix.trim().length;
}

function readByPattern(number: string, text: string, pattern: NumberPattern, style: NumberStyle): Exact {
  const { positive, negative, zero } = pattern;
  if (zero && !zero.hasDigits && number === zero.prefix.trim()) return { units: 0n, scale: 0 };
  // The section with the most text goes first, since `0.00` also matches what `0.00CR` writes.
  const sections = [positive, negative, zero].filter((section) => section?.hasDigits) as NumberSection[];
  for (const section of sections.sort((left, right) => literalLength(right) - literalLength(left))) {
    const rest = removeLiterals(number, section, style);
    if (rest === undefined) continue;
    const value = shiftExact(readSigned(rest, text, style), -section.shift);
    if (section !== negative || (literalLength(section) === 0 && value.units < 0n)) return value;
    if (value.units < 0n) throw numberFault(text, 'its signs are doubled or unmatched');
    return negate(value);
  }
  if (positive.shift === 0) return readSigned(number, text, style);
  throw numberFault(text, `it does not fit the pattern ${pattern.source}`, 'remove format to read it as it stands');
}

/** `text` has no space around it and is not blank. */
export function parseNumber(text: string, style: NumberStyle): Exact {
  const { pattern, scale, sign } = style;
  let number = isOverpunch(sign) ? removeOverpunch(text, sign) : text;
  const hasLiterals = pattern !== undefined && !pattern.plain;
  // Some programs pad in front of the sign: 000-12.
  if (style.zeroPadded && !hasLiterals) number = number.replace(/^0+(?=[+-]\d)/, '');
  const value = hasLiterals ? readByPattern(number, text, pattern, style) : readSigned(number, text, style);
  if (sign === 'none' && value.units < 0n) throw negativeFault(text);
  return scale ? shiftExact(value, -scale) : value;
}
