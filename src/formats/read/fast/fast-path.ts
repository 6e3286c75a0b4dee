import type { Operation } from '../../../vm/assembler';
import type { Machine } from '../../../vm/machine';

/** Absent where only the slow path will do. */
export type ReadFastPath = Operation | undefined;

/** Stands for a byte, a position or a column that is not there. */
export const ABSENT = -1;
export const UNBOUNDED = 2 ** 30;

/** Writes words into a block of the machine's memory, by their offsets. */
export function setWords({ memory }: Machine, address: number, words: Record<number, number>): void {
  for (const [offset, word] of Object.entries(words)) memory.words[(address + Number(offset)) >> 2] = word;
}

/** Keeps bytes, and returns where they start and end. */
export function storeRange({ memory }: Machine, bytes: Uint8Array): [number, number] {
  const start = memory.store(bytes);
  return [start, start + bytes.length];
}

/** The byte that is all of `bytes`, if it is an ASCII one. */
export function onlyByte(bytes: Uint8Array): number {
  return bytes.length === 1 && bytes[0]! < 0x80 ? bytes[0]! : ABSENT;
}

export function flagsOf(...flags: (number | false | undefined)[]): number {
  return flags.reduce<number>((all, flag) => all | (flag || 0), 0);
}
