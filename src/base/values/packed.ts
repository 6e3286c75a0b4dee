import { Fault } from '../diagnostics/fault';
import { magnitude } from './exact';
import { bytesFromHex, hexDigits, toHex } from './hex';

function packedFault(bytes: Uint8Array, offset: number, reason: string): Fault {
  const [value, byte] = [toHex(bytes), toHex(bytes.subarray(offset, offset + 1))];
  return new Fault('invalid-packed', `${value} is not packed decimal: the byte ${byte} at offset ${offset} ${reason}`, {
    value,
    span: { start: offset, length: 1 },
    hint: "check the field's start and size, and that the file was transferred as binary, not as text",
  });
}

/** Two digits a byte, then a sign in the last half byte. A field of spaces or of NULs is empty. */
export function decodePacked(bytes: Uint8Array): bigint | null {
  const digits = hexDigits(bytes);
  const bad = digits.slice(0, -1).search(/\D/);
  if (bad >= 0) throw packedFault(bytes, bad >> 1, 'holds a digit above 9');
  if (/\D$/.test(digits)) return BigInt(digits.slice(0, -1)) * (/[bd]$/.test(digits) ? -1n : 1n);
  if ([0x40, 0x20, 0].some((blank) => bytes.every((byte) => byte === blank))) return null;
  throw packedFault(bytes, bytes.length - 1, 'does not end in a sign (C, D or F)');
}

export function encodePacked(units: bigint, size: number, signed: boolean): Uint8Array {
  return bytesFromHex(`${magnitude(units)}${!signed ? 'f' : units < 0n ? 'd' : 'c'}`, size);
}
