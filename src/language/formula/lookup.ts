import { Fault } from '../../base/diagnostics/fault';
import { quoted } from '../../base/diagnostics/suggest';
import { BUCKET_SIZE, HASH_FACTOR, HASH_START } from '../../vm/kernel/shared/formula-descriptors';
import { Op } from '../../vm/opcodes';
import type { Assembler } from '../../vm/assembler';
import type { Label, Machine } from '../../vm/machine';
import type { Memory } from '../../vm/memory';
import type { Slot } from '../../vm/slots';
import { valueToText } from '../../base/values/text';
import type { LookupTable } from './expression';

const addresses = new WeakMap<Machine, Map<LookupTable, number>>();

/** If the table has the key, puts its value in `result` and jumps. */
export function emitJumpIfFound(code: Assembler, table: LookupTable, key: Slot, result: Slot, target: Label): void {
  const { slots } = code.machine;
  code.emit(Op.JumpIfFound, [target, result, key, addressOf(code.machine, table)], () => {
    const value = table.entries.get(valueToText(slots.get(key)));
    if (value === undefined) return undefined;
    slots.set(result, value);
    return target;
  });
}

export function emitMissingKey(code: Assembler, table: LookupTable, key: Slot): void {
  code.slow(() => {
    const value = valueToText(code.machine.slots.get(key));
    throw new Fault('missing-key', `the lookup ${table.code} has no key ${quoted(value)}`, {
      value,
      hint: `add the key, or give a fallback: LOOKUP('${table.code}', key, '')`,
    });
  });
}

function addressOf(machine: Machine, table: LookupTable): number {
  const known = addresses.get(machine) ?? new Map<LookupTable, number>();
  addresses.set(machine, known);
  if (!known.has(table)) known.set(table, storeTable(machine.memory, table));
  return known.get(table)!;
}

function storeTable(memory: Memory, { entries }: LookupTable): number {
  const buckets = 2 ** Math.ceil(Math.log2(2 * entries.size + 1));
  const table = memory.allocate(4 + buckets * BUCKET_SIZE);
  let room = 0;
  for (const [key, value] of entries) room += 3 * (key.length + value.length);
  let end = memory.allocate(room);
  const { bytes, words } = memory;
  const encoder = new TextEncoder();
  const append = (text: string): number => (end += encoder.encodeInto(text, bytes.subarray(end)).written);
  const wordOf = (hash: number): number => (table + 4 + (hash & (buckets - 1)) * BUCKET_SIZE) >> 2;
  words[table >> 2] = buckets - 1;
  for (const [key, value] of entries) {
    const [start, middle] = [end, append(key)];
    let hash = HASH_START;
    for (let at = start; at < middle; at++) hash = Math.imul(hash ^ bytes[at]!, HASH_FACTOR);
    hash ^= hash >>> 16;
    while (words[wordOf(hash)] !== 0) hash++;
    words.set([start, middle, middle, append(value)], wordOf(hash));
  }
  return table;
}
