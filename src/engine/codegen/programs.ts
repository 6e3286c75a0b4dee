import type { Label } from '../../vm/machine';
import type { Slot } from '../../vm/slots';
import type { Pass } from '../execute/passes';
import type { OutputPlan } from '../plan/plan-types';
import { demandDryRuns } from './dispatch';
import { Demand } from './demand';
import { emitReading } from './input-structure';
import type { Instance } from './instance';
import { CodegenContext } from './context';
import * as formulas from './formulas';
import { emitSorted } from './sorting';

export interface Program {
  pass: Pass;
  entry: Label;
  /** Where it may wait for input. */
  waits: Label[];
}

export function generatePrograms(instance: Instance, passes: Pass[]): Program[] {
  const sortedImports = new Map<OutputPlan, Set<Slot>>();
  // Made now, since a slot that appeared during a run would set this instance apart from a thread's.
  const { parameters, clock } = instance.plan;
  for (const cell of [clock.today, clock.now, ...parameters.map((parameter) => parameter.cell)]) instance.cell(cell);
  for (const cell of [...instance.plan.reading.fieldCells.values()].flat()) instance.cell(cell);
  for (const { constants } of instance.plan.reading.joins) for (const { cell } of constants) instance.cell(cell);
  return passes.map((pass) => {
    const demand = new Demand(instance.plan, pass);
    for (;;) {
      const context = new CodegenContext(formulas, instance, pass, demand, sortedImports);
      if (pass.kind === 'validate') demandDryRuns(context);
      const demanded = demand.size;
      if (pass.sorted) emitSorted({ context, output: pass.sorted });
      else emitReading(context);
      if (context.writes || demand.size === demanded)
        return { pass, entry: context.code.finish(), waits: context.waits };
    }
  });
}
