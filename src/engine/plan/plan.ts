import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import { Fault } from '../../base/diagnostics/fault';
import type { Limits } from '../../base/diagnostics/limits';
import type { Audience } from '../../base/diagnostics/phrase';
import { FORMATS } from '../../formats';
import type { LookupTable } from '../../language/formula/expression';
import type { Layout, Direction } from '../../language/layout/layout';
import { resolveLayout } from '../../language/layout/resolve';
import { applyAllow } from '../../language/template/allow';
import type { LayoutModel, Located, LookupModel, TemplateModel } from '../../language/template/model';
import type { Extensions } from '../../base/values/extensions';
import { Zone } from '../../base/values/zones';
import { append } from '../collections';
import { checkCrlf, planParameter } from '../parameters';
import type { Plan } from './plan-types';
import { inRounds } from './dependencies';
import { planInput } from './input-plan';
import { planOutput } from './output-plan';
import { attempt, originOf, report, type Planner } from './planner';
import { postponeRecords } from './postponement';
import { findSlips } from './slips';
import { dropUnused } from './unused';

export type { Plan } from './plan-types';

/** Checks a template and works out how to run it. The plan may be run only if no diagnostic is an error. */
export function createPlan(
  model: TemplateModel,
  options: { limits: Limits; extensions: Extensions; audience?: Audience },
): { plan: Plan; diagnostics: Diagnostic[] } {
  const { limits, extensions, audience = [] } = options;
  const diagnostics: Diagnostic[] = [];
  const clock: Plan['clock'] = {
    today: { kind: 'parameter', carried: true },
    now: { kind: 'parameter', carried: true },
  };
  const lookups = new Map(model.lookups.map((lookup) => [lookup.code.toLowerCase(), tableOf(lookup)]));
  const planner: Planner = {
    limits,
    extensions,
    audience,
    lookups,
    parameters: [],
    clock,
    parsed: [],
    diagnostics,
    unfilled: new Map(),
  };
  planner.parameters = model.parameters.map((parameter) => planParameter(planner, parameter));
  const { zone } = model;
  if (zone !== undefined) attempt(planner, originOf('zone', model, 'zone'), () => new Zone(zone));
  const owners = new Map<Diagnostic, Located | undefined>();
  const note = (diagnostic: Diagnostic, owner?: Located): void => {
    diagnostics.push(diagnostic);
    owners.set(diagnostic, owner);
  };
  const resolve = (layout: LayoutModel, side: Direction): Layout =>
    resolveLayout(layout, side, { formats: FORMATS, limits, extensions, audience, report: note });

  const input = planInput(
    planner,
    resolve(model.input, 'input'),
    (model.inputs ?? []).map((layout) => resolve(layout, 'input')),
  );
  const further = input.side.joins.map(({ side }) => side);
  const layouts = model.outputs.map((layout) => resolve(layout, 'output'));
  // With no input section, or a join that failed, there is nothing that an output's formulas could be checked against.
  const outputs =
    input.side.layout.sections.length === 0 || further.length < (model.inputs?.length ?? 0)
      ? []
      : layouts.map((layout, index) => planOutput(input, layout, index));
  for (const layout of layouts) checkCrlf(planner, layout);
  // Last, when all that is asked of a keyed record has been computed.
  for (const join of input.side.joins) append(join.side.steps, join.keyed, { kind: 'index', join });
  findSlips({ ...planner, model }, input.side, outputs);
  // With no output the file is only checked, and then all that its layout derives must be computable.
  if (outputs.length > 0) dropUnused(input.side, outputs);
  postponeRecords(input.side, outputs);
  const ahead = [input.side, ...further, ...outputs].flatMap((side) =>
    side.accumulators.filter((accumulator) => accumulator.readAhead),
  );
  for (const { origin } of inRounds(ahead).circular) {
    report(
      planner,
      origin,
      new Fault('circular-formula', 'this total depends on its own result', {
        hint: 'leave it out of what it covers, or out of the condition that decides that',
      }),
    );
  }
  return {
    plan: {
      model,
      limits,
      input: input.side.layout,
      reading: input.side,
      outputs,
      parameters: planner.parameters,
      clock,
      parsed: planner.parsed,
    },
    diagnostics: applyAllow(model, diagnostics, audience, (warning) => ({
      place: warning.place,
      label: warning.field,
      owner: owners.get(warning),
    })),
  };
}

function tableOf({ code, entries }: LookupModel): LookupTable {
  return { code, entries: new Map(entries.map(({ key, value }) => [key, value])) };
}
