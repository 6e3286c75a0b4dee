import { limitFault, type Limits } from '../../base/diagnostics/limits';
import { quoted } from '../../base/diagnostics/suggest';
import { exactFromText, shiftExact } from '../../base/values/exact';
import type { Exact } from '../../base/values/value';

/** A well-formed JSON number, with every digit kept and its exponent worked out. */
export function exactFromJson(text: string, limits: Limits): Exact {
  const [digits, exponent = '0'] = text.split(/e/i) as [string, string?];
  if (digits.replace(/\D/g, '').length + Math.abs(Number(exponent)) > limits.digits) {
    throw limitFault(limits, 'digits', `${quoted(text)} has too many digits`, { value: text });
  }
  return shiftExact(exactFromText(digits), Number(exponent));
}
