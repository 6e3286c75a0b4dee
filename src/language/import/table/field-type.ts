// A field's type, from the words and formats that specifications use.
import { Fault } from '../../../base/diagnostics/fault';
import { quoted } from '../../../base/diagnostics/suggest';
import type { FieldModel } from '../../template/model';
import { compileDatePattern } from '../../../base/values/date-pattern';
import { elementaryField, isUsage } from '../copybook/usage';
import { newItem } from '../copybook/item';
import type { TableEntry } from './entries';

type Properties = Partial<FieldModel>;

const TYPES: [RegExp, Properties][] = [
  [
    /^(a|an|a\/n|x|c|ch|n?(var)?char(acter)?s?2?|text|string|str|alpha(betic|meric|[ -]?num(eric(al)?)?)?|blanks?|spaces)$/,
    {},
  ],
  [
    /^(n|9|i|num(ber|eric(al)?)?|digits?|(big|small)?int(eger)?|dec(imal)?|amount|money|currency)$/,
    { type: 'Numeric' },
  ],
  [/^(d|dt|date|time|date ?time|timestamp)$/, { type: 'Date' }],
  [/^(bool(ean)?|logical)$/, { type: 'Boolean' }],
  [/^(pd|packed([ -]decimal)?|comp-3)$/, { type: 'Numeric', usage: 'packed' }],
  [/^(binary|comp(-[45])?)$/, { type: 'Numeric', usage: 'binary' }],
  [/^(zd|zoned( decimal)?)$/, { type: 'Numeric', sign: 'overpunch', pad: '0' }],
];
const DATE = /^(?:[CY]{2,4}|M{2,3}|D{2,3}|HH(?:24)?|MI|SS|[-/.: ])+$/i;
const PICTURE = /^(?:PIC(?:TURE)? )?((?:[-+$Z*S9V.,]*9|[AX]+(?=\(|$)|[-+$Z*SV]+(?=\())\S*)(?: (\S+))?$/i;

/** In a specification, MM after the hours is minutes, and CCYY is the year. */
function dateFormat(text: string): string | undefined {
  if (!DATE.test(text) || !/YY|DD|HH/i.test(text)) return undefined;
  const format = text
    .toUpperCase()
    .replace('CCYY', 'YYYY')
    .replace('HH24', 'HH')
    .replace(/(HH\W?)M[MI]/, '$1mm')
    .replace('SS', 'ss');
  try {
    compileDatePattern(format);
    return format;
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
}

function fromPicture(text: string, { place, type = '' }: TableEntry): Properties | undefined {
  const [, picture, word = isUsage(type.toUpperCase()) ? type : /^packed/i.test(type) ? 'COMP-3' : 'DISPLAY'] =
    PICTURE.exec(text.replace(/ \(/g, '(')) ?? [];
  if (picture === undefined || !isUsage(word.toUpperCase())) return undefined;
  const usage = word.toUpperCase().replace('COMPUTATIONAL', 'COMP');
  try {
    const { properties, caveat } = elementaryField({ ...newItem(5, place), picture, usage }, 'ibm-float');
    return caveat && !properties.type ? undefined : properties;
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
}

/** What one cell says. A `size` in the result is the length that the cell implies. */
function read(text: string, entry: TableEntry): Properties | undefined {
  const [, word = '', digits, decimals] = /^(.*?)(?: ?\((\d+)(?: ?[,.] ?(\d+))?\))?$/.exec(
    text.toLowerCase().replace(/(?<=[a-z])\.$/, ''),
  )!;
  const named = word === '9' && digits && !decimals ? undefined : TYPES.find(([pattern]) => pattern.test(word))?.[1];
  if (named)
    return {
      ...named,
      ...(digits && !named.usage && { size: Number(digits) }),
      ...(Number(decimals) > 0 && { scale: Number(decimals) }),
    };
  const format = dateFormat(text.replace(/^(date|time) ?\(?|\)$/gi, ''));
  if (format) return { type: 'Date', format, size: format.length };
  if (/^(y\/n|t\/f|1\/0)$/i.test(text)) return { type: 'Boolean', format: text.toUpperCase() };
  if (/^\$+[c¢]+$/.test(text))
    return { type: 'Numeric', pad: '0', scale: text.replaceAll('$', '').length, size: text.length };
  if (/^[#0,]*[#0](\.[#0]+)?$/.test(text)) return { type: 'Numeric', format: text };
  return fromPicture(text, entry);
}

function numberStyle(entry: TableEntry, said: string, zeros: boolean, known: Properties): Properties {
  const implied = /(\d|two|three|four) implied dec|implied (\d) dec|(\d) decimals?(?: places)?,? implied/i
    .exec(said)
    ?.slice(1)
    .find(Boolean);
  const places = entry.decimals ?? (implied && String({ two: 2, three: 3, four: 4 }[implied.toLowerCase()] ?? implied));
  if (places && !/^\d{1,3}$/.test(places))
    throw new Fault('invalid-table', `its decimals ${quoted(places)} are not a whole number`);
  const padded =
    zeros ||
    /^(0|zero)/i.test(entry.pad ?? '') ||
    /zeroe?s?[ -](fill|pad)|leading zero|(filled|padded) with zero/i.test(said);
  return {
    ...(Number(places) > 0 && !known.format && { scale: Number(places) }),
    ...(padded && !known.usage && { pad: '0' }),
  };
}

/** `unknown` holds the cells that were not understood. */
export function typeOf(entry: TableEntry, zeros: boolean): { properties: Properties; unknown: string[] } {
  const { type, format, value, remarks, align } = entry;
  const cells = [type, format].filter((cell) => cell !== undefined);
  const readings = cells.map((cell) => read(cell, entry));
  // A column of contents holds formats and constants alike.
  const content = value !== undefined && /^[^\d'"]{2,}$/.test(value) ? read(value, entry) : undefined;
  const properties: Properties = Object.assign({}, content, ...readings);
  if (properties.type === 'Date' && properties.format === undefined) {
    properties.format = (remarks ?? '')
      .split(/[\s,;()]+/)
      .map((word) => dateFormat(word.replace(/\.$/, '')))
      .find(Boolean);
  }
  const said = [format, value, remarks].join(' ');
  if (properties.type === 'Numeric') Object.assign(properties, numberStyle(entry, said, zeros, properties));
  const side =
    /^[lr]/i.exec(align ?? '')?.[0] ??
    /\b(l)eft[ -](?:just|align)|\b(r)ight[ -](?:just|align)/i.exec(said)?.slice(1).find(Boolean);
  const wanted = side && (side.toLowerCase() === 'l' ? 'left' : 'right');
  if (wanted && wanted !== (properties.type === 'Numeric' ? 'right' : 'left')) properties.align = wanted;
  if (!properties.type && wanted === 'right' && /^(0|zero)/i.test(entry.pad ?? '')) properties.pad = '0';
  return { properties, unknown: cells.filter((_, index) => !readings[index]) };
}
