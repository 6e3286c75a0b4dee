// docs/values.md and docs/templates.md, "field": the text of one field to a value, and back.
import { DateTime } from 'luxon';
import { readNumber, writeNumber } from './numbers.mjs';
import { CALENDAR, equal, fail, Instant, isBlank, typeOf } from './values.mjs';

const LUXON_TOKENS = { YYYY: 'yyyy', YY: 'yy', DDD: 'ooo', DD: 'dd', D: 'd' };
const luxonPattern = (pattern) => pattern.replace(/Y+|D+/g, (token) => LUXON_TOKENS[token]);
const hasShortYear = (pattern) => /(?<!Y)YY(?!Y)/.test(pattern);

const parsers = new Map();

export function readDate(text, { format = 'YYYY-MM-DD', pivot = 1970 } = {}) {
  if (/^0+$/.test(text)) return null;
  if (/\dT\d/.test(text)) return new Instant(text);
  if (!parsers.has(format)) parsers.set(format, DateTime.buildFormatParser(luxonPattern(format), CALENDAR));
  const date = DateTime.fromFormatParser(text, parsers.get(format), CALENDAR);
  if (!date.isValid) fail(`"${text}" is not a date`);
  return hasShortYear(format) ? date.set({ year: pivot + ((date.year + 10_000 - pivot) % 100) }) : date;
}

export function writeDate(date, { format = 'YYYY-MM-DD', pivot = 1970 }) {
  if (date instanceof Instant) return String(date);
  if (hasShortYear(format) && (date.year < pivot || date.year > pivot + 99)) fail(`${date.year} is outside the pivot`);
  return date.toFormat(luxonPattern(format));
}

/** The generator's patterns have only the usual spellings. */
function readBoolean(text) {
  if (/^(true|yes|on|t|y|1)$/i.test(text)) return true;
  return /^(false|no|off|f|n|0)$/i.test(text) ? false : fail(`"${text}" is neither yes nor no`);
}

/** Only Char keeps the white space around it. */
export const TYPES = {
  Char: { read: (text) => text, write: String },
  Numeric: { read: readNumber, write: writeNumber },
  Date: { read: (text, field) => readDate(text.trim(), field), write: writeDate },
  Boolean: {
    read: (text) => readBoolean(text.trim()),
    write: (value, { format = 'true/false' }) => format.split('/')[value ? 0 : 1],
  },
};

export const lengthOf = (text) => [...text].length;
const alignOf = (field, type) => field.align ?? (type === 'Numeric' ? 'right' : 'left');

function unpadded(text, field, type) {
  if (type !== 'Char' || field.trim === 'true') return text.trim();
  if (field.trim === 'false' || !field.layout.isFixed) return text;
  const characters = [...text.replace(/^ +$/, '')];
  const [align, pad = ' '] = [alignOf(field, type), field.pad];
  while (align !== 'right' && characters.at(-1) === pad) characters.pop();
  while (align !== 'left' && characters[0] === pad) characters.shift();
  return characters.join('');
}

/** A `default` or an entry of `values`. The generator writes them plainly. */
const constant = (text, type) => TYPES[type].read(text, {});

function checked(value, field, type) {
  if (field.required && isBlank(value)) fail(`${field.code} is required`);
  const isListed = (entry) => equal(constant(entry, type), value);
  if (field.values && value !== null && !field.values.split(',').some(isListed)) fail(`${field.code} is not allowed`);
  return value;
}

const orDefault = (value, field, type) => value ?? (field.default ? constant(field.default, type) : null);

/** With `accept`, every pattern that can read the text must give one value. */
function readByPatterns(text, field, type) {
  if (!field.accept) return TYPES[type].read(text, field);
  const values = [field.format, ...field.accept.split('|')].flatMap((format) => {
    try {
      return [TYPES[type].read(text, { ...field, format })];
    } catch {
      return [];
    }
  });
  const agree = values.length > 0 && values.every((value) => equal(value, values[0]));
  return agree ? values[0] : fail(`"${text}" has no reading, or several`);
}

/** `above` is the value that `fill` would give it. */
export function readField(cell, field, above = null) {
  const type = field.type ?? 'Char';
  const text = unpadded(cell, field, type);
  let value = null;
  try {
    if (text !== '' && ![text.trim(), cell.trim()].includes(field.null)) value = readByPatterns(text, field, type);
  } catch (fault) {
    if (field.invalid !== 'blank') throw fault;
  }
  if (field.fill && isBlank(value) && above !== null) return above;
  return checked(orDefault(value, field, type), field, type);
}

function padded(text, { size }, align, pad) {
  const room = size - lengthOf(text);
  const before = { left: 0, right: room, center: Math.floor(room / 2) }[align];
  return pad.repeat(before) + text + pad.repeat(room - before);
}

/** Gives the `cell`, whether it was cut, and the `value` as it is written. */
export function writeField(given, field) {
  const { size = Infinity, pad = ' ', layout } = field;
  const type = field.type ?? typeOf(given);
  const parsed = type === 'Numeric' && typeof given === 'string' ? readNumber(given) : given;
  const value = checked(orDefault(parsed, field, type), field, type);
  const zeros = layout.isFixed && pad === '0' ? size : 0;
  const empty = field.null ?? (type === 'Date' ? '0'.repeat(zeros) : '');
  const full = value === null ? empty : TYPES[type].write(value, field, zeros);
  const isCut = lengthOf(full.replace(/ +$/, '')) > size;
  if (isCut && (field.overflow !== 'truncate' || type !== 'Char')) fail(`"${full}" is too wide for ${field.code}`);
  const text = full.length > size ? [...full].slice(0, size).join('') : full;
  const cell = layout.isFixed ? padded(text, field, alignOf(field, type), value === null ? ' ' : pad) : text;
  return { cell, isCut, value: value === null ? null : type === 'Char' ? text : TYPES[type].read(text, field) };
}
