import { Fault } from '../../base/diagnostics/fault';
import { phrase } from '../../base/diagnostics/phrase';
import { quoted } from '../../base/diagnostics/suggest';
import { exactFromText } from '../../base/values/exact';
import { matchIso } from '../../base/values/moment';
import type { Value } from '../../base/values/value';
import { NO_TRAITS } from '../../language/layout/format';
import type { Layout, Field, Section } from '../../language/layout/layout';
import type { Resolution } from '../../language/layout/resolution';
import { CELL_QUOTED } from '../../vm/kernel/shared/read-descriptors';
import { delimited } from '../delimited';
import { DelimitedShape } from '../delimited/shape';
import { skippingSideNotes } from '../delimited/side-notes';
import type { Format } from '../format';
import type { Cut } from '../read/cut/cutter';
import { cutRow } from '../read/cut/row-cutter';
import { totalsLine } from '../read/diagnosis/ending';
import { headingLine } from '../read/diagnosis/heading';
import { headedCount } from '../read/dialect';
import type { RecordView } from '../read/record-view';
import type { Content } from '../read/shape';
import { leadingParts, SHEET_END, SHEET_PATH, SHEET_START, stylesPart } from './package-parts';
import { SheetRows } from './sheet-rows';
import { sheetAsText, ERROR_MARK } from './sheet-text';
import { sheetFormat } from './writer';
import { ZipWriter, type StreamedEntry } from './zip-writer';

function errorCell(text: string): Fault {
  const shown = /^#[A-Z]/.test(text) ? `the error ${text}` : text.slice(ERROR_MARK.length);
  return new Fault('error-cell', `the cell holds ${shown}`, {
    value: text,
    hint: phrase`correct the cell and save the workbook again${shown.endsWith(text) ? phrase`; or set ${{ null: text }} on the field` : ''}`,
  });
}

/** A cell of the field's own kind is a value already, which `format`, `decimal` and `grouping` must not misread. */
function typedValue({ type, custom, model }: Field, text: string): Value | undefined {
  if (custom) return undefined;
  if (type === 'Date') return matchIso(text);
  if (type === 'Boolean') return text === 'true' || text === 'false' ? text === 'true' : undefined;
  if (type !== 'Numeric' || !/^-?\d+(\.\d+)?$/.test(text)) return undefined;
  if (model.scale && text.includes('.')) {
    throw new Fault('invalid-number', `the cell's number ${text} has decimals, but scale says that they are implied`, {
      value: text,
      hint: 'remove scale from the field',
    });
  }
  return model.scale || (model.sign === 'none' && text.startsWith('-')) ? undefined : exactFromText(text);
}

/** The rows of a workbook, as `sheetAsText` writes them. */
class SheetShape extends DelimitedShape {
  /** The kernel knows nothing of the kinds of cells. */
  override readonly hasFastFields = false;

  mayRefuse(): boolean {
    return true;
  }

  override content(view: RecordView, field: Field, base: number): Content {
    const text = super.content(view, field, base) as string;
    if (text === '' || text === field.model.null || view.endOf(this.cellOf(field, base)) & CELL_QUOTED) return text;
    if (text.startsWith(ERROR_MARK)) throw errorCell(text);
    const value = typedValue(field, text);
    return value === undefined ? text : { value, text };
  }

  /** Cells cannot shift: a row may stop early, and under headings a cell with no heading is only an extra column. */
  override accept(section: Section, end: number, verify: boolean): void {
    const { current, dialect } = this.stream;
    if (!verify || current.count <= end || headedCount(dialect, section) !== undefined) return;
    if (
      section.model.rest === 'ignore' ||
      section.fields.some(({ model, derived }) => model.greedy && derived === undefined)
    )
      return;
    throw new Fault('too-many-values', `the row has ${current.count} cells, but ${section.code} has ${end}`, {
      span: this.spanOfCell(current, current.count - 1),
      hint: phrase`add a field for each column, or set ${{ rest: 'ignore' }} on the section`,
    });
  }
}

/** Packs drafted rows as they come. The sink is called only while `push` or `end` is running. */
class WorkbookPacker {
  private readonly zip = new ZipWriter((bytes) => this.packed.push(bytes));
  private readonly sheet: StreamedEntry;
  private readonly rows = new SheetRows();
  private readonly decoder = new TextDecoder();
  private readonly packed: Uint8Array[] = [];

  constructor(
    sheetName: string,
    private readonly sink: (bytes: Uint8Array) => void | Promise<void>,
  ) {
    for (const [path, xml] of Object.entries(leadingParts(sheetName))) this.zip.add(path, xml);
    this.sheet = this.zip.open(SHEET_PATH, SHEET_START);
  }

  async push(drafts: Uint8Array): Promise<void> {
    await this.sheet.write(this.rows.xml(this.decoder.decode(drafts)));
    await this.flush();
  }

  async end(): Promise<void> {
    this.sheet.end(SHEET_END);
    this.zip.add('xl/styles.xml', stylesPart([...this.rows.styles.keys()]));
    await this.zip.end();
    await this.flush();
  }

  private async flush(): Promise<void> {
    for (const bytes of this.packed.splice(0)) await this.sink(bytes);
  }
}

function check(resolution: Resolution): void {
  const { model } = resolution.layout;
  const { sheet } = model;
  if (sheet === undefined || (/^(?!')[^\p{Cc}[\]:*?/\\]+(?<!')$/u.test(sheet) && sheet.length <= 31)) return;
  const hint = "use at most 31 characters, none of [ ] : * ? / \\, and no ' at either end";
  resolution.error(model, 'sheet', 'invalid-sheet-name', `${quoted(sheet)} cannot be the name of a sheet`, hint);
}

/** A line break in a cell does not start another row of the sheet. */
function asOneLine(cut: Cut | undefined): Cut | undefined {
  if (cut) cut.lines = Math.min(cut.lines, 1);
  return cut;
}

/** The layout of the text that `sheetAsText` gives. A layout file's properties for real text do not apply to it. */
function layoutOf(layout: Layout): Layout {
  const { headings, skip, skipwhen, unknown, sheet, children, place } = layout.model;
  const model = { headings, skip, skipwhen, unknown, sheet, children, place, encoding: 'utf-8', delimiter: ',' };
  return { ...layout, format: { ...xlsx, hasDelimiters: true }, model };
}

export const xlsx: Format = {
  ...NO_TRAITS,
  name: 'xlsx',
  title: 'Excel workbook (xlsx)',
  extension: 'xlsx',
  mediaType: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
  properties: ['headings', 'sheet'],
  hasColumns: true,
  hasNumbers: true,
  check,
  unpacking: { unpack: sheetAsText, layoutOf },
  open: delimited.open,
  framing: (context) =>
    skippingSideNotes(context, { cut: (input, from) => asOneLine(cutRow(context.syntax, input, from)) }, true),
  createShape: (stream) => new SheetShape(stream),
  examinations: [headingLine, totalsLine],
  createWriter: sheetFormat,
  createFinisher: ({ model }, sink) => new WorkbookPacker(model.sheet ?? 'Sheet1', sink),
};
