import { expect, test } from 'vitest';
import { findLosses } from '../../../src/tools/losses';
import { workplace } from '../../apps/cli/command';
import { planOf } from '../sample/support';

const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
const template = (source, target, { rows = '', when = '', other = '' } = {}) => `<setting ver="1.0">
  <lookup code="states"><entry key="TX" value="Texas"/></lookup>
  <input format="fixed" newline="none" encoding="cp037"><section code="in" isdetail="true" ${rows}><field code="A" ${escaped(source)}/>${other}</section></input>
  <output format="fixed" newline="none" encoding="cp037"><section code="out" ${/SUM|COUNT/.test(target) ? '' : 'each="in"'} ${escaped(when)}><field code="A" ${escaped(target)}/></section></output></setting>`;
const warnings = (...given) => findLosses(planOf(template(...given))).filter(({ severity }) => severity === 'warning');

const MONEY = 'type="Numeric" size="7" scale="2" sign="none"';
const SIGNED = 'type="Numeric" size="4" scale="2" usage="packed"';
const B = { other: `<field code="B" ${MONEY}/>` };

test.each([
  ['may-overflow', 'size="10"', 'size="9"', /10 characters, but the field holds 9/],
  ['may-overflow', 'size="5"', `size="10" formula="A & '-' & A"`, /11 characters/],
  ['may-overflow', 'size="2"', `size="4" formula="LOOKUP('states', A)"`, /5 characters/],
  ['may-overflow', MONEY, 'size="7" format="0.00"', /99999.99, which takes 8 positions/],
  ['may-overflow', MONEY, 'size="7" scale="2" formula="A * 2"', /199999.98/],
  ['may-overflow', SIGNED, 'size="7" scale="2"', /-99999.99/],
  ['may-overflow', SIGNED, 'size="3" scale="2" usage="binary"', /does not fit/],
  ['may-overflow', MONEY, 'size="20" formula="A / 3"', /quotient/],
  ['may-overflow', 'type="Date" size="8" format="YYYYMMDD"', 'size="8" format="DD/MM/YYYY"', /takes 10 positions/],
  ['may-round', MONEY, 'size="9" scale="1"', /2 decimals, and is rounded half-up to 1 decimal/],
  ['may-round', MONEY, 'size="9" scale="2" formula="A * 0.075"', /5 decimals/],
  ['may-lose-sign', SIGNED, MONEY, /has no sign/],
  ['may-lose-sign', SIGNED, 'size="9" format="0.00;0.00"', /as if it were positive/],
  ['may-lose-sign', MONEY, `${MONEY} formula="A - B"`, /can be negative/, B],
  ['may-lose-century', 'type="Date" size="8" format="YYYYMMDD"', 'size="6" format="YYMMDD"', /1970 to 2069/],
  ['may-lose-century', 'type="Date" size="6" format="YYMMDD" pivot="1930"', 'size="6" format="YYMMDD"', /1930 to 2029/],
  ['total-may-overflow', MONEY, 'size="9" scale="2" formula="SUM(A)"', /^101 records/],
  ['total-may-overflow', 'size="1"', 'size="3" formula="COUNT(A)"', /^1000 records/],
  ['unused-field', MONEY, MONEY, /no output uses it/, B],
])('%s: %s into %s', (code, source, target, message, options = {}) => {
  expect(warnings(source, target, options)).toMatchObject([{ code, message: expect.stringMatching(message) }]);
});

test.each([
  ['size="10"', 'size="10"'],
  ['size="10"', 'size="4" formula="LEFT(A, 4)"'],
  ['size="10"', 'size="3" formula="MID(A, 8)"'],
  ['size="10" values="AB,CD"', 'size="2"'],
  ['size="10" pattern="[A-Z]{2}(-[0-9])?"', 'size="4"'],
  ['size="10" assert="LEN(A) <= 6"', 'size="6"'],
  ['size="10"', 'size="6" overflow="truncate"'],
  [MONEY, 'size="8" format="0.00"'],
  [MONEY, 'size="7" scale="0" formula="A * 100"'],
  [MONEY, 'size="7" scale="4" formula="A / 100"'],
  [MONEY, 'size="7" scale="2" formula="ROUND(A / 3, 2)"'],
  [MONEY, 'size="5" scale="2" formula="LEAST(A, 999.99)"'],
  [MONEY, 'size="5" scale="2" formula="IF(A < 1000, A, 0)"'],
  [MONEY, 'size="4" scale="2" formula="MOD(A, 100)"'],
  [MONEY, `${MONEY} formula="IF(A > B, A - B, B - A)"`, B],
  [SIGNED, `${MONEY} formula="ABS(A)"`],
  [SIGNED, `${MONEY} formula="IF(A < 0, -A, A)"`],
  [SIGNED, MONEY, { when: 'when="A > 0"' }],
  [`${SIGNED} assert="A >= 0"`, MONEY],
  ['type="Date" size="6" format="DDMMYY"', 'size="6" format="YYMMDD"'],
  [MONEY, 'size="9" scale="2" formula="SUM(A)"', { rows: 'max="100"' }],
  [MONEY, 'size="13" scale="2" formula="SUM(A)"'],
  [MONEY, 'size="4" scale="2" formula="MOD(SUM(A), 100)"'],
  [SIGNED, 'size="15" scale="2" sign="none" formula="SUM(A, A > 0)"'],
  ['size="1"', 'size="6" formula="COUNT(A)"'],
  [MONEY, MONEY, { other: '<field code="Filler" size="3"/><field code="Kind" identifier="D"/>' }],
])('no loss: %s into %s', (source, target, options = {}) => {
  expect(warnings(source, target, options)).toEqual([]);
});

test('check shows them, and convert does not', { timeout: 60_000 }, () => {
  const { run } = workplace({ 'loss.xml': template('size="3"', 'size="2"'), 'in.txt': 'ab ' });
  expect(run('check loss.xml')).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/warning: out\|A: in\|A can have 3[^]*with 1 warning/),
  });
  expect(run('convert loss.xml in.txt').stderr).not.toContain('warning');
});
