import type { Fault } from '../../base/diagnostics/fault';
import { limitFault, type Limits } from '../../base/diagnostics/limits';
import { quoted } from '../../base/diagnostics/suggest';
import type { Storage } from '../../base/storage/spool';
import { dropTrailingZeros, exactFromText, exactToText, shiftExact } from '../../base/values/exact';
import { momentToText } from '../../base/values/moment';
import { Archive, damaged } from './archive';
import { CellText } from './cell-text';
import { parseInSteps, type Attributes, type PartHandler } from './parse-part';
import { fromSerial } from './serial-date';
import { SharedStrings } from './shared-strings';
import { MOST_ROWS } from './sheet-rows';
import { readStyles, type CellStyle } from './styles';
import { columnIndex } from './text';
import { chooseSheet, readWorkbook, type Workbook } from './workbook';

export type { SheetCell };

export interface SheetRow {
  /** As the spreadsheet numbers it, from 1. */
  row: number;
  /** From column A to the last cell that is not empty. */
  cells: SheetCell[];
}

export interface SheetOptions {
  /** Its name, or its number from 1. */
  sheet?: string;
  limits: Limits;
  storage: Storage;
  /** Told when the workbook has several sheets and none was chosen. */
  warn?: (fault: Fault) => void;
}

/** A number has no exponent, a date is in ISO 8601, a Boolean is `true` or `false`, and an empty cell is text. */
interface SheetCell {
  kind: 'text' | 'number' | 'date' | 'boolean' | 'error';
  text: string;
}

/** A cell as the file has it. */
interface StoredCell {
  type: string;
  style: number;
  content: string;
  hasFormula: boolean;
}

interface CellContext {
  strings: SharedStrings;
  styles: CellStyle[];
  from1904: boolean;
}

const EMPTY_CELL: SheetCell = Object.freeze({ kind: 'text', text: '' });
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

function cellValue({ type, style, content, hasFormula }: StoredCell, context: CellContext): SheetCell {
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

class RowCollector implements PartHandler {
  readonly rows: SheetRow[] = [];
  private readonly content: CellText;
  private current: SheetRow = { row: 0, cells: [] };
  private cell: StoredCell | undefined;
  private column = -1;
  private length = 0;

  constructor(
    private readonly context: CellContext,
    private readonly limits: Limits,
  ) {
    this.content = new CellText(limits);
  }

  open(name: string, { r: place, t: type = 'n', s: style }: Attributes): void {
    if (this.cell) {
      this.cell.hasFormula ||= name === 'f';
      this.content.open(name);
    } else if (name === 'row') {
      const row = place === undefined ? this.current.row + 1 : Number(place);
      if (!Number.isInteger(row) || row <= this.current.row || row > this.current.row + MOST_ROWS)
        throw damaged(`row ${place} follows row ${this.current.row}`);
      this.current = { row, cells: [] };
      [this.column, this.length] = [-1, 0];
    } else if (name === 'c') {
      this.column = place ? columnIndex(place) : this.column + 1;
      this.cell = { type, style: Number(style ?? 0), content: '', hasFormula: false };
    }
  }

  text(text: string): void {
    this.content.add(text);
  }

  close(name: string): void {
    this.content.close(name);
    if (name === 'row' && this.current.cells.length > 0) this.rows.push(this.current);
    if (name !== 'c' || !this.cell) return;
    this.cell.content = this.content.take();
    const value = cellValue(this.cell, this.context);
    this.cell = undefined;
    if (value.text !== '') this.add(value);
  }

  private add(value: SheetCell): void {
    const { limits, column } = this;
    const { row, cells } = this.current;
    if (column < 0) throw damaged(`row ${row} has a cell with no column`);
    if (column >= limits.fieldsPerRecord) throw limitFault(limits, 'fieldsPerRecord', `row ${row} has too many cells`);
    if ((this.length += value.text.length) > limits.recordLength)
      throw limitFault(limits, 'recordLength', `row ${row} is too long`);
    while (cells.length <= column) cells.push(EMPTY_CELL);
    if (cells[column] !== EMPTY_CELL) throw damaged(`row ${row} has two cells in one place`);
    cells[column] = value;
  }
}

/** The rows of the sheet at `path` that are not empty, a batch at a time. */
export async function* rowsOfSheet(
  archive: Archive,
  workbook: Workbook,
  path: string,
  storage: Storage,
): AsyncGenerator<SheetRow[]> {
  const strings = new SharedStrings(storage);
  try {
    if (workbook.stringsPath !== undefined) await strings.load(archive, workbook.stringsPath);
    const styles = await readStyles(archive, workbook.stylesPath);
    const collector = new RowCollector({ strings, styles, from1904: workbook.from1904 }, archive.limits);
    const steps = parseInSteps(archive, path, collector);
    try {
      while (!(await steps.next()).done) if (collector.rows.length > 0) yield collector.rows.splice(0);
    } finally {
      await steps.return(undefined);
    }
  } finally {
    strings.clear();
  }
}

/** The rows of one sheet. A zip is read from its end, so it is spooled first. */
export async function* readRows(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  { sheet, limits, storage, warn }: SheetOptions,
): AsyncGenerator<SheetRow[]> {
  const spool = storage.createSpool();
  try {
    for await (const chunk of chunks) spool.append(chunk);
    const archive = new Archive(spool, limits);
    const workbook = await readWorkbook(archive);
    yield* rowsOfSheet(archive, workbook, chooseSheet(workbook, sheet, warn).path, storage);
  } finally {
    spool.clear();
  }
}
