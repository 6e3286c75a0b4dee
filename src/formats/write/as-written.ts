import { TRIM_LEFT, TRIM_RIGHT } from '../../vm/kernel/shared/write-descriptors';
import { Op } from '../../vm/opcodes';
import type { Assembler, Operation } from '../../vm/assembler';
import type { Slot } from '../../vm/slots';
import type { Trim } from '../../language/template/model';
import { compileDatePattern, partsOf } from '../../base/values/date-pattern';
import { HAS_DATE, type Value } from '../../base/values/value';
import { writesFast } from './fast/cell-fast-path';
import { describeRounding } from './fast/number-descriptor';
import type { FieldText } from './field-text';

const SIDES: Record<Trim, number> = { true: TRIM_LEFT | TRIM_RIGHT, false: 0, left: TRIM_LEFT, right: TRIM_RIGHT };
const ANY_LENGTH = 2 ** 31 - 1;

type FastChange = (result: Slot) => Operation | undefined;

/** `fast` gives the operation that puts the changed value in a slot. */
function emitChange(code: Assembler, source: Slot, change: (value: Value) => Value, fast: FastChange): Slot {
  const { slots } = code.machine;
  const slot = slots.temporary();
  code.emitOperation(fast(slot), () => slots.set(slot, change(slots.get(source))));
  return slot;
}

function sidesOf({ field }: FieldText): number {
  return field.type === 'Char' ? SIDES[field.style.trim ?? 'false'] : 0;
}

export function emitTrimmed(code: Assembler, text: FieldText, source: Slot): Slot {
  const sides = sidesOf(text);
  if (sides === 0) return source;
  return emitChange(
    code,
    source,
    (value) => text.trim(value),
    (slot) => [Op.TrimForCell, slot, source, sides, ANY_LENGTH],
  );
}

/** Whether the pattern keeps all of a date that has no time, and adds nothing to it. */
function keepsDays(format: string): boolean {
  const { parts, tokens } = compileDatePattern(format);
  return parts === HAS_DATE && partsOf(tokens).some((part) => part[0] === 'D');
}

export function emitAsWritten(code: Assembler, text: FieldText, source: Slot): Slot {
  const { type, format, scale } = text.options;
  const emit = (fast: FastChange): Slot =>
    emitChange(
      code,
      source,
      (value) => text.asWritten(value),
      (slot) => (writesFast(text.field) ? fast(slot) : undefined),
    );
  if (type === 'Char') {
    // Text that fits in UTF-8 bytes fits in characters, and in the bytes of a single-byte page.
    const { countsBytes, encoding } = text.charset;
    if (!text.truncates) return emitTrimmed(code, text, source);
    return emit((slot) =>
      countsBytes && encoding.kind === 'multi-byte'
        ? undefined
        : [Op.TrimForCell, slot, source, sidesOf(text), text.field.size!],
    );
  }
  if (text.field.custom || type === 'Boolean' || (!format && scale === undefined)) return source;
  if (type === 'Date')
    return emit((slot) => (format && keepsDays(format) ? [Op.KeepDate, slot, source, HAS_DATE] : undefined));
  const rounding = describeRounding(code.machine.memory, text.options);
  return emit((slot) => rounding && [Op.RoundForCell, slot, source, rounding.address]);
}
