import { describe, expect, it } from 'vitest';
import type { Fault } from '../../../src/base/diagnostics/fault';
import { DEFAULT_LIMITS } from '../../../src/base/diagnostics/limits';
import type { Syntax } from '../../../src/language/formula/expression';
import { parseFormula, parseSortKeys } from '../../../src/language/formula/parse';
import { valueToText } from '../../../src/base/values/text';
import { evaluate } from './harness';

function show(syntax: Syntax): string {
  if (syntax.kind === 'literal') return `«${valueToText(syntax.value)}»`;
  if (syntax.kind === 'source') return `$${syntax.index}`;
  if (syntax.kind === 'written') return `@${syntax.name}`;
  if (syntax.kind === 'call') return `${syntax.name}(${syntax.arguments.map(show).join(' ')})`;
  return `${syntax.section ?? ''}:${syntax.name}${syntax.indexes.map((index) => `[${show(index)}]`).join('')}`;
}

const parse = (text: string) => parseFormula(text, DEFAULT_LIMITS);

function faultOf(text: string) {
  try {
    parse(text);
  } catch (error) {
    return error as Fault;
  }
  throw new Error(`${text} was accepted`);
}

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

  it.each([
    ['a == 1', 2, /=/],
    ['a != 1', 2, /<>/],
    ['a || b', 2, /OR/],
    ['a && b', 2, /AND/],
    ['IF(a; 1)', 4, /commas/],
    ['Due date', 4, /\[Due date\]/],
    ["'𠮷' & 'open", 6, /end it with '/],
    ['1 < a < 3', 0, /AND/],
    ['row.Amount', 3, /section\|field/],
  ])('explains %s', (text, start, hint) => {
    const { code, details } = faultOf(text);
    expect([code, details.span?.start]).toEqual(['formula-syntax', start]);
    expect(details.hint).toMatch(hint);
  });

  it('says what is missing at the end', () => {
    expect(faultOf('LEFT(a, 1').message).toBe('the formula ends where a comma or a closing parenthesis is expected');
    expect(faultOf('').message).toBe('the formula ends where a value is expected');
  });

  it('counts spans in code points', () => {
    expect(parse("'𠮷' & row|Name ")).toMatchObject({ arguments: [{}, { span: { start: 6, length: 8 } }] });
  });

  it.each(['(', '-', 'NOT ', 'ABS(', 'a[', 'a*a/'])('limits the nesting of %s', (opening) => {
    expect(faultOf(`${opening.repeat(50_000)}a`).code).toBe('limit-exceeded');
  });

  it('takes chains of any length', () => {
    expect(evaluate(`0${' + 3 - 1'.repeat(5000)}`)).toBe('10000');
    expect(evaluate(`1 = 2${' OR 1 = 2'.repeat(5000)} OR TRUE`)).toBe('true');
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
