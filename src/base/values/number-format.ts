import { dropTrailingZeros, exactToText, roundExact, shiftExact, splitDigits } from './exact';
import type { NumberPattern, NumberSection } from './number-pattern';
import { checkDigitCount, type NumberStyle } from './number-style';
import { applySign, negativeFault } from './sign';
import type { Exact } from './value';

/** The number that the digits spell, after implied decimals and percent signs, and the section that writes it. */
interface Shown {
  number: Exact;
  section?: NumberSection;
}

function showBy(section: NumberSection, value: Exact, style: NumberStyle): Shown {
  if (!section.hasDigits) return { number: value, section };
  const rounded = roundExact(shiftExact(value, section.shift), section.maximumPlaces, style.rounding);
  return { number: dropTrailingZeros(rounded, section.minimumPlaces), section };
}

function showByPattern({ positive, negative, zero }: NumberPattern, value: Exact, style: NumberStyle): Shown {
  const shown = showBy(value.units < 0n ? (negative ?? positive) : positive, value, style);
  return shown.number.units === 0n ? showBy(zero ?? positive, shown.number, style) : shown;
}

function show(value: Exact, style: NumberStyle): Shown {
  const number = style.scale === undefined ? value : roundExact(shiftExact(value, style.scale), 0, style.rounding);
  return style.pattern ? showByPattern(style.pattern, number, style) : { number };
}

/** The value that the written text stands for. */
export function numberAsWritten(value: Exact, style: NumberStyle): Exact {
  const { number, section } = show(value, style);
  return shiftExact(number, -(style.scale ?? (section?.hasDigits ? section.shift : 0)));
}

function writeInteger(digits: string, section: NumberSection, grouping: string): string {
  const padded = (digits === '0' ? '' : digits).padStart(section.integerDigits, '0');
  if (!section.grouped && section.integerLiterals.size === 0) return padded;
  let text = '';
  for (const [places, literal] of section.integerLiterals) if (places >= padded.length) text = literal + text;
  for (let index = 0; index < padded.length; index++) {
    const places = padded.length - 1 - index;
    const separator = section.grouped && places > 0 && places % 3 === 0 ? grouping : '';
    text += padded[index] + separator + (section.integerLiterals.get(places) ?? '');
  }
  return text;
}

function writeFraction(digits: string, section: NumberSection): string {
  if (section.fractionLiterals.size === 0) return digits;
  let text = '';
  for (let places = 0; places < section.maximumPlaces; places++) {
    text += (section.fractionLiterals.get(places) ?? '') + (digits[places] ?? '');
  }
  return text;
}

function writeDigits({ number, section }: Shown, style: NumberStyle): string {
  const { integer, fraction } = splitDigits(number);
  checkDigitCount(integer.length + fraction.length, style.limits);
  const point = fraction ? style.decimal : '';
  if (!section) return integer + point + fraction;
  if (!section.hasDigits) return section.prefix;
  const digits = writeInteger(integer, section, style.grouping) + point + writeFraction(fraction, section);
  return section.prefix + digits + section.suffix;
}

export function formatNumber(value: Exact, style: NumberStyle): string {
  const shown = show(value, style);
  const negative = shown.number.units < 0n;
  if (negative && style.sign === 'none') throw negativeFault(exactToText(value));
  const digits = writeDigits(shown, style);
  return style.pattern?.negative ? digits : applySign(digits, negative, style.sign);
}
