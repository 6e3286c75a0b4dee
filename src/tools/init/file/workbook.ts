import type { Limits } from '../../../base/diagnostics/limits';
import { standsAt } from '../../../formats/read/bytes';
import { sheetAsText } from '../../../formats/xlsx/sheet-text';
import type { Storage } from '../../../base/storage/spool';
import { START_LENGTH, type Sample } from '../sample';
import type { Table } from '../sketch';
import { bareLayout } from './encoding';
import { emptySample, fillDelimited } from './table';

const ZIP = [0x50, 0x4b, 3, 4];

/** A zip is read from its end, so the start of one is no use. */
export function isWorkbook({ bytes, complete, rest }: Sample): boolean {
  return standsAt(bytes, 0, ZIP) && (complete || rest !== undefined);
}

/** The first rows of the first sheet that shows. */
export async function workbookTable(sample: Sample, limits: Limits, storage: Storage): Promise<Table> {
  const table: Table = { properties: {}, records: [], doubts: [] };
  const warn = ({ message }: Error): void => void table.doubts.push(`${message}: set sheet to choose`);
  const chunks = sample.rest?.source.open() ?? [sample.bytes];
  const text = { start: '', end: '', complete: true };
  for await (const rows of sheetAsText(bareLayout({ format: 'xlsx' }), chunks, { limits, storage, warn })) {
    if (!(text.complete = text.start.length < START_LENGTH)) break;
    text.start += new TextDecoder().decode(rows);
  }
  if (text.start.trim() === '') throw emptySample();
  fillDelimited(table, text, { delimiter: ',' });
  table.properties = { ...table.properties, format: 'xlsx', delimiter: undefined };
  return table;
}
