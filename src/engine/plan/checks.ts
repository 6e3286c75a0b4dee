// The conditions that a layout puts on its own records, the same in reading and in writing.
import { Fault } from '../../base/diagnostics/fault';
import { quoted, suggest } from '../../base/diagnostics/suggest';
import type { Syntax } from '../../language/formula/expression';
import type { Block, Field, Section } from '../../language/layout/layout';
import type { Severity } from '../../language/template/model';
import { assertionsOf, type Assertion } from '../../language/template/rules';
import { append } from '../collections';
import type { Check, Formula, Origin, Side } from './plan-types';
import { holds, homeOf, repeats, unitOf } from './tree';
import { isAggregate, isRunning } from './accumulators';
import { leavesOf } from './dependencies';
import { ownScope } from './own-scope';
import { calls, checkCondition, constant, originOf, parse, report, type SidePlanner } from './planner';
import { pointAt, carry, presenceOf, type Point } from './references';

/**
 * Where a check of a field is computed. One with a total waits for the end of its group, if its record occurs only once
 * there, which saves reading the file twice.
 */
export function checkPoint(origin: Origin, field: Field, syntax: Syntax | undefined): Point {
  const point = pointAt(origin, homeOf(field));
  const isTotal =
    calls(syntax, (name) => isAggregate(name) || name === 'RECORDS') &&
    !calls(syntax, (name) => isRunning({ name }) || name === 'RECORD' || name === 'LINE');
  if (!isTotal || point.subject !== field.section || repeats(field.section)) return point;
  return { ...point, event: { item: unitOf(field.section), moment: 'exit' } };
}

export function addCheck(side: Side, check: Check, { event, subject }: Point): void {
  const { section, actual } = check;
  if (event.item.kind !== 'group')
    return append(side.steps, side.layout.side === 'input' ? section : subject, { kind: 'check', check });
  carry(actual!);
  append(side.closingChecks, event.item, { ...check, presence: presenceOf(side, event.item, section) });
}

export function severityIn({ layout }: Side, severity: Severity = 'error'): Check['severity'] {
  if (severity !== 'error-in-writing') return severity;
  return layout.side === 'output' ? 'error' : 'warning';
}

export function planAssertions(own: SidePlanner, section: Section): void {
  for (const field of section.fields) for (const rule of assertionsOf(field.model)) planAssertion(own, field, rule);
}

function planAssertion(own: SidePlanner, field: Field, rule: Assertion): void {
  const { planner, side } = own;
  const { section } = field;
  const text = rule.assert;
  const origin = originOf(field.label, rule, 'assert');
  if (text === undefined) {
    const others = field.model.rules!.flatMap(({ code, assert }) => (assert === undefined ? [] : code));
    const hint = suggest(rule.code!, others) ?? 'give it the condition that must hold';
    return report(
      planner,
      origin,
      new Fault('missing-property', `the rule ${quoted(rule.code!)} has no assert`, { hint }),
    );
  }
  const syntax = parse(planner, origin, text);
  const point = { ...checkPoint(origin, field, syntax), isWritten: homeOf(field) === section };
  const formula = checkCondition(planner, origin, syntax, ownScope(own, point));
  const [severity, actual] = [severityIn(side, rule.severity), own.valueOf(field)];
  addCheck(side, { kind: 'assert', section, field, text, severity, rule, formula, actual, origin }, point);
}

/** Whether a formula reads a field of the block, or one after it, whose place is not known until the block is read. */
export function readsFromOnwards(formula: Formula, block: Block): boolean {
  const { fields } = block.section;
  const isLate = (field: Field): boolean =>
    fields.indexOf(field) >= fields.findIndex((first) => holds(block, first.block ?? block.section));
  return leavesOf(formula).some((leaf) => leaf.kind === 'decode' && isLate(leaf.field));
}

export function planBlockConditions(own: SidePlanner, section: Section): void {
  const { planner, side } = own;
  for (const block of section.blocks) {
    if (block.when === undefined) continue;
    const origin = originOf(block.label, block.model, 'when');
    const around = block.block && unitOf(block.block);
    const scope = ownScope(own, pointAt(origin, around?.kind === 'block' ? around : section));
    const formula = checkCondition(planner, origin, parse(planner, origin, block.when), scope);
    const late = readsFromOnwards(formula, block);
    if (late)
      report(
        planner,
        origin,
        new Fault('looks-ahead', 'whether a field is present can depend only on fields before it'),
      );
    side.presentIf.set(block, late ? constant(false, 'Boolean') : formula);
  }
}
