import { expect, test } from 'vitest';
import { workplace } from './command';

const CONTROLS = /[\x7f-\x9f\u202e\u2066\u2028]/;
const VALUE = 'a\x9b31m\u202eb\u2066\u2028c';
const template = (field, properties = '') => `<setting ver="1.0">
  <input format="csv" delimiter=","><section code="row" isdetail="true"><field code="A" ${field}/></section></input>
  <output format="csv" ${properties}><section code="row" isdetail="true"><field code="A"/></section></output></setting>`;

test('controls in a value are escapes in JSON, and mean the same', { timeout: 60_000 }, () => {
  const { run, read } = workplace({
    'n.xml': template('type="Numeric"'),
    'in.csv': `${VALUE}\n1\n`,
    'b.csv': 'b\n',
    'c.xml':
      '<layout ver="1.0" format="csv" delimiter=","><section code="row" isdetail="true"><field code="A"/></section></layout>',
  });
  const { stderr } = run('convert n.xml in.csv -o out --json --rejects bad --report report --log log --log-values');
  const { stdout } = run('diff c.xml in.csv b.csv --json');
  for (const text of [stderr, stdout, read('log'), read('report')]) {
    expect(text).not.toMatch(CONTROLS);
    expect(text).toContain('\\u009b31m\\u202e');
  }
  expect(JSON.parse(read('report')).rejects[0].value).toBe(VALUE);
});

test.each([
  ['{part}', 'a.gz', 'a%2Egz'],
  ['a.{part}', 'GZ', 'a.%47%5A'],
  ['{part}.csv', 'a.gz', 'a.gz.csv'],
  ['{part}', 'x\u202evsc.exe', 'x%E2%80%AEvsc.exe'],
])('%s with the part %j is a plain file of a plain name', { timeout: 60_000 }, (pattern, part, name) => {
  const { run, read } = workplace({ 's.xml': template('', 'split="row|A"') });
  run(`convert s.xml -o ${pattern}`, `${part}\n`);
  expect(read(name)).toBe(`${part}\n`);
});
