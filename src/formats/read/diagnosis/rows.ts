// A record cut up in some way that it might have been meant, whatever the layout says.
import type { Encoding } from '../../../base/values/encoding';
import { decodeLeniently } from '../charset';

/** A record as a row of units: characters, bytes or delimited values. */
export interface Row {
  length: number;
  text(start: number, size: number): string;
  /** Only where the units are bytes. */
  bytes?: Uint8Array;
}

export function rowOf(units: string[]): Row {
  return { length: units.length, text: (start, size) => units.slice(start, start + size).join('') };
}

export function byteRow(bytes: Uint8Array, encoding: Encoding | undefined): Row {
  const text = (start: number, size: number): string => decodeLeniently(encoding, bytes.subarray(start, start + size));
  return { length: bytes.length, bytes, text };
}

/** Forgiving: a qualifier that is never closed runs to the end. */
export function splitValues(text: string, delimiter: string, qualifier: string = '"'): string[] {
  const values: string[] = [];
  for (let start = 0; start <= text.length;) {
    let value = '';
    while (text.startsWith(qualifier, start) && qualifier !== 'none') {
      const found = text.indexOf(qualifier, start + 1);
      const close = found < 0 ? text.length : found;
      value += text.slice(start + 1, close) + (text.startsWith(qualifier, close + 1) ? qualifier : '');
      start = close + 1;
    }
    const found = text.indexOf(delimiter, start);
    const end = found < 0 ? text.length : found;
    values.push(value + text.slice(start, end));
    start = end + delimiter.length;
  }
  return values;
}
