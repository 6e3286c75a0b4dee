// The rules of a field: reading them, and merging a template's into those of a layout file.
import { quoted } from '../../base/diagnostics/suggest';
import { combine } from './combine';
import type { LoadContext } from './context';
import { readElement } from './element';
import type { FieldModel, RuleModel } from './model';
import { keyOf } from './vocabulary';
import type { XmlElement } from './xml';

export function readField(context: LoadContext, element: XmlElement): FieldModel {
  const { properties, children } = readElement<FieldModel>(context, element, 'field');
  const rules = new Map<string, RuleModel>();
  for (const child of children) {
    const rule = readElement<RuleModel>(context, child, 'rule').properties;
    const { code } = rule as Partial<RuleModel>;
    if (code === undefined) context.error('missing-property', '<rule> has no code', child.place, 'give it one');
    else if (!rules.has(keyOf(code))) rules.set(keyOf(code), rule);
    else context.error('duplicate-code', `the rule ${quoted(code)} is given twice`, child.place, 'rename one');
  }
  return { ...properties, kind: 'field', ...(rules.size > 0 && { rules: [...rules.values()] }) };
}

/** A rule with a known code changes that rule, and any other is added. */
export function mergeRules(base: RuleModel[], overlays: RuleModel[]): RuleModel[] {
  const rules = new Map(base.map((rule) => [keyOf(rule.code), rule]));
  for (const overlay of overlays) {
    const known = rules.get(keyOf(overlay.code));
    rules.set(keyOf(overlay.code), known ? combine(known, overlay) : overlay);
  }
  return [...rules.values()];
}

export type Assertion = Omit<RuleModel, 'code'> & { code?: string };

/** All that a field asserts: its own `assert`, as a rule with no code, and then its rules. */
export function assertionsOf(field: FieldModel): Assertion[] {
  const { assert, severity, place, places, rules = [] } = field;
  return assert === undefined ? rules : [{ assert, severity, place, places }, ...rules];
}
