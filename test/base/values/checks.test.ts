import fc from 'fast-check';
import { RE2JS } from 're2js';
import { expect, test } from 'vitest';
import { createValueCheck } from '../../../src/base/values/checks';
import { compilePlainExpression } from '../../../src/base/values/plain-expression';
import { compileRegularExpression } from '../../../src/base/values/regular-expression';
import { runs } from '../../support/property';
import { codecOf, faultOf, textOf } from './support';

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

test('patterns that could backtrack never reach the built-in engine', () => {
  for (const source of ['(a+)+', '(a|a)*', 'a*a*b', '\\d+\\d+x', '(a|b)(a|b)'])
    expect(compilePlainExpression(source)).toBeUndefined();
  for (const source of ['a+b', '^x|a+b'])
    expect(compilePlainExpression(source)).toMatchObject({ whole: expect.any(RegExp), part: undefined });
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
