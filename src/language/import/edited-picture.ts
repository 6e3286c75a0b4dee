// An edited picture, such as $$,$$9.99CR, as a number pattern.
import type { FieldModel } from '../template/model';
import type { Picture, Typed } from './picture';

/** What each sign symbol shows for a positive and for a negative number. */
const SIGNS: Record<string, [string, string]> = {
  '': ['', ''],
  '+': ['+', '-'],
  '-': [' ', '-'],
  C: ['  ', 'CR'],
  D: ['  ', 'DB'],
};
const INSERTED: Record<string, string> = { B: "' '", '0': "'0'", '/': '/' };
const PARTS = /^([+-]?)([$€£¥]?)([+-]?)([9Z*,B0/]*)(?:\.([9Z*B0/]*))?([$€£¥]?)([+CD-]?)$/;

const AS_TEXT: Typed = {
  properties: {},
  caveat: 'no number pattern matches its editing, so it is imported as text',
};

/** The program says DECIMAL-POINT IS COMMA, and the copybook shows it only by where the commas stand. */
function hasDecimalComma(symbols: string): boolean {
  const after = /^[^,]*,([^,.]*)$/.exec(symbols)?.[1];
  if (after === undefined) return /\..*\./.test(symbols);
  return symbols.includes('.') || (!symbols.includes('V') && !/^[9Z*$+-]{3}(?![9Z*])/.test(after));
}

/** In a run of signs or currency symbols, all but the first are digits whose leading zeros are not shown. */
function withoutFloating(symbols: string): { symbols: string; floating: string | undefined } {
  const floating = /([-+$€£¥]).*\1/.exec(symbols)?.[1];
  if (floating === undefined) return { symbols, floating };
  const first = symbols.indexOf(floating) + 1;
  return { symbols: symbols.slice(0, first) + symbols.slice(first).replaceAll(floating, 'Z'), floating };
}

function literal(text: string): string {
  return text.includes(' ') ? `'${text}'` : text;
}

function places(symbols: string, suppressed: string): string {
  return symbols.replace(/[^,]/g, (symbol) => INSERTED[symbol] ?? (symbol === '9' ? '0' : suppressed));
}

export function editedNumber(picture: Picture, blankWhenZero: boolean): Typed {
  const comma = hasDecimalComma(picture.symbols);
  const swapped = comma ? picture.symbols.replace(/[,.]/g, (mark) => (mark === ',' ? '.' : ',')) : picture.symbols;
  const { symbols, floating } = withoutFloating(swapped);
  const implied = symbols.split('V')[1]?.replace(/[^9Z*P]/g, '').length;
  const scale = symbols.includes('P') ? picture.scale : (implied ?? 0);
  // After an implied point, zeros are shown as they are after a written one.
  const parts = PARTS.exec(symbols.replace(/V.*/, (tail) => tail.replace(/[Z*]/g, '9')).replace(/[SVP]/g, ''));
  if (!parts) return AS_TEXT;
  const [, before = '', currency = '', after = '', whole = '', fraction, lastCurrency = '', last = ''] = parts;
  const regular = !whole.includes(',') || /^[9Z*]{0,3}(,[9Z*]{3})+$/.test(whole);
  if (!regular || (before + after + last).length > 1 || (scale !== 0 && fraction !== undefined)) return AS_TEXT;

  const digits =
    places(whole.replace(/^,/, 'Z,'), '#') + (fraction ? `.${places(fraction, '0')}` : fraction === '' ? "'.'" : '');
  const section = (side: 0 | 1): string => {
    const lead = SIGNS[before]![side].trim() + currency + literal(SIGNS[after]![side]);
    return lead + digits + lastCurrency + literal(SIGNS[last]![side]);
  };
  const signed = before + after + last !== '';
  const starred = symbols.includes('*');
  const blank = !starred && (blankWhenZero || !symbols.includes('9'));
  const sections = [section(0), ...(signed ? [section(1)] : blank ? [''] : []), ...(blank ? ["' '"] : [])];
  const properties: Partial<FieldModel> = {
    type: 'Numeric',
    format: sections.join(';'),
    ...(scale !== 0 && { scale }),
    ...(!signed && { sign: 'none' }),
    ...(comma && { decimal: ',' }),
    ...(starred && { pad: '*' }),
    ...(blank && { default: '0' }),
  };
  const fixed = (before + currency + after).replace(floating ?? '', '');
  if (starred && fixed) return AS_TEXT;
  const caveats = [
    ...(comma ? ['its comma is taken for the decimal point'] : []),
    ...(fixed && whole.includes('Z') ? [`${fixed} is read wherever it stands, but written next to the digits`] : []),
  ];
  return { properties, caveat: caveats.join('; ') || undefined };
}
