import { expect, test } from 'vitest';
import { convert, defineLayout, field, loadLayout, section } from '../../../src/index';

const firstOf = async (work) => {
  const error = await (async () => work())().then(
    () => expect.unreachable('it did not fail'),
    (thrown) => thrown,
  );
  return `${error.diagnostics[0].message}; ${error.diagnostics[0].hint}`;
};

const SECTION = '<section code="row" isdetail="true"><field code="A" size="2"/></section>';
const TEMPLATE = `<setting><input format="fixed">${SECTION}</input><output format="fixed">${SECTION}</output></setting>`;
const READERS = {
  template: (text, options) => convert(TEMPLATE, text, options),
  layout: async (text, options) =>
    (await loadLayout(`<layout format="fixed">${SECTION}</layout>`, options)).parse(text),
  code: (text, options) =>
    defineLayout({
      format: 'fixed',
      ...options,
      sections: [section('row', { many: true, fields: [field.text('A', 2)] })],
    }).parse(text),
};

test.each([
  ['template', 'ab\nabc\n', {}, 'set rest="ignore" on the section'],
  ['layout', 'ab\nabc\n', {}, 'set rest="ignore" on the section'],
  ['code', 'ab\nabc\n', {}, "set rest: 'ignore' on the section"],
  ['template', 'ab\nabcdefgh\n', { limits: { recordLength: 4 } }, 'with --limit recordLength=N'],
  ['layout', 'ab\nabcdefgh\n', { limits: { recordLength: 4 } }, 'with limits: { recordLength }'],
  ['code', 'ab\nabcdefgh\n', { limits: { recordLength: 4 } }, 'with limits: { recordLength }'],
])('a %s that reads %j with %j is told: %s', async (reader, text, options, words) => {
  expect(await firstOf(() => READERS[reader](text, options))).toContain(words);
});

test.each(['a on the input', '--limit a=N', 'add --rejects FILE'])(
  'the value %j is quoted as it stands',
  async (value) => {
    const layout = defineLayout({ format: 'fixed', fields: [field.integer('A', 20)] });
    expect(await firstOf(() => layout.parse(`${value.padEnd(20)}\n`))).toContain(`"${value}"`);
  },
);
