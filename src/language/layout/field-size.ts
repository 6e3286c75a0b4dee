import type { Field } from './layout';
import type { Code } from '../../base/diagnostics/diagnostic';
import { phrase, type Text } from '../../base/diagnostics/phrase';
import type { Resolution } from './resolution';

/**
 * A field's width from any two of `start`, `end` and `size`, or from its constant. `follows` is where it would start
 * by following the field before it, counted from 1, if that is the same in every record.
 */
export function resolveSize(resolution: Resolution, field: Field, follows: number | undefined): number | undefined {
  const { model, label } = field;
  const { end, size } = model;
  const refuse = (property: string | undefined, code: Code, message: string, hint: Text): void =>
    resolution.error(model, property, code, `${label}: ${message}`, hint);

  const start = model.start ?? (size === undefined && resolution.fixed ? follows : undefined);
  if (size !== undefined && size < 1) {
    refuse('size', 'invalid-size', `size ${size} leaves no room`, 'give a size of at least 1');
    return 1;
  }
  if (start !== undefined && end !== undefined) {
    const span = end - start + 1;
    if (span < 1) {
      refuse(
        'end',
        'positions-disagree',
        `end ${end} is before start ${start}`,
        'positions count from 1, and end is the last one',
      );
    } else if (size !== undefined && size !== span) {
      const message = `start ${start} and end ${end} make ${span} positions, but size is ${size}`;
      refuse('size', 'positions-disagree', message, `set size to ${span}, or end to ${start + size - 1}`);
    }
    return span < 1 ? (size ?? 1) : span;
  }
  if (!resolution.fixed) return size;
  if (size !== undefined) {
    if (end !== undefined && follows !== undefined && follows + size - 1 !== end) {
      const message = `it follows the field before it at ${follows}, so size ${size} ends at ${follows + size - 1}, not at end ${end}`;
      const gap = end >= size ? phrase`, or add ${{ start: end - size + 1 }}` : '';
      refuse('end', 'positions-disagree', message, phrase`correct size or end${gap}`);
    }
    return size;
  }
  const constant = model.identifier ?? model.value;
  if (constant) return resolution.measure(constant);
  if (end === undefined)
    refuse(undefined, 'missing-size', 'a field of a fixed layout needs a size', 'add size, or start and end');
  return 1;
}
