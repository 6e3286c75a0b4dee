import type { Diagnostic, Place, Span } from '../../base/diagnostics/diagnostic';
import { Fault, unlessFault } from '../../base/diagnostics/fault';
import type { Limits } from '../../base/diagnostics/limits';
import type { Audience } from '../../base/diagnostics/phrase';
import { suggest } from '../../base/diagnostics/suggest';
import type { Extensions } from '../../base/values/extensions';
import type { Value, ValueType } from '../../base/values/value';
import { checkFormula } from '../../language/formula/check';
import type { LookupTable, Syntax } from '../../language/formula/expression';
import { parseFormula, parseFormulas } from '../../language/formula/parse';
import type { Field, Layout, Section } from '../../language/layout/layout';
import { placeOf, type Located } from '../../language/template/model';
import { entryOf, memoized, sameCode } from '../collections';
import { withNotation } from './notation';
import type { Cell, Formula, Leaf, Origin, Parameter, Plan, Side } from './plan-types';
import type { Item } from './tree';

export const NOWHERE: Span = { start: 0, length: 0 };

/** What all the formulas of a template share while it is planned. */
export interface Planner {
  limits: Limits;
  extensions: Extensions;
  audience: Audience;
  lookups: Map<string, LookupTable>;
  parameters: Parameter[];
  clock: Plan['clock'];
  parsed: Plan['parsed'];
  diagnostics: Diagnostic[];
  /** Fields of layout files that nothing fills. */
  unfilled: Map<Section, Field[]>;
}

export type Resolve = (syntax: Syntax) => Formula;

/** A side while it is planned: its fields' values are worked out when they are first asked for. */
export interface SidePlanner<Planned extends Side = Side> {
  planner: Planner;
  side: Planned;
  /** The formula decides which section a record belongs to, so that record is not counted yet. */
  isRecognising?: boolean;
  /** The value of a field in its own record. */
  valueOf(field: Field, trim?: Cell['trim']): Formula;
}

export function createSide(layout: Layout): Side {
  return {
    layout,
    steps: new Map(),
    closingChecks: new Map(),
    cleared: new Map(),
    fieldCells: new Map(),
    positions: new Map(),
    presences: new Map(),
    rejections: new Map(),
    revisited: new Set(),
    accumulators: [],
    presentIf: new Map(),
  };
}

export function originOf(label: string, owner: Located, property?: string): Origin {
  return { label, place: placeOf(owner, property) };
}

const reported = memoized<Planner, Map<Place | undefined, Set<string>>>(() => new Map());

export function report(
  planner: Planner,
  origin: Origin,
  fault: Fault,
  severity: Diagnostic['severity'] = 'error',
): void {
  const { code, message, hint } = fault.worded(planner.audience);
  // One formula may be planned at several points; its mistakes are the same at each.
  const known = entryOf(reported(planner), origin.place, () => new Set());
  if (known.has(`${origin.label} ${message}`)) return;
  known.add(`${origin.label} ${message}`);
  planner.diagnostics.push({ severity, code, message, place: origin.place, field: origin.label, hint });
}

/** Runs `work`; a fault is reported, and gives nothing. */
export function attempt<Result>(planner: Planner, origin: Origin, work: () => Result): Result | undefined {
  return unlessFault(work, (fault) => void report(planner, origin, fault));
}

export function constant(value: Value, type?: ValueType): Formula {
  return { kind: 'constant', value, type, span: NOWHERE };
}

export function leafOf(leaf: Leaf, type: ValueType | undefined): Formula {
  return { kind: 'leaf', leaf, type, span: NOWHERE };
}

export function cellValue(cell: Cell, type: ValueType | undefined): Formula {
  return leafOf({ kind: 'cell', cell }, type);
}

/** A value that is worked out for each input item that it may be wanted for. */
export function byDriver(drivers: Item[], plan: (driver: Item) => Formula): Formula {
  const cases = new Map(drivers.map((driver) => [driver, plan(driver)]));
  if (cases.size === 1) return cases.get(drivers[0]!)!;
  const [type, other] = new Set([...cases.values()].flatMap((each) => each.type ?? []));
  if (!other) return leafOf({ kind: 'driven', cases }, type);
  throw new Fault('type-mismatch', `its value is ${type} for some records and ${other} for others`, {
    hint: 'give the input fields one type',
  });
}

export function parse(planner: Planner, origin: Origin, text: string): Syntax | undefined {
  const syntax = attempt(planner, origin, () => parseFormula(text, planner.limits));
  if (syntax) planner.parsed.push({ text, syntax, origin });
  return syntax;
}

/** A list that cannot be parsed is one formula that is missing. */
export function parseList(planner: Planner, origin: Origin, text: string): (Syntax | undefined)[] {
  const list = attempt(planner, origin, () => parseFormulas(text, planner.limits));
  for (const syntax of list ?? []) planner.parsed.push({ text, syntax, origin });
  return list ?? [undefined];
}

export function check(planner: Planner, origin: Origin, syntax: Syntax | undefined, resolve: Resolve): Formula {
  if (!syntax) return constant(null);
  const { lookups, extensions, limits } = planner;
  const formula = checkFormula(syntax, {
    resolve: (part) => ({ ...resolve(part), span: part.span }),
    lookups,
    extensions,
    limits,
    report: (fault) => report(planner, origin, fault),
  });
  return attempt(planner, origin, () => withNotation(formula, limits)) ?? formula;
}

export function checkCondition(
  planner: Planner,
  origin: Origin,
  syntax: Syntax | undefined,
  resolve: Resolve,
): Formula {
  const formula = check(planner, origin, syntax, resolve);
  if (formula.type === undefined || formula.type === 'Boolean') return formula;
  const hint = "compare it with something, as in Kind = 'D' or Amount > 0";
  report(
    planner,
    origin,
    new Fault('type-mismatch', `a condition must be true or false, but this is ${formula.type}`, { hint }),
  );
  return constant(null);
}

/** Every part of a formula as written, outermost first; `skip` keeps the walk out of a call. */
export function partsOf(syntax: Syntax | undefined, skip?: (name: string) => boolean): Syntax[] {
  if (!syntax) return [];
  const inner =
    syntax.kind === 'reference'
      ? syntax.indexes
      : syntax.kind === 'call' && !skip?.(syntax.name)
        ? syntax.arguments
        : [];
  return [syntax, ...inner.flatMap((part) => partsOf(part, skip))];
}

export function calls(syntax: Syntax | undefined, test: (name: string) => boolean): boolean {
  return partsOf(syntax).some((part) => part.kind === 'call' && test(part.name));
}

function findParameter(planner: Planner, name: string): Parameter {
  const parameter = planner.parameters.find(({ model }) => sameCode(model.code, name));
  if (parameter) return parameter;
  const codes = planner.parameters.map(({ model }) => `param|${model.code}`);
  const hint = suggest(`param|${name}`, codes) ?? `declare it with <param code="${name}"/>`;
  throw new Fault('unknown-parameter', `there is no parameter ${name}`, { hint });
}

/** Parameters and the clock, which mean the same in every formula. */
export function resolveShared(planner: Planner, syntax: Syntax): Formula | undefined {
  if (syntax.kind === 'reference' && syntax.section?.toLowerCase() === 'param') {
    const { cell, type } = findParameter(planner, syntax.name);
    return cellValue(cell, type);
  }
  if (syntax.kind !== 'call' || (syntax.name !== 'TODAY' && syntax.name !== 'NOW')) return undefined;
  expectArguments(syntax, 0, 0);
  return cellValue(syntax.name === 'TODAY' ? planner.clock.today : planner.clock.now, 'Date');
}

export type PlannedCall = Syntax & { kind: 'call' };
export type Reference = Syntax & { kind: 'reference' };

export function expectArguments(call: PlannedCall, fewest: number, most: number): void {
  const given = call.arguments.length;
  if (given >= fewest && given <= most) return;
  const wanted =
    most === 0 ? 'no arguments' : `${fewest === most ? '' : 'at most '}${most} argument${most > 1 ? 's' : ''}`;
  throw new Fault('wrong-argument-count', `${call.name} takes ${wanted}, but has ${given}`);
}
