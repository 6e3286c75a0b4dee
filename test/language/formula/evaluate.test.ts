import { expect, it } from 'vitest';
import { emitCall, emitJumpIfSame } from '../../../src/language/formula/emit';
import { Assembler } from '../../../src/vm/assembler';
import { Machine } from '../../../src/vm/machine';
import type { Value } from '../../../src/base/values/value';
import { compile, date, evaluate, fast, slowRuns, number, UNREADABLE } from './harness';

it('computes nothing from a value that could not be read', () => {
  expect(evaluate('ISEMPTY(n)', { n: UNREADABLE })).toBe('!broken-value');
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
])('%s stays on the fast path', (formula) => {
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
