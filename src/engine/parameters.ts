import type { Diagnostic } from '../base/diagnostics/diagnostic';
import { TemplateError } from '../base/diagnostics/errors';
import { Fault, unlessFault } from '../base/diagnostics/fault';
import { suggest } from '../base/diagnostics/suggest';
import { createCodec } from '../base/values/codec';
import { momentFromText } from '../base/values/moment';
import { offsetBitsOf } from '../base/values/offset';
import { HAS_DATE, HAS_TIME, type Value, type ValueType } from '../base/values/value';
import { clockIn } from '../base/values/zones';
import type { ParameterModel } from '../language/template/model';
import { sameCode } from './collections';
import type { Job } from './execute/job';
import type { Cell, Parameter, Plan } from './plan/plan-types';
import { attempt, originOf, report, type Planner } from './plan/planner';

const TYPES: ValueType[] = ['Char', 'Numeric', 'Date', 'Boolean'];

export function planParameter(planner: Planner, model: ParameterModel): Parameter {
  const label = `param|${model.code}`;
  const type = TYPES.find((name) => sameCode(name, model.type ?? 'Char'));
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
      const text = given.findLast(([name]) => sameCode(name, model.code))?.[1] ?? model.default;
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
