import { Fault } from '../../base/diagnostics/fault';
import { CELL_END, cellXml, ROW_END } from './cell-draft';
import { columnName } from './text';

export const MOST_ROWS = 1_048_576;
const MOST_COLUMNS = 16_384;

/** Turns drafted rows into a sheet's XML, and collects their number formats. */
export class SheetRows {
  readonly styles = new Map<string, number>();
  private readonly columns: string[] = [];
  private count = 0;

  xml(drafts: string): string {
    const rows = drafts.split(ROW_END).slice(0, -1);
    return rows.map((row) => this.rowXml(row.split(CELL_END).slice(0, -1))).join('');
  }

  private rowXml(cells: string[]): string {
    const row = ++this.count;
    if (row > MOST_ROWS) {
      throw new Fault('too-many-rows', `a sheet holds ${MOST_ROWS} rows, and the output has more`, {
        hint: 'write a delimited file, or divide the output among several files with split',
      });
    }
    if (cells.length > MOST_COLUMNS) {
      throw new Fault(
        'too-many-columns',
        `row ${row} has ${cells.length} values, and a sheet has ${MOST_COLUMNS} columns`,
        {
          hint: 'write a delimited file, or one row for each repetition with each',
        },
      );
    }
    const xml = cells.map((cell, index) =>
      cellXml(cell, (this.columns[index] ??= columnName(index)) + row, this.styleOf),
    );
    return `<row r="${row}">${xml.join('')}</row>`;
  }

  private readonly styleOf = (format: string): number => {
    if (!this.styles.has(format)) this.styles.set(format, this.styles.size + 1);
    return this.styles.get(format)!;
  };
}
