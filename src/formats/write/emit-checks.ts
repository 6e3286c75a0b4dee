import { unlessFault } from '../../base/diagnostics/fault';
import { createValueCheck } from '../../base/values/checks';
import type { Value } from '../../base/values/value';
import type { Assembler } from '../../vm/assembler';
import { SLOT_SIZE } from '../../vm/kernel/shared/memory-map';
import { Op } from '../../vm/opcodes';
import type { Slot } from '../../vm/slots';
import type { FieldText } from './field-text';

/** A list of slots that the kernel can step through. */
function storeList({ machine: { memory, slots } }: Assembler, values: Value[]): number {
  const constants = values.map((value) => slots.constant(value));
  const list = memory.allocate(values.length * SLOT_SIZE, 0);
  constants.forEach((slot, index) => memory.bytes.copyWithin(list + index * SLOT_SIZE, slot, slot + SLOT_SIZE));
  return list;
}

/** `required`, `pattern` and `values`, on the value as a reader will find it. */
export function emitChecks(code: Assembler, text: FieldText, slot: Slot): void {
  const { model, custom } = text.field;
  const check = createValueCheck(model, text.codec);
  if (!check) return;
  const verify = (value: Value): boolean => {
    if (model.values || model.pattern) check(...text.asRead(value));
    else check(value, '');
    return true;
  };
  const path = (): void => void verify(code.machine.slots.get(slot));

  if (custom) code.slow(path);
  else if (model.values) {
    const listed = [null, ...model.values.split(',').map((entry) => text.codec.parse(entry.trim()))];
    const passing = listed.filter((value) => unlessFault(() => verify(value)));
    code.emit(Op.Among, [slot, storeList(code, passing), passing.length], path);
  } else if (model.pattern) code.slow(path);
  else code.emit(Op.Required, [slot], path);
}
