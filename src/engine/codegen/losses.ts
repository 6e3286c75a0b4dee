// Output that would lose something without a word.
import { Fault } from '../../base/diagnostics/fault';
import { Tag } from '../../vm/kernel/shared/memory-map';
import type { Block, Field, Section } from '../../language/layout/layout';
import { isSelfFilled } from '../plan/output-fields';
import { originOf } from '../plan/planner';
import { holds, homeOf, repeats } from '../plan/tree';
import { emitFault, guard } from './faults';
import type { Frame } from './context';
import type { Writing } from './output-record';
import { emitForEach } from './walking';

/** Warns of a fixed record that is a blank line, since reading passes over those. */
export function emitBlankWarning({ context, output, site, values }: Writing, section: Section): void {
  const { code, instance } = context;
  const { format, model } = output.layout;
  const fields = section.fields.filter((field) => field.code !== undefined && field.derived === undefined);
  const isNeverBlank = (field: Field): boolean => {
    const { formula } = output.values.get(field)!;
    const isConstant = formula?.kind === 'constant' && formula.value !== null;
    return isConstant || field.model.null !== undefined || (field.type === 'Date' && field.style.pad === '0');
  };
  const hasLines = format.hasPositions && !['none', 'rdw', 'bdw'].includes(model.newline ?? '');
  const isPlain =
    repeats(section) && section.blocks.length === 0 && (model.delimiter ?? model.terminator) === undefined;
  if (!context.writes || !hasLines || !isPlain || fields.length === 0 || fields.some(isNeverBlank)) return;
  const message = 'all its fields are empty, so it is written as a blank line, which reading passes over';
  const fault = new Fault('blank-record', message, {
    hint: 'give a field a default, or leave the record out with when',
  });
  guard(context, site, (filled) => {
    for (const field of fields) code.jumpUnlessTag(filled, values.get(field)!, Tag.Empty);
    code.slow(() => instance.machine.warn(fault));
  });
}

/** For a block that is absent, where every value that was given has to be written. */
export function emitLossCheck({ context, output, site, values }: Writing, frame: Frame, block: Block): void {
  const refuse = (owner: Field | Block): void =>
    emitFault(context, { ...site, origin: originOf(owner.label, owner.model) }, () => {
      const message = `it has a value, but is in the record only when ${block.when}`;
      return new Fault('value-not-written', message, { hint: 'leave the value out, or make the condition hold' });
    });
  for (const field of block.section.fields.filter((each) => each.block && holds(block, each.block))) {
    const isGiven = field.model.source !== undefined && field.model.default === undefined && !isSelfFilled(field);
    if (!isGiven || holds(block, homeOf(field)) || !values.has(field)) continue;
    context.code.block((empty) => {
      context.code.jumpIfTag(empty, values.get(field)!, Tag.Empty);
      refuse(field);
    });
  }
  for (const [inner, source] of output.blockSources)
    if (source?.kind === 'block' && holds(block, inner)) emitForEach(context, frame, source.block, () => refuse(inner));
}
