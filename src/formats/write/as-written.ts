import { TRIM_LEFT, TRIM_RIGHT, Write } from '../../vm/kernel/shared/write-operations';
import type { Assembler } from '../../vm/assembler';
import type { Slot } from '../../vm/slots';
import type { Trim } from '../../language/template/model';
import { compileDatePattern, partsOf } from '../../base/values/date-pattern';
import { HAS_DATE, type Value } from '../../base/values/value';
import { writesFast } from './fast/cell-fast-path';
import { describeRounding } from './fast/number-descriptor';
import type { FieldText } from './field-text';

const SIDES: Record<Trim, number> = { true: TRIM_LEFT | TRIM_RIGHT, false: 0, left: TRIM_LEFT, right: TRIM_RIGHT };
const ANY_LENGTH = 2 ** 31 - 1;

/** `fast` is an operation and the operands that follow its two slots. */
function emitChange(code: Assembler, source: Slot, change: (value: Value) => Value, fast?: [Write, ...number[]]): Slot {
  const { slots } = code.machine;
  const slot = slots.temporary();
  const path = (): void => slots.set(slot, change(slots.get(source)));
  if (fast) code.emit(fast[0], [slot, source, ...fast.slice(1)], path);
  else code.slow(path);
  return slot;
}

function sidesOf({ field }: FieldText): number {
  return field.type === 'Char' ? SIDES[field.style.trim ?? 'false'] : 0;
}

export function emitTrimmed(code: Assembler, text: FieldText, source: Slot): Slot {
  const sides = sidesOf(text);
  return sides === 0 ? source : emitChange(code, source, (value) => text.trim(value), [Write.Trim, sides, ANY_LENGTH]);
}

/** Whether the pattern keeps all of a date that has no time, and adds nothing to it. */
function keepsDays(format: string): boolean {
  const { parts, tokens } = compileDatePattern(format);
  return parts === HAS_DATE && partsOf(tokens).some((part) => part[0] === 'D');
}

export function emitAsWritten(code: Assembler, text: FieldText, source: Slot): Slot {
  const { type, format, scale } = text.options;
  const emit = (fast?: [Write, ...number[]]): Slot =>
    emitChange(code, source, (value) => text.asWritten(value), writesFast(text.field) ? fast : undefined);
  if (type === 'Char') {
    // Text that fits in UTF-8 bytes fits in characters, and in the bytes of a single-byte page.
    const { countsBytes, encoding } = text.charset;
    if (!text.truncates) return emitTrimmed(code, text, source);
    return emit(
      countsBytes && encoding.kind === 'multi-byte' ? undefined : [Write.Trim, sidesOf(text), text.field.size!],
    );
  }
  if (text.field.custom || type === 'Boolean' || (!format && scale === undefined)) return source;
  if (type === 'Date') return emit(format && keepsDays(format) ? [Write.KeepDate, HAS_DATE] : undefined);
  const rounding = describeRounding(code.machine.memory, text.options);
  return emit(rounding && [Write.Round, rounding.address]);
}
