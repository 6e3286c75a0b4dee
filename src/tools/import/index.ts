// Makes a layout file from the layout specification that describes a file. It needs no Node, so that the designer can use it.
import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import { TemplateError } from '../../base/diagnostics/errors';
import { Fault } from '../../base/diagnostics/fault';
import { DEFAULT_LIMITS, limitFault } from '../../base/diagnostics/limits';
import { quoted } from '../../base/diagnostics/suggest';
import { createMemoryStorage } from '../../base/storage/memory-storage';
import { NO_EXTENSIONS } from '../../base/values/extensions';
import { FORMATS } from '../../formats';
import { TABLES } from '../../formats/delimited/tables';
import { Archive } from '../../formats/xlsx/archive';
import { rowsOfSheet } from '../../formats/xlsx/read-rows';
import { chooseSheet, readWorkbook } from '../../formats/xlsx/workbook';
import { ImportContext, type ImportOptions } from '../../language/import/context';
import { copybookLayout, isCopybook } from '../../language/import/copybook/copybook';
import { isWorkbook, specificationText } from '../../language/import/specification-text';
import { definitionLayout, isDefinitionTable } from '../../language/import/table/definition';
import { tablesOf, type SpecificationTable } from '../../language/import/table/entries';
import { rolesOf } from '../../language/import/table/headings';
import { specificationLayout } from '../../language/import/table/specification';
import { textRows, whyNoTable } from '../../language/import/table/text-rows';
import { isXsd, xsdLayout } from '../../language/import/xsd';
import { resolveLayout } from '../../language/layout/resolve';
import type { TableRow } from '../../language/template/context';
import type { LayoutModel } from '../../language/template/model';
import { layoutToXml } from '../../language/template/to-xml';

export type { ImportOptions };

export interface Imported {
  kind: 'copybook' | 'definition table' | 'specification table' | 'schema';
  /** A layout file. */
  xml: string;
  layout: LayoutModel;
  /** Warnings, and notes of what was assumed, in the order of the file. */
  notes: Diagnostic[];
}

type Found = [Imported['kind'], LayoutModel | undefined];

/** The options that only some kinds have a use for, by their flags. */
const FLAGS: [keyof ImportOptions, string, RegExp][] = [
  ['by', '--by', /copybook/],
  ['sections', '--section', /copybook/],
  ['keep', '--keep', /copybook|schema/],
  ['stored', '--stored', /copybook/],
  ['float', '--float', /copybook/],
  ['zeros', '--zeros', /table/],
  ['base', '--base', /specification/],
  ['sheet', '--sheet', /specification/],
];

/** The tables on the chosen sheet, or else on every sheet that is shown. */
async function workbookTables(context: ImportContext, bytes: Uint8Array): Promise<SpecificationTable[]> {
  const { file, limits, options } = context;
  const spool = createMemoryStorage().createSpool();
  spool.append(bytes);
  const parts = new Archive(spool, {
    ...limits,
    decompressedSize: Math.min(limits.decompressedSize, 16 * limits.templateSize),
  });
  const workbook = await readWorkbook(parts);
  const sheets =
    options.sheet === undefined
      ? workbook.sheets.filter(({ hidden }) => !hidden)
      : [chooseSheet(workbook, options.sheet)];
  const tables: SpecificationTable[] = [];
  for (const { name, path } of sheets) {
    const rows: TableRow[] = [];
    let cellCount = 0;
    for await (const batch of rowsOfSheet(parts, workbook, path, createMemoryStorage())) {
      for (const { row, cells } of batch) {
        if ((cellCount += cells.length) > limits.templateSize)
          throw limitFault(limits, 'templateSize', `the sheet ${quoted(name)} is too large`);
        rows.push({ line: row, cells: cells.map(({ text }) => text) });
      }
    }
    const found = rows.some(({ cells }) => rolesOf(cells)) ? tablesOf(context, rows, `${file}[${name}]`) : [];
    if (found.length === 0)
      context.note('skipped-sheet', `skipped the sheet ${quoted(name)}, which has no table of fields`);
    if (found.length === 1 && sheets.length > 1) found[0]!.title = found[0]!.entries[0]!.record ?? name;
    tables.push(...found);
  }
  return tables;
}

function fromText(context: ImportContext, text: string): Found {
  if (isXsd(text)) {
    const layout = xsdLayout(context, text);
    return ['schema', layout && { format: 'xml', ...layout }];
  }
  if (isDefinitionTable(text)) return ['definition table', definitionLayout(context, text)];
  if (isCopybook(text)) return ['copybook', copybookLayout(context, text)];
  const rows = textRows(text, TABLES.rows);
  if (rows) return ['specification table', specificationLayout(context, tablesOf(context, rows))];
  const near = whyNoTable(text);
  const hint =
    'if it has one under another heading, rename that; to draft a template from a data file, use "flatwright init"';
  if (near) throw new Fault('unknown-paperwork', `the table has ${near.cause}`, { line: near.line, hint });
  const cause =
    text.trim() === ''
      ? 'is empty'
      : /^\s*</.test(text)
        ? 'is XML or HTML, but no XSD and no page with a table of fields'
        : 'is not a copybook, a definition table or a specification table';
  throw new Fault('unknown-paperwork', `${context.file} ${cause}`, {
    hint: 'a table needs headings such as Name, Start and Length; to draft a template from a data file, use "flatwright init"',
  });
}

async function read(context: ImportContext, bytes: Uint8Array, keepText: (text: string) => string): Promise<Found> {
  const { limits, file, options } = context;
  if (bytes.length > limits.templateSize) throw limitFault(limits, 'templateSize', `${file} is too large`);
  const [kind, layout]: Found = isWorkbook(bytes)
    ? ['specification table', specificationLayout(context, await workbookTables(context, bytes))]
    : fromText(context, keepText(specificationText(context, bytes)));
  for (const [option, flag, kinds] of FLAGS) {
    if (options[option] !== undefined && !kinds.test(kind))
      context.error('invalid-option', `${flag} does not apply to a ${kind}`);
  }
  const report = (diagnostic: Diagnostic): void => context.report(diagnostic);
  if (layout && !context.failed)
    resolveLayout(layout, 'input', { formats: FORMATS, limits, extensions: NO_EXTENSIONS, report });
  return [kind, layout];
}

function withExcerpt(diagnostic: Diagnostic, lines: string[]): Diagnostic {
  const { place, severity } = diagnostic;
  const text = place && severity === 'error' ? lines[place.line - 1]?.trimEnd() : undefined;
  if (!text) return diagnostic;
  const start = text.includes('\t') ? undefined : place!.column;
  const length = start && /^\S*/.exec(text.slice(start - 1))![0].length;
  return {
    ...diagnostic,
    excerpt: { text: text.replaceAll('\t', ' '), ...(length && { span: { start: start - 1, length } }) },
  };
}

/** Throws a `TemplateError` that lists every mistake in the file. */
export async function importFile(
  { name, bytes }: { name: string; bytes: Uint8Array },
  options: ImportOptions = {},
): Promise<Imported> {
  const context = new ImportContext(name, options, options.limits ?? DEFAULT_LIMITS);
  let text = '';
  const found = await read(context, bytes, (decoded) => (text = decoded)).catch((error) => context.fault(error));
  const lines = text.split('\n');
  const notes = context.diagnostics
    .toSorted(
      (one, other) =>
        (one.place?.file ?? '').localeCompare(other.place?.file ?? '', 'en') ||
        (one.place?.line ?? 0) - (other.place?.line ?? 0),
    )
    .map((diagnostic) => (diagnostic.place?.file === name ? withExcerpt(diagnostic, lines) : diagnostic));
  const [kind, layout] = found ?? [];
  if (!kind || !layout || context.failed) throw new TemplateError(notes.filter(({ severity }) => severity !== 'note'));
  return { kind, xml: layoutToXml(layout, { comments: context.comments }), layout, notes };
}
