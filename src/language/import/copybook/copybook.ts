// A COBOL copybook as a layout.
import { Fault } from '../../../base/diagnostics/fault';
import type { FieldModel, LayoutModel, SectionModel } from '../../template/model';
import { findEncoding } from '../../../base/values/encoding';
import { listed, type ImportContext } from '../context';
import { identifySections } from '../identify';
import { fixedLayout } from '../layout';
import { expandCopies } from './copy';
import { endOf, itemsIn, nameOf, type CopybookItem } from './item';
import { measureRecords } from './measure';
import { readRecords } from './records';
import { buildSection } from './section';
import { constantOf, namedItems, selectedSections } from './selection';
import { sentencesOf } from './sentences';
import { sourceLines } from './source-lines';
import { isGraphic, isNative } from './usage';

const ENTRY = /^\s*\d\d?\s+[\p{L}\d_:#@$()-]+(\s*\.(\s|$)|\s+(PIC|PICTURE|USAGE|COMP\S*|OCCURS|REDEFINES)\b)/iu;

/** A table may quote pictures too, but its rows end in no full stop. */
export function isCopybook(text: string): boolean {
  const lines = sourceLines(text)
    .slice(0, 50)
    .map((line) => line.text);
  const hasEntry = lines.some((line, index) => ENTRY.test(`${line} ${lines[index + 1] ?? ''}`));
  if (/^\s*COPY\s+\S+(\s*\.|\s*$|\s+(OF|IN|REPLACING|SUPPRESS)\b)/i.test(lines[0] ?? '')) return true;
  return (
    hasEntry && (/^\s*\d\d?\s/.test(lines[0]!) || lines.filter((line) => /\.\s*$/.test(line)).length > lines.length / 2)
  );
}

function recordSections(
  context: ImportContext,
  records: CopybookItem[],
  kept: CopybookItem[],
): [SectionModel, CopybookItem][] {
  const marked = records.map((record) => {
    const { section, fields } = buildSection(context, record, record, kept);
    const constants = [...fields].flatMap(([item, field]): [FieldModel, string][] => {
      const constant =
        field.type === undefined || (field.sign === 'none' && !field.usage) ? constantOf(item) : undefined;
      return constant === undefined ? [] : [[field, constant]];
    });
    return { section, record, constants: new Map(constants) };
  });
  identifySections(
    context,
    marked,
    'import it with --by FIELD --section RECORD=VALUE, or give each section a when in the template',
  );
  return marked.map(({ section, record }) => [section, record]);
}

function sectionsOf(context: ImportContext, records: CopybookItem[]): SectionModel[] {
  const { by, sections = [], keep = [], rdw, newline = rdw && 'rdw' } = context.options;
  if (by === undefined && sections.length > 0)
    throw new Fault('invalid-option', '--section needs --by, the field that holds the values');
  const kept = keep.flatMap((name) => namedItems(records, name, '--keep'));
  const built = by === undefined ? recordSections(context, records, kept) : selectedSections(context, records, kept);
  // Behind a length word, a record is only as long as its own fields.
  if (newline === 'rdw' || newline === 'bdw') return built.map(([section]) => section);
  return built.map(([section, record]) => {
    const varies = context.options.stored !== 'all' && itemsIn(record).some(({ occurs }) => occurs?.dependingOn);
    return Object.assign(section, !varies && { size: endOf(record) });
  });
}

/** A copybook describes memory, not a file, so these are choices that the user must hear of. */
function reportChoices(context: ImportContext, items: CopybookItem[], layout: LayoutModel): void {
  const { float, stored, recordLength, newline } = context.options;
  const isEbcdic = layout.encoding !== undefined && findEncoding(layout.encoding).ebcdic;
  const floats = items.filter(({ field }) => field?.usage === 'ibm-float');
  if (float === undefined && floats.length > 0) {
    const message = `COMP-1 and COMP-2 are taken for IBM hexadecimal floats: ${listed(floats.map(nameOf))}`;
    context.note('assumed-float', message, floats[0]!.place, 'for IEEE 754, pass --float ieee, or set usage="float"');
  }
  const native = items.filter((item) => item.field && item.size > 1 && item.name && isNative(item));
  if (!isEbcdic && native.length > 0) {
    const message = `these are read as big-endian, but a PC stores them little-endian: ${listed(native.map(nameOf))}`;
    context.warn(
      'byte-order',
      message,
      native[0]!.place,
      'check a known value; COMP and COMP-3 are the same on every machine',
    );
  }
  const table = items.find(({ occurs }) => occurs?.dependingOn);
  if (table && layout.newline === 'none' && stored === undefined && recordLength === undefined) {
    const hint = `if all records have one length, pass --stored all or --record-length N${newline ? '' : '; if each has a length word, --newline rdw'}`;
    context.note('assumed-stored', `${nameOf(table)} is taken to be only as long as its count says`, table.place, hint);
  }
}

/** There is no double-byte EBCDIC, so such text is passed over. True if other graphic text is left. */
function settleGraphic(context: ImportContext, items: CopybookItem[]): boolean {
  const graphic = items.filter((item) => item.name !== undefined && isGraphic(item));
  if (graphic.length === 0) return false;
  const { encoding } = context.options;
  const [names, { place }] = [listed(graphic.map(nameOf)), graphic[0]!];
  const hint = 'if the file is in shift_jis, gbk or the like, import it with that --encoding';
  const known = encoding === undefined ? undefined : findEncoding(encoding);
  if (known ? known.kind !== 'single-byte' : !items.some(({ field }) => field?.usage ?? field?.encoding)) {
    if (!known)
      context.note('assumed-framing', `these are double-byte text in the file's encoding: ${names}`, place, hint);
    return true;
  }
  context.warn(
    'graphic-text',
    `these are passed over, since ${known?.name ?? 'EBCDIC'} has no double-byte text: ${names}`,
    place,
    hint,
  );
  for (const item of graphic) item.name = undefined;
  return false;
}

export function copybookLayout(context: ImportContext, text: string): LayoutModel | undefined {
  const records = readRecords(context, sentencesOf(context, expandCopies(context, sourceLines(text))));
  const { encoding, float = encoding === undefined || findEncoding(encoding).ebcdic ? 'ibm' : 'ieee' } =
    context.options;
  if (!context.failed) measureRecords(context, records, float === 'ibm' ? 'ibm-float' : 'float');
  if (context.failed) return undefined;
  const hasGraphic = settleGraphic(context, records.flatMap(itemsIn));
  const layout = fixedLayout(context, sectionsOf(context, records), hasGraphic);
  reportChoices(context, records.flatMap(itemsIn), layout);
  return layout;
}
