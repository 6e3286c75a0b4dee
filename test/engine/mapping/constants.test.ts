// What a layout must mean in both directions alike.
import { expect, test } from 'vitest';
import { readingModel, writingModel } from '../../../src/engine/mirror';
import { layoutFile, lines, mapping, section } from './build';
import { brief, converted, converts, reports, run } from './run';

const record = (fields) => `${JSON.stringify({ section: 'r', fields })}\n`;
const write = (layout, fields) => run(layout, record(fields), { transform: writingModel });

test.each(['default', 'value'])('a %s is the same amount in reading and in writing', async (property) => {
  const layout = layoutFile(section('r*', 'K size="1"', `#A size="5" scale="2" ${property}="5"`), 'format="fixed"');
  const { text } = await write(layout, { K: 'k' });
  expect(text).toBe('k  500\n');
  expect((await converted(layout, text, { transform: readingModel })).text).toMatch(/5\.00/);
});

converts([
  [
    'text that was kept for a date gets no zeros',
    mapping(
      section('r*', 'D type="Date" format="YYMMDD" invalid="keep"'),
      section('o*', 'D size="6" format="YYMMDD" pad="0"'),
      'format="fixed"',
    ),
    '1601',
    '1601__',
  ],
  [
    'values may be plain where the field has a decimal comma',
    mapping(section('r*', '#A decimal="," values="1.5,2"'), section('o*', 'A')),
    '"1,5" 2',
    '1.5 2',
  ],
]);
reports([
  [
    'values that the field cannot hold',
    mapping(section('r*', '#A values="1,x"'), section('o*', 'A')),
    'error invalid-number',
  ],
  [
    'values that the type of the source cannot hold',
    mapping(section('r*', '#A'), section('o*', 'A values="1,x"')),
    'error invalid-number',
  ],
]);

test('a fixed record that is a blank line gets a warning', async () => {
  const template = mapping(section('r*', 'K', 'A', '#B'), section('o*', 'A size="1"', 'B size="1"'), 'format="fixed"');
  const { outcome } = await converted(template, lines('k,a, k,, k,,1'));
  expect(outcome.warnings.map(brief)).toEqual(['blank-record 2 o']);
});

test('write refuses a value that the when of its field would leave out', async () => {
  const layout = layoutFile(section('r*', 'K', `A when="K = 'a'"`, `B repeat="2" when="K = 'a'"`, 'Z'));
  expect((await write(layout, { K: 'b', Z: 'z' })).text).toBe('b,z\n');
  expect((await write(layout, { K: 'b', A: '1' })).faults.map(brief)).toEqual(['value-not-written 1 r|A']);
  expect((await write(layout, { K: 'b', B: ['1'] })).faults.map(brief)).toEqual(['value-not-written 1 r|B']);
});
