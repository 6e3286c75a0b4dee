import { expect, it } from 'vitest';
import { DEFAULT_LIMITS } from '../../../src/base/diagnostics/limits';
import { emitCall, emitJumpIfSame } from '../../../src/language/formula/emit';
import { Assembler } from '../../../src/vm/assembler';
import { Machine } from '../../../src/vm/machine';
import type { Value } from '../../../src/base/values/value';
import { compile, date, evaluate, fast, slowRuns, number, UNREADABLE } from './harness';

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
  ["'\uffff' < '𠮷'", 'true'],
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
])('%s gives %s', (formula, result) => expect(evaluate(formula)).toBe(result));

it('compares a date with constant text as dates', () => {
  expect(evaluate("d > '2026-01-31' AND d IN ('2026-02-01')", { d: date('2026-02-01T00:00') })).toBe('true');
});

it('passes on text that a typed field kept, but computes nothing from it', () => {
  const fields = { n: 'n/a', d: 'soon', b: '?' };
  expect(evaluate("n & TEXT(d, 'YYYY') & ISEMPTY(d)", fields)).toBe('n/asoonfalse');
  for (const formula of ['n + 1', 'n > 1', 'YEAR(d)', 'IF(b, 1)']) expect(evaluate(formula, fields)).toBe('!kept-text');
  expect(evaluate('ISEMPTY(n)', { n: UNREADABLE })).toBe('!broken-value');
});

it('bounds the digits of a product', () => {
  const limits = { ...DEFAULT_LIMITS, digits: 30 };
  expect(evaluate('n * n * n', { n: number('123456789012') }, { limits })).toBe('!limit-exceeded');
});

it.each([
  'n + 1.5 - n * 2 + -n + n / 8',
  "ROUND(n / 7, 2) + ROUND(n, 1, 'half-even') + ABS(n) + MOD(n, 7) + FLOOR(n) + CEILING(n) + LEAST(n, 3)",
  "IF(n > 1 AND t <> 'x' AND NOT ISEMPTY(d) AND d >= '2020-01-01' AND b, COALESCE(t2, t), 'no')",
  "UPPER(t) & LOWER(t) & TRIM(t) & LEFT(t, 3) & RIGHT(t, 3) & MID(t, 2, 2) & LEN(t) & PADLEFT(n, 9, '0') & d",
  "YEAR(d) + MONTH(d) + DAY(d) + DAYSBETWEEN(d, ADDDAYS(d, 45)) + NUMBER(' -012.50')",
  "TEXT(n, '#,##0.0') & TEXT(d, 'YYMMDD') & WEEKDAY(ADDMONTHS(DATE('31.01.2026', 'DD.MM.YYYY'), 1)) & DATE('2026-01-31')",
  "PROPER(t) & ASCII(t) & ASCII(t, '?') & MASK(t) & REPLACE(t, ' ', '') & SPLIT(t, ' ', 2)",
  "LOOKUP(states, 'é') & LOOKUP(states, t, '?') & LUHN(123) & ABACHECK('02100002')",
])('%s stays on the fast route', (formula) => {
  const machine = new Machine();
  const result = compile(formula, machine)({ n: number('12.34'), t: ' Zoë Łuk ', d: date('2026-01-31'), b: true });
  expect(result).toMatch(/^[^!]/);
  expect(slowRuns(machine)).toBe(0);
});

it.each<[Value, Value, boolean]>([
  [number('1.0'), number('1'), true],
  [null, null, true],
  [null, 'a', false],
  ['n/a', number('1'), false],
])('tells whether values are the same (%#)', (left, right, same) => {
  const code = new Assembler(fast);
  let jumped = true;
  code.block((exit) => {
    emitJumpIfSame(code, fast.slots.constant(left), fast.slots.constant(right), exit);
    code.slow(() => void (jumped = false));
  });
  fast.start(code.finish());
  expect(jumped).toBe(same);
});

it('applies a function to slots', () => {
  const code = new Assembler(fast);
  const result = emitCall(code, 'ROUND', [fast.slots.constant(number('2.5'))], ['Numeric']);
  fast.start(code.finish());
  expect(fast.slots.get(result)).toEqual(number('3'));
});
