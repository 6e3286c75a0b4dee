// docs/formulas.md: the operators, functions and aggregates, on plain values.
import { lengthOf, readDate, TYPES } from './fields.mjs';
import { readNumber } from './numbers.mjs';
import { compare, equal, Fault, Instant, isBlank, textOf, total, typeOf, whole } from './values.mjs';
import { isWorkday, workday } from './workdays.mjs';

const count = (number) => Number(String(number));
const characters = (value) => [...textOf(value)];
const lowest = (values) => values.reduce((best, value) => (compare(value, best) < 0 ? value : best));
const highest = (values) => values.reduce((best, value) => (compare(value, best) > 0 ? value : best));
const filling = (value, width, pad) => pad.repeat(Math.max(0, count(width) - lengthOf(textOf(value))));

/** An empty operand makes their result empty. */
export const STRICT = {
  NEGATE: (number) => number.negated(),
  '+': (left, right) => left.plus(right),
  '-': (left, right) => left.plus(right.negated()),
  '*': (left, right) => left.times(right),
  '/': (left, right) => left.dividedBy(right),
  ROUND: (number, places = 0, rounding) => number.rounded(count(places), rounding),
  ABS: (number) => number.abs(),
  MOD: (number, divisor) => number.modulo(divisor),
  FLOOR: (number) => number.rounded(0, 'floor'),
  CEILING: (number) => number.rounded(0, 'ceiling'),
  LEAST: (...values) => lowest(values),
  GREATEST: (...values) => highest(values),
  ADDDAYS: (date, days) => date.plus({ days: count(days) }),
  ADDMONTHS: (date, months) => date.plus({ months: count(months) }),
  DAYSBETWEEN: (from, to) => whole(to.diff(from, 'days').days),
  YEAR: (date) => whole(date.year),
  MONTH: (date) => whole(date.month),
  DAY: (date) => whole(date.day),
  WEEKDAY: (date) => whole(date.weekday),
  WORKDAY: (date, days, calendar) => workday(date, count(days), calendar),
  ISWORKDAY: isWorkday,
  ADDSECONDS: ({ time }, seconds) => new Instant(time.plus({ seconds: count(seconds) })),
  SECONDSBETWEEN: (from, to) => whole((to - from) / 1000),
  TOZONE: ({ time }, zone) => new Instant(time.setZone(zone)),
  CHAR: (code) => String.fromCodePoint(count(code)),
  TEXT: (value, format) => (format ? TYPES[typeOf(value)].write(value, { format }) : textOf(value)),
  NUMBER: (text) => (isBlank(text) ? null : readNumber(text)),
  DATE: (text, format) => readDate(text, { format }),
};

const ordered = (holds) => (left, right) => left !== null && right !== null && holds(compare(left, right));

/** They take empty operands as they come. */
export const LENIENT = {
  '=': equal,
  '<>': (left, right) => !equal(left, right),
  '<': ordered((order) => order < 0),
  '<=': ordered((order) => order <= 0),
  '>': ordered((order) => order > 0),
  '>=': ordered((order) => order >= 0),
  NOT: (condition) => !condition,
  ISEMPTY: isBlank,
  ',': (...values) => values,
  '&': (left, right) => textOf(left) + textOf(right),
  CONCAT: (...values) => values.map(textOf).join(''),
  UPPER: (value) => textOf(value).toUpperCase(),
  LOWER: (value) => textOf(value).toLowerCase(),
  TRIM: (value) => textOf(value).trim(),
  LEN: (value) => whole(characters(value).length),
  LEFT: (value, length = 1) => characters(value).slice(0, count(length)).join(''),
  RIGHT: (value, length = 1) => characters(value).reverse().slice(0, count(length)).reverse().join(''),
  MID: (value, start, length = Infinity) =>
    characters(value)
      .slice(count(start) - 1)
      .slice(0, count(length))
      .join(''),
  PADLEFT: (value, width, pad = ' ') => filling(value, width, pad) + textOf(value),
  PADRIGHT: (value, width, pad = ' ') => textOf(value) + filling(value, width, pad),
  REPLACE: (value, old, replacement) => textOf(value).split(old).join(textOf(replacement)),
  SPLIT: (value, separator, position) =>
    textOf(value)
      .split(separator)
      .at(count(position) > 0 ? count(position) - 1 : count(position)),
};

/** They compute only what they need: each operand is a function that gives its value. */
export const LAZY = {
  AND: (left, right) => Boolean(left() && right()),
  OR: (left, right) => Boolean(left() || right()),
  IF: (condition, then, otherwise) => (condition() ? then() : otherwise?.()),
  IN(subject, ...candidates) {
    const value = subject();
    return candidates.some((candidate) => equal(value, candidate()));
  },
  SWITCH(subject, ...cases) {
    const value = subject();
    for (; cases.length > 1; cases = cases.slice(2)) if (equal(value, cases[0]())) return cases[1]();
    return cases[0]?.();
  },
  TRY(value, fallback) {
    try {
      return value();
    } catch (fault) {
      if (!(fault instanceof Fault) || fault.isUnreadable) throw fault;
      return fallback();
    }
  },
  COALESCE(...operands) {
    for (const operand of operands) {
      const value = operand();
      if (!isBlank(value)) return value;
    }
  },
};

/** Each takes the values that are not blank, in order. */
export const AGGREGATES = {
  SUM: total,
  RUNNINGSUM: total,
  COUNT: (values) => whole(values.length),
  MIN: (values) => (values.length > 0 ? lowest(values) : null),
  MAX: (values) => (values.length > 0 ? highest(values) : null),
  AVG: (values) => (values.length > 0 ? total(values).dividedBy(whole(values.length)) : null),
  JOIN: (values, separator) => values.map(textOf).join(separator),
  FIRST: (values) => values[0],
  LAST: (values) => values.at(-1),
  COUNTDISTINCT: (values) =>
    whole(values.filter((value, index) => values.findIndex((other) => equal(value, other)) === index).length),
};

export const conditionOf = ({ call, operands }) => operands[call === 'JOIN' ? 2 : 1];

/** Two values of `by`, `distinct` or a join's key, each perhaps a list. */
export const isSameKey = (left, right) =>
  [left].flat().every((value, index) => equal(value, [right].flat()[index] ?? null));
