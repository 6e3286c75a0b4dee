// A record cut up in some way that it might have been meant, whatever the layout says.
import { unlessFault } from '../../../base/diagnostics/fault';
import { DEFAULT_LIMITS } from '../../../base/diagnostics/limits';
import type { Encoding } from '../../../base/values/encoding';
import { decodeLeniently } from '../charset';
import { cellBytes, splitRow } from '../cut/row-cutter';
import { syntaxOf } from '../cut/syntax';

/** A record as a row of units: characters, bytes or delimited values. */
export interface DiagnosedRow {
  length: number;
  text(start: number, size: number): string;
  /** Only where the units are bytes. */
  bytes?: Uint8Array;
}

export function rowOf(units: string[]): DiagnosedRow {
  return { length: units.length, text: (start, size) => units.slice(start, start + size).join('') };
}

export function byteRow(bytes: Uint8Array, encoding: Encoding | undefined): DiagnosedRow {
  const text = (start: number, size: number): string => decodeLeniently(encoding, bytes.subarray(start, start + size));
  return { length: bytes.length, bytes, text };
}

/** Forgiving: where a qualifier is never closed, none counts. */
export function splitValues(text: string, delimiter: string, qualifier: string = '"'): string[] {
  const syntax = syntaxOf({ model: { qualifier } }, { delimiter }, DEFAULT_LIMITS);
  const bytes = syntax.encode(text);
  const bounds = unlessFault(() => splitRow(syntax, bytes))?.bounds;
  if (!bounds) return text.split(delimiter);
  const cell = (index: number): Uint8Array => cellBytes(syntax, bytes, bounds[2 * index]!, bounds[2 * index + 1]!);
  return Array.from({ length: bounds.length / 2 }, (_, index) => decodeLeniently(undefined, cell(index)));
}
