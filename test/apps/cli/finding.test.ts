import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { workplace } from './command';

test('list shows what a name can stand for, with a template of the user before one that ships', () => {
  const { run } = workplace({
    'own/acme.xml': '<!-- Orders of Acme. More words. --><setting><input layout="nacha"/></setting>',
    'own/aba.xml': '<layout name="Our own ABA"/>',
    'own/data.xml': '<Document/>',
  });
  const [layouts, mappings] = run('list --templates own').stdout.split('Mappings');
  expect(layouts).toMatch(/^ {2}aba +Our own ABA$/m);
  expect(layouts).toMatch(/^ {2}nacha +NACHA ACH$/m);
  expect(mappings).toMatch(/^ {2}acme +Orders of Acme$/m);
  expect(layouts + mappings).not.toMatch(/^ {2}data\b/m);
});

test.each([
  ['check ach', 'did you mean nacha?'],
  ['check nacah', 'did you mean nacha?'],
  ['convert aba in.txt', 'to read it, use aba-to-csv; to write it, use csv-to-aba'],
])('%s is told what to use', (line, hint) => {
  expect(workplace().run(line)).toMatchObject({ status: 2, stderr: expect.stringContaining(hint) });
});

test.each([
  ['out.xlsx', 0, true],
  ['out.JSON.gz --strict', 2, true],
  ['out.txt --strict', 0, false],
])('-o %s for a template that writes CSV', (name, status, isDoubted) => {
  const result = workplace().run(`convert t.xml in.txt -o ${name}`);
  expect([result.status, result.stderr.includes('but the template writes')]).toEqual([status, isDoubted]);
});

test('a specification opens with a summary, and leaves out what the mapping never computes', () => {
  const { stdout } = workplace().run('doc csv-to-nacha');
  expect(stdout.match(/^## .*/m)[0]).toBe('## Summary');
  expect(stdout).toContain('Each run must be given `CompanyName`, `CompanyId`, `BankRouting`.');
  expect([stdout.includes('`IsDebit`'), stdout.includes('`IatIndicator`')]).toEqual([true, false]);
});

const PAYROLL = readFileSync('templates/nacha-to-csv.cases/payroll/input.ach', 'utf8');
test.each([
  ['a sound file', PAYROLL, 0, 'looks like the layout nacha,'],
  [
    'one that does not add up',
    readFileSync('templates/nacha-to-csv.cases/one-cent-off/input.ach'),
    1,
    'a difference of',
  ],
  ['one of no known kind', 'Name,Amount\nAda,1\n', 2, 'flatwright init data'],
  ['a template with a mistake', '<setting><input/></setting>', 2, 'data:1:'],
])('check of %s, with no layout named', (_, data, status, words) => {
  expect(workplace({ data }).run('check data')).toMatchObject({ status, stderr: expect.stringContaining(words) });
});
