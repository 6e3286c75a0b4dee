// The parts of a mainframe record that are not text.
import { range } from '../lists';
import { widthOf, type Column, type SampleRecord } from '../sketch';

const LONGEST_PACKED = 16;
const NOT_TEXT = /[\x01-\x1f\x7f-\x9f]/;

function isPackedDigits(byte: number): boolean {
  return byte >> 4 <= 9 && (byte & 15) <= 9;
}

function isPackedEnd(byte: number): boolean {
  return byte >> 4 <= 9 && [0xc, 0xd, 0xf].includes(byte & 15);
}

/** Packed numbers, told by the sign that ends them; and spans of other bytes that are no characters. */
export function findBinaryColumns(all: SampleRecord[], byteOf: (character: string) => number): Column[] {
  const records = all.slice(0, 500);
  const cells = range(widthOf(records)).map((at) => [...new Set(records.flatMap((record) => record.cells[at] ?? []))]);
  const every = (at: number, test: (byte: number) => boolean): boolean =>
    cells[at]!.every((cell) => test(byteOf(cell)));
  const marks: string[] = cells.map((found) =>
    found.some((cell) => NOT_TEXT.test(cell)) ? 'b' : found.join('') === '\0' ? '0' : 't',
  );
  const columns: Column[] = [];
  for (const end of range(cells.length).filter((at) => every(at, isPackedEnd))) {
    let start = end;
    while (
      start > 0 &&
      end - start + 1 < LONGEST_PACKED &&
      every(start - 1, isPackedDigits) &&
      !cells[start - 1]!.includes(' ')
    )
      start--;
    if (!marks.slice(start, end + 1).includes('b') || (start === end && cells[end]!.length < 3)) continue;
    marks.fill('p', start, end + 1);
    const doubt = 'a packed number; set scale if it has implied decimals';
    columns.push({ start, size: end - start + 1, field: { kind: 'field', type: 'Numeric', usage: 'packed' }, doubt });
  }
  for (const { index: start, 0: run } of marks.join('').matchAll(/0{0,3}b+(0+b+)*/g)) {
    const size = run.length;
    const column: Column = [1, 2, 4, 8].includes(size)
      ? {
          start,
          size,
          field: { kind: 'field', type: 'Numeric', usage: 'binary' },
          doubt: 'not text; read as one binary number, which is a guess',
        }
      : { start, size, field: { kind: 'field' }, doubt: 'not text; a copybook tells which numbers these bytes hold' };
    columns.push(column);
  }
  return columns;
}
