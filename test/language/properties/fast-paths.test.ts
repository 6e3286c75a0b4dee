// A property that the fast paths have never heard of is put into a loaded template, as a later version would have it.
import { expect, test, vi } from 'vitest';
import { convert } from '../../../src';
import { FieldParser } from '../../../src/formats/read/field/field-parser';
import { FieldText } from '../../../src/formats/write/field-text';
import { openTemplate } from '../../../src/node/load/open-template';

const ROW = '<section code="row" isdetail="true"><field code="A" size="2"/></section>';
const XML = `<setting><input format="fixed">${ROW}</input><output format="fixed">${ROW}</output></setting>`;
const RECORDS = 200;

test.each([
  ['nothing', () => ({}), [false, false]],
  ['an input field', ({ input }) => input.children[0].members[0], [true, false]],
  ['an output field', ({ outputs }) => outputs[0].children[0].members[0], [false, true]],
  ['a section', ({ input }) => input.children[0], [true, true]],
  ['a layout', ({ outputs }) => outputs[0], [true, true]],
])('an unknown property on %s sends reading and writing down the slow path', async (_, ownerOf, expected) => {
  const transform = (model) => Object.assign(ownerOf(model), { later: 'x' }) && model;
  const spies = [vi.spyOn(FieldParser.prototype, 'parse'), vi.spyOn(FieldText.prototype, 'format')];
  const input = 'ab\n'.repeat(RECORDS);
  const { text } = await convert(openTemplate(XML, { transform }), input).finally(() => {
    const areSlow = spies.map((spy) => spy.mock.calls.length >= RECORDS);
    vi.restoreAllMocks();
    expect(areSlow).toEqual(expected);
  });
  expect(text).toBe(input);
});
