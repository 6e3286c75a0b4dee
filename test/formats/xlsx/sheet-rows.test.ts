// A million rows would take a conversion too long.
import { expect, test } from 'vitest';
import { SheetRows } from '../../../src/formats/xlsx/sheet-rows';

test('a sheet refuses a column or a row too many', () => {
  expect(() => new SheetRows().xml(`${'\x01'.repeat(16_385)}\n`)).toThrow(/16384 columns/);
  const rows = new SheetRows();
  expect(rows.xml('\n'.repeat(1_048_576)).endsWith('<row r="1048576"></row>')).toBe(true);
  expect(() => rows.xml('\n')).toThrow(/holds 1048576 rows/);
});
