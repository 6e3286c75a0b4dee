import { SLOT_DETAIL, SLOT_TAG, Tag } from '../kernel/shared/memory-map';
import { VIEW_STREAM } from '../kernel/shared/read-descriptors';
import type { Memory } from '../memory';
import type { OpcodeName, Operands, Signatures } from '../opcodes';
import type { Slot, Slots } from '../slots';
import { f64, i32, i64, v128, ValueType } from '../wasm/expressions';
import type { F64, I32, I64, Statement, V128 } from '../wasm/expressions';
import type { FunctionBuilder, Local, BlockScope } from '../wasm/function-builder';
import { forget, learn, Span } from './facts';
import { selectInstead } from './if-conversion';
import { Seen } from './profile';
import type { SegmentCompiler } from './segment';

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
  mayDecline = false;
  alwaysDeclines = false;
  /** Code that is nested deeper may not run. */
  private readonly depth: number;
  private readonly learned: number[] = [];
  private readonly operands: ReadonlyMap<Slot, Seen>;

  constructor(
    readonly segment: SegmentCompiler,
    readonly address: number,
    private readonly declined: BlockScope,
  ) {
    this.code = segment.code;
    this.memory = segment.machine.memory;
    this.slots = segment.machine.slots;
    this.depth = this.code.depth;
    this.operands = segment.machine.instructions[address]!.profile?.operands ?? new Map();
  }

  /** A word of a descriptor, which never changes. */
  word(address: number): number {
    return this.memory.words[address >> 2]!;
  }

  /** A constant of the stream that a view's record came from. */
  streamWord(view: Slot, offset: number): number {
    return this.word(this.word(view + VIEW_STREAM) + offset);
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
    const lanes = new Uint8Array(VECTOR).fill(bytes[0]!);
    for (let lane = 1; bytes.length > 1 && lane < VECTOR; lane++) lanes[lane] = bytes[lane % bytes.length]!;
    return v128.load(this.memory.intern(lanes));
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

  /** A constant stays one, and anything else is computed once. */
  once(value: I32): I32 {
    return typeof value === 'number' ? value : this.i32(value);
  }

  /** A word that may change, at a constant address. */
  load(address: number): I32 {
    return this.segment.known(address) ?? i32.load(address);
  }

  /** Two words, as a number if they are known. */
  loadPair(address: number): I64 {
    const [low, high] = [this.segment.known(address), this.segment.known(address + 4)];
    return low === undefined || high === undefined ? i64.load(address) : pairOf(low, high);
  }

  do(statement: Statement): void {
    const { changes } = statement;
    if (!changes) return this.code.do(statement);
    const { address, size, value } = changes;
    const offsets = value === undefined || size < 4 ? [] : size === 4 ? [0] : [0, 4];
    const wordAt = (offset: number): number => Number(BigInt.asIntN(32, value! >> BigInt(8 * offset)));
    const isThere = (offset: number): boolean => this.segment.facts.get(address + offset) === wordAt(offset);
    if (offsets.length > 0 && offsets.every(isThere)) return offsets.forEach((offset) => this.load(address + offset));
    this.code.do(statement);
    forget(this.segment.facts, address, size);
    for (const offset of offsets) this.learn(address + offset, wordAt(offset));
  }

  declineIf(condition: I32): void {
    this.mayDecline ||= condition !== 0;
    this.alwaysDeclines ||= typeof condition === 'number' && condition !== 0 && this.code.depth === this.depth;
    this.code.branchIf(condition, this.declined);
  }

  /** Declines unless a word has this value. */
  expectWord(address: number, value: number): void {
    const found = this.load(address);
    this.declineIf(i32.ne(found, value));
    if (typeof found !== 'number') this.learn(address, value);
  }

  /** Goes on to the next instruction. That must not rely on what the routine, after a decline, is likely to leave otherwise. */
  finish(): void {
    if (this.mayDecline && [...this.operands.values()].some((seen) => seen.varies))
      for (const word of this.learned) this.segment.facts.delete(word);
    this.segment.jump(this.address + 1);
  }

  jumpIf(condition: I32, target: number): void {
    if (!selectInstead(this, condition, target)) this.segment.jumpIf(condition, target);
  }

  tagOf(slot: Slot): I32 {
    return this.load(slot + SLOT_TAG);
  }

  detailOf(slot: Slot): I32 {
    return this.load(slot + SLOT_DETAIL);
  }

  /** Declines unless the slot has this tag. */
  expect(slot: Slot, tag: Tag): void {
    this.expectWord(slot + SLOT_TAG, tag);
  }

  /** Declines unless the slot holds a number. If only one scale was seen, it must have that, which is then a constant. */
  scaleOf(slot: Slot): I32 {
    this.expect(slot, Tag.Number);
    const [scale, usual] = [this.detailOf(slot), this.seen(slot).detail];
    if (typeof scale === 'number' || usual === undefined) return this.once(scale);
    this.expectWord(slot + SLOT_DETAIL, usual);
    return usual;
  }

  seen(slot: Slot): Seen {
    return this.operands.get(slot) ?? new Seen();
  }

  /** Declines unless the slot holds text. If it was seen to be empty, that counts as no bytes at address 0. */
  textOf(slot: Slot): TextOperand {
    const [seen, found] = [this.seen(slot), this.tagOf(slot)];
    if (found === Tag.Empty) return { start: 0, length: 0 };
    if (found === Tag.Text || (seen.has(Tag.Text) && !seen.has(Tag.Empty))) {
      this.expect(slot, Tag.Text);
      const start = this.once(this.load(slot));
      return {
        start,
        length: this.segment.known(slot + Span.Length) ?? this.once(i32.sub(this.load(slot + 4), start)),
      };
    }
    const tag = this.once(found);
    this.declineIf(i32.gtU(tag, Tag.Text));
    const ones = this.i32(i32.sub(0, tag));
    const start = this.i32(i32.and(i32.load(slot), ones));
    return { start, length: this.i32(i32.and(i32.sub(i32.load(slot + 4), start), ones)) };
  }

  setTag(slot: Slot, tag: I32): void {
    this.do(i32.store(slot + SLOT_TAG, tag));
  }

  /** Text of no length is empty. If the slot was never seen so, that is declined, and what follows need not ask. */
  setText(slot: Slot, { start, length }: TextOperand): void {
    const isFilled = this.seen(slot).tags === 1 << Tag.Text;
    if (isFilled) this.declineIf(i32.eqz(length));
    this.do(i32.store(slot, start));
    this.do(i32.store(slot + 4, i32.add(start, length)));
    this.setTag(slot, isFilled ? Tag.Text : i32.ne(length, 0));
    if (typeof length === 'number') this.learn(slot + Span.Length, length);
  }

  setNumber(slot: Slot, units: F64, scale: I32): void {
    this.do(typeof units === 'number' ? i64.store(slot, bitsOf(units)) : f64.store(slot, units));
    this.setKind(slot, scale, Tag.Number);
  }

  setKind(slot: Slot, detail: I32, tag: I32): void {
    if (typeof detail === 'number' && typeof tag === 'number')
      return this.do(i64.store(slot + SLOT_DETAIL, pairOf(detail, tag)));
    this.do(i32.store(slot + SLOT_DETAIL, detail));
    this.setTag(slot, tag);
  }

  /** In parts, since the source was most likely just written so, and a wider load would wait for those. */
  copy(slot: Slot, source: Slot): void {
    const tag = this.tagOf(source);
    const length = tag === Tag.Text ? this.segment.known(source + Span.Length) : undefined;
    if ([Tag.Text, Tag.Bytes].some((each) => tag === each || this.seen(source).has(each))) {
      for (const offset of [0, 4]) this.do(i32.store(slot + offset, this.load(source + offset)));
    } else this.do(i64.store(slot, this.loadPair(source)));
    if (tag === Tag.Text) this.setTag(slot, tag);
    else this.setKind(slot, this.detailOf(source), tag);
    if (length !== undefined) this.learn(slot + Span.Length, length);
  }

  /** For a fact that the code so far has made sure of. */
  learn(address: number, value: number): void {
    if (this.code.depth !== this.depth) return;
    learn(this.segment.facts, address, value);
    this.learned.push(address);
  }
}

function pairOf(low: number, high: number): bigint {
  return (BigInt(high) << 32n) | BigInt(low >>> 0);
}

/** V8 keeps a constant float in a register all through the function, and builds it again after every call. */
export function bitsOf(value: number): bigint {
  return new BigInt64Array(Float64Array.of(value).buffer)[0]!;
}
