import type { Decimal } from 'decimal.js';

/** The significant digits of a quotient. The kernel divides to as many, and tests hold the two equal. */
const QUOTIENT_DIGITS = 34;

let Quotient: typeof Decimal | undefined;

/** Divides two plain decimals. The library takes `0x1F` and `NaN` and divides by zero, so callers check first. */
export function quotientText(dividend: string, divisor: string): string {
  Quotient ??= (require('decimal.js') as typeof Decimal).clone({ defaults: true, precision: QUOTIENT_DIGITS });
  return new Quotient(dividend).div(divisor).toFixed();
}
