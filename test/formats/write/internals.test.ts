// What no output shows: which path wrote it, and how its bytes were handed on.
import { expect, test } from 'vitest';
import { findEncoding } from '../../../src/base/values/encoding';
import { EBCDIC_CHANGES } from '../../../src/base/values/encodings/ebcdic-tables';
import { finish, hex, layoutOf, number, outcome } from './harness';
import { NUMBERS } from './mainframe-cases';

const HOST = 'format="fixed" encoding="cp037"';
const written = (properties, fields, ...records) => outcome(layoutOf(properties, fields), records);

test.each(NUMBERS)('%s holds %s, on the fast path', (properties, value, expected) => {
  const { bytes, declined } = written(`${HOST} newline="none"`, `<field code="N" type="Numeric" ${properties}/>`, [
    number(value),
  ]);
  expect([hex(bytes), declined]).toEqual([expected, 0]);
});

// The last character is a space, since a control character takes the slow path, which warns of it.
test.each(Object.keys(EBCDIC_CHANGES))('the kernel recodes every printable ASCII character to %s', (page) => {
  const ascii = String.fromCharCode(...Array.from({ length: 96 }, (_, index) => 32 + (index % 95)));
  const records = ascii.match(/.{32}/g)!.map((text) => [text]);
  const { bytes, declined } = written(
    `format="fixed" encoding="${page}" newline="none"`,
    '<field code="A" size="32"/>',
    ...records,
  );
  expect([findEncoding(page).decode(bytes), declined]).toEqual([ascii, 0]);
});

test('blocks do not depend on how the records are handed on', async () => {
  const layout = layoutOf(`${HOST} newline="bdw"`, '<field code="A" size="15996"/>');
  const { bytes } = outcome(layout, [['A'], ['B'], ['C']]);
  const blocks = await finish(layout, bytes);
  expect(blocks.equals(await finish(layout, bytes.subarray(0, 16000), bytes.subarray(16000)))).toBe(true);
});

test.each([0, 1, 3])('an array of %i records is valid JSON, however its bytes are handed on', async (count) => {
  const layout = layoutOf('format="json"', '<field code="A"/>');
  const { bytes } = outcome(layout, Array(count).fill(['a']));
  for (let cut = 0; cut <= bytes.length; cut++) {
    const text = (await finish(layout, bytes.subarray(0, cut), bytes.subarray(cut))).toString();
    expect(JSON.parse(text)).toEqual(Array(count).fill({ A: 'a' }));
  }
});
