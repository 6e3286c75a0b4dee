// A sketch as a layout.
import { looseName } from '../../formats/read/names';
import type { FieldModel, LayoutModel, NodeModel, SectionModel } from '../../language/template/model';
import { nameLines } from './file/left-out';
import { isUniform } from './lists';
import { wordsOf } from './matches';
import { oddRecords } from './records/columns';
import { formulaOf } from './records/totals';
import {
  headingOf,
  isFixed,
  isKind,
  kindsOf,
  textAt,
  widthOf,
  type Column,
  type Doubts,
  type RecordKind,
  type SketchScope,
  type Sketch,
  type Table,
} from './sketch';

function roleOf(kind: RecordKind, column: Column): string {
  const { field, total } = column;
  if (field.identifier !== undefined) return 'RecordType';
  if (total) return total.column ? 'Total' : 'Count';
  if (field.type) return { Date: 'Date', Boolean: 'Flag' }[field.type] ?? 'Number';
  const values = kind.records.map((record) => textAt(record, column).trim());
  if (values.every((value) => value === '')) return 'Blank';
  return values.every((value) => /^\d*$/.test(value)) ? 'Digits' : 'Text';
}

/** A word that a formula can use as it stands. */
function codeFrom(name: string): string {
  const code = /^[A-Za-z]\w*$/.test(name)
    ? name
    : wordsOf(name)
        .map((word) => word[0]!.toUpperCase() + word.slice(1))
        .join('');
  return /^(\d|(and|or|not|in|true|false|param)$)/i.test(code) ? `Column${code}` : code;
}

function nameColumns(table: Table, kind: RecordKind): void {
  const wanted = kind.columns.map(
    (column) => (kind.detail && codeFrom(headingOf(table, column) ?? '')) || roleOf(kind, column),
  );
  const taken = new Set<string>();
  kind.columns.forEach(({ field }, index) => {
    const stem = wanted[index]!;
    const numbered = !table.names && wanted.indexOf(stem) !== wanted.lastIndexOf(stem);
    field.code = numbered ? `${stem}1` : stem;
    for (let number = 2; taken.has(field.code.toLowerCase()); number++) field.code = `${stem}${number}`;
    taken.add(field.code.toLowerCase());
  });
}

function fieldOf(table: Table, kind: RecordKind, column: Column, forOutput: boolean): FieldModel {
  const { start, size, field, total } = column;
  const name = kind.detail ? headingOf(table, column) : undefined;
  const found = name === undefined || (forOutput ? name === field.code : looseName(name) === looseName(field.code!));
  const { format, ...rest } = field;
  return {
    ...rest,
    // On input a number needs no pattern, and is better without: it may have other places in the next file.
    ...(format !== undefined && (forOutput || field.type !== 'Numeric' || format.endsWith('%')) && { format }),
    ...(!found && name !== '' && !isFixed(table) && { heading: name }),
    ...(isFixed(table) && { start: start + 1, size }),
    ...(total && { control: formulaOf(total) }),
  };
}

function sectionOf(table: Table, kind: RecordKind, doubts: Doubts, forOutput: boolean): SectionModel {
  const { code, detail, records } = kind;
  const columns = kind.columns.filter(
    ({ start }) => !(table.properties.headings && detail && table.names![start] === ''),
  );
  const members = columns.map((column) => {
    const field = fieldOf(table, kind, column, forOutput);
    if (column.doubt) doubts.set(field, column.doubt);
    return field;
  });
  const section: SectionModel = { kind: 'section', code, ...(detail && { isdetail: true }), members };
  const even = isUniform(records.map(({ cells }) => cells.length));
  if (isFixed(table) && !table.spans && !records[0]?.role && (even || table.properties.newline === 'none'))
    section.size = widthOf(records);
  if (!isFixed(table) && !forOutput && records.some(({ cells }) => cells.length < kind.columns.length))
    section.missing = 'blank';
  if (section.missing && !table.isWorkbook) {
    const short = records.filter(({ cells }) => cells.length < kind.columns.length);
    doubts.set(
      section,
      `the values that ${nameLines(short)} ${short.length > 1 ? 'lack' : 'lacks'} are taken to be the last ones`,
    );
  }
  // Only empty values stand beyond the headings.
  if (table.properties.headings && detail && !forOutput && widthOf(records) > table.names!.length)
    section.rest = 'ignore';
  const odd = isFixed(table) && !table.byteOf ? oddRecords(kind) : [];
  if (odd.length > 0)
    doubts.set(section, `${nameLines(odd)} may be damaged or shifted, being unlike the other records`);
  return section;
}

/** Adds to `doubts` what is uncertain about each part. */
export function toModel({ table, root }: Sketch, doubts: Doubts, forOutput: boolean): LayoutModel {
  for (const kind of kindsOf(root)) nameColumns(table, kind);
  const nodeOf = (part: RecordKind | SketchScope): NodeModel =>
    isKind(part)
      ? sectionOf(table, part, doubts, forOutput)
      : { kind: 'group', code: part.code, isdetail: true, children: part.children.map(nodeOf) };
  const layout = { ...table.properties, children: root.children.map(nodeOf) };
  // Only a reader skips lines.
  if (forOutput) delete layout.skipwhen;
  const boundaries =
    isFixed(table) && !table.spans
      ? ['fixed columns are inferred from the values; where two fields touch, check the boundary']
      : [];
  const all = [...table.doubts, ...boundaries];
  if (all.length > 0) doubts.set(layout, all.join('; '));
  return layout;
}
