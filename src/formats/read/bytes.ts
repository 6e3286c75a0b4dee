export const TAB = 0x09;
export const LINE_FEED = 0x0a;
export const FORM_FEED = 0x0c;
export const CARRIAGE_RETURN = 0x0d;
export const CONTROL_Z = 0x1a;
export const SPACE = 0x20;
export const EBCDIC_SPACE = 0x40;
export const NO_BYTES = new Uint8Array(0);

export function standsAt(bytes: Uint8Array, position: number, token: ArrayLike<number>): boolean {
  for (let index = 0; index < token.length; index++) if (bytes[position + index] !== token[index]) return false;
  return token.length > 0;
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let end = 0;
  for (const part of parts) {
    joined.set(part, end);
    end += part.length;
  }
  return joined;
}

/** Where the first byte outside ASCII is, or `end`. */
export function firstWide(bytes: Uint8Array, start: number, end: number): number {
  let position = start;
  while (position < end && bytes[position]! < 0x80) position++;
  return position;
}

/** The length of the UTF-8 character at `position`, or 0 if what stands there is not one. */
export function sequenceLength(bytes: Uint8Array, position: number, end: number): number {
  const first = bytes[position]!;
  if (first < 0x80) return 1;
  const length = first < 0xc2 || first > 0xf4 ? 0 : first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
  if (length === 0 || position + length > end) return 0;
  const second = bytes[position + 1]!;
  if (second < (first === 0xe0 ? 0xa0 : first === 0xf0 ? 0x90 : 0x80)) return 0;
  if (second > (first === 0xed ? 0x9f : first === 0xf4 ? 0x8f : 0xbf)) return 0;
  for (let index = 2; index < length; index++) if ((bytes[position + index]! & 0xc0) !== 0x80) return 0;
  return length;
}

/** Where the first byte that is not UTF-8 is, or `end`. */
export function firstInvalid(bytes: Uint8Array, start: number, end: number): number {
  let position = start;
  while (position < end) {
    const length = sequenceLength(bytes, position, end);
    if (length === 0) break;
    position += length;
  }
  return position;
}

/** The position `count` UTF-8 characters on. A bad byte counts as one, and so does each position past `end`. */
export function afterCharacters(bytes: Uint8Array, start: number, end: number, count: number): number {
  let position = start;
  let left = count;
  for (; left > 0 && position < end; left--) position += sequenceLength(bytes, position, end) || 1;
  return position + left;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
