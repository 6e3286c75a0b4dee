import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { convert, DataError, defineLayout, field, loadTemplate, TemplateError } from '../../../src';
import { workplace } from './command';

/** `allow` stands on the element named `on`. */
function template(on = '', allow = '', extra = '') {
  const at = (name) => (name === on ? `allow="${allow}"` : '');
  return `<setting ${at('setting')}>
    <input format="delimited" delimiter="," ${at('input')}>
      <section code="row" isdetail="true"><field code="Name" ${at('source')}/></section>
    </input>
    <output format="fixed" ${at('output')}><group code="all" ${at('group')}>
      <section code="out" each="row" ${at('section')}>
        <fields ${at('fields')}><field code="Name" size="3" overflow="truncate" ${at('field')}/></fields>
        <field value="." size="1" ${at('sibling')}/>${extra}
      </section>
    </group></output>
  </setting>`;
}
const UNFILLED = '<field code="Memo" size="2"/>';
const codes = (diagnostics) => diagnostics.map(({ code }) => code);

test.each([
  ['a sound run', template(), 'Ada\n', 0],
  ['a warning about the data', template(), 'Grace\n', 1],
  ['a warning about the template', template('', '', UNFILLED), 'Ada\n', 2],
  ['an allowed warning', template('field', 'truncated'), 'Grace\n', 0],
])('under --strict, %s', (_, xml, input, status) => {
  const place = workplace({ 't.xml': xml, 'in.txt': input });
  expect(place.run('convert t.xml in.txt -o out --report receipt --strict').status).toBe(status);
  expect(['out', 'receipt'].map((name) => existsSync(place.path(name)))).toEqual([status === 0, status === 0]);
  const piped = place.run('convert t.xml in.txt --strict');
  expect(piped.stdout === '').toBe(status !== 0);
  expect(piped.stderr.match(/: warning: /g) ?? []).toHaveLength(status === 0 ? 0 : 1);
  expect(place.run('check t.xml in.txt --strict').status).toBe(status);
});

test('the library throws the warnings, and then why they count', async () => {
  const data = await convert(template(), 'Grace\n', { strict: true }).catch((error) => error);
  expect(data).toBeInstanceOf(DataError);
  expect(codes(data.diagnostics)).toEqual(['truncated', 'strict']);
  expect(data.diagnostics[0].hint).toContain('allow="truncated"');
  await expect(convert(template('', '', UNFILLED), 'Ada\n', { strict: true })).rejects.toThrow(TemplateError);
});

test.each([
  ...['setting', 'output', 'group', 'section', 'fields', 'field'].map((on) => [on, []]),
  ...['input', 'source', 'sibling'].map((on) => [on, ['truncated']]),
])('allow on %s leaves %j', async (on, left) => {
  const { report } = await convert(template(on, 'unfilled-field, Truncated'), 'Grace\n');
  expect(codes(report.warnings)).toEqual(left);
  expect(report.truncations).toEqual([{ field: 'out|Name', count: 1 }]);
});

test.each([
  ['setting', []],
  ['input', []],
  ['output', ['encoding-guessed']],
])('a warning about the whole file, allowed on %s, leaves %j', async (on, left) => {
  const { report } = await convert(template(on, 'encoding-guessed'), Buffer.from('Zo\xeb\n', 'latin1'));
  expect(codes(report.warnings)).toEqual(left);
});

test('a template adds to what its layout file allows', async () => {
  const place = workplace({
    'bank.xml': `<layout format="fixed"><section code="out" isdetail="true" allow="truncated">
      <field code="Name" size="3" overflow="truncate"/>${UNFILLED}</section></layout>`,
    't.xml': `<setting><input format="delimited" delimiter=","><section code="row" isdetail="true"><field code="Name"/></section></input>
      <output layout="bank.xml"><section code="out" allow="unfilled-field"/></output></setting>`,
  });
  const { text } = await convert(await loadTemplate(place.path('t.xml')), 'Grace\n', { strict: true });
  expect(text).toBe('Gra  \n');
});

test('a layout in code takes strict and allow', async () => {
  const write = (allow) =>
    defineLayout({ format: 'fixed', fields: [field.text('name', { size: 3, overflow: 'truncate', allow })] }).generate(
      [{ name: 'Grace' }],
      { strict: true },
    );
  await expect(write(undefined)).rejects.toThrow(/strict.*truncated/);
  expect(String(await write(['truncated']))).toBe('Gra\n');
});
