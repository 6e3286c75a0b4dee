import { limitFault } from '../../base/diagnostics/limits';
import { quoted } from '../../base/diagnostics/suggest';
import { createMemoryStorage } from '../../base/storage/memory-storage';
import type { TableRow } from '../../language/template/context';
import { rowsOfSheet } from '../../formats/xlsx/read-rows';
import { chooseSheet, readWorkbook } from '../../formats/xlsx/workbook';
import type { ImportContext } from '../../language/import/context';
import { tablesOf, type SpecificationTable } from '../../language/import/table/entries';
import { rolesOf } from '../../language/import/table/headings';
import { Archive } from '../../formats/xlsx/archive';

/** The tables on the chosen sheet, or else on every sheet that is shown. */
export async function workbookTables(context: ImportContext, bytes: Uint8Array): Promise<SpecificationTable[]> {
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
