// Where the characters of a text come from, which decides how a point or a comma in it is read.
import { parametersFor } from '../../language/formula/functions/descriptor';
import { FUNCTIONS } from '../../language/formula/functions/table';
import type { LookupTable } from '../../language/formula/expression';
import type { Field, Section } from '../../language/layout/layout';
import type { Formula } from './plan-types';

export type TextOrigin =
  /** With `isKept`, the text may be of another record or repetition than the one at hand. */
  | { kind: 'field'; field: Field; isKept: boolean }
  | { kind: 'lookup'; table: LookupTable }
  | { kind: 'parameter' }
  /** A number made text, or what a function of the caller gives. */
  | { kind: 'value' }
  /** A constant with a point. With `isCertain`, it is in the text whichever branch is taken. */
  | { kind: 'point'; isCertain: boolean };

/** Parameters whose text is looked for, and so is no part of the result. */
const SOUGHT = ['old', 'separator', 'pattern'];
/** A constant that no notation can misread: it has no point, is a number such as `'0.00'`, or is words. */
const UNAMBIGUOUS = /^[^.]*$|^-?(\d+\.(\d\d?|\d{4,})|0\.\d+)$|^(?=.*\p{L})\D*$/u;

type Visit = (part: Formula, sources: TextOrigin[]) => Formula;

/** The text with each smallest part that has sources replaced by what `visit` gives. */
export function mapParts(text: Formula, visit: Visit, isCertain: boolean = true): Formula {
  if (text.kind === 'constant') {
    const isHarmless = typeof text.value !== 'string' || UNAMBIGUOUS.test(text.value);
    return isHarmless ? text : visit(text, [{ kind: 'point', isCertain }]);
  }
  if (text.type !== 'Char' || (text.kind === 'call' && !FUNCTIONS.has(text.name)))
    return visit(text, [{ kind: 'value' }]);
  if (text.kind === 'leaf') {
    if (text.leaf.kind !== 'driven') return visit(text, sourcesOfLeaf(text, isCertain));
    const cases = [...text.leaf.cases].map(([item, each]) => [item, mapParts(each, visit, false)] as const);
    return { ...text, leaf: { kind: 'driven', cases: new Map(cases) } };
  }
  if (text.name === 'TEXT' && text.arguments[0]!.type !== 'Char') return visit(text, [{ kind: 'value' }]);
  const { descriptor, table } = text;
  const parameters = parametersFor(descriptor, text.arguments.length) ?? [];
  const operands = text.arguments.map((operand, index) => {
    const { name = '', type } = parameters[index] ?? {};
    const isPart = table ? name === 'fallback' : type !== 'Compared' && !SOUGHT.includes(name);
    return isPart && operand.type === 'Char' ? mapParts(operand, visit, isCertain && !descriptor.lazy) : operand;
  });
  const call = { ...text, arguments: operands };
  return table ? visit(call, [{ kind: 'lookup', table }]) : call;
}

/** The sources of each part of a text. */
export function partsIn(text: Formula, isCertain: boolean = true): TextOrigin[][] {
  const parts: TextOrigin[][] = [];
  mapParts(text, (part, sources) => (parts.push(sources), part), isCertain);
  return parts.filter(({ length }) => length > 0);
}

function sourcesOfLeaf({ leaf }: Formula & { kind: 'leaf' }, isCertain: boolean): TextOrigin[] {
  const kept = (text: Formula): TextOrigin[] =>
    partsIn(text, isCertain)
      .flat()
      .map((source) => (source.kind === 'field' ? { ...source, isKept: true } : source));
  switch (leaf.kind) {
    case 'cell': {
      const { kind, formula, field } = leaf.cell;
      if (formula) return kind === 'field' ? partsIn(formula, isCertain).flat() : kept(formula);
      return [field ? { kind: 'field', field, isKept: false } : { kind: 'parameter' }];
    }
    case 'decode':
      return [{ kind: 'field', field: leaf.field, isKept: false }];
    case 'line':
      return anyField(leaf.section).map((field) => ({ kind: 'field', field, isKept: true }));
    case 'within':
      return kept(leaf.formula);
    case 'aggregate':
    case 'repetitions':
      return leaf.accumulator.feeds.flatMap(({ values }) => values.flatMap(kept));
    default:
      return [];
  }
}

/** A field that has the separators of its section. */
function anyField({ fields }: Section): Field[] {
  return fields.filter(({ model }) => (model.decimal ?? model.grouping) === undefined).slice(0, 1);
}
