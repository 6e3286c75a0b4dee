// What a COBOL picture says about a field that is stored as characters.
import { Fault } from '../../base/diagnostics/fault';
import type { FieldModel } from '../template/model';
import { editedNumber } from './edited-picture';

export interface Picture {
  kind: 'text' | 'number' | 'edited';
  /** In characters. */
  size: number;
  /** A number's digits that are stored. */
  digits: number;
  scale: number;
  signed: boolean;
  /** Its symbols, with repetitions written out; CR is `C` and DB is `D`. Empty for text. */
  symbols: string;
  /** Text of two bytes a character: national, or graphic. */
  wide?: 'N' | 'G';
}

/** How a field differs from left-aligned text, and what the user should know about that. */
export interface Typed {
  properties: Partial<FieldModel>;
  caveat?: string;
}

const SYMBOL = /(CR|DB|[AXNGU9SVPZB0E*/,.+$€£¥-])(?:\((\d+)\))?/y;
const MOST_DIGITS = 1000;

function invalid(picture: string, cause: string, hint?: string): Fault {
  return new Fault('invalid-picture', `the picture ${picture} ${cause}`, { hint });
}

function runsOf(picture: string): [symbol: string, count: number][] {
  const runs: [string, number][] = [];
  const text = picture.toUpperCase();
  for (SYMBOL.lastIndex = 0; SYMBOL.lastIndex < text.length;) {
    const rest = picture.slice(SYMBOL.lastIndex);
    const match = SYMBOL.exec(text);
    if (!match) throw invalid(picture, `cannot be read from "${rest}" on`, 'a count is a number in brackets: X(10)');
    if (Number(match[2]) === 0) throw invalid(picture, 'has a count of 0');
    runs.push([match[1]![0]!, Number(match[2] ?? 1)]);
  }
  return runs;
}

function count(symbols: string, pattern: RegExp): number {
  return symbols.match(pattern)?.length ?? 0;
}

/** The implied decimals: places after V, where each P stands for a digit that is not stored. */
function scaleOf(picture: string, symbols: string): number {
  const places = symbols.replace(/[^9Z*VP]/g, '').replace(/[Z*]/g, '9');
  if (/^V?P+9+$/.test(places)) return count(places, /[9P]/g);
  if (/^9+P+V?$/.test(places)) return -count(places, /P/g);
  if (/^9*(V9*)?$/.test(places)) return places.split('V')[1]?.length ?? 0;
  throw invalid(picture, 'has V or P out of place', 'there is at most one V, and P stands at one end of the digits');
}

export function parsePicture(picture: string): Picture {
  const runs = runsOf(picture);
  const has = (symbols: string): boolean => runs.some(([symbol]) => symbols.includes(symbol));
  const length = runs.reduce((sum, [, times]) => sum + times, 0);
  if (has('U')) {
    const message = `the picture ${picture} is UTF-8 text, whose length varies, which is not supported`;
    throw new Fault('unsupported-clause', message, {
      hint: `to pass over the field, make it FILLER PIC X(${length * 4})`,
    });
  }
  if (has('NG')) {
    if (runs.some(([symbol]) => !(has('N') ? 'NB0/' : 'GB').includes(symbol)))
      throw invalid(picture, 'mixes double-byte text with other symbols');
    return { kind: 'text', size: length, digits: 0, scale: 0, signed: false, symbols: '', wide: has('N') ? 'N' : 'G' };
  }
  if (has('AX')) {
    if (has('SVPZE*,.+-$CD')) throw invalid(picture, 'mixes text with the symbols of a number');
    return { kind: 'text', size: length, digits: 0, scale: 0, signed: false, symbols: '' };
  }
  if (length > MOST_DIGITS) throw invalid(picture, `has more than ${MOST_DIGITS} digits`, 'use X for text');
  const symbols = runs.map(([symbol, times]) => symbol.repeat(times)).join('');
  if (symbols.lastIndexOf('S') > 0) throw invalid(picture, 'has an S that is not its first symbol');
  if (!/[9Z*]|([-+$€£¥]).*\1/.test(symbols)) throw invalid(picture, 'has no place for a digit');
  return {
    kind: /^[S9VP]+$/.test(symbols) ? 'number' : 'edited',
    size: length - count(symbols, /[SVP]/g) + count(symbols, /[CD]/g),
    digits: count(symbols, /9/g),
    scale: scaleOf(picture, symbols),
    signed: symbols.startsWith('S'),
    symbols,
  };
}

export interface SignClause {
  leading: boolean;
  separate: boolean;
}

function signOf(signed: boolean, clause: SignClause | undefined): FieldModel['sign'] {
  if (clause?.separate) return clause.leading ? 'leading' : 'trailing';
  if (!signed) return 'none';
  return clause?.leading ? 'leading-overpunch' : 'overpunch';
}

/** The pattern of a picture with no decimals. It rounds as `scale="0"` does, but still reads a point that a file has. */
export const WHOLE = '0';

/** The field for `USAGE DISPLAY`. */
export function displayField(picture: Picture, clause?: SignClause, blankWhenZero: boolean = false): Typed {
  const { kind, size, scale, signed } = picture;
  if (picture.wide) throw new Fault('unsupported-clause', 'double-byte text is supported only in a copybook');
  if (kind === 'text') return { properties: { size } };
  const sign = signOf(signed, clause);
  const room = size + Number(clause?.separate ?? false);
  if (kind === 'number' && !(blankWhenZero && sign === 'none')) {
    return {
      properties: { type: 'Numeric', size: room, pad: '0', sign, ...(scale === 0 ? { format: WHOLE } : { scale }) },
    };
  }
  const { properties, caveat } = editedNumber(picture, blankWhenZero);
  return { properties: { ...properties, size: room, ...(properties.type && sign !== 'none' && { sign }) }, caveat };
}
