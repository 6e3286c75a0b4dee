import { quoted } from '../../base/diagnostics/suggest';
import { dropTrailingZeros, exactFromText, exactToText, shiftExact } from '../../base/values/exact';
import { momentToText } from '../../base/values/moment';
import { damaged } from './archive';
import { fromSerial } from './serial-date';
import type { SharedStrings } from './shared-strings';
import type { CellStyle } from './styles';

/** A number has no exponent, a date is in ISO 8601, a Boolean is `true` or `false`, and an empty cell is text. */
export interface SheetCell {
  kind: 'text' | 'number' | 'date' | 'boolean' | 'error';
  text: string;
}

/** A cell as the file has it. */
export interface StoredCell {
  type: string;
  style: number;
  content: string;
  hasFormula: boolean;
}

export interface CellContext {
  strings: SharedStrings;
  styles: CellStyle[];
  from1904: boolean;
}

export const EMPTY_CELL: SheetCell = Object.freeze({ kind: 'text', text: '' });
const SHOWN_DIGITS = 15;

/** A float's digits past the fifteenth are noise. A whole number written out in full has none, and is kept. */
function plainNumber(content: string, number: number): string {
  if (/^-?[1-9]\d*$/.test(content)) return content;
  const [digits, exponent] = number.toExponential(SHOWN_DIGITS - 1).split('e');
  return exactToText(dropTrailingZeros(shiftExact(exactFromText(digits!), Number(exponent))));
}

function numberCell(content: string, style: CellStyle | undefined, from1904: boolean): SheetCell {
  const number = Number(content);
  if (!/^[-+.\deE]+$/.test(content) || !Number.isFinite(number))
    throw damaged(`a number cell holds ${quoted(content)}`);
  if (style?.parts && !(style.elapsed && (number >= 1 || number < 0))) {
    const moment = fromSerial(number, style.parts, from1904);
    return moment
      ? { kind: 'date', text: momentToText(moment) }
      : { kind: 'error', text: `${content} styled as a date` };
  }
  const text = plainNumber(content, number);
  return { kind: 'number', text: /^\d+$/.test(text) ? text.padStart(style?.digits ?? 0, '0') : text };
}

export function cellValue({ type, style, content, hasFormula }: StoredCell, context: CellContext): SheetCell {
  if (type === 'str' || type === 'inlineStr') return { kind: 'text', text: content };
  if (content === '') return hasFormula ? { kind: 'error', text: 'a formula that was never calculated' } : EMPTY_CELL;
  switch (type) {
    case 's':
      return { kind: 'text', text: context.strings.get(Number(content)) };
    case 'b':
      return { kind: 'boolean', text: String(content === '1' || content === 'true') };
    case 'e':
      return { kind: 'error', text: content };
    case 'd':
      if (!/^[\dT:.Z+-]{1,40}$/.test(content)) throw damaged(`a date cell holds ${quoted(content)}`);
      return { kind: 'date', text: content.replace(/^T|(T00:00:00)?(\.0+)?Z?$/g, '') };
    default:
      return numberCell(content.trim(), context.styles[style], context.from1904);
  }
}
