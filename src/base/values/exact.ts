import type { Decimal } from 'decimal.js';
import { QUOTIENT_DIGITS } from './precision';
import { Fault } from '../diagnostics/fault';
import { quoted } from '../diagnostics/suggest';
import type { Exact } from './value';

export type Rounding = 'half-up' | 'half-even' | 'down' | 'up' | 'floor' | 'ceiling';

const smallPowers: bigint[] = [];

let Quotient: typeof Decimal | undefined;

/** Divides two plain decimals. The library takes `0x1F` and `NaN` and divides by zero, so callers check first. */
function quotientText(dividend: string, divisor: string): string {
  Quotient ??= (require('decimal.js') as typeof Decimal).clone({ defaults: true, precision: QUOTIENT_DIGITS });
  return new Quotient(dividend).div(divisor).toFixed();
}

export function powerOfTen(exponent: number): bigint {
  return exponent < 64 ? (smallPowers[exponent] ??= 10n ** BigInt(exponent)) : 10n ** BigInt(exponent);
}

export function magnitude(units: bigint): bigint {
  return units < 0n ? -units : units;
}

function unitsAt(value: Exact, scale: number): bigint {
  return scale === value.scale ? value.units : value.units * powerOfTen(scale - value.scale);
}

export function add(left: Exact, right: Exact): Exact {
  const scale = Math.max(left.scale, right.scale);
  return { units: unitsAt(left, scale) + unitsAt(right, scale), scale };
}

export function negate(value: Exact): Exact {
  return { units: -value.units, scale: value.scale };
}

export function subtract(left: Exact, right: Exact): Exact {
  return add(left, negate(right));
}

export function multiply(left: Exact, right: Exact): Exact {
  return { units: left.units * right.units, scale: left.scale + right.scale };
}

/** Up to 34 significant digits, the last rounded half up, and no trailing zeros. */
export function divide(left: Exact, right: Exact): Exact {
  if (right.units === 0n) {
    throw new Fault('division-by-zero', `${exactToText(left)} cannot be divided by zero`, {
      hint: 'test the divisor first, as in IF(B = 0, 0, A / B)',
    });
  }
  return exactFromText(quotientText(exactToText(left), exactToText(right)));
}

export function compareExact(left: Exact, right: Exact): number {
  const { units } = subtract(left, right);
  return units < 0n ? -1 : units > 0n ? 1 : 0;
}

/** The value times ten to the `power`, by moving its point. */
export function shiftExact(value: Exact, power: number): Exact {
  if (power <= value.scale) return { units: value.units, scale: value.scale - power };
  return { units: unitsAt(value, power), scale: 0 };
}

/** A whole quotient; the divisor is positive. */
export function roundedQuotient(dividend: bigint, divisor: bigint, rounding: Rounding): bigint {
  const towardsZero = dividend / divisor;
  const twiceRest = 2n * magnitude(dividend % divisor);
  if (twiceRest === 0n) return towardsZero;
  const awayFromZero = towardsZero + (dividend < 0n ? -1n : 1n);
  switch (rounding) {
    case 'half-up':
      return twiceRest >= divisor ? awayFromZero : towardsZero;
    case 'half-even':
      return twiceRest > divisor || (twiceRest === divisor && towardsZero % 2n !== 0n) ? awayFromZero : towardsZero;
    case 'down':
      return towardsZero;
    case 'up':
      return awayFromZero;
    case 'floor':
      return dividend < 0n ? awayFromZero : towardsZero;
    case 'ceiling':
      return dividend < 0n ? towardsZero : awayFromZero;
  }
}

/** The result has exactly `places` places; negative places round to tens, hundreds and so on. */
export function roundExact(value: Exact, places: number, rounding: Rounding): Exact {
  if (places >= value.scale) return { units: unitsAt(value, places), scale: places };
  const units = roundedQuotient(value.units, powerOfTen(value.scale - places), rounding);
  return shiftExact({ units, scale: 0 }, -places);
}

/** Drops zeros from the end of the places, but keeps at least `minimumPlaces`. */
export function dropTrailingZeros(value: Exact, minimumPlaces = 0): Exact {
  let { units, scale } = value;
  while (scale > minimumPlaces && units % 10n === 0n) {
    units /= 10n;
    scale--;
  }
  return { units, scale };
}

/** The digits before and after the point, without the sign. */
export function splitDigits(value: Exact): { integer: string; fraction: string } {
  const digits = String(magnitude(value.units)).padStart(value.scale + 1, '0');
  const point = digits.length - value.scale;
  return { integer: digits.slice(0, point), fraction: digits.slice(point) };
}

export function exactToText(value: Exact): string {
  const { integer, fraction } = splitDigits(value);
  return (value.units < 0n ? '-' : '') + integer + (fraction ? `.${fraction}` : '');
}

/** Reads digits with an optional sign and point, and nothing else. */
export function exactFromText(plain: string): Exact {
  const [, sign, integer = '', fraction = ''] = /^([+-]?)(\d*)(?:\.(\d*))?$/.exec(plain) ?? [];
  if (!integer && !fraction) throw new Fault('invalid-number', `${quoted(plain)} is not a number`, { value: plain });
  return { units: BigInt(sign + integer + fraction), scale: fraction.length };
}
