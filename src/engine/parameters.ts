import type { Diagnostic } from '../base/diagnostics/diagnostic';
import { TemplateError } from '../base/diagnostics/errors';
import { Fault, unlessFault } from '../base/diagnostics/fault';
import { suggest } from '../base/diagnostics/suggest';
import { createCodec } from '../base/values/codec';
import { momentFromText } from '../base/values/moment';
import { offsetBitsOf } from '../base/values/offset';
import { HAS_DATE, HAS_TIME, type Value, type ValueType } from '../base/values/value';
import { clockIn } from '../base/values/zones';
import { fileEncoding, isBinary } from '../formats/write/charset';
import type { Layout } from '../language/layout/layout';
import type { ParameterModel } from '../language/template/model';
import { sameCode } from './collections';
import type { Job } from './execute/job';
import type { Cell, Parameter, Plan } from './plan/plan-types';
import { attempt, originOf, report, type Planner } from './plan/planner';

const TYPES: ValueType[] = ['Char', 'Numeric', 'Date', 'Boolean'];

/** A counter that no state keeps has its first value. */
export function defaultOf(model: ParameterModel): string | undefined {
  return model.default ?? (model.counter && '1');
}

function checkCounter(model: ParameterModel, type: ValueType | undefined): void {
  const { counter, max = Number.MAX_SAFE_INTEGER } = model;
  if (!counter && model.max !== undefined)
    throw new Fault('conflicting-properties', 'only a counter has a max', { hint: 'add counter, or remove max' });
  const first = defaultOf(model)!;
  if (!counter || (type === 'Numeric' && model.format === undefined && /^\d+$/.test(first) && Number(first) <= max))
    return;
  throw new Fault('conflicting-properties', 'a counter is a whole number with no format, from its default to its max', {
    hint: "make text of it in a formula, as in TEXT(param|Code, '000000')",
  });
}

function crlfParameter(parameters: Parameter[], { model }: Layout): Parameter | undefined {
  return parameters.find((each) => each.type === 'Boolean' && sameCode(each.model.code, model.crlf));
}

export function checkCrlf(planner: Planner, layout: Layout): void {
  const { model, format, sections } = layout;
  if (model.crlf === undefined) return;
  const refuse = (fault: Fault): void => report(planner, originOf('output', model, 'crlf'), fault);
  const hasBinary = sections.some(({ fields }) => fields.some((field) => isBinary(field.model.usage)));
  const { kind, ebcdic } = unlessFault(() => fileEncoding(layout)) ?? {};
  if (!format.hasPositions || (model.newline ?? 'lf') !== 'lf' || hasBinary || ebcdic || kind === 'utf-16') {
    const message = 'crlf is for fixed records of text that end in LF, and not in EBCDIC or UTF-16';
    refuse(new Fault('conflicting-properties', message, { hint: 'set newline in its place' }));
  } else if (!crlfParameter(planner.parameters, layout)) {
    const hint = `declare it with <param code="${model.crlf}" type="Boolean" default="false"/>`;
    refuse(new Fault('unknown-parameter', `the template has no Boolean parameter ${model.crlf}`, { hint }));
  }
}

export function wantsCrlf(plan: Plan, job: Job, layout: Layout): boolean {
  const parameter = layout.model.crlf === undefined ? undefined : crlfParameter(plan.parameters, layout);
  return parameter !== undefined && bindParameters(plan, job).get(parameter.cell) === true;
}

export function planParameter(planner: Planner, model: ParameterModel): Parameter {
  const label = `param|${model.code}`;
  const type = TYPES.find((name) => sameCode(name, model.type ?? (model.counter ? 'Numeric' : 'Char')));
  if (!type)
    report(
      planner,
      originOf(label, model, 'type'),
      new Fault('unknown-type', `there is no type ${model.type}`, { hint: suggest(model.type!, TYPES) }),
    );
  const parse = (text: string): Value =>
    !type || type === 'Char'
      ? text
      : createCodec({
          type,
          format: model.format,
          accept: model.accept,
          delimited: true,
          limits: planner.limits,
        }).parse(text);
  attempt(planner, originOf(label, model, 'default'), () => parse(model.default ?? ''));
  attempt(planner, originOf(label, model, model.counter ? 'counter' : 'max'), () => checkCounter(model, type));
  return { model, type: type ?? 'Char', cell: { kind: 'parameter', carried: true }, parse };
}

/** The values of the parameters and the clock for one run. Every mistake in them is reported at once. */
export function bindParameters(plan: Plan, job: Job): Map<Cell, Value> {
  const given = Object.entries(job.parameters ?? {});
  const values = new Map<Cell, Value>();
  const diagnostics: Diagnostic[] = [];
  const complain = (field: string | undefined, fault: Fault, place?: Diagnostic['place']): void =>
    void diagnostics.push({ severity: 'error', ...fault.worded(plan.input.audience), field, place });
  const bind = (field: string, place: Diagnostic['place'], work: () => void): void => {
    unlessFault(work, (fault) => complain(field, fault, place));
  };
  const codes = plan.parameters.map(({ model }) => model.code);
  for (const [name] of given.filter(([each]) => !codes.some((code) => sameCode(code, each)))) {
    const hint = suggest(name, codes) ?? `declare it in the template with <param code="${name}"/>`;
    complain(undefined, new Fault('unknown-parameter', `the template has no parameter ${name}`, { hint }));
  }
  for (const { model, cell, parse } of plan.parameters) {
    bind(`param|${model.code}`, model.place, () => {
      const text = given.findLast(([name]) => sameCode(name, model.code))?.[1] ?? defaultOf(model);
      if (text !== undefined) return void values.set(cell, parse(text));
      throw new Fault('missing-parameter', 'it has no value', {
        hint: `pass --param ${model.code}=VALUE, or give it a default`,
      });
    });
  }
  bind('now', undefined, () => {
    const now = momentFromText(clockIn(job.now, job.zone ?? plan.model.zone));
    values.set(plan.clock.now, {
      ...now,
      time: now.time - (now.time % 1000),
      parts: HAS_DATE | HAS_TIME | offsetBitsOf(now),
    });
    values.set(plan.clock.today, { ...now, time: 0, parts: HAS_DATE });
  });
  if (diagnostics.length > 0) throw new TemplateError(diagnostics);
  return values;
}
