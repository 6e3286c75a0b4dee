import type { Plan } from '../mapping/plan';
import { Template } from '../run/load/template';

/** The template with another plan, such as its own with an observer. Run it on one thread. */
export function withPlan(template: Template, plan: Plan): Template {
  return new Template({ ...template.contents, plan });
}
