import { Fault } from '../../../base/diagnostics/fault';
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

/** The first rows of the first sheet that shows, or else of the first that has any. */
export async function workbookTable(sample: Sample, limits: Limits, storage: Storage): Promise<Table> {
  const table: Table = { properties: {}, records: [], doubts: [], isWorkbook: true };
  const warn = ({ message }: Error): void => void table.doubts.push(`${message}: set sheet to choose`);
  const text = { start: '', end: '', complete: true };
  const read = async (sheet: string | undefined): Promise<void> => {
    const chunks = sample.rest?.source.open() ?? [sample.bytes];
    text.start = '';
    for await (const rows of sheetAsText(bareLayout({ format: 'xlsx', sheet }), chunks, { limits, storage, warn })) {
      if (!(text.complete = text.start.length < START_LENGTH)) break;
      text.start += new TextDecoder().decode(rows);
    }
  };
  await read(undefined);
  for (let number = 2; text.start.trim() === ''; number++) {
    table.properties.sheet = String(number);
    table.doubts = [`sheet ${number} is the first that is not empty: set sheet to choose another`];
    await read(table.properties.sheet).catch((error: unknown) => {
      throw error instanceof Fault && error.code === 'unknown-sheet' ? emptySample() : error;
    });
  }
  fillDelimited(table, text, { delimiter: ',' });
  table.properties = { ...table.properties, format: 'xlsx', delimiter: undefined };
  return table;
}
