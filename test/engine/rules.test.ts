import { describe, expect, test } from 'vitest';
import { convert, loadTemplate } from '../../src/index';
import { folderWith } from '../node/run/fixtures';

const RULES = `
  <rule code="positive" severity="SEVERITY" assert="N > 0" message="it is not positive" hint="turn it round"/>
  <rule code="even" severity="SEVERITY" assert="MOD(N, 2) = 0"/>`;
const layout = (severity) => `<layout format="fixed"><section code="row" isdetail="true">
  <field code="N" type="Numeric" size="3">${RULES.replaceAll('SEVERITY', severity)}</field></section></layout>`;
const PLAIN = '<section code="row" isdetail="true"><field code="N" type="Numeric" size="3"/></section>';

/** The severity, code and message of all that a run says. */
async function said(severity, side, input, overlay = '') {
  const [ruled, other] = side === 'input' ? ['input', 'output'] : ['output', 'input'];
  const folder = folderWith({
    'l.xml': layout(severity),
    't.xml': `<setting><${ruled} layout="l.xml">${overlay}</${ruled}><${other} format="fixed">${PLAIN}</${other}></setting>`,
  });
  const diagnostics = await convert(folder.path('t.xml'), input).then(
    ({ report }) => report.warnings,
    (error) => error.diagnostics,
  );
  return diagnostics.map(({ severity, code, message }) => `${severity} ${code}: ${message}`);
}

test.each([
  ['error', 'input', 'error assertion-failed'],
  ['error', 'output', 'error assertion-failed'],
  ['warning', 'input', 'warning rule-broken'],
  ['warning', 'output', 'warning rule-broken'],
  ['error-in-writing', 'input', 'warning rule-broken'],
  ['error-in-writing', 'output', 'error assertion-failed'],
])('severity %s on an %s', async (severity, side, expected) => {
  expect(await said(severity, side, '  2\n -2\n')).toEqual([`${expected}: -2: it is not positive (rule positive)`]);
});

test('the rules of a field are counted apart', async () => {
  expect(await said('warning', 'input', ' -2\n'.repeat(20) + '  1\n')).toEqual([
    'warning rule-broken: -2: it is not positive (rule positive)',
    'warning rule-broken: 1 breaks the rule MOD(N, 2) = 0 (rule even)',
  ]);
});

test.each([
  ['<rule code="Positive" severity="warning"/>', /^warning rule-broken: -2: it is not/],
  ['<rule code="positive" severity="warning" allow="rule-broken"/>', /^$/],
  ['<rule code="positive" assert="TRUE"/><rule code="new" assert="N = 4"/>', /^error .*\(rule new\)$/],
  ['<rule code="positiv" severity="warning"/>', /^error missing-property: the rule "positiv" has no assert/],
  ['<rule assert="TRUE"/>', /^error missing-property: <rule> has no code/],
  ['<rule code="a" assert="TRUE"/><rule code="A" assert="TRUE"/>', /^error duplicate-code/],
])('a template says %s', async (rule, expected) => {
  const overlay = `<section code="row"><field code="N">${rule}</field></section>`;
  expect((await said('error', 'output', ' -2\n', overlay)).join()).toMatch(expected);
});

test('a rule that only warns, and cannot be computed, is a warning', async () => {
  const overlay = '<section code="row"><field code="N"><rule code="even" assert="2 / N = 1"/></field></section>';
  expect((await said('warning', 'input', '  0\n', overlay))[1]).toMatch(/^warning rule-broken: .*zero/);
});

describe('charset', async () => {
  const NAME = '<section code="row" isdetail="true"><field code="Name" size="6" overflow="truncate"/></section>';
  const writing = (properties) =>
    loadTemplate(`<setting><input format="delimited" delimiter=";"><section code="row" isdetail="true"><field code="Name"/></section></input>
      <output format="fixed" ${properties}>${NAME}</output></setting>`);
  const ascii = await writing('charset="ascii"');
  const counts = ({ warnings }) => warnings.map(({ code, count }) => [code, count]);

  test('letters are respelt, and counted', async () => {
    const { text, report } = await convert(ascii, 'Zoë\nJose\u0301\nAda\n'.repeat(10));
    expect([text, counts(report)]).toEqual(['Zoe   \nJose  \nAda   \n'.repeat(10), [['respelt', 20]]]);
  });

  test('text is respelt before it is cut', async () => {
    const { text } = await convert(ascii, 'Re\u0301ne\u0301e Weiß\n'.repeat(200));
    expect(text).toBe('Renee \n'.repeat(200));
  });

  test('an encoding keeps the letters that it has', async () => {
    const { bytes } = await convert(await writing('charset="ascii" encoding="latin1"'), 'ëŁ\n');
    expect(Buffer.from(bytes).toString('latin1')).toBe('ëL    \n');
  });

  test.each([
    ['山田', 'unencodable-character'],
    ['a\tb', 'forbidden-character'],
  ])('%j is refused', async (name, code) => {
    await expect(convert(ascii, `${name}\n`)).rejects.toMatchObject({ diagnostics: [{ code }] });
  });

  test.each([1, 20_000])('an input in UTF-8 is read, with a warning at line %i', async (line) => {
    const template = `<setting><input format="fixed" charset="ascii">${NAME.replace(' overflow="truncate"', '')}</input>
      <output format="delimited"><section code="out" each="row"><field code="Name"/></section></output></setting>`;
    const { text, report } = await convert(template, Buffer.from('Adaeze\n'.repeat(line - 1) + 'Zoë   \n'));
    expect(text.endsWith('Zoë\n')).toBe(true);
    expect(report.warnings).toMatchObject([{ code: 'outside-charset', place: { line } }]);
  });
});

test.each([
  ['format="fixed" crlf="Windows"', 'Char', 'unknown-parameter'],
  ['format="fixed" crlf="Windows" encoding="cp037"', 'Boolean', 'conflicting-properties'],
  ['format="delimited" crlf="Windows"', 'Boolean', 'conflicting-properties'],
])('an output with %s and a %s parameter is refused', async (properties, type, code) => {
  const template = `<setting><param code="Windows" type="${type}"/><input format="fixed">${PLAIN}</input>
    <output ${properties}>${PLAIN}</output></setting>`;
  await expect(loadTemplate(template)).rejects.toMatchObject({ diagnostics: [{ code }] });
});
