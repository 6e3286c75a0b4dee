import { quoted } from '../../base/diagnostics/suggest';
import type { Layout } from '../../language/layout/layout';
import type { Resolution } from '../../language/layout/resolution';
import { delimited } from '../delimited';
import { NO_TRAITS } from '../../language/layout/format';
import type { Format } from '../format';
import type { Cut } from '../read/cut/cutter';
import { cutRow } from '../read/cut/row-cutter';
import { totalsLine } from '../read/diagnosis/ending';
import { headingLine } from '../read/diagnosis/heading';
import { WorkbookPacker } from './pack-workbook';
import { SheetShape } from './shape';
import { sheetAsText } from './sheet-text';
import { sheetFormat } from './writer';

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
  const { headings, skip, sheet, children, place } = layout.model;
  const model = { headings, skip, sheet, children, place, encoding: 'utf-8', delimiter: ',' };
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
  framing: ({ syntax }) => ({ cut: (input, from) => asOneLine(cutRow(syntax, input, from)) }),
  createShape: (stream) => new SheetShape(stream),
  examinations: [headingLine, totalsLine],
  createWriter: sheetFormat,
  createFinisher: ({ model }, sink) => new WorkbookPacker(model.sheet ?? 'Sheet1', sink),
};
