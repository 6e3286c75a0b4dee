import { Fault } from '../diagnostics/fault';
import { phrase, type Text } from '../diagnostics/phrase';
import { compareExact, exactToText, magnitude, powerOfTen, roundExact, shiftExact, type Rounding } from './exact';
import { IBM, IEEE, shortestDecimal, type FloatFormat } from './float';
import { bytesFromHex, hexDigits, toHex } from './hex';
import { negativeFault } from './sign';
import type { Exact } from './value';

export { toHex };

export interface BinaryOptions {
  usage: 'packed' | 'unsigned-packed' | 'binary' | 'float' | 'ibm-float';
  /** In bytes. */
  size: number;
  scale?: number;
  /** The most digits that may be written, where that is fewer than the bytes could hold. */
  digits?: number;
  signed: boolean;
  rounding?: Rounding;
}

function packedFault(bytes: Uint8Array, offset: number, reason: string): Fault {
  const [value, byte] = [toHex(bytes), toHex(bytes.subarray(offset, offset + 1))];
  return new Fault('invalid-packed', `${value} is not packed decimal: the byte ${byte} at offset ${offset} ${reason}`, {
    value,
    span: { start: offset, length: 1 },
    hint: "check the field's start and size, and that the file was transferred as binary, not as text",
  });
}

/** Two digits a byte, then a sign in the last half byte. A field of spaces or of NULs is empty. */
function decodePacked(bytes: Uint8Array): bigint | null {
  const digits = hexDigits(bytes);
  const bad = digits.slice(0, -1).search(/\D/);
  if (bad >= 0) throw packedFault(bytes, bad >> 1, 'holds a digit above 9');
  if (/\D$/.test(digits)) return BigInt(digits.slice(0, -1)) * (/[bd]$/.test(digits) ? -1n : 1n);
  if ([0x40, 0x20, 0].some((blank) => bytes.every((byte) => byte === blank))) return null;
  throw packedFault(bytes, bytes.length - 1, 'does not end in a sign (C, D or F)');
}

/** Two digits a byte, and no sign. Spaces are digits here, so it is never empty. */
function decodeUnsignedPacked(bytes: Uint8Array): bigint {
  const digits = hexDigits(bytes);
  const bad = digits.search(/\D/);
  if (bad >= 0) throw packedFault(bytes, bad >> 1, 'holds a digit above 9');
  return BigInt(digits);
}

function encodePacked(units: bigint, size: number, signed: boolean): Uint8Array {
  return bytesFromHex(`${magnitude(units)}${!signed ? 'f' : units < 0n ? 'd' : 'c'}`, size);
}

/** The digits that the bytes hold, if they are packed decimal. */
export function packedDigits({ usage, size }: Pick<BinaryOptions, 'usage' | 'size'>): number | undefined {
  return usage.endsWith('packed') ? 2 * size - Number(usage === 'packed') : undefined;
}

function floatFormat({ usage, size }: BinaryOptions): FloatFormat | undefined {
  if (!usage.endsWith('float')) return undefined;
  if (size === 4 || size === 8) return usage === 'float' ? IEEE : IBM;
  throw new Fault('invalid-format', `a float cannot have ${size} bytes`, {
    hint: phrase`set ${{ size: 4 }} or ${{ size: 8 }}`,
  });
}

function decodeFloat(bytes: Uint8Array, format: FloatFormat): Exact {
  const stored = format.decode(bytes);
  if (stored) return shortestDecimal(stored, bytes.length, format);
  throw new Fault('invalid-float', `${toHex(bytes)} is not a number: as an IEEE float it is infinite or undefined`, {
    value: toHex(bytes),
    span: { start: 0, length: bytes.length },
    hint: phrase`if the file has IBM hexadecimal floats, set ${{ usage: 'ibm-float' }}`,
  });
}

function decodeUnscaled(bytes: Uint8Array, options: BinaryOptions): Exact | null {
  const format = floatFormat(options);
  if (format) return decodeFloat(bytes, format);
  if (options.usage === 'packed') {
    const units = decodePacked(bytes);
    return units === null ? null : { units, scale: 0 };
  }
  if (options.usage === 'unsigned-packed') return { units: decodeUnsignedPacked(bytes), scale: 0 };
  const bits = BigInt(`0x0${hexDigits(bytes)}`);
  return { units: options.signed ? BigInt.asIntN(8 * bytes.length, bits) : bits, scale: 0 };
}

export function decodeBinary(bytes: Uint8Array, options: BinaryOptions): Exact | null {
  const unscaled = decodeUnscaled(bytes, options);
  const value = unscaled && shiftExact(unscaled, -(options.scale ?? 0));
  if (value && value.units < 0n && !options.signed) throw negativeFault(exactToText(value));
  return value;
}

function overflowFault(value: Exact, room: string, hint: Text = 'make the field larger'): Fault {
  const text = exactToText(value);
  return new Fault('overflow', `${text} does not fit in ${room}`, { value: text, hint });
}

/** A float that would read back as another number is refused, unless `rounding` allows it. */
function encodeFloat(value: Exact, format: FloatFormat, options: BinaryOptions): Uint8Array {
  const room = `a float of ${options.size} bytes`;
  const scaled = shiftExact(value, options.scale ?? 0);
  const bytes = format.encode(scaled, options.size);
  if (!bytes) throw overflowFault(value, room, 'use packed decimal, which holds any number');
  if (options.rounding) return bytes;
  const stored = roundExact(format.decode(bytes)!, scaled.scale, 'half-even');
  if (compareExact(stored, scaled) === 0 || compareExact(decodeFloat(bytes, format), scaled) === 0) return bytes;
  const hint = phrase`ROUND it, use a wider field, or set ${{ rounding: 'half-even' }} to accept the nearest float`;
  throw overflowFault(value, `${room} without losing digits`, hint);
}

export function encodeBinary(value: Exact, options: BinaryOptions): Uint8Array {
  const { usage, size, signed } = options;
  const format = floatFormat(options);
  const { units } = format
    ? value
    : roundExact(shiftExact(value, options.scale ?? 0), 0, options.rounding ?? 'half-up');
  if (units < 0n && !signed) throw negativeFault(exactToText(value));
  if (format) return encodeFloat(value, format, options);
  const digits = Math.min(options.digits ?? Infinity, packedDigits(options) ?? Infinity);
  if (digits < Infinity && magnitude(units) >= powerOfTen(digits)) throw overflowFault(value, `${digits} digits`);
  if (usage === 'packed') return encodePacked(units, size, signed);
  if (usage === 'unsigned-packed') return bytesFromHex(String(units), size);
  const bits = BigInt.asUintN(8 * size, units);
  if ((signed ? BigInt.asIntN(8 * size, bits) : bits) !== units) throw overflowFault(value, `${size} binary bytes`);
  return bytesFromHex(bits.toString(16), size);
}
