import { limitFault } from '../../base/diagnostics/limits';
import { quoted, suggest } from '../../base/diagnostics/suggest';
import { phrase, type Text } from '../../base/diagnostics/phrase';
import type { MemberModel } from '../template/model';
import type { Block, Field, Repeat, Section } from './layout';
import type { Resolution } from './resolution';

/** How often a member occurs. `section.fields` holds only the fields before it so far. */
export function resolveRepeat(
  resolution: Resolution,
  section: Section,
  model: MemberModel,
  outer: Block | undefined,
  label: string,
): Repeat {
  const refuse = (property: string, message: Text, hint: Text | undefined): void =>
    resolution.error(model, property, 'invalid-repeat', phrase`${label}: ${message}`, hint);
  const bounded = (property: string, count: number): number => {
    const { limits } = resolution.context;
    if (count < 1) refuse(property, `${property} must be at least 1`, 'remove what never occurs');
    if (count <= limits.repeatCount) return Math.max(count, 1);
    const fault = limitFault(limits, 'repeatCount', `${label} repeats ${count} times`);
    resolution.error(model, property, fault.code, fault.message, fault.details.hint);
    return 1;
  };

  const { repeat } = model;
  if (repeat === undefined || repeat === '*' || /^\d+$/.test(repeat)) {
    for (const property of ['max', 'stored'] as const) {
      if (model[property] === undefined) continue;
      const hint = `set repeat to the code of the field that holds the count, or remove ${property}`;
      refuse(property, `${property} applies only to a repeat that a field counts`, hint);
    }
    if (repeat === undefined) return { kind: 'once' };
    return repeat === '*' ? { kind: 'rest' } : { kind: 'count', count: bounded('repeat', Number(repeat)) };
  }

  const max = model.max === undefined ? undefined : bounded('max', model.max);
  if (model.stored === 'all' && max === undefined) {
    refuse('stored', phrase`${{ stored: 'all' }} needs the number of repetitions that have room`, 'add max');
  }
  const earlier = section.fields.filter((field) => field.code !== undefined && isVisible(field, outer));
  const field = earlier.find(({ code }) => code?.toLowerCase() === repeat.toLowerCase());
  if (!field) {
    const codes = earlier.flatMap(({ code, type }) => (type === 'Numeric' ? [code!] : []));
    const hint = suggest(repeat, codes) ?? 'write a number, *, or the code of an earlier Numeric field';
    refuse('repeat', `the count ${quoted(repeat)} is not an earlier field that occurs once in this record`, hint);
    return { kind: 'count', count: 1 };
  }
  field.type ??= 'Numeric';
  if (field.type !== 'Numeric') {
    refuse(
      'repeat',
      `the count ${field.label} is ${field.type}, not Numeric`,
      phrase`set ${{ type: 'Numeric' }} on ${field.code!}`,
    );
  }
  return { kind: 'field', field, max, storedInFull: model.stored === 'all' && max !== undefined };
}

/** Seen from inside `from`, the field has one value: every repeat around it is also around `from`. */
export function isVisible(field: Field, from: Block | undefined): boolean {
  let repeating = field.block;
  while (repeating?.repeat.kind === 'once') repeating = repeating.block;
  let block = from;
  while (block && block !== repeating) block = block.block;
  return block === repeating;
}
