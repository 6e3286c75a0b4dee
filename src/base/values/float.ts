import {
  compareExact,
  dropTrailingZeros,
  exactFromText,
  exactToText,
  magnitude,
  powerOfTen,
  roundedQuotient,
  roundExact,
  shiftExact,
} from './exact';
import { bytesFromHex, hexDigits } from './hex';
import type { Exact } from './value';

/** One kind of float, 4 or 8 bytes wide. Each way gives nothing where the other side has no such value. */
export interface FloatFormat {
  /** The value that the bytes hold, with all its digits. */
  decode(bytes: Uint8Array): Exact | undefined;
  /** The nearest float. */
  encode(value: Exact, size: number): Uint8Array | undefined;
}

function timesPowerOfTwo(mantissa: bigint, exponent: number): Exact {
  if (exponent >= 0) return { units: mantissa << BigInt(exponent), scale: 0 };
  return { units: mantissa * 5n ** BigInt(-exponent), scale: -exponent };
}

/** The value's size in units of two to the `exponent`. */
function mantissaAt(value: Exact, exponent: number, rounding: 'half-even' | 'down'): bigint {
  const dividend = magnitude(value.units) << BigInt(Math.max(0, -exponent));
  return roundedQuotient(dividend, powerOfTen(value.scale) << BigInt(Math.max(0, exponent)), rounding);
}

export const IEEE: FloatFormat = {
  decode(bytes) {
    const [places, bias] = bytes.length === 4 ? [23n, 127] : [52n, 1023];
    const bits = BigInt.asUintN(8 * bytes.length - 1, BigInt(`0x${hexDigits(bytes)}`));
    const exponent = Number(bits >> places);
    if (exponent > 2 * bias) return undefined;
    const mantissa = (bits & ((1n << places) - 1n)) | (exponent > 0 ? 1n << places : 0n);
    return timesPowerOfTwo(bytes[0]! > 127 ? -mantissa : mantissa, Math.max(exponent, 1) - bias - Number(places));
  },
  encode(value, size) {
    const number = Number(exactToText(value));
    if (!Number.isFinite(size === 4 ? Math.fround(number) : number)) return undefined;
    const view = new DataView(new ArrayBuffer(size));
    if (size === 4) view.setFloat32(0, number);
    else view.setFloat64(0, number);
    return new Uint8Array(view.buffer);
  },
};

/** A sign, seven bits for a power of 16 plus 64, and a fraction below 1. */
export const IBM: FloatFormat = {
  decode(bytes) {
    const fraction = BigInt(`0x${hexDigits(bytes.subarray(1))}`);
    const exponent = 4 * ((bytes[0]! & 127) - 64) - 8 * (bytes.length - 1);
    return timesPowerOfTwo(bytes[0]! > 127 ? -fraction : fraction, exponent);
  },
  encode(value, size) {
    const bits = 8 * (size - 1);
    const smallest = -256 - bits;
    let power = Math.max(0, mantissaAt(value, smallest, 'down').toString(16).length - bits / 4);
    let fraction = mantissaAt(value, smallest + 4 * power, 'half-even');
    if (fraction >> BigInt(bits) > 0n) [fraction, power] = [fraction >> 4n, power + 1];
    if (power > 127) return undefined;
    const first = BigInt(power + (value.units < 0n ? 128 : 0));
    return bytesFromHex(((first << BigInt(bits)) | fraction).toString(16), size);
  },
};

/** The shortest decimal that is stored as the same float: 0.1, not 0.100000001490116. */
export function shortestDecimal(stored: Exact, size: number, format: FloatFormat): Exact {
  if (format === IEEE && size === 8) {
    const [digits = '', exponent] = Number(exactToText(stored)).toExponential().split('e');
    return shiftExact(exactFromText(digits), Number(exponent));
  }
  const wholeDigits = String(magnitude(stored.units)).length - stored.scale;
  for (let places = 1 - wholeDigits; places < stored.scale; places++) {
    const candidate = roundExact(stored, places, 'half-even');
    const bytes = format.encode(candidate, size);
    if (bytes && compareExact(format.decode(bytes)!, stored) === 0) return dropTrailingZeros(candidate);
  }
  return dropTrailingZeros(stored);
}
