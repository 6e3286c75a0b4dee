// `scale="Code"` in writing: a number is stored as a count of the units that another field of its record names.
import { Fault } from '../../base/diagnostics/fault';
import { roundExact } from '../../base/values/exact';
import { compareValues, valueToText } from '../../base/values/text';
import { isExact } from '../../base/values/value';
import { heldCount, shifted } from '../../formats/read/field/held-values';
import type { Field } from '../../language/layout/layout';
import type { Slot } from '../../vm/slots';
import type { Writing } from './output-record';

export function emitStoredValue({ context, values }: Writing, field: Field): Slot {
  const { scaledBy } = field;
  if (!scaledBy || !values.has(scaledBy)) return values.get(field)!;
  const { machine, plan } = context.instance;
  const [given, held, stored] = [values.get(field)!, values.get(scaledBy)!, context.temporary()];
  context.code.slow(() => {
    const value = machine.slots.get(given);
    if (!isExact(value)) return machine.slots.set(stored, value);
    const scale = heldCount(machine.slots.get(held), field, scaledBy, plan.limits.digits);
    const units = shifted(value, scale);
    const whole = roundExact(units, 0, 'down');
    if (compareValues(units, whole) === 0) return machine.slots.set(stored, whole);
    const text = valueToText(value);
    throw new Fault('overflow', `${text} has more decimals than the ${scale} that ${scaledBy.label} gives it`, {
      value: text,
      hint: `round it with ROUND in a formula, or raise ${scaledBy.code}`,
    });
  });
  return stored;
}
