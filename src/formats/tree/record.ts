// The records of a tree, as the reader is fed them. `kernel/shared/tree-descriptors.ts` lays them out.
import type { Layout, Member } from '../../language/layout/layout';
import { ENTRY_LENGTH, ENTRY_SIZE } from '../../vm/kernel/shared/tree-descriptors';

export * from '../../vm/kernel/shared/tree-descriptors';

export function wordAt(bytes: Uint8Array, at: number): number {
  return (bytes[at]! | (bytes[at + 1]! << 8) | (bytes[at + 2]! << 16) | (bytes[at + 3]! << 24)) >>> 0;
}

/** The length of the entry at `at`, with its text. */
export function entryLength(bytes: Uint8Array, at: number): number {
  return ENTRY_SIZE + ((wordAt(bytes, at + ENTRY_LENGTH) + 3) & ~3);
}

/** The members that entries stand for, by their numbers. */
export function numberedMembers({ sections }: Layout): Member[] {
  return sections.flatMap(({ fields, blocks }) => [...fields, ...blocks]);
}

/** Bytes that grow at their end, a word at a time. */
export class RecordWords {
  bytes = new Uint8Array(0);
  words = new Uint32Array(0);
  length = 0;

  reserve(more: number): void {
    if (this.length + more <= this.bytes.length) return;
    const bytes = new Uint8Array((2 * (this.length + more) + 64) & ~3);
    bytes.set(this.bytes.subarray(0, this.length));
    [this.bytes, this.words] = [bytes, new Uint32Array(bytes.buffer)];
  }

  append(source: Uint8Array, start: number, end: number): void {
    this.reserve(end - start);
    const { bytes } = this;
    // Making a view costs more than copying a short text.
    if (end - start > 64) bytes.set(source.subarray(start, end), this.length);
    else for (let from = start, to = this.length; from < end; from++, to++) bytes[to] = source[from]!;
    this.length += end - start;
  }

  addEntry(member: number, line: number, column: number, source: Uint8Array, start: number, end: number): void {
    this.reserve(ENTRY_SIZE + end - start + 3);
    const at = this.length >> 2;
    const { words } = this;
    words[at] = member;
    words[at + 1] = line;
    words[at + 2] = column;
    words[at + 3] = end - start;
    this.length += ENTRY_SIZE;
    this.append(source, start, end);
    while (this.length & 3) this.bytes[this.length++] = 0;
  }

  /** Adds the entry at the word `from`, which takes `count` words, for another member. */
  copyEntry(member: number, source: Int32Array, from: number, count: number): void {
    this.reserve(4 * count);
    const at = this.length >> 2;
    const { words } = this;
    words[at] = member;
    for (let index = 1; index < count; index++) words[at + index] = source[from + index]!;
    this.length += 4 * count;
  }
}

/** Tools write copies of a layout's members, which this tells as well as the members themselves. */
export function keyOf(member: Member): string {
  return `${member.section.index} ${member.kind === 'field' && member.hidden ? 'count' : member.kind} ${member.label}`;
}
