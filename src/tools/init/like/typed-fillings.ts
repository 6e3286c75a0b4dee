// Dates in another pattern, and numbers in another form or worked out from two others.
import { add, multiply, negate, roundExact, subtract } from '../../../base/values/exact';
import type { Exact } from '../../../base/values/value';
import { isUniform } from '../lists';
import { impliedPlaces } from '../records/numbers';
import { UNTYPED, type Filling, type Question } from './filling';
import { asDates, asNumbers } from './readings';

const MOST_OPERANDS = 12;

interface Term {
  expression: string;
  numbers: (Exact | null)[];
}

export function dateFilling(question: Question): Filling | undefined {
  const { sources, settled } = question;
  const wanted = asDates(question);
  const fillings = sources.flatMap((source) => {
    const { field, reference } = source;
    if (field.type !== 'Date' && (settled.input || source.texts.join() === question.texts.join())) return [];
    const pairs = asDates(source).flatMap((given) =>
      wanted
        .filter(({ shown }) =>
          shown.every((date, index) => (date ? given.shown[index]!.startsWith(date) : !given.shown[index])),
        )
        .map(({ format }) => ({ given, format })),
    );
    return pairs.slice(0, 1).map(({ given, format }): Filling => ({
      expression: reference,
      properties: {
        ...UNTYPED,
        type: 'Date',
        format,
        null: question.field.null,
        pad: question.field.type === 'Date' ? question.field.pad : undefined,
      },
      lesson:
        pairs.length === 1 || field.type !== 'Date'
          ? { field, properties: { type: 'Date', format: given.format } }
          : undefined,
      doubt: pairs.length > 1 ? 'the samples do not show which of day and month comes first' : undefined,
    }));
  });
  return fillings[0];
}

function* termsOf({ sources, settled, texts }: Question): Generator<Term> {
  const terms = sources.flatMap((source): Term[] => {
    const numbers = source.field.type === 'Date' ? undefined : asNumbers(source, settled.input);
    const expression = source.field.type === 'Numeric' ? source.reference : `NUMBER(${source.reference})`;
    return numbers ? [{ expression, numbers }] : [];
  });
  yield* terms;
  for (const { expression, numbers } of terms)
    yield { expression: `-${expression}`, numbers: numbers.map((number) => number && negate(number)) };
  // With few values, some pair of columns would fit by chance.
  const operands = new Set(texts).size > 1 ? terms.slice(0, MOST_OPERANDS) : [];
  for (const [operator, operate] of [['+', add] as const, ['-', subtract] as const, ['*', multiply] as const]) {
    for (const left of operands) {
      for (const right of operands.filter((other) => other !== left)) {
        const numbers = left.numbers.map(
          (number, index) => number && right.numbers[index]! && operate(number, right.numbers[index]),
        );
        yield { expression: `${left.expression} ${operator} ${right.expression}`, numbers };
      }
    }
  }
}

/** How the field must be described to write numbers as its sample has them. */
function numberProperties({ field, texts, fixed }: Question): Filling['properties'] {
  if (field.type === 'Numeric') return {};
  const filled = texts.filter(Boolean);
  if (!filled.some((text) => /^0\d/.test(text))) return { ...UNTYPED, type: 'Numeric' };
  const width = Math.min(...filled.map(({ length }) => length));
  return {
    ...UNTYPED,
    type: 'Numeric',
    ...(fixed && width === field.size ? { pad: '0' } : { format: '0'.repeat(width) }),
  };
}

export function numberFilling(question: Question): Filling | undefined {
  const { field, settled } = question;
  const wanted = asNumbers(question, settled.output);
  if (!wanted || wanted.every((number) => !number?.units) || (settled.output && field.type !== 'Numeric'))
    return undefined;
  const scales = wanted.flatMap((number) => number?.scale ?? []);
  const properties = numberProperties(question);
  for (const { expression, numbers } of termsOf(question)) {
    const rounded = (places: number): Term['numbers'] =>
      numbers.map((number) => number && roundExact(number, places, 'half-up'));
    const places =
      impliedPlaces(wanted, numbers) ?? (expression.includes('*') ? impliedPlaces(wanted, rounded(2)) : undefined);
    if (places === 0) return { expression, properties };
    if (places === undefined) {
      if (!isUniform(scales) || isUniform(question.texts) || impliedPlaces(wanted, rounded(scales[0]!)) !== 0) continue;
      return { expression: `ROUND(${expression}, ${scales[0]})`, properties };
    }
    if (places > 0 && !settled.output && scales.every((scale) => scale === 0))
      return { expression, properties: { ...properties, scale: places } };
    const operand = / [+-] /.test(expression) ? `(${expression})` : expression;
    return { expression: `${operand} ${places > 0 ? '*' : '/'} ${10 ** Math.abs(places)}`, properties };
  }
  return undefined;
}
