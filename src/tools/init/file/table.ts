// From bytes to records.
import { Fault } from '../../../base/diagnostics/fault';
import type { Encoding } from '../../../base/values/encoding';
import { decodeLeniently } from '../../../formats/read/charset';
import { LENGTH_WORD, lengthAfterWord } from '../../../formats/read/cut/length-cutter';
import type { LayoutModel } from '../../../language/template/model';
import { isUniform, range, best } from '../lists';
import type { Sample } from '../sample';
import { isFixed, widthOf, type SampleLine, type SampleRecord, type Table } from '../sketch';
import { controlDelimiters, cutRows, findPunctuation, type Punctuation } from './delimited';
import { findSampleEncoding } from './encoding';
import { findFooting, type Piece } from './footing';
import { takeHeadings } from './headings';
import { jsonTable } from './json';
import { noteComments, skipLines } from './left-out';
import { findReportHeadings, takeReport } from './report';

const LINE_END = /\r\n|[\r\n\x85]/;
const NOT_TEXT = /[\0\x01-\x08\x0e-\x19]/g;
const UNIT = /^\s*(\p{Sc}|%|\(\D+\)|\[\D+\])\s*$/u;
const LAST_LINES = 30;
const REPORT_START = 32_768;
/** The longest that a mainframe writes. Finding fields takes time by the square of the width. */
const WIDEST_RECORD = 32_760;
const LONGEST_LONE_LINE = 1000;

interface Text {
  start: string;
  /** Of a file that is not all in `start`. */
  end: string;
  complete: boolean;
}

// Records in a file that has no line ends.

const VARIANTS: LayoutModel['rdw'][] = [undefined, ['exclusive'], ['little-endian'], ['exclusive', 'little-endian']];
const SHORTEST = 4;
const LONGEST = 4096;
const COMPARED = 12_000;

function followLengthWords(bytes: Uint8Array, rdw: LayoutModel['rdw'], complete: boolean): Uint8Array[] | undefined {
  const records: Uint8Array[] = [];
  let position = 0;
  while (position + LENGTH_WORD <= bytes.length) {
    const length = lengthAfterWord(bytes, position, rdw);
    if (length <= 0) return undefined;
    position += LENGTH_WORD + length;
    if (position <= bytes.length) records.push(bytes.subarray(position - length, position));
  }
  return records.length > 0 && (!complete || position === bytes.length) ? records : undefined;
}

/** The records, if a chain of length words leads through all the bytes. */
function cutByLengthWords(
  bytes: Uint8Array,
  complete: boolean,
): { properties: Pick<LayoutModel, 'newline' | 'rdw'>; records: Uint8Array[] } | undefined {
  for (const rdw of VARIANTS) {
    const records = followLengthWords(bytes, rdw, complete);
    if (!records) continue;
    const blocks = rdw ? [] : records.map((block) => followLengthWords(block, undefined, true));
    if (rdw || blocks.includes(undefined)) return { properties: { newline: 'rdw', rdw }, records };
    return { properties: { newline: 'bdw' }, records: blocks.flatMap((block) => block!) };
  }
  return undefined;
}

/** The length at which the text most resembles itself, if one stands out. */
function findRecordLength(text: string, complete: boolean): number | undefined {
  const start = text.slice(0, COMPARED + LONGEST);
  const classes = start
    .replace(/\p{L}/gu, 'a')
    .replace(/\d/g, '0')
    .replace(/[^a0 ]/g, '.');
  const likeness = (distance: number): number => {
    const length = Math.min(COMPARED, start.length - distance);
    let same = 0;
    for (let at = 0; at < length; at++) {
      if (classes.charCodeAt(at) !== classes.charCodeAt(at + distance)) continue;
      same += start.charCodeAt(at) === start.charCodeAt(at + distance) ? 2 : 1;
    }
    return same / length / 2;
  };
  // What differs is compared, not what is alike, since a file of mostly blanks resembles itself at any length.
  const unlike = (distance: number): number => 1 - likeness(distance);
  const dips = range(Math.min(LONGEST, Math.floor(text.length / 2)) - SHORTEST + 1, SHORTEST)
    .filter((length) => !complete || text.length % length === 0)
    .map((length) => ({ length, depth: unlike(length) }))
    .filter(({ length, depth }) => depth < 0.7 && depth < 0.96 * Math.min(unlike(length - 1), unlike(length + 1)));
  // A few long records are alike by chance more easily than many short ones.
  const lowest = best(dips, ({ length, depth }) => -depth * (1 + 0.3 * Math.sqrt(length / start.length)));
  return dips.find(({ length, depth }) => lowest!.length % length === 0 && depth <= 1.25 * lowest!.depth)?.length;
}

function linesOf(text: string): string[] {
  return text.split(LINE_END).filter((line) => /[^\s\x1a]/.test(line));
}

function withGap(start: string[][], end: string[][], complete: boolean): SampleRecord[] {
  const records: SampleRecord[] = [...start, ...end].map((cells) => ({ cells }));
  if (!complete && start.length > 0) records[start.length - 1]!.beforeGap = true;
  return records;
}

/** The end of a large file, from the start of a line. */
function lastLines({ end }: Text): string {
  return end.split(LINE_END).slice(1).slice(-LAST_LINES).join('\n');
}

function bothEnds(text: Text, cut: (part: string, isLast: boolean) => SampleLine[]): SampleLine[] {
  const start = cut(text.start, text.complete);
  if (!text.complete && start.length > 0) start.at(-1)!.beforeGap = true;
  return [...start, ...cut(lastLines(text), true).map((line) => ({ ...line, line: undefined }))];
}

function delimitedPieces({ cells }: SampleLine): Piece[] {
  return cells.flatMap((text, column) => (text.trim() === '' ? [] : { text, column, start: column, size: 1 }));
}

export function fillDelimited(table: Table, text: Text, punctuation: Punctuation): void {
  Object.assign(table.properties, { format: 'delimited' }, punctuation);
  const rows = bothEnds(text, (part, isLast) => {
    const [bytes, decoder] = [new TextEncoder().encode(part), new TextDecoder()];
    return cutRows(part, punctuation, isLast).map(({ values, line, cut }, index, all) => {
      const above = all[index - 1];
      const afterBlank = above !== undefined && line > above.line + above.cut.lines;
      return { cells: values, line, text: decoder.decode(bytes.subarray(cut.start, cut.end)), afterBlank };
    });
  }).filter(({ cells }) => !/^sep=.?$/.test(cells[0]!));
  if (rows.length === 0) return;
  noteComments(table, text.start.split(LINE_END), rows);
  const { header, body } = takeHeadings(rows, table);
  const headings = table.names && rows[rows.length - body.length - 1]!.text;
  const reasons = new Map(body.filter((row) => row.text === headings).map((row) => [row, 'headings']));
  if (headings && body[0] && delimitedPieces(body[0]).every((piece) => UNIT.test(piece.text)))
    reasons.set(body[0], 'units');
  findFooting(table, body, delimitedPieces, reasons);
  table.records = [...header, ...skipLines(table, body, reasons)];
}

/** The lines that are not blank. A form feed at the start of one takes no position. */
function fixedLines(text: Text, cellsOf: (line: string) => string[]): SampleLine[] {
  return bothEnds(text, (part, isLast) => {
    const lines = part.split(LINE_END).slice(0, isLast || !LINE_END.test(part) ? undefined : -1);
    return lines.flatMap((line, index) => {
      const bare = line.replace(/^\f+/, '');
      const afterBlank = lines[index - 1]?.trim() === '';
      return /[^\s\x1a]/.test(line) ? { cells: cellsOf(bare), line: index + 1, text: bare, afterBlank } : [];
    });
  });
}

function fillFixed(table: Table, lines: string[], text: Text, encoding: Encoding): void {
  const bytesOf = (part: string): number => new TextEncoder().encode(part).length;
  const inBytes =
    encoding.kind === 'utf-8' && !isUniform(lines.map((line) => [...line].length)) && isUniform(lines.map(bytesOf));
  if (inBytes) table.properties.widths = 'bytes';
  // A wide character's further bytes are cells with no text.
  const cellsOf = (line: string): string[] =>
    inBytes
      ? [...line].flatMap((character) => [character, ...Array<string>(bytesOf(character) - 1).fill('')])
      : [...line];
  const all = fixedLines(text, cellsOf);
  table.records = takeReport(table, all, findReportHeadings(all));
}

/** The line of headings, if the text starts like a printed report. */
function reportHeadings({ start }: Text): string | undefined {
  const top = { start: start.slice(0, REPORT_START), end: '', complete: start.length <= REPORT_START };
  const lines = fixedLines(top, (line) => [...line]);
  return lines[findReportHeadings(lines) ?? -1]?.text;
}

function fillUnbroken(table: Table, { start, end, complete }: Text, length: number): void {
  const cut = (text: string): string[][] =>
    range(Math.floor(text.length / length)).map((index) => [...text.slice(index * length, (index + 1) * length)]);
  table.properties.newline = 'none';
  table.doubts.push(
    length < start.length
      ? `the file has no line ends; its content repeats every ${length} positions`
      : 'the file has no line ends, and no record length divides it, so it is read as one record: set size, and skipstart or skipend',
  );
  table.records = withGap(cut(start), cut(end.slice(end.length % length)).slice(-LAST_LINES), complete);
}

export function emptySample(): Fault {
  return new Fault('empty-file', 'the file is empty', { hint: 'give a sample that has records' });
}

function fillText(table: Table, text: Text, encoding: Encoding): void {
  const { start, complete } = text;
  const lines = linesOf(start).slice(0, complete || !LINE_END.test(start) ? undefined : -1);
  if (lines.length === 0) throw emptySample();
  const controls = controlDelimiters(start, complete);
  if (controls) return fillDelimited(table, controls.newline ? { ...text, end: '' } : text, controls);
  const binary = (start.match(NOT_TEXT)?.length ?? 0) > Math.max(1, start.length / 200);
  const punctuation = binary ? undefined : findPunctuation(start, lines, complete);
  const headings = binary ? undefined : reportHeadings(text);
  // The commas of a report's amounts are no delimiters.
  if (punctuation && (headings?.includes(punctuation.delimiter!) ?? true))
    return fillDelimited(table, text, punctuation);
  const unbroken = !LINE_END.test(start) || (binary && !isUniform(lines.map((line) => line.length)));
  const length = unbroken ? findRecordLength(start, complete) : undefined;
  if (length !== undefined || (unbroken && (binary || start.length > LONGEST_LONE_LINE)))
    return fillUnbroken(table, text, length ?? start.length);
  const isList =
    headings === undefined &&
    lines.length > 1 &&
    !isUniform(lines.map((line) => line.length)) &&
    lines.every((line) => !/ {2}|\d{5}\D|\D\d{5}/.test(line));
  if (isList) return fillDelimited(table, text, { delimiter: start.includes(',') ? '\t' : ',' });
  fillFixed(table, lines, text, encoding);
}

/** Throws a Fault for a file that is empty or is no text. With `forOutput`, it also notes what only writing needs. */
export function readTable(sample: Sample, forOutput: boolean): Table {
  const { encoding, mark, declared, doubt } = findSampleEncoding(sample);
  const { bytes, complete, rest } = sample;
  const start = decodeLeniently(encoding, bytes.subarray(mark));
  const json = jsonTable(start);
  const table: Table = json ?? { properties: { format: 'fixed' }, records: [], doubts: [] };
  if (declared) table.properties.encoding = encoding.name;
  if (doubt) table.doubts.push(doubt);
  const framed = json ? undefined : cutByLengthWords(bytes, complete);
  if (framed) {
    const single = encoding.table ? encoding : undefined;
    const cellsOf = (record: Uint8Array): string[] =>
      Array.from(record, (byte) => String.fromCharCode(single?.table![byte] ?? byte));
    Object.assign(table.properties, framed.properties, !single && { encoding: 'iso-8859-1' });
    table.records = withGap(framed.records.map(cellsOf), [], complete);
  } else if (!json) {
    fillText(table, { start, end: rest ? decodeLeniently(encoding, rest.end) : '', complete }, encoding);
  }
  if (isFixed(table) && widthOf(table.records) > WIDEST_RECORD) {
    throw new Fault('no-records', `no records of up to ${WIDEST_RECORD} positions were found in the file`, {
      hint: 'it may be packed or encrypted, or no flat file; with a copybook, use flatwright import',
    });
  }
  const { table: characters } = encoding;
  if (isFixed(table) && table.properties.newline !== undefined) {
    table.byteOf = (character) => characters?.indexOf(character.charCodeAt(0)) ?? character.charCodeAt(0);
  } else if (forOutput) {
    const newline = { '\r\n': 'crlf', '\r': 'cr' }[LINE_END.exec(start)?.[0] ?? ''];
    Object.assign(table.properties, newline && !table.properties.newline && { newline }, mark > 0 && { bom: true });
    if (/^("[^"]*"[,;|\t]?)+$/m.test(start) && !/(^|[,;|\t])[^",;|\t\r\n]+[,;|\t]"/m.test(start))
      table.properties.quote = 'always';
  }
  return table;
}
