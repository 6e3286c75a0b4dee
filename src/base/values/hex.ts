/** Bytes for a message, as in `12 34 5D`. */
export function toHex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).toUpperCase().padStart(2, '0')).join(' ');
}

/** The digits of big-endian bytes, two a byte, in lower case. */
export function hexDigits(bytes: Uint8Array): string {
  let digits = '';
  for (const byte of bytes) digits += (byte < 16 ? '0' : '') + byte.toString(16);
  return digits;
}

/** `size` big-endian bytes from hexadecimal digits, with zeros in front. */
export function bytesFromHex(digits: string, size: number): Uint8Array {
  const padded = digits.padStart(2 * size, '0');
  return Uint8Array.from({ length: size }, (_, index) => parseInt(padded.slice(2 * index, 2 * index + 2), 16));
}
