import * as Kernel from '../../../vm/kernel/shared/write-descriptors';
import type { Opcode, WRITE } from '../../../vm/opcodes';
import type { Memory } from '../../../vm/memory';
import type { Encoding } from '../../../base/values/encoding';
import { HALVES_BEFORE } from '../padded-cell';
import type { CellShape } from '../record-format';

/** A cell, as the kernel needs it. The prefix and the suffix are shorter than a vector. */
export interface CellPlan {
  shape: CellShape;
  encoding: Encoding;
  countsBytes: boolean;
  prefix: Uint8Array;
  suffix: Uint8Array;
  maximum: number | undefined;
}

export type CellOpcode = Opcode<typeof WRITE>;

export interface CellFastPath {
  operation: CellOpcode;
  descriptor: Descriptor;
}

export const VECTOR = 16;
const NO_MAXIMUM = 2 ** 31 - 1;
const utf8 = new TextEncoder();

/** The one byte that a character is written as, if it is one. */
export function byteOf(character: string, encoding: Encoding): number | undefined {
  const bytes = encoding.encode(character);
  return bytes.length === 1 ? bytes[0] : undefined;
}

/** A descriptor in machine memory. */
export class Descriptor {
  readonly address: number;

  constructor(
    readonly memory: Memory,
    size: number,
  ) {
    this.address = memory.allocate(size, 0);
  }

  set(offset: number, value: number): void {
    this.memory.words[(this.address + offset) >> 2] = value;
  }

  setFloat(offset: number, value: number): void {
    this.memory.floats[(this.address + offset) >> 3] = value;
  }

  /** A flag is all ones, so that it can serve as a mask. */
  setFlag(offset: number, flag: boolean): void {
    this.set(offset, flag ? -1 : 0);
  }

  setBytes(offset: number, bytes: Uint8Array): void {
    this.memory.bytes.set(bytes, this.address + offset);
  }

  setVector(offset: number, byte: number): void {
    this.memory.bytes.fill(byte, this.address + offset, this.address + offset + VECTOR);
  }

  /** With no bytes, the kernel declines. */
  setSpan(offset: number, bytes: Uint8Array | undefined): void {
    if (!bytes) return;
    this.set(offset, this.memory.store(bytes));
    this.set(offset + 4, bytes.length);
  }
}

const recodings = new WeakMap<Memory, Map<Encoding, number>>();

function recodingOf(memory: Memory, encoding: Encoding): number {
  if (!encoding.table) return 0;
  const known = recodings.get(memory) ?? new Map<Encoding, number>();
  if (!known.has(encoding)) {
    const address = memory.allocate(0x10000);
    for (let byte = 255; byte >= 0; byte--) memory.bytes[address + encoding.table[byte]!] = byte;
    memory.bytes[address + 0xfffd] = 0;
    recodings.set(memory, known.set(encoding, address));
  }
  return known.get(encoding)!;
}

/** By UTF-8 byte. A character outside ASCII goes by its first byte, so others with that byte decline too. */
function actionsOf({ shape, encoding }: CellPlan): Uint8Array {
  const actions = new Uint8Array(256);
  const mark = (characters: string | undefined, action: number): void => {
    for (const character of characters ?? '') {
      actions[character < '\x80' ? character.charCodeAt(0) : utf8.encode(character)[0]!]! |= action;
    }
  };
  if (encoding.kind === 'multi-byte') actions.fill(Kernel.ACTION_DECLINE, 128);
  mark(shape.quoting?.on, Kernel.ACTION_QUOTE);
  mark(shape.quoting?.escaped, Kernel.ACTION_ESCAPE);
  mark(shape.declined, Kernel.ACTION_DECLINE);
  mark(shape.declinedFirst, Kernel.ACTION_DECLINE_FIRST);
  return actions;
}

function setActions(descriptor: Descriptor, plan: CellPlan): void {
  const actions = actionsOf(plan);
  const special = new Uint8Array(VECTOR);
  for (let byte = 0; byte < 128; byte++) if (actions[byte]) special[byte & 15]! |= 1 << (byte >> 4);
  descriptor.setBytes(Kernel.CELL_SPECIAL, special);
  descriptor.set(Kernel.CELL_ACTIONS, descriptor.memory.store(actions));
  descriptor.setFlag(Kernel.CELL_ASCII_ONLY, plan.encoding.kind !== 'utf-8' || /[^\0-\x7f]/.test(plan.shape.declined));
}

/** Nothing if its pad character or its qualifier takes several bytes. */
export function describeCell(memory: Memory, plan: CellPlan, size: number): Descriptor | undefined {
  const { shape, encoding } = plan;
  const { padding, quoting } = shape;
  const [pad, qualifier, escape] = [padding?.pad, quoting?.qualifier, quoting?.escape].map((character) =>
    character === undefined ? 0 : byteOf(character, encoding),
  );
  if (pad === undefined || qualifier === undefined || escape === undefined) return undefined;
  const prefix = quoting?.always ? Uint8Array.of(...plan.prefix, qualifier) : plan.prefix;
  const suffix = quoting?.always ? Uint8Array.of(qualifier, ...plan.suffix) : plan.suffix;
  const width = padding?.width ?? 0;

  const descriptor = new Descriptor(memory, size);
  descriptor.setBytes(Kernel.CELL_PREFIX, prefix);
  descriptor.set(Kernel.CELL_PREFIX_LENGTH, prefix.length);
  descriptor.setBytes(Kernel.CELL_SUFFIX, suffix);
  descriptor.set(Kernel.CELL_SUFFIX_LENGTH, suffix.length);
  descriptor.setVector(Kernel.CELL_PAD, pad);
  descriptor.set(Kernel.CELL_WIDTH, width);
  descriptor.set(Kernel.CELL_MAXIMUM, Math.min(plan.maximum ?? NO_MAXIMUM, NO_MAXIMUM));
  descriptor.set(Kernel.CELL_ALIGN, HALVES_BEFORE[padding?.align ?? 'left']);
  descriptor.set(Kernel.CELL_ROOM, width + 3 * VECTOR + 2 * Kernel.STAGE_SIZE);
  descriptor.set(Kernel.CELL_RECODING, recodingOf(memory, encoding));
  descriptor.setFlag(Kernel.CELL_COUNTS_CHARACTERS, !plan.countsBytes || encoding.kind !== 'utf-8');
  descriptor.set(Kernel.CELL_QUALIFIER, qualifier);
  descriptor.set(Kernel.CELL_ESCAPE, escape);
  descriptor.set(Kernel.CELL_QUOTED, quoting?.always ? Kernel.ACTION_QUOTE : 0);
  descriptor.setFlag(
    Kernel.CELL_COPIES,
    (padding?.align ?? 'left') === 'left' && !shape.declinedFirst && !encoding.ebcdic,
  );
  setActions(descriptor, plan);
  return descriptor;
}

/** Whether text made only of these characters is always written as it is. */
export function ignores({ quoting, declined, declinedFirst = '' }: CellShape, characters: string): boolean {
  const special = declined + declinedFirst + (quoting?.on ?? '') + (quoting?.escaped ?? '');
  return ![...characters].some((character) => special.includes(character));
}
