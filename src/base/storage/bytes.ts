/** The size of a stored length. */
export const WORD = 4;

/** `bytes` if it can hold `needed`, or else a larger array that starts with the same `used` bytes. */
export function withCapacity(bytes: Uint8Array, used: number, needed: number): Uint8Array {
  if (needed <= bytes.length) return bytes;
  const larger = new Uint8Array(Math.max(needed, bytes.length * 2, 64));
  larger.set(bytes.subarray(0, used));
  return larger;
}

export function readWord(bytes: Uint8Array, at: number): number {
  return (bytes[at]! | (bytes[at + 1]! << 8) | (bytes[at + 2]! << 16) | (bytes[at + 3]! << 24)) >>> 0;
}

export function writeWord(bytes: Uint8Array, at: number, word: number): void {
  bytes[at] = word;
  bytes[at + 1] = word >>> 8;
  bytes[at + 2] = word >>> 16;
  bytes[at + 3] = word >>> 24;
}

export function sameBytes(left: Uint8Array, right: Uint8Array): boolean {
  if (left.length !== right.length) return false;
  for (let index = 0; index < left.length; index++) if (left[index] !== right[index]) return false;
  return true;
}

const POOL_SIZE = 8192;
let [pool, pooled] = [new ArrayBuffer(0), 0];

/** Short arrays share a buffer, since one of its own costs more than copying a record does. */
function allocate(length: number): Uint8Array {
  if (length > POOL_SIZE / 8) return new Uint8Array(length);
  if (pooled + length > pool.byteLength) [pool, pooled] = [new ArrayBuffer(POOL_SIZE), 0];
  const bytes = new Uint8Array(pool, pooled, length);
  pooled += length;
  return bytes;
}

export function copyOf(bytes: Uint8Array): Uint8Array {
  const copy = allocate(bytes.length);
  copy.set(bytes);
  return copy;
}

const float = new Float64Array(1);
const floatBytes = new Uint8Array(float.buffer);
export const FLOAT = floatBytes.length;

export function readFloat(bytes: Uint8Array, at: number): number {
  for (let index = 0; index < FLOAT; index++) floatBytes[index] = bytes[at + index]!;
  return float[0]!;
}

function writeFloat(bytes: Uint8Array, at: number, value: number): void {
  float[0] = value;
  for (let index = 0; index < FLOAT; index++) bytes[at + index] = floatBytes[index]!;
}

/** The numbers as floats, and then the bytes. */
export function withNumbers(numbers: number[], bytes?: Uint8Array): Uint8Array {
  const joined = allocate(numbers.length * FLOAT + (bytes?.length ?? 0));
  numbers.forEach((number, index) => writeFloat(joined, index * FLOAT, number));
  if (bytes) joined.set(bytes, numbers.length * FLOAT);
  return joined;
}

export function takeNumbers(joined: Uint8Array, count: number): [numbers: number[], rest: Uint8Array] {
  const numbers: number[] = [];
  while (numbers.length < count) numbers.push(readFloat(joined, numbers.length * FLOAT));
  return [numbers, joined.subarray(count * FLOAT)];
}
