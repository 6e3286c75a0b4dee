// The conditions that a layout puts on its own records, the same in reading and in writing.
import { Fault } from '../../diagnostics/fault';
import type { Section } from '../../layout/layout';
import { append } from '../collections';
import type { Check } from '../plan-types';
import { holds, homeOf, unitOf } from '../tree';
import { leavesOf } from './dependencies';
import { ownScope, pointAt } from './own-scope';
import { checkCondition, constant, originOf, parse, report, type SidePlanner } from './planner';

export function planAssertions(own: SidePlanner, section: Section): void {
  const { planner, side } = own;
  for (const field of section.fields) {
    const text = field.model.assert;
    if (text === undefined) continue;
    const origin = originOf(field.label, field.model, 'assert');
    const formula = checkCondition(
      planner,
      origin,
      parse(planner, origin, text),
      ownScope(own, pointAt(origin, homeOf(field))),
    );
    const check: Check = { kind: 'assert', section, field, text, formula, actual: own.valueOf(field), origin };
    append(side.steps, side.layout.side === 'input' ? section : homeOf(field), { kind: 'check', check });
  }
}

export function planBlockConditions(own: SidePlanner, section: Section): void {
  const { planner, side } = own;
  for (const block of section.blocks) {
    if (block.when === undefined) continue;
    const origin = originOf(block.label, block.model, 'when');
    const around = block.block && unitOf(block.block);
    const scope = ownScope(own, pointAt(origin, around?.kind === 'block' ? around : section));
    const formula = checkCondition(planner, origin, parse(planner, origin, block.when), scope);
    const start = section.fields.findIndex((field) => holds(block, field.block ?? section));
    const late = leavesOf(formula).find(
      (leaf) => leaf.kind === 'decode' && leaf.field.section === section && section.fields.indexOf(leaf.field) >= start,
    );
    if (late)
      report(
        planner,
        origin,
        new Fault('looks-ahead', 'whether a field is present can depend only on fields before it'),
      );
    side.presentIf.set(block, late ? constant(false, 'Boolean') : formula);
  }
}
