import { Fault } from '../diagnostics/fault';
import { quoted } from '../diagnostics/suggest';
import { phrase } from '../diagnostics/phrase';
import { countCharacters } from './text';

export type Sign = 'leading' | 'trailing' | 'overpunch' | 'leading-overpunch' | 'none';

/** The digits 0 to 9 with a plus, then with a minus. */
const OVERPUNCHES = '{ABCDEFGHI}JKLMNOPQR';

export function isOverpunch(sign: Sign | undefined): boolean {
  return sign === 'overpunch' || sign === 'leading-overpunch';
}

function punch(digit: string, negative: boolean): string {
  return OVERPUNCHES[Number(digit) + (negative ? 10 : 0)]!;
}

export function applySign(digits: string, negative: boolean, sign: Sign | undefined): string {
  switch (sign) {
    case 'leading':
      return (negative ? '-' : '+') + digits;
    case 'trailing':
      return digits + (negative ? '-' : '+');
    case 'overpunch':
      return digits.replace(/\d$/, (digit) => punch(digit, negative));
    case 'leading-overpunch':
      return digits.replace(/^\.?/, (point) => point && '0.').replace(/^\d/, (digit) => punch(digit, negative));
    default:
      return negative ? `-${digits}` : digits;
  }
}

/** The same number with its sign in front. Text with no overpunch is returned as it is. */
export function removeOverpunch(text: string, sign: Sign | undefined): string {
  const position = sign === 'overpunch' ? text.length - 1 : 0;
  const index = OVERPUNCHES.indexOf(text[position] ?? ' ');
  if (index < 0) return text;
  return `${index < 10 ? '+' : '-'}${text.slice(0, position)}${index % 10}${text.slice(position + 1)}`;
}

/** Pads a formatted number with zeros. A leading sign stays first; a leading overpunch moves to the new first digit. */
export function zeroPad(text: string, width: number, sign: Sign | undefined): string {
  const missing = width - countCharacters(text);
  if (missing <= 0) return text;
  const signed = sign === 'leading-overpunch' ? removeOverpunch(text, sign) : text;
  const lead = /^[+-]?/.exec(signed)![0];
  const digits = '0'.repeat(missing) + signed.slice(lead.length);
  return signed === text ? lead + digits : applySign(digits, lead === '-', sign);
}

export function negativeFault(value: string): Fault {
  return new Fault('negative-unsigned', `${quoted(value)} is negative, and the field has no sign`, {
    value,
    hint: phrase`correct the value; or remove ${{ sign: 'none' }}, if the receiver reads a sign; or keep the sign in another field and use ABS here`,
  });
}
