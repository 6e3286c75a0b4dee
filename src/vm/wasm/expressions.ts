// WebAssembly expressions, as nested arrays of their bytes. Only numbers go in, so no text can become code.

export const enum ValueType {
  I32 = 0x7f,
  I64 = 0x7e,
  F64 = 0x7c,
  V128 = 0x7b,
}

export type Bytes = readonly (number | Uint8Array | Bytes)[];
/** Code that leaves one value. It is computed wherever it is used; `FunctionBuilder.let` computes it once. */
export type WasmExpression<Type extends ValueType> = Bytes & { readonly type?: Type };
/** Code that leaves nothing. A store to a constant address says what it changes. */
export type Statement = Bytes & { readonly type?: 'statement'; readonly changes?: Change };
export interface Change {
  address: number;
  size: number;
  /** If it is a constant integer. */
  value: bigint | undefined;
}

// A plain number stands for a constant of the type that is wanted.
export type I32 = WasmExpression<ValueType.I32> | number;
export type I64 = WasmExpression<ValueType.I64> | number | bigint;
export type F64 = WasmExpression<ValueType.F64> | number;
export type V128 = WasmExpression<ValueType.V128>;
export interface Operand {
  [ValueType.I32]: I32;
  [ValueType.I64]: I64;
  [ValueType.F64]: F64;
  [ValueType.V128]: V128;
}

const VECTOR_PREFIX = 0xfd;

export function flatten(bytes: Bytes): Uint8Array<ArrayBuffer> {
  let flat = new Uint8Array(1024);
  let length = 0;
  const reserve = (more: number): void => {
    if (length + more <= flat.length) return;
    const earlier = flat;
    flat = new Uint8Array(2 * (length + more));
    flat.set(earlier);
  };
  const add = (parts: Bytes): void => {
    for (let index = 0; index < parts.length; index++) {
      const part = parts[index]!;
      if (typeof part === 'number') {
        if (length === flat.length) reserve(1);
        flat[length++] = part;
      } else if (part instanceof Uint8Array) {
        reserve(part.length);
        flat.set(part, length);
        length += part.length;
      } else add(part);
    }
  };
  add(bytes);
  return flat.slice(0, length);
}

/** A number in LEB128. */
export function unsigned(value: number): Bytes {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, unsigned(value >>> 7)];
}

function signed(value: number): Bytes {
  return value >= -64 && value < 64 ? [value & 0x7f] : [(value & 0x7f) | 0x80, signed(value >> 7)];
}

function signedLong(value: bigint): Bytes {
  const low = Number(value & 0x7fn);
  return value >= -64n && value < 64n ? [low] : [low | 0x80, signedLong(value >> 7n)];
}

export function codeOf(type: ValueType, value: Bytes | number | bigint): Bytes {
  if (typeof value === 'object') return value;
  if (type === ValueType.I32) return [0x41, signed(Number(value) | 0)];
  if (type === ValueType.I64) return [0x42, signedLong(BigInt.asIntN(64, BigInt(value)))];
  return [0x44, [...new Uint8Array(Float64Array.of(Number(value)).buffer)]];
}

function unary<From extends ValueType, To extends ValueType>(from: From, _to: To, ...code: Bytes) {
  return (value: Operand[From]): WasmExpression<To> => [codeOf(from, value), code];
}

function binary<From extends ValueType, To extends ValueType>(from: From, _to: To, ...code: Bytes) {
  return (left: Operand[From], right: Operand[From]): WasmExpression<To> => [
    codeOf(from, left),
    codeOf(from, right),
    code,
  ];
}

/** No alignment is promised. */
function load<Type extends ValueType>(_type: Type, ...code: Bytes) {
  return (address: I32, offset: number = 0): WasmExpression<Type> => [
    codeOf(ValueType.I32, address),
    code,
    0,
    unsigned(offset),
  ];
}

function store<Type extends ValueType>(type: Type, size: number, ...code: Bytes) {
  return (address: I32, value: Operand[Type], offset: number = 0): Statement => {
    const bytes = [codeOf(ValueType.I32, address), codeOf(type, value), code, 0, unsigned(offset)];
    if (typeof address !== 'number') return bytes;
    const constant = typeof value === 'object' || type === ValueType.F64 ? undefined : BigInt(value);
    return Object.assign(bytes, { changes: { address: address + offset, size, value: constant } });
  };
}

function select<Type extends ValueType>(type: Type) {
  return (condition: I32, ifTrue: Operand[Type], ifFalse: Operand[Type]): WasmExpression<Type> => [
    [codeOf(type, ifTrue), codeOf(type, ifFalse), codeOf(ValueType.I32, condition)],
    0x1b,
  ];
}

/** An operation on words. With `fold`, constants give a constant, so that a test of what is known leaves no code. */
function word(code: number, fold?: (left: number, right: number) => number | boolean): (left: I32, right: I32) => I32 {
  const compute = binary(ValueType.I32, ValueType.I32, code);
  return (left, right) =>
    fold && typeof left === 'number' && typeof right === 'number'
      ? Number(fold(left | 0, right | 0)) | 0
      : compute(left, right);
}

export const i32 = {
  load: load(ValueType.I32, 0x28),
  load8S: load(ValueType.I32, 0x2c),
  load8: load(ValueType.I32, 0x2d),
  load16: load(ValueType.I32, 0x2f),
  store: store(ValueType.I32, 4, 0x36),
  store8: store(ValueType.I32, 1, 0x3a),
  store16: store(ValueType.I32, 2, 0x3b),
  select: select(ValueType.I32),
  eqz: (value: I32): I32 => (typeof value === 'number' ? Number(value === 0) : [value, 0x45]),
  eq: word(0x46, (left, right) => left === right),
  ne: word(0x47, (left, right) => left !== right),
  ltS: word(0x48, (left, right) => left < right),
  ltU: word(0x49, (left, right) => left >>> 0 < right >>> 0),
  gtS: word(0x4a, (left, right) => left > right),
  gtU: word(0x4b, (left, right) => left >>> 0 > right >>> 0),
  leS: word(0x4c),
  leU: word(0x4d, (left, right) => left >>> 0 <= right >>> 0),
  geU: word(0x4f, (left, right) => left >>> 0 >= right >>> 0),
  clz: unary(ValueType.I32, ValueType.I32, 0x67),
  ctz: unary(ValueType.I32, ValueType.I32, 0x68),
  popcnt: unary(ValueType.I32, ValueType.I32, 0x69),
  add: word(0x6a, (left, right) => left + right),
  sub: word(0x6b, (left, right) => left - right),
  mul: word(0x6c),
  divU: word(0x6e),
  remU: word(0x70),
  and: word(0x71, (left, right) => left & right),
  or: word(0x72, (left, right) => left | right),
  xor: word(0x73, (left, right) => left ^ right),
  shl: word(0x74, (left, right) => left << right),
  rotl: word(0x77),
  shrU: word(0x76, (left, right) => left >>> right),
  wrap: unary(ValueType.I64, ValueType.I32, 0xa7),
};

const long = (code: number): ((left: I64, right: I64) => WasmExpression<ValueType.I64>) =>
  binary(ValueType.I64, ValueType.I64, code);

export const i64 = {
  load: load(ValueType.I64, 0x29),
  load32: load(ValueType.I64, 0x35),
  store: store(ValueType.I64, 8, 0x37),
  select: select(ValueType.I64),
  eqz: unary(ValueType.I64, ValueType.I32, 0x50),
  eq: binary(ValueType.I64, ValueType.I32, 0x51),
  ne: binary(ValueType.I64, ValueType.I32, 0x52),
  ltU: binary(ValueType.I64, ValueType.I32, 0x54),
  gtU: binary(ValueType.I64, ValueType.I32, 0x56),
  geU: binary(ValueType.I64, ValueType.I32, 0x5a),
  clz: unary(ValueType.I64, ValueType.I64, 0x79),
  ctz: unary(ValueType.I64, ValueType.I64, 0x7a),
  popcnt: unary(ValueType.I64, ValueType.I64, 0x7b),
  add: long(0x7c),
  sub: long(0x7d),
  mul: long(0x7e),
  divU: long(0x80),
  and: long(0x83),
  or: long(0x84),
  xor: long(0x85),
  shl: long(0x86),
  shrU: long(0x88),
  extend: unary(ValueType.I32, ValueType.I64, 0xad),
  bitsOf: unary(ValueType.F64, ValueType.I64, 0xbd),
};

const float = (code: number): ((left: F64, right: F64) => WasmExpression<ValueType.F64>) =>
  binary(ValueType.F64, ValueType.F64, code);

export const f64 = {
  load: load(ValueType.F64, 0x2b),
  store: store(ValueType.F64, 8, 0x39),
  eq: binary(ValueType.F64, ValueType.I32, 0x61),
  ne: binary(ValueType.F64, ValueType.I32, 0x62),
  lt: binary(ValueType.F64, ValueType.I32, 0x63),
  gt: binary(ValueType.F64, ValueType.I32, 0x64),
  le: binary(ValueType.F64, ValueType.I32, 0x65),
  ge: binary(ValueType.F64, ValueType.I32, 0x66),
  abs: unary(ValueType.F64, ValueType.F64, 0x99),
  add: float(0xa0),
  sub: float(0xa1),
  mul: float(0xa2),
  fromBits: unary(ValueType.I64, ValueType.F64, 0xbf),
  fromI32: unary(ValueType.I32, ValueType.F64, 0xb7),
  fromI64: unary(ValueType.I64, ValueType.F64, 0xb9),
};

const lanes = (code: number): ((left: V128, right: V128) => V128) =>
  binary(ValueType.V128, ValueType.V128, VECTOR_PREFIX, unsigned(code));
const shift =
  (code: number) =>
  (vector: V128, count: number): V128 => [vector, codeOf(ValueType.I32, count), VECTOR_PREFIX, unsigned(code)];

export const v128 = {
  load: load(ValueType.V128, VECTOR_PREFIX, 0),
  store: store(ValueType.V128, 16, VECTOR_PREFIX, 11),
  and: lanes(78),
  or: lanes(80),
  xor: lanes(81),
  /** The bits of `ifSet` where `mask` has ones, and of `ifClear` elsewhere. */
  select: (mask: V128, ifSet: V128, ifClear: V128): V128 => [ifSet, ifClear, mask, VECTOR_PREFIX, 82],
};

export const i8x16 = {
  /** Moves the last `count` lanes to the front. */
  rotate: (vector: V128, count: number): V128 => [
    [vector, vector, VECTOR_PREFIX, 13],
    Array.from({ length: 16 }, (_, lane) => (lane + 16 - count) % 16),
  ],
  swizzle: lanes(14),
  eq: lanes(35),
  ltS: lanes(37),
  gtS: lanes(39),
  bitmask: unary(ValueType.V128, ValueType.I32, VECTOR_PREFIX, 100),
  narrowU: lanes(102),
  add: lanes(110),
  addSatU: lanes(112),
  sub: lanes(113),
  minS: lanes(118),
};

export const i16x8 = { narrowS: lanes(133), shl: shift(139), shrU: shift(141), sub: lanes(145), mul: lanes(149) };
export const i32x4 = { shl: shift(171), shrU: shift(173), sub: lanes(177), mul: lanes(181), dot: lanes(186) };

export const i64x2 = {
  splat: unary(ValueType.I64, ValueType.V128, VECTOR_PREFIX, 18),
  low: unary(ValueType.V128, ValueType.I64, VECTOR_PREFIX, 29, 0),
  withHigh: (vector: V128, high: I64): V128 => [vector, codeOf(ValueType.I64, high), VECTOR_PREFIX, 30, 1],
};

export const f64x2 = {
  /** From the first two lanes. */
  fromI32x4: unary(ValueType.V128, ValueType.V128, VECTOR_PREFIX, unsigned(254)),
  lane: (vector: V128, lane: number): WasmExpression<ValueType.F64> => [vector, VECTOR_PREFIX, 33, lane],
};
