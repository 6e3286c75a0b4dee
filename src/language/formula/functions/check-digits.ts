import { Op } from '../../../vm/opcodes';
import { isBlank, valueToText } from '../../../base/values/text';
import { whole, type Exact } from '../../../base/values/value';
import { badArgument, wholeNumber } from './arguments';
import { optional, required, type FunctionDescriptor } from './descriptor';
import { textUpTo } from '../range';

const DIGITS = required('digits', 'Digits');
const ROUTING_WEIGHTS = [7, 3, 1];

/** The sum of the weighed digits. Places count from 0 at the right. */
function weighedSum(name: string, value: string | Exact, weigh: (digit: number, place: number) => number): number {
  const text = valueToText(value);
  if (!/^\d+$/.test(text)) {
    throw badArgument(`the argument of ${name} must be digits only`, text, 'take the rest out with TRIM or REPLACE');
  }
  return [...text].reverse().reduce((sum, digit, place) => sum + weigh(Number(digit), place), 0);
}

function toNextTen(sum: number): string {
  return String((10 - (sum % 10)) % 10);
}

function luhn(value: string | Exact): string | null {
  if (isBlank(value)) return null;
  return toNextTen(weighedSum('LUHN', value, (digit, place) => (place % 2 ? digit : digit * 2 - (digit > 4 ? 9 : 0))));
}

function abaCheck(value: string | Exact): string | null {
  if (isBlank(value)) return null;
  const sum = weighedSum('ABACHECK', value, (digit, place) => digit * ROUTING_WEIGHTS[place % 3]!);
  // A number has lost its leading zeros.
  if (typeof value === 'string' ? value.length === 8 : valueToText(value).length <= 8) return toNextTen(sum);
  // LEFT alone would make another bank's number of one that has lost a zero.
  const hint = "give the first 8 of its 9 digits, with any leading zeros that it has lost: LEFT(PADLEFT(x, 9, '0'), 8)";
  throw badArgument('the argument of ABACHECK must be 8 digits', value, hint);
}

function modulo11(value: string | Exact, highest: Exact, ten: string): string | null {
  if (isBlank(value)) return null;
  const cycle = wholeNumber(highest, 'the highest weight of MOD11', 2) - 1;
  const digit = (11 - (weighedSum('MOD11', value, (each, place) => each * (2 + (place % cycle))) % 11)) % 11;
  return digit === 10 ? ten : String(digit);
}

function modulo97(value: string | Exact): string | null {
  if (isBlank(value)) return null;
  const text = valueToText(value);
  if (!/^[\da-z]+$/i.test(text)) throw badArgument('the argument of MOD97 must be digits and letters only', text);
  let remainder = 0;
  for (const character of `${text}00`) {
    const worth = parseInt(character, 36);
    remainder = (remainder * (worth > 9 ? 100 : 10) + worth) % 97;
  }
  return String(98 - remainder).padStart(2, '0');
}

export const CHECK_DIGIT_FUNCTIONS: FunctionDescriptor[] = [
  {
    name: 'LUHN',
    group: 'integrity',
    parameters: [DIGITS],
    returns: 'Char',
    summary: 'The Luhn check digit, as on payment cards.',
    example: ["LUHN('7992739871')", '3'],
    range: () => textUpTo(1),
    paths: { evaluate: luhn, fast: Op.Luhn },
  },
  {
    name: 'MOD11',
    group: 'integrity',
    parameters: [DIGITS, optional('highest', 'Numeric', whole(2 ** 30)), optional('ten', 'Char', 'X')],
    returns: 'Char',
    summary:
      'The modulus 11 check digit, with weights 2, 3, 4... from the right, as in ISBN-10. They start again after ' +
      '`highest` (banks often use 7 or 9). A digit of ten is written as `ten` (default `X`).',
    example: ["MOD11('030640615')", '2'],
    range: () => textUpTo(1),
    paths: { evaluate: modulo11 },
  },
  {
    name: 'MOD97',
    group: 'integrity',
    parameters: [DIGITS],
    returns: 'Char',
    summary:
      'The two check digits of ISO 7064 MOD 97-10; letters count from A = 10. For an IBAN, put the country last.',
    example: ["MOD97('WEST12345698765432' & 'GB')", '82'],
    range: () => textUpTo(2),
    paths: { evaluate: modulo97 },
  },
  {
    name: 'ABACHECK',
    group: 'integrity',
    parameters: [DIGITS],
    returns: 'Char',
    summary: 'The ninth digit of a US routing number, from its first eight.',
    example: ["ABACHECK('02100002')", '1'],
    range: () => textUpTo(1),
    paths: { evaluate: abaCheck, fast: Op.AbaCheck },
  },
];
