import { unlessFault } from '../../base/diagnostics/fault';
import type { Value } from '../../base/values/value';
import type { Block, Field, Group, Layout, Member, Section } from '../../language/layout/layout';
import type { Align } from '../../language/template/model';
import type { Assembler } from '../../vm/assembler';
import type { Machine } from '../../vm/machine';
import type { Slot } from '../../vm/slots';
import type { OutputBuffer } from './buffer';
import type { OutputCharset } from './charset';
import type { FieldText, Warn } from './field-text';
import type { Relocation } from './writer';

/** What a format writes to. */
export interface WriterTarget {
  layout: Layout;
  machine: Machine;
  charset: OutputCharset;
  buffer: OutputBuffer;
  newline: string;
}

/** What a cell does to plain text, as data for the kernel. Each list of characters is a string. */
export interface CellShape {
  padding?: { width: number; pad: string; align: Align };
  quoting?: { qualifier: string; escape: string; always: boolean; on: string; escaped: string };
  /** Characters that only the slow path can judge: anywhere, and at the start. */
  declined: string;
  declinedFirst?: string;
}

/** How one field stands in its record. */
export interface CellFormat {
  prefix: string;
  suffix: string;
  /** The bytes between the prefix and the suffix, given the value and its text. */
  place(value: Value, text: string, warn: Warn): Uint8Array;
  /** For text, or else for `typed` values. There is none where they have no fast path. */
  shape?(typed: boolean): CellShape | undefined;
}

/** What sets one format apart. `emitRecord` writes the newline too, but no length word. */
export interface RecordFormat {
  /** Absent if the field is not written. */
  cell(text: FieldText): CellFormat | undefined;
  emitRecord(code: Assembler, section: Section, body: () => void): void;
  /** Stands around each field that is written: `write` emits its cell. */
  emitField?(code: Assembler, field: Field, value: Slot, write: () => void): void;
  emitStartFile?(code: Assembler): void;
  relocation?(section: Section): Relocation;
  /** After all that a group holds; the last is the file's. */
  emitEndGroup?(code: Assembler, group: Group): void;
  emitBlock?(code: Assembler, block: Block, body: () => void): void;
  emitRepetition?(code: Assembler, block: Block, body: () => void): void;
  /** The text of records that are not made of values, without the newline. Absent if it has no such record. */
  headings?(names: string[]): string;
  remarks?(text: string): string;
  filler?: () => string;
  /** The text around all records. */
  opening?: string;
  closing?: string;
}

const written = new WeakMap<Member[], Member[]>();

/** It is asked for at every field, so the answer is kept. */
export function writtenMembers(members: Member[]): Member[] {
  const isWritten = (member: Member): boolean =>
    member.kind === 'block' || (member.derived === undefined && !member.hidden);
  if (!written.has(members)) written.set(members, members.filter(isWritten));
  return written.get(members)!;
}

/** The field that ends every record of the section, if there is one. Its instruction writes the record's end too. */
export function lastField(section: Section): Field | undefined {
  const last = writtenMembers(section.members).at(-1);
  return last?.kind === 'field' ? last : undefined;
}

export function emitText(code: Assembler, { buffer, charset }: WriterTarget, text: string): void {
  emitOrDefer(code, () => buffer.emitConstant(code, charset.encoding.encode(text)));
}

/** Text of the template's that cannot be written is a fault only once it is due, and then has a place like any other. */
export function emitOrDefer(code: Assembler, emit: () => void): void {
  unlessFault(emit, (fault) =>
    code.slow(() => {
      throw fault;
    }),
  );
}
