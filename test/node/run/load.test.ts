import { symlinkSync } from 'node:fs';
import { expect, it, onTestFinished, vi } from 'vitest';
import { convert, loadTemplate, TemplateError } from '../../../src';
import { folderWith, ORDERS, ORDERS_CSV, ORDERS_LAYOUT, ordersTemplate, output, refusal } from './fixtures';

const using = (layout) => `<setting ver="1.0"><input layout="${layout}"/>${output()}</setting>`;

it('reports all mistakes at once, in order, each with its line', async () => {
  const fields = '<field code="A" formula="Amont"/>\n<field code="Id" sise="3"/>';
  const { diagnostics, message } = await refusal(loadTemplate(ordersTemplate(output('', fields))), TemplateError);
  expect(diagnostics.filter(({ severity }) => severity === 'error').map(({ place }) => place.line)).toEqual([7, 8]);
  expect(message).toMatch(/8 \| <field code="Id" sise="3"\/>.*\n {4}\| {18}\^+\n/);
});

it('looks for a name in the option, then in the environment', async () => {
  const folder = folderWith({ 'a/acme.xml': ordersTemplate(), 'b/acme.xml': ordersTemplate(output('delimiter=";"')) });
  vi.stubEnv('FLATWRIGHT_TEMPLATES', folder.path('b'));
  onTestFinished(() => void vi.unstubAllEnvs());
  expect((await convert('acme', ORDERS, { templates: folder.path('a') })).text).toBe(ORDERS_CSV);
  expect((await convert('acme', ORDERS)).text).toBe(ORDERS_CSV.replaceAll(',', ';'));
});

it('suggests a shipped layout for a slip', async () => {
  expect((await refusal(loadTemplate('nahca'), TemplateError, 'missing-template')).message).toContain('mean nacha?');
});

it('reads layouts beside the template, below it and on the search path', async () => {
  const folder = folderWith({
    'own/a.xml': using('sub/l.xml'),
    'own/sub/l.xml': ORDERS_LAYOUT,
    'own/bank.xml': using('bank'),
    'shared/bank.xml': ORDERS_LAYOUT,
  });
  for (const template of [folder.path('own/a.xml'), folder.path('own/bank.xml'), using('bank')]) {
    expect((await convert(template, ORDERS, { templates: folder.path('shared') })).text).toBe(ORDERS_CSV);
  }
});

it('reads nothing outside, whether or not it exists', async () => {
  const folder = folderWith({
    'private.xml': ORDERS_LAYOUT,
    'own/up.xml': using('../private.xml'),
    'own/absent.xml': using('../absent.xml'),
    'own/linked.xml': using('link.xml'),
  });
  symlinkSync(folder.path('private.xml'), folder.path('own/link.xml'));
  const paths = ['up', 'absent', 'linked'].map((name) => folder.path(`own/${name}.xml`));
  for (const template of [...paths, using(folder.path('private.xml')), using('../package.json')]) {
    const { diagnostics } = await refusal(loadTemplate(template), TemplateError);
    expect(diagnostics.map(({ code }) => code)).toContain('outside-folder');
  }
});

it('keeps to its limits, and knows their names', async () => {
  const path = folderWith({ 't.xml': ordersTemplate() }).path('t.xml');
  await refusal(loadTemplate(path, { limits: { templateSize: 50 } }), TemplateError, 'limit-exceeded');
  const { message } = await refusal(loadTemplate(path, { limits: { digit: 5 } }), TemplateError, 'unknown-limit');
  expect(message).toContain('did you mean digits?');
});
