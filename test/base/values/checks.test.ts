import fc from 'fast-check';
import { RE2JS } from 're2js';
import { expect, test } from 'vitest';
import { createValueCheck } from '../../../src/base/values/checks';
import { compilePlainExpression } from '../../../src/base/values/plain-expression';
import { compileRegularExpression } from '../../../src/base/values/regular-expression';
import { runs } from '../../support/property';
import { codecOf, faultOf, textOf } from './support';

function passes(checks, type, text: string) {
  const codec = codecOf({ type });
  try {
    createValueCheck(checks, codec)!(codec.parse(text), text);
    return true;
  } catch (error) {
    return error.code;
  }
}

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
])('%j on the %s %j gives %s', (checks, type, text, expected) => {
  expect(passes(checks, type, text)).toBe(expected);
});

test('a field without checks has nothing to run', () => {
  expect(createValueCheck({ required: false }, codecOf())).toBeUndefined();
});

test('extracting takes the first group, or the whole match', () => {
  const expression = compileRegularExpression('(\\d+)-(x)?');
  expect([undefined, 0, 2].map((group) => expression.extract('ab 12-', group))).toEqual(['12', '12-', null]);
  expect(compileRegularExpression('\\d+').extract('ab 12')).toBe('12');
  expect(expression.extract('none')).toBeNull();
  expect(faultOf(() => expression.extract('12-', 3)).message).toContain('no group 3');
});

test.each([
  ['(?=a)', 'looking ahead'],
  ['(a)\\1', 'earlier groups'],
  ['(a', 'RE2 syntax'],
  ['[z-a]', 'RE2 syntax'],
  ['a{5,2}', 'RE2 syntax'],
])('%s is refused with a fix', (source, hint) => {
  expect(faultOf(() => compileRegularExpression(source)).details.hint).toContain(hint);
});

test('patterns that could backtrack never reach the built-in engine', () => {
  for (const source of ['(a+)+', '(a|a)*', 'a*a*b', '\\d+\\d+x', '(a|b)(a|b)'])
    expect(compilePlainExpression(source)).toBeUndefined();
  for (const source of ['a+b', '^x|a+b']) expect(compilePlainExpression(source)).toEqual({ whole: expect.any(RegExp) });
  for (const source of ['[0-9]{5}', '^(HEAD|FOOT)', '^[A-Z]+-'])
    expect(compilePlainExpression(source)?.part).toBeInstanceOf(RegExp);
  expect(compileRegularExpression('(a+)+$').matchesPart(`${'a'.repeat(5000)}b`)).toBe(false);
});

test('the built-in engine agrees with re2js', () => {
  const rows = textOf(['a', 'b', '-', '\\d', '\\w', '\\.', '[a-c]', '[\\d.-]', '{2}', '{1,2}', '+', '*', '?', '|'], 4);
  const sources = fc
    .tuple(fc.constantFrom('', '^'), rows, fc.boolean(), fc.constantFrom('', '$'))
    .map(([start, row, grouped, end]) => start + (grouped ? `(${row})` : row) + end)
    .filter((source) => compilePlainExpression(source) !== undefined);
  fc.assert(
    fc.property(sources, fc.array(textOf([...'aab1.-\né😀'], 3), { minLength: 10 }), (source, texts) => {
      const [ours, library] = [compileRegularExpression(source), RE2JS.compile(source)];
      for (const text of texts) {
        expect([ours.matchesWhole(text), ours.matchesPart(text)]).toEqual([
          library.matches(text),
          library.matcher(text).find(),
        ]);
      }
    }),
    runs(400),
  );
});
