import { CASE_TABLE_SIZE } from '../kernel/shared/formula-operations';
import type { Machine } from '../machine/machine';

type Change = (text: string) => string;

/** Its lower case depends on its place in a word. */
const CAPITAL_SIGMA = 0x3a3;
const tables = new Map<Change, Uint8Array>();

/** Made by the general route itself, so the two cannot disagree. */
function build(change: Change): Uint8Array {
  const table = new Uint8Array(CASE_TABLE_SIZE * 2);
  for (let point = 0x80; point < CASE_TABLE_SIZE; point++) {
    const changed = change(String.fromCharCode(point));
    const other = changed.charCodeAt(0);
    if (changed.length !== 1 || other < 0x80 || other > 0x7ff || point === CAPITAL_SIGMA) continue;
    table[point * 2] = 0xc0 | (other >> 6);
    table[point * 2 + 1] = 0x80 | (other & 0x3f);
  }
  return table;
}

/** The address of a table that changes the case of two-byte characters. */
export function caseTable(machine: Machine, change: Change): number {
  if (!tables.has(change)) tables.set(change, build(change));
  return machine.memory.store(tables.get(change)!);
}
