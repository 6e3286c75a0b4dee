import { Fault } from '../diagnostics/fault';
import { limitFault, type Limits } from '../diagnostics/limits';
import { quoted } from '../diagnostics/suggest';
import { phrase, type Text } from '../diagnostics/phrase';
import type { CodecOptions } from './codec';
import type { Rounding } from './exact';
import { compileNumberPattern, type NumberPattern } from './number-pattern';
import { isOverpunch, type Sign } from './sign';

/** How a field spells its numbers, with every default settled. */
export interface NumberStyle {
  pattern?: NumberPattern;
  scale?: number;
  sign?: Sign;
  decimal: string;
  /** Of no length when digits are never grouped. */
  grouping: string;
  currency?: string;
  rounding: Rounding;
  zeroPadded: boolean;
  /** `1,234` could be a decimal comma as well as a thousand. */
  commaInDoubt: boolean;
  limits: Limits;
}

function conflict(message: Text, hint: Text): Fault {
  return new Fault('invalid-format', message, { hint });
}

function checkSeparators({ decimal, grouping }: NumberStyle): void {
  for (const [name, separator] of Object.entries({ decimal, grouping })) {
    if (separator.length > 1 || /[\d+()-]/.test(separator)) {
      throw conflict(
        `${quoted(separator)} cannot be the ${name} separator`,
        'use one character, not a digit or a sign',
      );
    }
  }
  if (decimal === grouping) {
    throw conflict(
      `decimal and grouping are both ${quoted(decimal)}`,
      phrase`for 1.234,5 set ${{ decimal: ',' }} and ${{ grouping: '.' }}`,
    );
  }
}

function checkPattern({ scale, sign }: NumberStyle, { source, positive, negative, zero }: NumberPattern): void {
  if (scale !== undefined && [positive, negative, zero].some((section) => section?.maximumPlaces || section?.shift)) {
    const hint = 'keep scale for implied decimals, or format for a written point';
    throw conflict(`scale implies the point, but the pattern ${quoted(source)} places it too`, hint);
  }
  if (negative && sign && sign !== 'none') {
    const hint = "remove sign, or the pattern's second section";
    throw conflict(phrase`${{ sign }} and the pattern ${quoted(source)} both say how to write a negative number`, hint);
  }
  if (isOverpunch(sign) && (positive.prefix || positive.suffix || zero)) {
    throw conflict(`an overpunch cannot stand in the text of ${quoted(source)}`, 'use a pattern of digit places only');
  }
}

export function resolveNumberStyle(options: CodecOptions): NumberStyle {
  const decimal = options.decimal || '.';
  const grouping = options.grouping ?? (decimal === ',' ? '.' : ',');
  const style: NumberStyle = {
    pattern: options.format ? compileNumberPattern(options.format) : undefined,
    scale: options.scale,
    sign: options.sign,
    decimal,
    grouping: grouping.toLowerCase() === 'none' ? '' : grouping,
    currency: options.currency,
    rounding: options.rounding ?? 'half-up',
    zeroPadded: options.pad === '0',
    commaInDoubt: options.semicolons === true && !options.decimal,
    limits: options.limits,
  };
  if (Math.abs(style.scale ?? 0) > style.limits.digits)
    throw limitFault(style.limits, 'digits', 'the scale is too large');
  checkSeparators(style);
  if (style.pattern) checkPattern(style, style.pattern);
  return style;
}

export function checkDigitCount(count: number, limits: Limits): void {
  if (count > limits.digits) throw limitFault(limits, 'digits', `a number has ${count} digits`);
}
