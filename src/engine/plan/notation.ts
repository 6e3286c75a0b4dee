// Text that a formula turns into a number is read as its file writes numbers: `1.250` is 1250 under `decimal=","`.
import { Fault } from '../../base/diagnostics/fault';
import type { Limits } from '../../base/diagnostics/limits';
import { createCodec, type CodecOptions } from '../../base/values/codec';
import type { Value, ValueType } from '../../base/values/value';
import { convertTo } from '../../language/formula/check';
import { parametersFor } from '../../language/formula/functions/descriptor';
import { FUNCTIONS } from '../../language/formula/functions/table';
import { buildCall } from '../../language/formula/typing';
import type { Field, Section } from '../../language/layout/layout';
import type { Formula } from './plan-types';

type Notation = Pick<CodecOptions, 'decimal' | 'grouping' | 'scale' | 'sign' | 'format'>;
type Call = Formula & { kind: 'call' };

/** Stands for text in which the template has put a point of its own, as in `REPLACE(x, ',', '.')`. */
const OWN_POINT = 'own point';
/** Parameters whose text is looked for, and so is no part of the result. */
const SOUGHT = ['old', 'separator', 'pattern'];
/** A constant such as `'0.00'`, which no notation can misread. */
const UNAMBIGUOUS = /^[^.]*$|^-?\d+\.\d\d?$/;

/** `formula` as a value of `type`. With `derived`, it is the formula of that field, whose properties describe its text. */
export function convertText(formula: Formula, type: ValueType, limits: Limits, derived?: Field): Formula {
  const value = withNotation(convertTo(formula, type), limits, derived);
  if (!derived || derived.custom || !readsText(value)) return value;
  const { scale, sign, format } = derived.model;
  return reading(value, { ...separatorsFor(value, derived), scale, sign, format }, limits);
}

/** Gives each `NUMBER` in a formula the separators of the text that it reads. */
export function withNotation(formula: Formula, limits: Limits, derived?: Field): Formula {
  if (formula.kind !== 'call') return formula;
  const operands = formula.arguments.map((operand) => withNotation(operand, limits, derived));
  const isSame = operands.every((operand, index) => operand === formula.arguments[index]);
  const call = isSame ? formula : { ...formula, arguments: operands };
  return call.name === 'NUMBER' && readsText(call) ? reading(call, separatorsFor(call, derived), limits) : call;
}

function readsText(formula: Formula): formula is Call {
  const isConversion = formula.kind === 'call' && (formula.name === 'NUMBER' || formula.name === 'BOOLEAN');
  return isConversion && formula.arguments.length === 1 && formula.arguments[0]!.type === 'Char';
}

function separatorsFor(call: Call, derived: Field | undefined): Notation {
  const sources = sourcesOf(call.arguments[0]!);
  if (sources.includes(OWN_POINT)) return {};
  const isStated = (derived?.model.decimal ?? derived?.model.grouping) !== undefined;
  const source = isStated ? derived : (sources[0] as Field | undefined);
  return { decimal: source?.style.decimal, grouping: source?.style.grouping };
}

/** The fields that the characters of a text come from. */
function sourcesOf(text: Formula): (Field | typeof OWN_POINT)[] {
  if (text.kind === 'constant')
    return typeof text.value !== 'string' || UNAMBIGUOUS.test(text.value) ? [] : [OWN_POINT];
  if (text.type !== 'Char') return [OWN_POINT];
  if (text.kind === 'call') {
    const descriptor = FUNCTIONS.get(text.name);
    if (!descriptor || text.name === 'TEXT' || text.name === 'LOOKUP') return [OWN_POINT];
    const parameters = parametersFor(descriptor, text.arguments.length) ?? [];
    return text.arguments.flatMap((operand, index) => {
      const { name = '', type } = parameters[index] ?? {};
      return operand.type === 'Char' && type !== 'Compared' && !SOUGHT.includes(name) ? sourcesOf(operand) : [];
    });
  }
  const { leaf } = text;
  switch (leaf.kind) {
    case 'cell':
      return leaf.cell.formula ? sourcesOf(leaf.cell.formula) : [leaf.cell.field ?? OWN_POINT];
    case 'decode':
      return [leaf.field];
    case 'line':
      return anyField(leaf.section);
    case 'within':
      return sourcesOf(leaf.formula);
    case 'driven':
      return [...leaf.cases.values()].flatMap(sourcesOf);
    case 'aggregate':
    case 'repetitions':
      return leaf.accumulator.feeds.flatMap(({ values }) => values.flatMap(sourcesOf));
    default:
      return [];
  }
}

/** A field that has the separators of its section. */
function anyField({ fields }: Section): Field[] {
  return fields.filter(({ model }) => (model.decimal ?? model.grouping) === undefined).slice(0, 1);
}

/** Text that does not fit the notation has one reading at most, the plain one, and so may have that. */
function reading(call: Call, notation: Notation, limits: Limits): Formula {
  const { decimal = '.', grouping = ',', scale, sign, format } = notation;
  const descriptor = FUNCTIONS.get(call.name)!;
  if (decimal === '.' && grouping === ',' && (scale ?? sign ?? format) === undefined)
    return buildCall(descriptor, call.arguments, call.span, limits);
  const type = call.type!;
  const [noted, plain] = [createCodec({ ...notation, type, limits }), createCodec({ type, limits })];
  const evaluate = (text: string): Value => {
    try {
      return noted.parse(text);
    } catch (fault) {
      try {
        if (fault instanceof Fault) return plain.parse(text);
      } catch {
        // The first fault is the one that speaks of the field's own properties.
      }
      throw fault;
    }
  };
  return buildCall({ ...descriptor, paths: { evaluate, arity: 1 } }, call.arguments, call.span, limits);
}
