import { LETTER_TABLE_SIZE } from '../../vm/kernel/shared/formula-descriptors';
import type { Machine } from '../../vm/machine';

type Change = (text: string) => string;

/** Its lower case depends on its place in a word. */
const CAPITAL_SIGMA = 0x3a3;
const tables = new Map<Change, Uint8Array>();

export function toUpperCase(text: string): string {
  return text.toUpperCase();
}

export function toLowerCase(text: string): string {
  return text.toLowerCase();
}

/** Made by the slow path itself, so the two cannot disagree. */
function build(change: Change): Uint8Array {
  const table = new Uint8Array(LETTER_TABLE_SIZE * 2);
  const encoder = new TextEncoder();
  const bytes = new Uint8Array(2);
  for (let point = 0x80; point < LETTER_TABLE_SIZE; point++) {
    const changed = change(String.fromCharCode(point));
    const fits = encoder.encodeInto(changed, bytes.fill(0)).read === changed.length;
    if (fits && point !== CAPITAL_SIGMA) table.set(bytes, point * 2);
  }
  return table;
}

/** The address of a table of what `change` makes of two-byte characters. */
export function letterTable(machine: Machine, change: Change): number {
  if (!tables.has(change)) tables.set(change, build(change));
  return machine.memory.store(tables.get(change)!);
}
