import { expect, it } from 'vitest';
import { convertTo, needsScope } from '../../../src/language/formula/check';
import type { ExtraFunction } from '../../../src/base/values/extensions';
import { check, evaluate } from './harness';

it.each([
  ['t + 1', 'type-mismatch', 0, /NUMBER\(x\).*&/],
  ['d + 1', 'type-mismatch', 0, /ADDDAYS/],
  ['t = 1', 'type-mismatch', 4, /NUMBER\(x\)/],
  ['d > t', 'type-mismatch', 4, /DATE\(x, pattern\)/],
  ["d > '31/01/2026'", 'invalid-date', 4, /2026-01-31/],
  ["IF(b, 1, 'x')", 'type-mismatch', 9, /TEXT\(x\)/],
  ['IF(n, 1, 2)', 'type-mismatch', 3, /x <> 0/],
  ['YEAR(n)', 'type-mismatch', 5, /DATE/],
  ["TEXT(t, '0.00')", 'type-mismatch', 5, /NUMBER/],
  ['MID(t)', 'argument-count', 0, /MID\(text, start, \[count\]\)/],
  ['SWITCH(t, 1)', 'argument-count', 0, /case, result, \.\.\./],
  ['UPER(t)', 'unknown-function', 0, /UPPER/],
  ['SUMM(n)', 'unknown-function', 0, /SUM/],
  ['SUBSTRING(t, 1)', 'unknown-function', 0, /MID/],
  ["LOOKUP('state', t)", 'unknown-lookup', 7, /states/],
  ["MATCHES(t, '(')", 'invalid-pattern', 11, /RE2/],
  ["ROUND(n, 2, 'half-evn')", 'invalid-argument', 12, /half-even/],
])('reports %s with its place and fix', (formula, code, start, hint) => {
  const { faults, expression } = check(formula);
  expect(faults.map((fault) => [fault.code, fault.details.span?.start])).toEqual([[code, start]]);
  expect(faults[0]!.details.hint).toMatch(hint);
  expect(expression).toMatchObject({ kind: 'constant', value: null, type: undefined });
});

it('refuses a constant pattern when it checks', () => {
  expect(check("TEXT(d, 'YYYY-QQ')").faults.map(({ details }) => details.span?.start)).toEqual([8]);
});

it('reports every mistake, and each once', () => {
  const { faults } = check('ROUND(x + 1, 2, y) & NOPE(1) & (t * 2)');
  expect(faults.map(({ code }) => code)).toEqual([
    'unknown-field',
    'unknown-field',
    'unknown-function',
    'type-mismatch',
  ]);
});

it('converts for a field only as the language allows', () => {
  const of = (formula: string) => check(formula).expression;
  expect(convertTo(of('t'), 'Numeric')).toMatchObject({ name: 'NUMBER', type: 'Numeric' });
  expect(convertTo(of('t'), 'Boolean')).toMatchObject({ name: 'BOOLEAN', type: 'Boolean' });
  expect(convertTo(of('d'), 'Char')).toMatchObject({ name: 'TEXT', type: 'Char' });
  expect(convertTo(of("'2026-01-31'"), 'Date')).toMatchObject({ value: { year: 2026, month: 1, day: 31 } });
  expect(() => convertTo(of('t'), 'Date')).toThrow('the value must be a date, but this is text');
  expect(() => convertTo(of('d'), 'Numeric')).toThrow('the value must be a number, but this is a date');
});

it('leaves to the scope what depends on the records or the clock', () => {
  expect(['SUM', 'SEQ', 'FILE', 'RECORD', 'TODAY', 'LEFT', 'NOPE'].filter((name) => !needsScope(name))).toEqual([
    'LEFT',
    'NOPE',
  ]);
});

it("calls the caller's functions, and holds them to their word", () => {
  const functions = new Map<string, ExtraFunction>([
    ['shout', { parameters: ['Char'], returns: 'Char', evaluate: ([text]) => `${String(text)}!` }],
    ['wrong', { parameters: [], returns: 'Numeric', evaluate: () => 'one' }],
    ['fails', { parameters: [], returns: 'Char', evaluate: () => JSON.parse('{') }],
  ]);
  const options = { extensions: { types: new Map(), functions } };
  expect(evaluate('Shout(12) & shout(t)', {}, options)).toBe('12!null!');
  expect(evaluate('wrong()', {}, options)).toBe('!function-failed');
  expect(evaluate('fails()', {}, options)).toBe('!function-failed');
});
