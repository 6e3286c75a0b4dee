import { Fault } from '../../../src/base/diagnostics/fault';
import { DEFAULT_LIMITS } from '../../../src/base/diagnostics/limits';
import { checkFormula } from '../../../src/language/formula/check';
import { emitExpression } from '../../../src/language/formula/emit';
import type { NameResolver } from '../../../src/language/formula/expression';
import { parseFormula } from '../../../src/language/formula/parse';
import { Tag } from '../../../src/vm/kernel/shared/memory-map';
import { Assembler } from '../../../src/vm/assembler';
import { Machine } from '../../../src/vm/machine';
import { exactFromText } from '../../../src/base/values/exact';
import { NO_EXTENSIONS } from '../../../src/base/values/extensions';
import { momentFromText } from '../../../src/base/values/moment';
import { valueToText } from '../../../src/base/values/text';
import type { Value, ValueType } from '../../../src/base/values/value';

export const number = exactFromText;
export const date = momentFromText;
export const UNREADABLE = Symbol('unreadable');
export type Held = Value | typeof UNREADABLE;
export type Fields = Record<string, Held>;

/** A field's type is told by the first letter of its code. */
const TYPES: Record<string, ValueType> = { n: 'Numeric', t: 'Char', d: 'Date', b: 'Boolean' };
const STATES = new Map([
  ['TX', 'Texas'],
  ['é', 'accent'],
  ['1', 'one'],
  ['none', ''],
]);

export function check(formula: string, options: Partial<NameResolver<string>> = {}) {
  const faults: Fault[] = [];
  const scope: NameResolver<string> = {
    resolve(syntax) {
      if (syntax.kind !== 'reference' || !TYPES[syntax.name[0]!]) throw new Fault('unknown-field', 'no such field');
      return { kind: 'leaf', leaf: syntax.name, type: TYPES[syntax.name[0]!], span: syntax.span };
    },
    lookups: new Map([['states', { code: 'states', entries: STATES }]]),
    extensions: NO_EXTENSIONS,
    limits: DEFAULT_LIMITS,
    report: (fault) => faults.push(fault),
    ...options,
  };
  return { expression: checkFormula(parseFormula(formula, scope.limits), scope), faults };
}

export function put({ slots }: Machine, slot: number, value: Held) {
  if (value === UNREADABLE) slots.setTag(slot, Tag.Broken);
  else slots.set(slot, value);
}

/** The result's default form, or `!code` for a fault. */
export function outcomeOf(action: () => Value) {
  try {
    return valueToText(action());
  } catch (error) {
    if (error instanceof Fault) return `!${error.code}`;
    throw error;
  }
}

export function compile(formula: string, machine: Machine, options: Partial<NameResolver<string>> = {}) {
  const { expression, faults } = check(formula, options);
  if (faults[0]) throw faults[0];
  const code = new Assembler(machine);
  const leaves = new Map<string, number>();
  const leaf = (name: string) => leaves.get(name) ?? leaves.set(name, machine.slots.temporary()).get(name)!;
  const result = emitExpression({ code, leaf }, expression);
  const entry = code.finish();
  return (fields: Fields) =>
    outcomeOf(() => {
      machine.reset();
      for (const [name, slot] of leaves) put(machine, slot, fields[name] ?? null);
      machine.start(entry);
      if (machine.slots.tag(result) === Tag.Number && Object.is(machine.slots.count(result), -0)) return '-0';
      return machine.slots.get(result);
    });
}

export const fast = new Machine();
export const slow = new Machine(false);

/** What both paths make of the formula. */
export function evaluate(formula: string, fields: Fields = {}, options: Partial<NameResolver<string>> = {}) {
  const [first, second] = [fast, slow].map((machine) => compile(formula, machine, options)(fields));
  if (first !== second) throw new Error(`${formula}: the fast path gives "${first}", the slow one "${second}"`);
  return first;
}

export function slowRuns(machine: Machine) {
  return machine.slowRuns.reduce((sum, runs) => sum + runs, 0);
}
