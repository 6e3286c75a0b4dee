const FLUSH_AT = 64 * 1024;
const utf8 = new TextEncoder();

/** How `rowsAsText` writes, and so how a workbook's layout is read. */
export const ROWS_DIALECT = { encoding: 'utf-8', delimiter: ',' };

/** Rows from a format that is not text, as a delimited file. An empty row is a blank line. */
export async function* rowsAsText(rows: AsyncIterable<readonly string[]>): AsyncGenerator<Uint8Array> {
  const cell = (value: string): string => (/^[\w .:+-]*$/.test(value) ? value : `"${value.replaceAll('"', '""')}"`);
  let text = '';
  for await (const row of rows) {
    text += `${row.map(cell).join(ROWS_DIALECT.delimiter)}\n`;
    if (text.length < FLUSH_AT) continue;
    yield utf8.encode(text);
    text = '';
  }
  yield utf8.encode(text);
}
