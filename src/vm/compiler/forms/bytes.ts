// What the forms share for looking at bytes and for writing them. They read and write whole vectors, past the end.
import { Tag } from '../../kernel/shared/memory-map';
import type { Slot } from '../../slots';
import { i32, i64, i8x16, v128, type I32, type V128 } from '../../wasm/expressions';
import { VECTOR, type Form, type TextOperand } from '../form';

export const SPACE = 0x20;
export const ZERO = 0x30;
export const MINUS = 0x2d;
/** The most bytes that one 32-bit mask stands for. */
export const MASK_WIDTH = 32;

export function anyOf(conditions: I32[]): I32 {
  return conditions.length === 0 ? 0 : conditions.reduce((any, condition) => i32.or(any, condition));
}

/** The vectors that cover `length` bytes. */
export function loadVectors(form: Form, start: I32, length: number, offset: number = 0): V128[] {
  return Array.from({ length: Math.ceil(length / VECTOR) }, (_, index) =>
    form.v128(v128.load(start, offset + index * VECTOR)),
  );
}

/** How many bytes of a slot's text to look at: one vector, or two if it was seen to need them. */
export function reachOf(form: Form, slot: Slot): number {
  return form.seen(slot).longest <= VECTOR ? VECTOR : MASK_WIDTH;
}

export function isAlwaysFull(form: Form, result: Slot, size: number): boolean {
  const { tags, shortest, longest } = form.seen(result);
  return tags === 1 << Tag.Text && shortest === size && longest === size;
}

/** A bit for each byte of one or two vectors that passes the test. */
export function maskOf(vectors: V128[], test: (bytes: V128, index: number) => V128): I32 {
  return anyOf(vectors.map((bytes, index) => i32.shl(i8x16.bitmask(test(bytes, index)), index * VECTOR)));
}

/**
 * Finds controls and some other bytes. Taken as signed, bytes outside ASCII are below the space too, so they are found
 * as well, unless it `takesWide`.
 */
export function unusualTest(form: Form, others: number[], takesWide: boolean): (bytes: V128) => V128 {
  const [bound, ...marks] = [takesWide ? SPACE ^ 0x80 : SPACE, ...others].map((byte) => form.v128(form.vector(byte)));
  const signs = takesWide && form.v128(form.vector(0x80));
  return (bytes) =>
    marks.reduce(
      (any: V128, mark) => v128.or(any, i8x16.eq(bytes, mark)),
      i8x16.ltS(signs ? v128.xor(bytes, signs) : bytes, bound!),
    );
}

/** Finds the bytes of UTF-8 that go on with a character. */
export function followerTest(form: Form): (bytes: V128) => V128 {
  const bound = form.v128(form.vector(0xc0));
  return (bytes) => i8x16.ltS(bytes, bound);
}

/** How many bytes come before the first that has a bit in the mask; `most` if that is fewer. */
export function countBefore(mask: I32, most: number): I32 {
  return i32.ctz(most < MASK_WIDTH ? i32.or(mask, 1 << most) : mask);
}

/** How many of a mask's first bits are set. */
export function countWithin(mask: I32, length: I32): I32 {
  return i32.popcnt(i32.and(mask, i32.wrap(i64.sub(i64.shl(1, i64.extend(length)), 1))));
}

/** Whether a text is longer than `most`, or has a bit in the mask. */
export function holdsMasked(length: I32, mask: I32, most: number): I32 {
  if (typeof length !== 'number') return i32.gtU(length, countBefore(mask, most));
  return length > most ? 1 : i32.and(mask, 2 ** length - 1);
}

function littleEndian(bytes: Uint8Array): bigint {
  return bytes.reduceRight((value, byte) => (value << 8n) | BigInt(byte), 0n);
}

/** Whether these bytes stand at `start`. */
export function startsWith(start: I32, bytes: Uint8Array): I32 {
  if (bytes.length === 1) return i32.eq(i32.load8(start), bytes[0]!);
  if (bytes.length === 2) return i32.eq(i32.load16(start), Number(littleEndian(bytes)));
  const parts = Array.from({ length: Math.ceil(bytes.length / 8) }, (_, index) => {
    const part = bytes.subarray(8 * index, 8 * index + 8);
    return i64.shl(i64.xor(i64.load(start, 8 * index), littleEndian(part)), 64 - 8 * part.length);
  });
  return parts.length === 0 ? 1 : i64.eqz(parts.reduce((all, part) => i64.or(all, part)));
}

/** Whether the text is these bytes, of which there are no more than `MASK_WIDTH`. */
export function isText({ start, length }: TextOperand, bytes: Uint8Array): I32 {
  if (typeof length === 'number') return length === bytes.length ? startsWith(start, bytes) : 0;
  if (bytes.length === 0 || bytes.length > 7) return i32.and(i32.eq(length, bytes.length), startsWith(start, bytes));
  // One test for both.
  const differing = i64.shl(i64.xor(i64.load(start), littleEndian(bytes)), 64 - 8 * bytes.length);
  return i64.eqz(i64.or(differing, i64.extend(i32.xor(length, bytes.length))));
}

/** Whether a byte is ASCII, and neither a space nor a control character. */
export function isVisible(position: I32): I32 {
  return i32.gtS(i32.load8S(position), SPACE);
}

/** Declines text that is empty, or that trimming might change. */
export function expectVisibleEdges(form: Form, { start, length }: TextOperand): void {
  form.declineIf(i32.eqz(length));
  form.declineIf(i32.eqz(isVisible(start)));
  if (length !== 1) form.declineIf(i32.eqz(isVisible(i32.sub(i32.add(start, length), 1))));
}

export function storeBytes(form: Form, target: I32, bytes: Uint8Array): void {
  if (bytes.length === 0) return;
  if (bytes.length <= 4) return form.do(i32.store(target, Number(littleEndian(bytes))));
  const repeated = bytes.every((byte) => byte === bytes[0]) ? form.v128(form.vector(bytes[0]!)) : undefined;
  for (let done = 0; done < bytes.length; done += VECTOR) {
    form.do(v128.store(target, repeated ?? v128.load(form.table(bytes) + done), done));
  }
}
