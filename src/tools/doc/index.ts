// The specification of a mapping or a layout, to send to a partner. It needs no Node, and has no date or path in it.
import type { Plan } from '../../engine/plan/plan';
import { describePlan } from './describe';
import { renderHtml } from './html';
import { renderMarkdown } from './markdown';

function kindOf({ outputs }: Plan): string {
  return outputs.length > 0 ? 'Mapping specification' : 'File specification';
}

/** One page that loads nothing and runs nothing. */
export function specificationHtml(plan: Plan, title: string): string {
  return renderHtml(title, kindOf(plan), describePlan(plan));
}

export function specificationMarkdown(plan: Plan, title: string): string {
  return renderMarkdown(title, kindOf(plan), describePlan(plan));
}
