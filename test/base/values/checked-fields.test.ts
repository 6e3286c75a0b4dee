import { expect, test } from 'vitest';
import { read } from './fields';

test.each([
  [{ required: true }, 'Char', ' ', 'required-value'],
  [{ required: true }, 'Numeric', '0', true],
  [{ pattern: '[0-9]{5}' }, 'Numeric', '01234', true],
  [{ pattern: '[0-9]{5}' }, 'Char', '123456', 'pattern-mismatch'],
  [{ pattern: 'a|b' }, 'Char', 'ab', 'pattern-mismatch'],
  [{ pattern: 'a', values: 'a' }, 'Char', '', true],
  [{ values: 'A, B' }, 'Char', 'B', true],
  [{ values: 'A,B' }, 'Char', 'b', 'value-not-allowed'],
  [{ values: '7,8' }, 'Numeric', '007.0', true],
  [{ values: '7,8' }, 'Char', '007', 'value-not-allowed'],
])('%j on the %s %j gives %s', async (checks, type, text, expected) => {
  expect((await read(text, { type, ...checks })).code ?? true).toBe(expected);
});

test.each([
  ['(?=a)', 'looking ahead'],
  ['(a)\\1', 'earlier groups'],
  ['(a', 'RE2 syntax'],
  ['[z-a]', 'RE2 syntax'],
  ['a{5,2}', 'RE2 syntax'],
])('the pattern %s is refused with a fix', async (pattern, hint) => {
  expect((await read('a', { type: 'Char', pattern })).hint).toContain(hint);
});
