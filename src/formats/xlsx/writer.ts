import { nanosecondsOf, offsetOf } from '../../base/values/offset';
import { Fault } from '../../base/diagnostics/fault';
import { quoted } from '../../base/diagnostics/suggest';
import { phrase } from '../../base/diagnostics/phrase';
import { compileDatePattern, type DatePart } from '../../base/values/date-pattern';
import { exactToText, shiftExact } from '../../base/values/exact';
import {
  HAS_DATE,
  HAS_MILLISECONDS,
  HAS_TIME,
  isExact,
  isMoment,
  type Exact,
  type Moment,
} from '../../base/values/value';
import { CELL_END, draftCell, ROW_END } from './cell-draft';
import { toSerial } from './serial-date';
import { escapeText } from './text';
import type { FieldText, Warn } from '../write/field-text';
import { emitText, type CellFormat, type RecordFormat, type WriterTarget } from '../write/record-format';

const LONGEST_TEXT = 32_767;
const EXACT_DIGITS = 15;
const MOST_PLACES = 30;
/** Short of the 308 that a float can reach. */
const LONGEST_NUMBER = 300;
const SPELLED_OTHERWISE: Partial<Record<DatePart, string>> = { SSS: '000', A: 'AM/PM' };

function textCell(text: string): string {
  if (text.length <= LONGEST_TEXT) return text === '' ? '' : draftCell('text', escapeText(text));
  throw new Fault('cell-too-long', `${quoted(text)} has ${text.length} characters, and a cell holds ${LONGEST_TEXT}`, {
    hint: phrase`set ${{ size: LONGEST_TEXT }} and ${{ overflow: 'truncate' }} on the field, or write a delimited file`,
  });
}

function asText(text: string, reason: string, warn: Warn): string {
  warn(new Fault('written-as-text', `${quoted(text)} ${reason}, so it was written as text`, { value: text }));
  return textCell(text);
}

function numberCell(value: Exact, text: string, { options }: FieldText, warn: Warn): string {
  const number = shiftExact(value, options.scale ?? 0);
  const plain = exactToText(number);
  if (String(number.units).replace(/^-|0+$/g, '').length > EXACT_DIGITS || plain.length > LONGEST_NUMBER) {
    return asText(text, `has more than the ${EXACT_DIGITS} digits that a spreadsheet keeps`, warn);
  }
  const places = number.scale === 0 ? '0' : `0.${'0'.repeat(Math.min(number.scale, MOST_PLACES))}`;
  // Other literals are quoted differently in a spreadsheet.
  const isShared = /^[0#,.%;()$ +-]+$/.test(options.format ?? '');
  return draftCell('number', plain, isShared ? options.format : places);
}

function isoFormat(parts: number): string {
  const time = parts & HAS_MILLISECONDS ? 'hh:mm:ss.000' : 'hh:mm:ss';
  return [parts & HAS_DATE ? 'yyyy\\-mm\\-dd' : '', parts & HAS_TIME ? time : ''].join(' ').trim();
}

/** Nothing if a spreadsheet cannot show dates that way. */
function dateFormat({ format: pattern, locale }: FieldText['options']): string | undefined {
  if (!pattern || /DDD|(?<!ss\.)SSS/.test(pattern)) return undefined;
  const pieces = compileDatePattern(pattern).tokens.map((token) =>
    token.kind === 'part'
      ? (SPELLED_OTHERWISE[token.token] ?? token.token.toLowerCase())
      : token.text.replace(/[^: ]/gu, '\\$&'),
  );
  const language = locale && /MMM|ddd/.test(pattern) ? `[$-${locale.replaceAll('_', '-')}]` : '';
  return escapeText(language + pieces.join('').replace('ss\\.000', 'ss.000'));
}

function dateCell(moment: Moment, text: string, format: string | undefined, warn: Warn): string {
  const isBeyondCell = offsetOf(moment) !== undefined || nanosecondsOf(moment) > 0;
  if (isBeyondCell && (format === undefined || format.includes('z')))
    return asText(text, 'has an offset or decimals that a date in a workbook cannot hold', warn);
  const serial = toSerial(moment);
  if (serial === undefined) return asText(text, 'is before March 1900, where spreadsheets start', warn);
  return draftCell('number', String(serial), format ?? isoFormat(moment.parts));
}

/** The rows of a workbook, as drafts for the finisher. Packing them costs more than any fast path could save. */
export function sheetFormat(target: WriterTarget): RecordFormat {
  function cell(fieldText: FieldText): CellFormat {
    const { field, options } = fieldText;
    const format = options.type === 'Date' ? dateFormat(options) : undefined;
    const place: CellFormat['place'] = (value, text, warn) => {
      const fitted = value === null ? (field.model.null ?? '') : fieldText.fit(text, warn);
      const typed = field.custom || typeof value === 'string' ? null : fieldText.asWritten(value);
      let draft: string;
      if (isExact(typed)) draft = numberCell(typed, fitted, fieldText, warn);
      else if (isMoment(typed)) draft = dateCell(typed, fitted, format, warn);
      else if (typeof typed === 'boolean' && !options.format) draft = draftCell('boolean', typed ? '1' : '0');
      else draft = textCell(fitted);
      return target.charset.encoding.encode(draft);
    };
    return { prefix: '', suffix: CELL_END, place };
  }

  const row = (texts: string[]): string => texts.map((text) => textCell(text) + CELL_END).join('');
  return {
    cell,
    emitRecord(code, _section, body) {
      body();
      emitText(code, target, ROW_END);
    },
    headings: target.layout.model.headings ? row : undefined,
    remarks: (text) => row([text]),
  };
}
