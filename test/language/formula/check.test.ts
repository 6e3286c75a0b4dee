import { expect, it } from 'vitest';
import { evaluate, mistakesIn, total } from './formulas';
import { MISTAKES } from './mistakes';

it.each(MISTAKES)('reports %s with its fix', async (formula, code, _start, hint) => {
  const expected = [{ code, field: 'out|Result', hint: expect.stringMatching(hint) }];
  expect(await mistakesIn(formula)).toMatchObject(expected);
  // What stands around it adds no mistake of its own.
  if (code !== 'formula-syntax') expect(await mistakesIn(`YEAR(${formula}) + 1`)).toMatchObject(expected);
});

it.each([
  ['LEFT(a, 1', 'Char', 'the formula ends where a comma or a closing parenthesis is expected'],
  ['=', 'Char', 'the formula ends where a value is expected'],
  ['t', 'Date', 'it is a Date, but its value is Char'],
  ['d', 'Numeric', 'the value must be a number, but this is a date'],
  ['SUM(t)', 'Char', 'SUM needs a number, but this is text'],
])('says what is wrong with %s in a %s field', async (formula, type, message) => {
  expect(await mistakesIn(formula, type)).toMatchObject([{ message }]);
});

it.each(['(', '-', 'NOT ', 'ABS(', 'a[', 'a*a/'])('limits the nesting of %s', async (opening) => {
  expect(await mistakesIn(`${opening.repeat(50_000)}a`)).toMatchObject([{ code: 'limit-exceeded' }]);
});

it('reports every mistake, and each once', async () => {
  const codes = (await mistakesIn('ROUND(x + 1, 2, y) & NOPE(1) & (t * 2)')).map(({ code }) => code);
  expect(codes).toEqual(['unknown-field', 'unknown-field', 'unknown-function', 'type-mismatch']);
});

it.each([
  ['t', { t: '(7)' }, 'Numeric', -7],
  ['t', { t: 'yes' }, 'Boolean', true],
  ['d', { d: '2026-01-31' }, 'Char', '2026-01-31'],
  ["'2026-01-31'", {}, 'Date', '2026-01-31'],
])('converts %s of %j for a %s field', async (formula, record, type, result) => {
  expect(await evaluate(formula, record, { type })).toBe(result);
});

it('knows the types of what depends on the records or the clock', async () => {
  expect(await total('YEAR(MAX(d)) + COUNT(t) + FILE(SUM(n)) + SEQ()', [{ d: '2026-01-31', t: 'a', n: '2' }])).toBe(
    '2030',
  );
  expect(await evaluate("RECORD(SUM(n)) = 2 AND TODAY() > '2020-01-01'", { n: '2' })).toBe('true');
});
