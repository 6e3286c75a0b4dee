// A field's type, from the words and formats that specifications use.
import { Fault, unlessFault } from '../../../base/diagnostics/fault';
import { quoted } from '../../../base/diagnostics/suggest';
import { compileDatePattern } from '../../../base/values/date-pattern';
import type { FieldModel } from '../../template/model';
import { newItem } from '../copybook/item';
import { elementaryField, isUsage } from '../copybook/usage';
import { WHOLE } from '../picture';
import { impliedDecimals, isNumeric, isZeroFilled, statedConstant, withoutDenials } from './description';
import type { TableEntry } from './entries';

type Properties = Partial<FieldModel>;

const TYPES: [RegExp, Properties][] = [
  [
    /^(a|an|a\/n|x|c|ch|n?(var)?char(acter)?s?2?|text|string|str|alpha(betic|meric|[ -]?num(eric(al)?)?)?|blanks?|spaces)$/,
    {},
  ],
  [
    /^(n|9|i|num(ber|eric(al)?)?|digits?|(big|small)?int(eger)?|dec(imal)?|real|amount|money|currency)$/,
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
  return unlessFault(() => compileDatePattern(format)) && format;
}

function fromPicture(text: string, { place, type = '' }: TableEntry): Properties | undefined {
  const [, picture, word = isUsage(type.toUpperCase()) ? type : /^packed/i.test(type) ? 'COMP-3' : 'DISPLAY'] =
    PICTURE.exec(text.replace(/ \(/g, '(')) ?? [];
  if (picture === undefined || !isUsage(word.toUpperCase())) return undefined;
  const usage = word.toUpperCase().replace('COMPUTATIONAL', 'COMP');
  const found = unlessFault(() => elementaryField({ ...newItem(5, place), picture, usage }, 'ibm-float'));
  return found?.caveat && !found.properties.type ? undefined : found?.properties;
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
  const places = entry.decimals?.replace(/\.0+$/, '') ?? impliedDecimals(said);
  if (places && !/^\d{1,3}$/.test(places))
    throw new Fault('invalid-table', `its decimals ${quoted(places)} are not a whole number`);
  const padded = zeros || /^(0|zero)/i.test(entry.pad ?? '') || isZeroFilled(said);
  return {
    ...(Number(places) > 0 && !known.format && { scale: Number(places) }),
    ...(padded && !known.usage && { pad: '0' }),
  };
}

/** The date pattern that the prose gives. For a field that is not typed as a date, it must fill the field. */
function describedDate(said: string, size: number | undefined, isDate: boolean): string | undefined {
  const formats = withoutDenials(said)
    .split(/[\s,;()"'‘’“”]+/)
    .flatMap((word) => dateFormat(word.replace(/^\w+:(?=[CYD])|\.$/g, '')) ?? []);
  const fitting = [...new Set(formats.filter(({ length }) => length === size && length > 2))];
  // With a choice of patterns, either would misread the other's dates.
  if (fitting.length > 1 && /\bor\b/i.test(said)) return undefined;
  return fitting[0] ?? (isDate ? formats[0] : undefined);
}

/** `unknown` holds the cells that were not understood. `size` is the length that the positions give. */
export function typeOf(
  entry: TableEntry,
  zeros: boolean,
  size: number | undefined,
): { properties: Properties; unknown: string[] } {
  const { type, format, value, remarks, align } = entry;
  const cells = [type, format].filter((cell) => cell !== undefined);
  const readings = cells.map((cell) => read(cell, entry));
  // A column of contents holds formats and constants alike.
  const content = value !== undefined && /^[^\d'"]{2,}$/.test(value) ? read(value, entry) : undefined;
  const properties: Properties = Object.assign({}, content, ...readings);
  // Another cell may yet give such a picture decimals, or make it a date.
  const isWhole = properties.format === WHOLE && properties.size !== undefined && properties.sign !== undefined;
  if (isWhole) delete properties.format;
  const said = [...cells.filter((_, index) => !readings[index]), value, remarks].filter(Boolean).join('. ');
  const isPlain = !properties.format && !properties.usage && !properties.scale && properties.type !== 'Boolean';
  const date = isPlain && describedDate(said, size ?? properties.size, properties.type === 'Date');
  if (date) {
    // A date that is stored as a number is zeros when it is empty.
    Object.assign(properties, properties.type === 'Numeric' && { pad: '0' }, { type: 'Date', format: date });
    delete properties.sign;
  }
  const isUntyped = !content && !readings.some(Boolean);
  if (isUntyped && (isNumeric(said) || impliedDecimals(said) || entry.decimals)) properties.type ??= 'Numeric';
  if (properties.type === 'Numeric') Object.assign(properties, numberStyle(entry, said, zeros, properties));
  if (isWhole && properties.type === 'Numeric' && !properties.scale && !properties.usage) properties.format = WHOLE;
  const side =
    /^[lr]/i.exec(align ?? '')?.[0] ??
    /\b(l)eft[ -](?:just|align)|\b(r)ight[ -](?:just|align)/i.exec(withoutDenials(said))?.slice(1).find(Boolean);
  const wanted = side && (side.toLowerCase() === 'l' ? 'left' : 'right');
  if (wanted && wanted !== (properties.type === 'Numeric' ? 'right' : 'left')) properties.align = wanted;
  const hasZeros = /^(0|zero)/i.test(entry.pad ?? '') || isZeroFilled(said);
  if (!properties.type && hasZeros && (wanted === 'right' || (!wanted && isUntyped)))
    Object.assign(properties, { align: 'right', pad: '0' });
  const isProse = (cell: string): boolean =>
    /just|align|blank|space/i.test(cell) ||
    [isZeroFilled, isNumeric, impliedDecimals, statedConstant].some((test) => test(cell)) ||
    (date !== undefined && describedDate(cell, size, true) === date);
  return {
    properties,
    unknown: cells.filter((cell, index) => !readings[index] && !(/[ -]/.test(cell) && isProse(cell))),
  };
}
