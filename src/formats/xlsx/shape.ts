import { Fault } from '../../base/diagnostics/fault';
import { phrase } from '../../base/diagnostics/phrase';
import { CELL_QUOTED } from '../../vm/kernel/shared/read-descriptors';
import type { Field, Section } from '../../language/layout/layout';
import { exactFromText } from '../../base/values/exact';
import { matchIso } from '../../base/values/moment';
import type { Value } from '../../base/values/value';
import { ERROR_MARK } from './sheet-text';
import type { RecordView } from '../read/record-view';
import { headedCount } from '../read/dialect';
import { DelimitedShape } from '../delimited/shape';
import type { Content } from '../read/shape';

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
export class SheetShape extends DelimitedShape {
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
    if (section.model.rest === 'ignore' || section.fields.some(({ model }) => model.greedy)) return;
    throw new Fault('too-many-values', `the row has ${current.count} cells, but ${section.code} has ${end}`, {
      span: this.spanOfCell(current, current.count - 1),
      hint: phrase`add a field for each column, or set ${{ rest: 'ignore' }} on the section`,
    });
  }
}
