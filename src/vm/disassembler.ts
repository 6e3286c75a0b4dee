import { valueToText } from '../base/values/text';
import { Tag } from './kernel/shared/memory-map';
import { CONTROL_FORMS } from './compiler/forms/control';
import type { Label } from './instruction';
import type { Machine } from './machine';
import { Op, operandsOf, type OperandKind } from './opcodes';
import type { Slot } from './slots';

/**
 * A program as text, an instruction to a line. A slot is shown by its name in `names`, a constant by its value, and any
 * other as `s` (state) or `t` (temporary) and a number. The last column counts the runs of the slow path, if any.
 */
export function disassemble(machine: Machine, entry: Label, names: ReadonlyMap<Slot, string> = new Map()): string {
  const { slots } = machine;
  const known = new Map(names);
  const kept = new Set(slots.kept);
  const slotName = (slot: Slot): string => {
    if (slots.constants.has(slot)) {
      const value = slots.get(slot);
      return value === null ? 'empty' : slots.tag(slot) === Tag.Text ? JSON.stringify(value) : valueToText(value);
    }
    if (!known.has(slot)) known.set(slot, `${kept.has(slot) ? 's' : 't'}${known.size - names.size}`);
    return known.get(slot)!;
  };
  const show: Record<OperandKind, (operand: number) => string> = {
    label: (address) => `${address}`,
    slot: (slot) => (slot === 0 ? 'none' : slotName(slot)),
    address: (address) => (address === 0 ? 'none' : `0x${address.toString(16)}`),
    integer: (value) => `${value}`,
  };
  const width = Math.max(...Object.keys(Op).map((name) => name.length));
  return machine
    .addressesOf(entry)
    .map((address) => {
      const { opcode, operands, slowRuns } = machine.instructions[address]!;
      const shown = operandsOf(opcode).map(([name, kind], index) => `${name}=${show[kind](operands[index]!)}`);
      const runs = slowRuns > 0 && !(opcode.name in CONTROL_FORMS) ? `  ; slow ${slowRuns}` : '';
      return `${`${address}`.padStart(5)}  ${`${opcode.name.padEnd(width)}  ${shown.join(' ')}`.trimEnd()}${runs}\n`;
    })
    .join('');
}
