import { expect, it } from 'vitest';
import { evaluate, total } from './formulas';

// Fields that are not given are empty.
it.each([
  ['0.1 + 0.2', '0.3'],
  ['9007199254740991 + 2', '9007199254740993'],
  ['99999999.99 * 99999999.99', '9999999998000000.0001'],
  ['1 / 3', `0.${'3'.repeat(34)}`],
  ['100 / 0.5', '200'],
  ['-1 * 0.00', '0.00'],
  ['1 / 0', '!division-by-zero'],
  ['MOD(1, 0)', '!division-by-zero'],
  ['MOD(7.5, -2)', '-0.5'],
  ['ROUND(2 / 3, 2)', '0.67'],
  ['ROUND(-2.5)', '-3'],
  ["ROUND(2.5, 0, 'half-even')", '2'],
  ['ROUND(1250, -2)', '1300'],
  ['ROUND(5, 2)', '5.00'],
  ['ROUND(5, 0.5)', '!invalid-argument'],
  ['ROUND(5, 999999999)', '!limit-exceeded'],
  ['n + 1', ''],
  ['LEAST(n, 1)', ''],
  ["n = '' AND t = '' AND d = d2 AND n <> 0", 'true'],
  ['n < 1 OR n >= 1 OR n <= n', 'false'],
  ['NOT b', 'true'],
  ["'\ufffd' < '𠮷'", 'true'],
  ['IF(TRUE, 1, 1 / 0) & COALESCE(2, 1 / 0) & SWITCH(1, 1, 3, 1 / 0) & (TRUE OR 1 / 0 = 1)', '123true'],
  ["IF(FALSE, 1) & SWITCH('x', 'y', 1)", ''],
  ["ISEMPTY(' \u00a0\t')", 'true'],
  ["UPPER('straße ÿ') & LOWER('ŁÓDŹ ΟΔΟΣ')", 'STRASSE Ÿłódź οδος'],
  ["LEFT('𠮷田é', 2) & RIGHT('𠮷田é', 1) & MID('𠮷田é', 2) & RIGHT('ab', 0)", '𠮷田é田é'],
  ["MID('abc', 0, 1)", '!invalid-argument'],
  ["PADLEFT(t, 3, '0') & PADLEFT('long', 2) & PADRIGHT('é', 2, '·')", '000longé·'],
  ["PADLEFT('a', 99999999999)", '!limit-exceeded'],
  ['LEN(t) & LEN(-1.50)', '05'],
  ["SPLIT('a/b/c', '/', -1) & SPLIT('a', '/', 2)", 'c'],
  ["REPLACE('a.b', '.', '$&')", 'a$&b'],
  ["ASCII('山')", '!no-ascii-form'],
  ["ASCII('山é½', '?')", '?e1/2'],
  ["NUMBER('1O0')", '!invalid-number'],
  ["TEXT(DATE(20260131, 'YYYYMMDD'), 'D MMM YYYY')", '31 Jan 2026'],
  ["ADDDAYS('9999-12-31', 1)", '!date-out-of-range'],
  ["YEAR('08:00')", '!time-without-date'],
  ["LOOKUP(states, 'tx')", '!missing-key'],
  ["LOOKUP(states, 1, LOOKUP(states, 'ZZ')) & LOOKUP(states, 'none', '?') & LOOKUP(states, t, '-')", 'one-'],
  ['ABACHECK(2100002) & ABACHECK(t) & LUHN(7992739871)', '13'],
  ["ABACHECK('021000021')", '!invalid-argument'],
  ["LUHN('12-3')", '!invalid-argument'],
  ["MOD11('080442957') & MOD11('261533', 7)", 'X9'],
])('%s gives %s', async (formula, result) => expect(await evaluate(formula)).toBe(result));

it.each([
  ["d > '2026-01-31' AND d IN ('2026-02-01')", { d: '2026-02-01T00:00' }, 'true'],
  ["t < '𠮷'", { t: '\uffff' }, 'true'],
  // Text that a typed field kept is passed on, but nothing is computed from it.
  ["n & TEXT(d, 'YYYY') & ISEMPTY(d)", { n: 'n/a', d: 'soon' }, 'n/asoonfalse'],
  ['n + 1', { n: 'n/a' }, '!kept-text'],
  ['n > 1', { n: 'n/a' }, '!kept-text'],
  ['YEAR(d)', { d: 'soon' }, '!kept-text'],
  ['IF(b, 1)', { b: '?' }, '!kept-text'],
])('%s of %j gives %s', async (formula, record, result) => expect(await evaluate(formula, record)).toBe(result));

it('bounds the digits of a product', async () => {
  expect(await evaluate('n * n * n', { n: '123456789012' }, { limits: { digits: 30 } })).toBe('!limit-exceeded');
});

it('takes chains of any length', async () => {
  expect(await evaluate(`0${' + 3 - 1'.repeat(5000)}`)).toBe('10000');
  expect(await evaluate(`1 = 2${' OR 1 = 2'.repeat(5000)} OR TRUE`)).toBe('true');
});

it.each([
  ['SUM', '5.00', '0'],
  ['COUNT', '4', '0'],
  ['MIN', '-1', ''],
  ['MAX', '2.50', ''],
  ['AVG', '1.25', ''],
  ['FIRST', '2.50', ''],
  ['LAST', '1', ''],
  ['COUNTDISTINCT', '3', '0'],
])('%s skips empty values', async (name, result, ofNothing) => {
  const records = [null, '2.50', '-1', '2.5', null, '1', null].map((n) => ({ n }));
  expect([await total(`${name}(n)`, records), await total(`${name}(n)`, [{}])]).toEqual([result, ofNothing]);
});

it("calls the caller's functions, and holds them to their word", async () => {
  const functions = {
    shout: { parameters: ['Char'], returns: 'Char', evaluate: (text) => `${String(text)}!` },
    wrong: { parameters: [], returns: 'Numeric', evaluate: () => 'one' },
    fails: { parameters: [], returns: 'Char', evaluate: () => JSON.parse('{') },
  };
  expect(await evaluate('Shout(12) & shout(t)', {}, { functions })).toBe('12!null!');
  expect(await evaluate('wrong()', {}, { functions })).toBe('!function-failed');
  expect(await evaluate('fails()', {}, { functions })).toBe('!function-failed');
});
