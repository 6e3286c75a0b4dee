import { SLOT_DETAIL, SLOT_TAG, Tag } from '../kernel/shared/memory-map';
import type { Memory } from '../memory';
import type { OpcodeName, Operands, Signatures } from '../opcodes';
import type { Slot, Slots } from '../slots';
import { f64, i32, i64, v128, ValueType } from '../wasm/expressions';
import type { F64, I32, I64, Statement, V128 } from '../wasm/expressions';
import type { FunctionBuilder, Local, BlockScope } from '../wasm/function-builder';
import type { SegmentCompiler } from './compile';
import type { Seen } from './profile';

/**
 * The inline code of operations, for their usual values. A form may decline at any point before it has changed
 * something that counts. It returns false, before it has written any code, if it has none for these operands.
 */
export type InlineForms = {
  [Name in OpcodeName]?: (form: Form, ...operands: Operands<Signatures[Name], number>) => Inlined;
};
// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- most forms have no return statement
export type Inlined = void | false;

export interface TextOperand {
  start: I32;
  length: I32;
}

export const VECTOR = 16;

/** What one instruction's inline code is written with. Descriptors are read now, and become constants of the code. */
export class Form {
  readonly code: FunctionBuilder;
  readonly memory: Memory;
  readonly slots: Slots;

  constructor(
    readonly segment: SegmentCompiler,
    readonly address: number,
    private readonly declined: BlockScope,
  ) {
    this.code = segment.code;
    this.memory = segment.machine.memory;
    this.slots = segment.machine.slots;
  }

  /** A word of a descriptor, which never changes. */
  word(address: number): number {
    return this.memory.words[address >> 2]!;
  }

  bytes(address: number, length: number): Uint8Array {
    return this.memory.bytes.slice(address, address + length);
  }

  /** The address of constant bytes. */
  table(content: ArrayLike<number>): number {
    return this.memory.intern(Uint8Array.from(content));
  }

  /** A vector that repeats these bytes. Loading it takes one instruction, where building it takes three. */
  vector(...bytes: number[]): V128 {
    return v128.load(this.table(Array.from({ length: VECTOR }, (_, lane) => bytes[lane % bytes.length]!)));
  }

  /** A constant that is loaded, for the same reason. */
  float(value: number): F64 {
    return f64.load(this.table(new Uint8Array(Float64Array.of(value).buffer)));
  }

  i32(value: I32): Local<ValueType.I32> {
    return this.code.let(ValueType.I32, value);
  }

  i64(value: I64): Local<ValueType.I64> {
    return this.code.let(ValueType.I64, value);
  }

  f64(value: F64): Local<ValueType.F64> {
    return this.code.let(ValueType.F64, value);
  }

  v128(value: V128): Local<ValueType.V128> {
    return this.code.let(ValueType.V128, value);
  }

  do(statement: Statement): void {
    this.code.do(statement);
  }

  declineIf(condition: I32): void {
    this.code.branchIf(condition, this.declined);
  }

  /** Ends a rare branch of the form, which has done all the work. */
  finishEarly(): void {
    this.segment.jumpTo(this.address + 1);
  }

  jumpIf(condition: I32, target: number): void {
    this.segment.jumpIf(condition, target);
  }

  tagOf(slot: Slot): I32 {
    return i32.load(slot + SLOT_TAG);
  }

  detailOf(slot: Slot): I32 {
    return i32.load(slot + SLOT_DETAIL);
  }

  /** Declines unless the slot has this tag. */
  expect(slot: Slot, tag: Tag): void {
    this.declineIf(i32.ne(this.tagOf(slot), tag));
  }

  seen(slot: Slot): Seen {
    return this.segment.machine.profile.of(slot);
  }

  /** Declines unless the slot holds text. If it was seen to be empty, that counts as no bytes at address 0. */
  textOf(slot: Slot): TextOperand {
    const seen = this.seen(slot);
    if (seen.has(Tag.Text) && !seen.has(Tag.Empty)) {
      this.expect(slot, Tag.Text);
      const start = this.i32(i32.load(slot));
      return { start, length: this.i32(i32.sub(i32.load(slot + 4), start)) };
    }
    const tag = this.i32(this.tagOf(slot));
    this.declineIf(i32.gtU(tag, Tag.Text));
    const ones = this.i32(i32.sub(0, tag));
    const start = this.i32(i32.and(i32.load(slot), ones));
    return { start, length: this.i32(i32.and(i32.sub(i32.load(slot + 4), start), ones)) };
  }

  setTag(slot: Slot, tag: I32): void {
    this.do(i32.store(slot + SLOT_TAG, tag));
  }

  /** Text of no length is empty. */
  setText(slot: Slot, { start, length }: TextOperand): void {
    this.do(i32.store(slot, start));
    this.do(i32.store(slot + 4, i32.add(start, length)));
    this.setTag(slot, i32.ne(length, 0));
  }

  setNumber(slot: Slot, units: F64, scale: I32): void {
    this.do(f64.store(slot, units));
    this.do(i32.store(slot + SLOT_DETAIL, scale));
    this.setTag(slot, Tag.Number);
  }

  /** In parts, since the source was most likely just written so, and a wider load would wait for those. */
  copy(slot: Slot, source: Slot): void {
    this.do(i64.store(slot, i64.load(source)));
    this.do(i32.store(slot + SLOT_DETAIL, this.detailOf(source)));
    this.setTag(slot, this.tagOf(source));
  }
}
