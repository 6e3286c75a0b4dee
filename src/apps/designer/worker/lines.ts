// An indented document is shown by its lines, of which a record has several.
import type { OutputRecord } from '../outline';

export function inLines(records: OutputRecord[]): OutputRecord[] {
  const lines: OutputRecord[] = [];
  let line: OutputRecord | undefined;
  for (const record of records) {
    let hasLine = false;
    record.pieces.forEach((piece, index) => {
      piece.split(/\r\n?|\n/).forEach((text, position) => {
        if (position > 0) line = undefined;
        if (text === '') return;
        if (!line) {
          lines.push((line = { ...record, pieces: [], fields: [], isContinued: hasLine }));
          hasLine = true;
        }
        line.pieces.push(text);
        // What ends the line of the record before, such as a comma, belongs to no field of that one.
        line.fields.push(hasLine ? record.fields[index]! : -1);
      });
    });
  }
  return lines;
}
