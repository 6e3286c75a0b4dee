// Changes the fields of a record so that a formula comes out as wanted. Each change is a guess, which may take several
// rounds or never work: the caller looks at the result.
import { unlessFault } from '../../base/diagnostics/fault';
import { createCodec } from '../../base/values/codec';
import { add, divide, multiply, negate, subtract } from '../../base/values/exact';
import { addDays } from '../../base/values/moment';
import { valueToText } from '../../base/values/text';
import { HAS_DATE, HAS_TIME, isExact, isMoment, whole, type Exact, type Value } from '../../base/values/value';
import type { CallFault, Indexes } from '../../engine/incremental';
import type { Formula, Plan } from '../../engine/plan/plan-types';
import { OPPOSITES } from '../../language/formula/comparison';
import type { Field } from '../../language/layout/layout';
import { randomDate } from './field-values';
import { fieldOf, partsBehind } from './formulas';
import { PatternText } from './pattern-text';
import type { Random } from './random';

type Call = Formula & { kind: 'call' };

/** The record that is being changed. Each change says whether it was made. */
export interface MutableRecord {
  plan: Plan;
  random: Random;
  valueOf(formula: Formula, indexes: Indexes): Value;
  mayChange(field: Field): boolean;
  put(field: Field, indexes: Indexes, value: Value): boolean;
  /** Gives the field another value. */
  redraw(field: Field, indexes: Indexes): boolean;
  /** Writes text over the record from a position, counted from 0. */
  putLine?(start: number, text: string): boolean;
}

const CHECK_DIGITS = ['LUHN', 'MOD11', 'MOD97', 'ABACHECK'];

export class GoalSeeker {
  private readonly random: Random;

  constructor(
    private readonly record: MutableRecord,
    private readonly indexes: Indexes,
  ) {
    this.random = record.random;
  }

  /** Whether any change to this record bears on the formula. */
  bearsOn(formula: Formula): boolean {
    const { record } = this;
    return partsBehind(record.plan, formula).some((each) =>
      each.kind === 'field' ? record.mayChange(each) || each.overlaps : record.putLine,
    );
  }

  /** One that changes this field alone. A rule is best met by its own field, which leaves earlier rules as they were. */
  only(field: Field): GoalSeeker {
    const { record } = this;
    return new GoalSeeker(
      {
        plan: record.plan,
        random: record.random,
        valueOf: (formula, indexes) => record.valueOf(formula, indexes),
        mayChange: (each) => each === field && record.mayChange(each),
        put: (each, indexes, value) => each === field && record.put(each, indexes, value),
        redraw: (each, indexes) => each === field && record.redraw(each, indexes),
      },
      this.indexes,
    );
  }

  redraw(formula: Formula): boolean {
    const { record, indexes } = this;
    const fields = partsBehind(record.plan, formula).filter((part) => part.kind === 'field');
    return this.anyOf(fields, (field) => record.redraw(field, indexes));
  }

  /** Makes a condition true or false. */
  satisfy(condition: Formula, truth: boolean): boolean {
    return (this.random.chance(0.95) && this.aim(condition, truth)) || this.redraw(condition);
  }

  /** False if it knows no change that leads there. */
  private aim(condition: Formula, truth: boolean): boolean {
    if (condition.kind !== 'call') return this.set(condition, truth);
    const { name, arguments: operands } = condition;
    const [first, second] = operands as [Formula, Formula];
    const wrong = (): Formula[] => operands.filter((each) => (this.valueOf(each) === true) !== truth);
    if (name === 'NOT') return this.aim(first, !truth);
    if (name === 'AND' || name === 'OR') return this.anyOf(wrong(), (each) => this.aim(each, truth));
    if (name === 'IF') return this.set(condition, truth);
    if (name === 'IN' && truth) return this.anyOf(operands.slice(1), (each) => this.set(first, this.valueOf(each)));
    if (name === 'ISEMPTY' && truth) return this.set(first, null);
    if (name === 'MATCHES' && truth)
      return this.set(first, new PatternText(valueToText(this.valueOf(second))).next(this.random, 4));
    const relation = truth ? name : OPPOSITES[name];
    return relation !== undefined && relation !== '<>' && relation in OPPOSITES && this.relate(first, relation, second);
  }

  /** Gives a function that refused its argument one that it takes. */
  repair({ call }: CallFault): boolean {
    const { name, arguments: operands } = call;
    const { random } = this;
    const [first, second] = operands as [Formula, Formula | undefined];
    const length = name === 'ABACHECK' ? 8 : valueToText(this.valueOf(first)).length;
    const repaired = (): boolean => {
      if (name === 'LOOKUP') return this.set(second!, random.pick([...call.table!.entries.keys()]) ?? null);
      if (name === 'DATE') return this.set(call, randomDate(random, second ? HAS_DATE | HAS_TIME : HAS_DATE));
      if (name === 'BOOLEAN')
        return this.set(first, valueToText(second ? this.valueOf(second) : 'true').split('/')[0]!);
      const digits = CHECK_DIGITS.includes(name) || length <= 8 ? length || 1 : 4;
      return (name === 'NUMBER' || CHECK_DIGITS.includes(name)) && this.set(first, random.digits(digits));
    };
    return (random.chance(0.9) && repaired()) || this.redraw(call);
  }

  /** Makes a formula give a value. */
  set(formula: Formula, value: Value): boolean {
    const { record, indexes } = this;
    const field = fieldOf(formula);
    if (field) return record.put(field, indexes, value);
    if (formula.kind !== 'leaf') return formula.kind === 'call' && this.setCall(formula, value);
    const { leaf } = formula;
    if (leaf.kind === 'line') return record.putLine?.(0, valueToText(value)) ?? false;
    if (leaf.kind === 'within') {
      const chosen = leaf.choices.map(
        ({ block, index }) => [block, Number(valueToText(this.valueOf(index))) - 1] as const,
      );
      return new GoalSeeker(record, new Map([...indexes, ...chosen])).set(leaf.formula, value);
    }
    return leaf.kind === 'cell' && leaf.cell.formula !== undefined && this.set(leaf.cell.formula, value);
  }

  private valueOf(formula: Formula): Value {
    return unlessFault(() => this.record.valueOf(formula, this.indexes)) ?? null;
  }

  private anyOf<Item>(items: readonly Item[], change: (item: Item) => boolean): boolean {
    return this.random.shuffled(items).some(change);
  }

  private relate(left: Formula, relation: string, right: Formula): boolean {
    const direction = relation[0] === '<' ? -1 : relation[0] === '>' ? 1 : 0;
    const sides = this.random.shuffled([[left, right, direction] as const, [right, left, -direction] as const]);
    // A field that stands alone is the one that the rule computes.
    if (this.random.chance(0.8)) sides.sort(([first], [second]) => Number(!fieldOf(first)) - Number(!fieldOf(second)));
    return sides.some(([moved, other, way]) => {
      const bound = this.valueOf(other);
      if (bound === null && other.kind !== 'constant') return false;
      return this.set(moved, way === 0 ? bound : this.beyond(bound, way, relation.endsWith('=')));
    });
  }

  /** A value above or below `bound`, more often near it than far. */
  private beyond(bound: Value, direction: number, mayEqual: boolean): Value {
    const distance = direction * (Math.floor(300 ** (this.random.next() ** 2)) - Number(mayEqual));
    if (isMoment(bound))
      return (
        unlessFault(() => addDays(bound, distance)) ?? {
          ...bound,
          time: Math.max(0, Math.min(86_399_000, bound.time + 60_000 * distance)),
        }
      );
    if (isExact(bound))
      return add(bound, { units: BigInt(distance), scale: this.random.pick([0, bound.scale, bound.scale, 2]) });
    const text = valueToText(bound);
    if (/^\d{1,15}$/.test(text)) return `${Math.max(0, Number(text) + distance)}`.padStart(text.length, '0');
    return text === ''
      ? 'A'
      : text.slice(0, -1) + String.fromCharCode(text.charCodeAt(text.length - 1) + Math.sign(distance));
  }

  private setCall(call: Call, value: Value): boolean {
    const { name, arguments: operands } = call;
    const [first, second] = operands as [Formula, Formula | undefined];
    const text = valueToText(value);
    if (name === 'IF') {
      const taken = this.valueOf(first) === true;
      return (this.random.chance(0.8) && this.set(operands[taken ? 1 : 2]!, value)) || this.satisfy(first, !taken);
    }
    if (call.type === 'Boolean' && name !== 'BOOLEAN') return this.satisfy(call, value === true);
    if (['LEFT', 'RIGHT', 'MID'].includes(name)) return this.splice(call, text);
    if (call.descriptor.keepsValue) return this.set(first, first.type === 'Char' ? text || null : value);
    if (name === 'LOOKUP')
      return this.anyOf(
        [...call.table!.entries].filter(([, found]) => found === text),
        ([key]) => this.set(second!, key),
      );
    if (name === 'DATE' || name === 'TEXT') {
      const [type, format] = [
        (name === 'DATE' ? 'Date' : first.type) ?? 'Char',
        valueToText(second ? this.valueOf(second) : null) || undefined,
      ];
      const converted = unlessFault(() => {
        const codec = createCodec({ type, format, limits: this.record.plan.limits });
        return name === 'DATE' ? codec.format(value) : codec.parse(text);
      });
      return converted !== undefined && this.set(first, converted);
    }
    return isExact(value) && this.setNumber(call, value);
  }

  private setNumber(call: Call, value: Exact): boolean {
    const { name, arguments: operands } = call;
    const first = operands[0]!;
    const [current, count] = [this.valueOf(first), Number(valueToText(value))];
    if (name === 'DAYSBETWEEN' && isMoment(current))
      return this.set(operands[1]!, unlessFault(() => addDays(current, Math.trunc(count))) ?? null);
    if (name === 'NEGATE') return this.set(first, negate(value));
    if (name === 'LEN')
      return (
        count >= 0 &&
        count < 10_000 &&
        this.set(first, valueToText(current).padEnd(count, this.random.digits(9)).slice(0, count))
      );
    if (['YEAR', 'MONTH', 'DAY'].includes(name) && isMoment(current))
      return this.set(first, { ...current, day: Math.min(current.day, 28), [name.toLowerCase()]: count });
    const numbers = operands.map((each) => this.valueOf(each));
    if (!numbers.every(isExact)) return false;
    if (name === 'MOD') {
      // The nearest value with that remainder is likely to keep within the bounds that other rules have set.
      const [dividend, divisor] = numbers as [Exact, Exact];
      const rest = this.valueOf(call);
      const isNear = isExact(rest) && this.random.chance(0.7);
      const base = isNear ? subtract(dividend, rest) : multiply(divisor, whole(this.random.between(0, 9)));
      return this.set(first, add(base, value));
    }
    if (!['+', '-', '*', '/'].includes(name)) return false;
    const isSum = name === '+' || name === '-';
    return this.anyOf([...operands.keys()], (index) => {
      const others = numbers.filter((_, at) => at !== index && (at > 0 || name === '+' || name === '*'));
      const rest = others.reduce(isSum ? add : multiply, whole(isSum ? 0 : 1));
      const solved = unlessFault(() => {
        if (name === '+' || name === '*') return (isSum ? subtract : divide)(value, rest);
        if (index === 0) return (isSum ? add : multiply)(value, rest);
        return isSum ? subtract(subtract(numbers[0]!, rest), value) : divide(divide(numbers[0]!, rest), value);
      });
      return solved !== undefined && this.set(operands[index]!, solved);
    });
  }

  /** Puts `part` where LEFT, RIGHT or MID takes its text from. */
  private splice({ name, arguments: operands }: Call, part: string): boolean {
    const whole = operands[0]!;
    const [first, second] = operands.slice(1).map((each) => Number(valueToText(this.valueOf(each)))) as [
      number,
      number?,
    ];
    const text = valueToText(this.valueOf(whole));
    const start = name === 'LEFT' ? 0 : name === 'MID' ? first - 1 : Math.max(0, text.length - first);
    const count = name === 'MID' ? second || Infinity : first;
    if (whole.kind === 'leaf' && whole.leaf.kind === 'line') return this.record.putLine?.(start, part) ?? false;
    const after = part.length < count ? '' : text.slice(start + count);
    return this.set(whole, text.slice(0, start).padEnd(start, '0') + part + after || null);
  }
}
