import { createMemoryStorage } from '../../storage/memory-storage';
import type { Row } from '../../template/lookup-rows';
import { readRows } from '../../xlsx/read-rows';
import type { Context } from '../context';

export async function workbookRows(context: Context, bytes: Uint8Array): Promise<Row[]> {
  const batches = readRows([bytes], {
    sheet: context.options.sheet,
    limits: context.limits,
    storage: createMemoryStorage(),
    warn: ({ code, message, details }) =>
      context.warn(code, message, undefined, details.hint?.replace('set sheet to', 'pass --sheet with')),
  });
  const rows: Row[] = [];
  for await (const batch of batches) {
    for (const { row, cells } of batch) rows.push({ line: row, cells: cells.map(({ text }) => text) });
  }
  return rows;
}
