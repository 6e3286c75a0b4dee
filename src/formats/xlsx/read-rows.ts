import type { Fault } from '../../base/diagnostics/fault';
import { limitFault, type Limits } from '../../base/diagnostics/limits';
import type { Storage } from '../../base/storage/spool';
import { Archive, damaged } from './archive';
import { CellText } from './cell-text';
import { cellValue, EMPTY_CELL, type CellContext, type SheetCell, type StoredCell } from './cell-value';
import { parseInSteps, type Attributes, type PartHandler } from './parse-part';
import { SharedStrings } from './shared-strings';
import { MOST_ROWS } from './sheet-rows';
import { readStyles } from './styles';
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
