import type { Decimal } from 'decimal.js';
import { QUOTIENT_DIGITS } from '../../vm/kernel/shared/formula-operations';

let Quotient: typeof Decimal | undefined;

/** Divides two plain decimals. The library takes `0x1F` and `NaN` and divides by zero, so callers check first. */
export function quotientText(dividend: string, divisor: string): string {
  Quotient ??= (require('decimal.js') as typeof Decimal).clone({ defaults: true, precision: QUOTIENT_DIGITS });
  return new Quotient(dividend).div(divisor).toFixed();
}
