import type { Plan } from '../plan/plan';
import { Template } from '../../node/load/template';

/** The template with another plan, such as its own with an observer. Run it on one thread. */
export function withPlan(template: Template, plan: Plan): Template {
  return new Template({ ...template.contents, plan });
}
