import { describe, expect, it } from 'vitest';
import { DEFAULT_LIMITS } from '../../../src/base/diagnostics/limits';
import type { Syntax } from '../../../src/language/formula/expression';
import { parseFormula, parseSortKeys } from '../../../src/language/formula/parse';
import { valueToText } from '../../../src/base/values/text';
import { check } from './harness';
import { MISTAKES } from './mistakes';

function show(syntax: Syntax): string {
  if (syntax.kind === 'literal') return `«${valueToText(syntax.value)}»`;
  if (syntax.kind === 'source') return `$${syntax.index}`;
  if (syntax.kind === 'written') return `@${syntax.name}`;
  if (syntax.kind === 'call') return `${syntax.name}(${syntax.arguments.map(show).join(' ')})`;
  return `${syntax.section ?? ''}:${syntax.name}${syntax.indexes.map((index) => `[${show(index)}]`).join('')}`;
}

const parse = (text: string) => parseFormula(text, DEFAULT_LIMITS);

describe('parseFormula', () => {
  it.each([
    ['a + b * c & d = e', '=(&(+(:a *(:b :c)) :d) :e)'],
    ['a - b + c - d', '-(+(:a :c) :b :d)'],
    ['a / b * c / d', '/(*(/(:a :b) :c) :d)'],
    ['not a = 1 or b and c', 'OR(NOT(=(:a «1»)) AND(:b :c))'],
    ['a NOT IN (1, -2.50)', 'NOT(IN(:a «1» «-2.50»))'],
    ['AND(a, b)', 'AND(:a :b)'],
    ['=-a', 'NEGATE(:a)'],
    ['{SUM}', 'SUM()'],
    ['{sum}(1)', 'SUM(«1»)'],
    ['<SUM>(x) < <MAX>(y)', '<(SUM(:x) MAX(:y))'],
    ['a<b', '<(:a :b)'],
    ['[Due date] & [a b]|[c]]d]', '&(:Due date a b:c]d)'],
    ['detail|1 + detail|007 + 01|x', '+(detail:1 detail:007 01:x)'],
    ['month|Value[3][i + 1]', 'month:Value[«3»][+(:i «1»)]'],
    ['$1 & @Code & @[Net pay]', '&($1 @Code @Net pay)'],
    [`'it''s' & "say ""x"""`, `&(«it's» «say "x"»)`],
    ['True & [true] & not|x', '&(«true» :true not:x)'],
    ['Größe\n* .5', '*(:Größe «0.5»)'],
    ['order & Notes & index', '&(:order :Notes :index)'],
  ])('reads %s', (text, tree) => expect(show(parse(text))).toBe(tree));

  it('counts spans in code points', () => {
    expect(parse("'𠮷' & row|Name ")).toMatchObject({ arguments: [{}, { span: { start: 6, length: 8 } }] });
  });
});

it('reads sort keys', () => {
  const keys = parseSortKeys('LEFT(a, 2) desc, row|b ASC, Desc', DEFAULT_LIMITS);
  expect(keys.map(({ syntax, descending }) => [show(syntax), descending])).toEqual([
    ['LEFT(:a «2»)', true],
    ['row:b', false],
    [':Desc', false],
  ]);
});

it.each(MISTAKES)('knows where in %s the mistake starts', (formula, code, start) => {
  const fault = expect.objectContaining({
    details: expect.objectContaining({ span: expect.objectContaining({ start }) }),
  });
  if (code === 'formula-syntax') expect(() => parse(formula)).toThrow(fault);
  else expect(check(formula).faults).toEqual([fault]);
});
