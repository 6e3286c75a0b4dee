// docs/values.md, "Numbers": text to a number and back, by the properties of a field.
import { Exact, fail } from './values.mjs';

const [PLUS_PUNCHES, MINUS_PUNCHES] = ['{ABCDEFGHI', '}JKLMNOPQR'];

const groupingOf = ({ decimal, grouping }) => grouping ?? (decimal === ',' ? '.' : ',');

function unpunched(text, sign) {
  const place = sign === 'overpunch' ? text.length - 1 : 0;
  const [plus, minus] = [PLUS_PUNCHES, MINUS_PUNCHES].map((punches) => punches.indexOf(text[place]));
  if (plus < 0 && minus < 0) return text;
  return (minus < 0 ? '' : '-') + text.slice(0, place) + Math.max(plus, minus) + text.slice(place + 1);
}

export function readNumber(text, field = {}) {
  const { decimal = '.', scale, sign } = field;
  const plain = sign?.endsWith('overpunch') ? unpunched(text.trim(), sign) : text.trim();
  const [, before, digits, after] = /^([-+−(]?)\$?(.*?)([-+)]?)$/s.exec(plain);
  if (!['', '+', '-', '−', '()'].includes(before + after) || after + before === ')') fail(`signs of "${text}"`);
  const [integer, fraction, more] = digits.split(decimal);
  const groups = integer.split(groupingOf(field));
  const isGrouped = /^[1-9]\d{0,2}( \d{3})+$/.test(groups.join(' ')) && groups.length > 1;
  const isNumber = (isGrouped || /^\d*$/.test(integer)) && /^\d*$/.test(fraction ?? '') && /\d/.test(digits);
  if (!isNumber || more !== undefined) fail(`"${text}" is not a number`);
  if (scale !== undefined && fraction !== undefined) fail(`"${text}" has a written point`);
  const size = new Exact(`0${groups.join('')}${fraction ? `.${fraction}` : ''}`).shifted(-(scale ?? 0));
  const number = /[-−(]/.test(before + after) ? size.negated() : size;
  if (sign === 'none' && number.isNegative) fail(`"${text}" is negative`);
  return number;
}

/** Digits by one section of a pattern, such as `(#,##0.00)`. They have no sign of their own. */
function byPattern(number, pattern, field) {
  const [, before, integerPart, fractionPart = '', after] = /^([^#0]*)([#0,]+)(?:\.([0#]+))?(.*)$/.exec(pattern);
  const rounded = number.rounded(fractionPart.length, field.rounding);
  const zerosIn = (part) => part.replace(/[^0]/g, '').length;
  let [integer, fraction = ''] = String(rounded.abs()).split('.');
  integer = integer.replace(/^0/, '').padStart(zerosIn(integerPart), '0');
  if (integerPart.includes(',')) integer = integer.replace(/\B(?=(\d{3})+$)/g, groupingOf(field));
  fraction = fraction.replace(/0+$/, '').padEnd(zerosIn(fractionPart), '0');
  const digits = before + integer + (fraction && (field.decimal ?? '.') + fraction) + after;
  return { digits, isNegative: rounded.isNegative };
}

function unsigned(number, field) {
  const { format, scale, decimal = '.', rounding } = field;
  if (format) {
    const [positive, negative] = format.split(';');
    const written = byPattern(number, positive, field);
    return written.isNegative && negative ? { digits: byPattern(number, negative, field).digits } : written;
  }
  const units = scale === undefined ? number : number.shifted(scale).rounded(0, rounding);
  return { digits: String(units.abs()).replace('.', decimal), isNegative: units.isNegative };
}

/** `width` is what zeros must fill, between the sign and the digits. */
export function writeNumber(number, field, width = 0) {
  const { digits, isNegative } = unsigned(number, field);
  const { sign } = field;
  if (sign?.endsWith('overpunch')) {
    const punch = (digit) => (isNegative ? MINUS_PUNCHES : PLUS_PUNCHES)[digit];
    return digits.padStart(width, '0').replace(sign === 'overpunch' ? /\d$/ : /^\d/, punch);
  }
  if (sign === 'none' && isNegative) fail(`${number} is negative`);
  const mark = isNegative ? '-' : sign === 'leading' || sign === 'trailing' ? '+' : '';
  const filled = digits.padStart(width - mark.length, '0');
  return sign === 'trailing' ? filled + mark : mark + filled;
}
