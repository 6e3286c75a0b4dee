// What fills each field of an output.
import { Fault } from '../../base/diagnostics/fault';
import { nearest } from '../../base/diagnostics/suggest';
import { createValueCheck } from '../../base/values/checks';
import { createCodec } from '../../base/values/codec';
import type { ValueType } from '../../base/values/value';
import type { Syntax } from '../../language/formula/expression';
import { withDefault } from '../../language/formula/typing';
import { codecOptions } from '../../language/layout/codec-options';
import { parseConstant } from '../../language/layout/constants';
import type { Field } from '../../language/layout/layout';
import { isAggregate } from './accumulators';
import { sourceAsFormula, withSources } from './each';
import { noteFilledByCode } from './filled-by-code';
import { formulaScope } from './formula-scope';
import { aliases } from './joined-names';
import { fieldByCode, findNode, itemsNamed, namedFields, requireField } from './names';
import { convertText } from './notation';
import { subjectsOf } from './output-tree';
import { ownScope } from './own-scope';
import type { Formula, Origin } from './plan-types';
import {
  attempt,
  check,
  constant,
  NOWHERE,
  originOf,
  parse,
  partsOf,
  report,
  type Planner,
  type Reference,
} from './planner';
import { pointAt } from './references';
import { nearOf, type Site } from './site';
import { homeOf, nodeOf, sectionsIn, type Item } from './tree';

/** The field's formula as written, with its sources put in; or the reference that its code or sources amount to. */
export function syntaxOf(site: Site, field: Field): Syntax | undefined {
  const { planner, side } = site.input;
  const sources = sourcesOf(planner, field);
  const { formula } = field.model;
  if (formula !== undefined) {
    const syntax = parse(planner, site.origin, formula);
    return syntax && withSources(syntax, sources);
  }
  if (sources.length > 1) return { kind: 'call', name: 'CONCAT', arguments: sources, span: NOWHERE };
  if (field.model.source?.length || field.code === undefined) return sources[0];
  const twin = attempt(planner, site.origin, () => fieldByCode(side.layout, field.code!, nearOf(site)));
  // Where it is written for several sections, each gives its own field.
  const section = subjectsOf(site.node).length > 1 || !twin || aliases.has(twin) ? undefined : twin.section.code;
  return twin && { kind: 'reference', section, name: twin.code!, indexes: [], span: NOWHERE };
}

function sourcesOf(planner: Planner, field: Field): Syntax[] {
  const origin = originOf(field.label, field.model, 'source');
  return (field.model.source ?? []).flatMap((source) => parse(planner, origin, sourceAsFormula(source)) ?? []);
}

/** Whether the layout alone says what the field holds. */
export function isSelfFilled({ model, derived }: Field): boolean {
  return (derived ?? model.control ?? model.identifier ?? model.value) !== undefined;
}

export function originOfValue(field: Field): Origin {
  const { model } = field;
  const property = (['control', 'formula', 'source', 'value'] as const).find((name) => model[name] !== undefined);
  return originOf(field.label, model, field.derived === undefined ? property : 'formula');
}

/** The value of a field before it is written. It settles the field's type. */
export function planValue(site: Site, field: Field): Formula {
  const { planner } = site.output;
  const { model } = field;
  const ownText = field.derived ?? model.control;
  const literal = ownText === undefined ? (model.identifier ?? model.value) : undefined;
  if (literal !== undefined) {
    field.type ??= 'Char';
    return model.identifier === undefined ? literalOf(site, field, literal) : constant(literal, field.type);
  }
  const value =
    ownText === undefined
      ? mappedValue(site, field)
      : check(
          planner,
          site.origin,
          parse(planner, site.origin, ownText),
          ownScope(site.output, pointAt(site.origin, homeOf(field))),
        );
  const typed = withType(site, field, value);
  if (model.default === undefined) return typed;
  const fallback = literalOf(site, field, model.default);
  return typed.kind === 'constant' && typed.value === null ? fallback : withDefault(typed, fallback, NOWHERE);
}

function mappedValue(site: Site, field: Field): Formula {
  const { planner } = site.input;
  const syntax = syntaxOf(site, field);
  const { formula, source } = field.model;
  if (formula === undefined && !source?.length && field.code !== undefined) noteFilledByCode(site, field, syntax);
  const unused = formula === undefined ? [] : sourcesOf(planner, field).filter((each) => !mentions(syntax, each));
  for (const each of unused) if (each.kind === 'reference') checkUnusedSource(site, field, each, syntax);
  const first = sourcesOf(planner, field)[0];
  const fallback = (): Item | undefined => (first?.kind === 'reference' ? sectionOfSource(site, first) : undefined);
  const trim = field.style.trim === 'false' && formula === undefined ? 'false' : undefined;
  return check(planner, site.origin, syntax, formulaScope({ ...site, fallback, trim }));
}

function mentions(syntax: Syntax | undefined, source: Syntax): boolean {
  const spell = (part: Syntax): string =>
    JSON.stringify(part, (_key, value: unknown) => (typeof value === 'bigint' ? `${value}` : value));
  return partsOf(syntax).some((part) => spell(part) === spell(source));
}

function sectionOfSource(site: Site, source: Reference): Item | undefined {
  const { layout } = site.input.side;
  return findNode(layout, source.section ?? source.name) ?? fieldByCode(layout, source.name, nearOf(site))?.section;
}

/** `{SUM}(1)` uses only its source's section, which is seldom what it looks like. */
function checkUnusedSource(site: Site, field: Field, source: Reference, syntax: Syntax | undefined): void {
  const { planner, side } = site.input;
  const origin = originOf(field.label, field.model, 'source');
  const counts = partsOf(syntax).some(
    (part) => part.kind === 'call' && part.name === 'SUM' && part.arguments[0]?.kind === 'literal',
  );
  const warnOfCount = (section: string, label: string): void => {
    const hint = `to add up ${label}, write {SUM} or SUM(${label}); to count, COUNT(${section}) is clearer`;
    const message = `{SUM}(1) counts the records of ${section}; it does not add up ${label}`;
    if (counts) report(planner, site.origin, new Fault('sum-counts', message, { hint }), 'warning');
  };
  try {
    if (source.section === undefined && findNode(side.layout, source.name)) return;
    const { type, label, section } = requireField(side.layout, source, nearOf(site));
    if (type === 'Numeric') warnOfCount(section.code, label);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const codes = namedFields(side.layout.sections).map(({ code }) => code!);
    const meant = nearest(source.name, codes) ?? source.name;
    if (source.section !== undefined) warnOfCount(source.section, `${source.section}|${meant}`);
    const usesSection = partsOf(syntax).some((part) => part.kind === 'call' && isAggregate(part.name));
    report(
      planner,
      origin,
      error,
      usesSection && error.code === 'unknown-field' && source.section !== undefined ? 'warning' : 'error',
    );
  }
}

function withType(site: Site, field: Field, value: Formula): Formula {
  const { planner } = site.output;
  const declared = field.type;
  const type = (field.type ??= value.type ?? impliedType(field));
  if (!declared && value.type)
    attempt(planner, originOf(field.label, field.model, 'format'), () => checkInferredType(site, field));
  if (type === 'Date' && value.type && value.type !== 'Date' && value.kind !== 'constant') {
    report(planner, site.origin, notADate(site, field, value.type));
    return constant(null, type);
  }
  return attempt(planner, site.origin, () => convertText(value, type, planner.limits)) ?? constant(null, type);
}

function impliedType({ model }: Field): ValueType {
  return model.scale !== undefined || model.sign !== undefined || (model.usage ?? 'display') !== 'display'
    ? 'Numeric'
    : 'Char';
}

/** Properties that could not be checked while the type was unknown. */
function checkInferredType(site: Site, field: Field): void {
  const { model, type } = field;
  const numeric = (['scale', 'sign', 'usage'] as const).find(
    (name) => model[name] !== undefined && model[name] !== 'display',
  );
  const idle = type === 'Char' && model.format !== undefined ? 'format' : type === 'Numeric' ? undefined : numeric;
  if (idle) {
    const hint = 'give the input field its type, or set type on this field';
    throw new Fault('type-mismatch', `${idle} does not apply to its value, which is ${type}`, { hint });
  }
  const codec = createCodec(codecOptions(field, site.output.side.layout, site.output.planner.limits));
  createValueCheck({ values: model.values }, codec);
}

function notADate(site: Site, field: Field, type: ValueType): Fault {
  const named = itemsNamed(site.input.side.layout, syntaxOf(site, field), nearOf(site))[0];
  const sections = named ? sectionsIn(nodeOf(named)) : site.input.side.layout.sections;
  const dates = namedFields(sections)
    .filter((other) => other.type === 'Date')
    .map((other) => other.label);
  const convert = "convert it with DATE(x, 'YYYYMMDD')";
  return new Fault('type-mismatch', `it is a Date, but its value is ${type}`, {
    hint: dates.length > 0 ? `take ${dates.slice(0, 6).join(' or ')} instead, or ${convert}` : convert,
  });
}

function literalOf(site: Site, field: Field, text: string): Formula {
  const { planner, side } = site.output;
  const type = field.type!;
  if (type === 'Char' || field.custom) return constant(text, type);
  const value = attempt(planner, site.origin, () =>
    parseConstant(field, createCodec(codecOptions(field, side.layout, planner.limits)), planner.limits, text),
  );
  return constant(value ?? null, type);
}
