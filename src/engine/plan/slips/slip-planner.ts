import { isAllowed } from '../../../language/template/allow';
import type { TemplateModel } from '../../../language/template/model';
import type { Origin } from '../plan-types';
import type { Planner } from '../planner';

export interface SlipPlanner extends Planner {
  model: TemplateModel;
}

/** What is allowed need not be looked for, so it costs a run nothing. */
export function isMeant({ model }: SlipPlanner, code: string, origin: Origin): boolean {
  return isAllowed(model, code, origin);
}
