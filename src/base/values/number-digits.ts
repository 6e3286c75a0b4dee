import { Fault } from '../diagnostics/fault';
import { quoted } from '../diagnostics/suggest';
import { phrase, varies, type Text } from '../diagnostics/phrase';
import { checkDigitCount, type NumberStyle } from './number-style';
import type { Exact } from './value';

export function numberFault(text: string, reason?: Text, hint?: Text): Fault {
  const message = reason ? phrase`${quoted(text)} is not a number: ${reason}` : `${quoted(text)} is not a number`;
  return new Fault('invalid-number', message, { value: text, hint });
}

/** Spreadsheets save the typographic forms of a space and an apostrophe. */
function splitGroups(integer: string, grouping: string): string[] {
  if (grouping === '') return [integer];
  return integer.split(/\s/.test(grouping) ? /[ \u00a0\u2009\u202f]/ : /['’]/.test(grouping) ? /['’]/ : grouping);
}

/** No one writes a thousand as `0,123`, unless a pattern such as `0,000` does. */
function inThrees([first = '', ...others]: string[], { pattern }: NumberStyle): boolean {
  const zerosAreGrouped = pattern !== undefined && pattern.positive.grouped && pattern.positive.integerDigits > 3;
  const firstFits = (zerosAreGrouped ? /^0*\d{1,3}$/ : /^0*[1-9]\d{0,2}$/).test(first);
  return firstFits && others.every((group) => /^\d{3}$/.test(group));
}

function inLakhs(groups: string[]): boolean {
  return /^[1-9]\d?(,\d\d)+,\d{3}$/.test(groups.join(','));
}

function separatorFault(digits: string, text: string, { decimal, grouping }: NumberStyle): Fault {
  if (
    inLakhs(splitGroups(digits.split(decimal)[0]!, grouping)) &&
    /^\d*$/.test(digits.split(decimal).slice(1).join('.'))
  ) {
    const hint = phrase`if they are lakhs and crores, set ${{ format: '#,##,##0.00' }}`;
    return numberFault(text, 'it has groups of two digits', hint);
  }
  const other = decimal === ',' ? '.' : ',';
  const stray = [...digits].find(
    (character) => /\D/.test(character) && character !== decimal && character !== grouping,
  );
  if (digits.includes(other)) {
    const reason = `the decimal separator is "${decimal}"${other === grouping ? `, and "${other}" stands between groups of three digits` : ''}`;
    return numberFault(text, reason, phrase`if "${other}" marks the decimals in this file, set ${{ decimal: other }}`);
  }
  if (stray)
    return numberFault(
      text,
      `${quoted(stray)} stands among its digits`,
      phrase`if it groups them, set ${{ grouping: stray }}`,
    );
  return numberFault(text, 'its separators are out of place');
}

/** Names the likeliest cause. */
function digitsFault(digits: string, text: string, style: NumberStyle): Fault {
  if (/^[\d.,]+e[+-]?\d+$/i.test(digits)) {
    const hint = 'format the column as text, or as a number with all its digits, and export it again from the original';
    return numberFault(text, 'it has an exponent, so a spreadsheet has probably cut digits from it', hint);
  }
  if (/^\d+[{}A-R]$/.test(digits)) {
    return numberFault(
      text,
      undefined,
      phrase`if its last character holds both a digit and the sign, set ${{ sign: 'overpunch' }}`,
    );
  }
  const mark = /^[\d.,'’\s]+(CR|DR|DB)$/i.exec(digits)?.[1]!.toUpperCase();
  if (mark) {
    const debit = mark === 'CR' ? 'DR' : mark;
    const format = `#,##0.00 'CR';#,##0.00 '${debit}'`;
    const hint = phrase`if ${debit} marks a negative amount, set ${{ format }}; if CR does, set ${{ format: `#,##0.00 '${debit}';#,##0.00 'CR'` }}`;
    return numberFault(text, `nothing says which sign ${mark} stands for`, hint);
  }
  if (/^[\d.,]+ ?%$/.test(digits))
    return numberFault(text, undefined, phrase`to read percentages, set ${{ format: '0.##%' }}`);
  if (!/\p{Nd}/u.test(digits)) return numberFault(text, undefined, 'if this text stands for "empty", give it as null');
  const stray = /[^\d.,'’\s]/u.exec(digits)?.[0];
  return stray ? numberFault(text, `${quoted(stray)} is not a digit`) : separatorFault(digits, text, style);
}

/** Programs write small numbers with an exponent and all their digits. In a large one it stands for digits that were cut. */
const SMALL_NUMBER = /^(\d(?:[.,]\d+)?)e-(\d{1,3})$/i;

/** Reads digits and separators with no sign. `text` is the whole value, for messages. */
export function readDigits(digits: string, text: string, style: NumberStyle): Exact {
  const small = style.scale === undefined && SMALL_NUMBER.exec(digits);
  if (small) {
    const { units, scale } = readDigits(small[1]!, text, { ...style, grouping: '' });
    checkDigitCount(scale + Number(small[2]), style.limits);
    return { units, scale: scale + Number(small[2]) };
  }
  const point = digits.indexOf(style.decimal);
  const fraction = point < 0 ? '' : digits.slice(point + 1);
  const groups = splitGroups(point < 0 ? digits : digits.slice(0, point), style.grouping);
  const all = groups.join('') + fraction;
  const isGrouped =
    groups.length === 1 || inThrees(groups, style) || (style.pattern?.positive.hasLakhs && inLakhs(groups));
  if (!/^\d+$/.test(all) || !isGrouped) throw digitsFault(digits, text, style);
  if (style.commaInDoubt && style.grouping === ',' && groups.length === 2 && point < 0) {
    const message = `${quoted(text)} is ambiguous: in a file with semicolons, a comma often marks the decimals`;
    const hint = phrase`set ${{ decimal: ',' }} if it does here, or ${{ decimal: '.' }} if it marks thousands`;
    throw new Fault('ambiguous-number', message, { value: text, hint });
  }
  if (point >= 0 && style.scale !== undefined) {
    const forInteger = (usual: Text, code: string): Text => (style.scale === 0 ? varies(usual, { code }) : usual);
    const cause = forInteger(phrase`${{ scale: style.scale }} implies one`, 'the field is an integer');
    const hint = forInteger(
      'remove scale if the file writes its decimal points',
      'use field.decimal or field.money if it may have decimals',
    );
    throw numberFault(text, phrase`it has a written point, but ${cause}`, hint);
  }
  checkDigitCount(all.length, style.limits);
  return { units: BigInt(all), scale: fraction.length };
}
