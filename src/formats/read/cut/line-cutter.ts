import { standsAt } from '../bytes';
import { tooLong, type Cut, type CutterInput } from './cutter';
import { afterLine, endOfLastLine, isBlankBetween, lineEndAt, type RecordSyntax } from './syntax';

/** Cuts one line, whatever it holds. */
export function cutLine(syntax: RecordSyntax, input: CutterInput, start: number): Cut | undefined {
  const { bytes } = input;
  const bound = Math.min(bytes.length, start + syntax.limits.recordLength + syntax.newline.length + 2);
  let stop = start;
  while (stop < bound && lineEndAt(syntax, bytes, stop) === 0) stop++;
  if (stop === bound && bound < bytes.length) throw tooLong(syntax.limits);
  const next = afterLine(syntax, input, stop);
  if (next === undefined) return undefined;
  const end = stop === bytes.length ? endOfLastLine(syntax, bytes, start) : stop;
  return { kind: kindOfLine(syntax, bytes, start, end, next), start, end, next, lines: 1 };
}

function kindOfLine(syntax: RecordSyntax, bytes: Uint8Array, start: number, end: number, next: number): Cut['kind'] {
  if (start === end && lineEndAt(syntax, bytes, end) === 0 && next === bytes.length) return 'padding';
  if (standsAt(bytes, start, syntax.comment)) return 'comment';
  return isBlankBetween(syntax, bytes, start, end) ? 'blank' : 'record';
}
