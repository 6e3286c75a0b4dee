import { expect, test } from 'vitest';
import { fieldsOf, imported, placesOf, refusal, write } from './support';

const lines = (...rows) => `${rows.join('\n')}\n`;

// prettier-ignore
test.each([
  ['a cell on each line', lines('Layout', 'Field', 'Position', 'Length', 'Notes', 'Record type', '1-2', '2', 'Its kind', 'Two letters', '', 'Town', '3-8', '6', 'Sum', '9-12', '4', 'Net')],
  ['on its side', lines('No\t1\t2\t3', 'Name\tRecord type\tTown\tSum', 'Size\t2\t6\t4')],
  ['on its side, between bars', lines('| Name | Record type | Town | Sum |', '|-|-|-|-|', '| Positions | 01-02 | 03-08 | 09-12 |')],
  ['positions under Column', lines('Column\tDescription\tSource', '1-2\tRecord type\tOurs', '3-8\tTown\t', '9-12\tSum\t')],
  ['from a PDF', lines('Field Length Position Description', 'Record type 2 1-2 The kind of', 'this record', 'Town 6 3-8 Any', 'Sum 4 9-12')],
  ['HTML', '<h2>Lines</h2><table><tr><th>Name<th>Position</tr><tr><td><b>Record</b> type</td><td>1&ndash;2</td><tr><td>Town<td>3&#8211;8<tr><td>Sum<td>9-12</table><table><tr><td>Menu</table>'],
  ['with a total', lines('Name,Length', 'Record type,2', 'Town,6', 'Sum,4', 'Total,12')],
])('a table: %s', async (_name, table) => {
  const result = await imported(table);
  expect(placesOf(result)).toEqual(['Record type 1+2', 'Town 3+6', 'Sum 9+4']);
  expect(result.notes.filter(({ severity }) => severity !== 'note')).toEqual([]);
});

test('a last field that is named Total is one', async () => {
  expect(placesOf(await imported(lines('Name,Length', 'Town,6', 'Total,9')))).toEqual(['Town 1+6', 'Total 7+9']);
});

// prettier-ignore
test.each([
  ['', 'Constant "AB C"', { value: 'AB C' }],
  ['AN', "The kind. Must be '7'.", { value: '7' }],
  ['N', 'Always 000001', { type: 'Numeric', value: '000001', pad: '0' }],
  ['AN', "Value 'A' or 'B'", {}],
  ['AN', "Enter 'Y'. Otherwise leave blank.", {}],
  ['AN', 'Must be BLANK', {}],
  ['', 'DDMMYY. Must be a real day.', { type: 'Date', format: 'DDMMYY' }],
  ['9(6)', 'Format: YYMMDD', { type: 'Date', format: 'YYMMDD', pad: '0' }],
  ['AN', 'CCYYMMDD is in the next field', {}],
  ['', 'Numeric, right justified, zero filled.', { type: 'Numeric', pad: '0' }],
  ['', 'Zero-filled', { align: 'right', pad: '0' }],
  ['N', 'In dollars, not in cents', { type: 'Numeric' }],
  ['N', 'Must not be given in cents', { type: 'Numeric' }],
  ['N', 'In cents rather than in dollars', { type: 'Numeric', scale: 2 }],
  ['N', 'Must not be negative and is in cents', { type: 'Numeric', scale: 2 }],
  ['AN', 'Not right justified', {}],
  ['AN', 'Not MMDDYY but DDMMYY', { type: 'Date', format: 'DDMMYY' }],
  ['AN', 'MMDDYY or DDMMYY', {}],
  ['AN', 'Always UPPER', {}],
  ['AN', 'Must be YYMMDD', { type: 'Date', format: 'YYMMDD' }],
  ['N', 'No leading zeros', { type: 'Numeric' }],
  ['N', 'Three decimal places are implied', { type: 'Numeric', scale: 3 }],
  ['', 'In cents, padded with zeros', { type: 'Numeric', scale: 2, pad: '0' }],
])('type %j with the description %j', async (type, description, properties) => {
  const [field] = fieldsOf(await imported(lines('Name\tLength\tType\tDescription', `F\t6\t${type}\t${description}`)));
  expect({ ...field, place: undefined }).toEqual({ kind: 'field', code: 'F', start: 1, size: 6, remarks: description, ...properties });
});

test('a constant is written, and implied decimals of unknown number get a warning', async () => {
  const { xml, notes } = await imported(lines('Name,Size,Type,Notes', 'Kind,2,A,Always HD', 'Sum,4,N,Implied decimal'));
  expect((await write(xml, [{ section: 'detail', fields: { Sum: 5 } }])).toString()).toBe('HD   5\n');
  expect(notes.map(({ message }) => message)).toContainEqual(expect.stringMatching(/Sum: .* how many decimals/));
});

test.each([
  ['Field,Description,Required\nTown,Its name,Y\n', /no column of positions or lengths/],
  ['Was\tStart\tLength\nTown\t1\t6\n', /no column of names/],
])('the column that %j lacks is named', async (table, message) => {
  expect(await refusal(table)).toMatchObject({ message: expect.stringMatching(message), place: { line: 1 } });
});
