import { Fault } from '../../base/diagnostics/fault';
import { quoted } from '../../base/diagnostics/suggest';
import { CARRIAGE_RETURN, LINE_FEED } from '../read/bytes';
import { afterSpace, BACKSLASH, CLOSE_ARRAY, CLOSE_OBJECT, COMMA, OPEN_OBJECT, QUOTE } from './characters';
import { tooLong, type Cutter } from '../read/cut/cutter';
import { isFileEnding, type RecordSyntax } from '../read/cut/syntax';

function countLines(bytes: Uint8Array, start: number, end: number): number {
  let lines = 0;
  for (let position = start; position < end; position++) {
    const byte = bytes[position];
    if (byte === LINE_FEED || (byte === CARRIAGE_RETURN && bytes[position + 1] !== LINE_FEED)) lines++;
  }
  return lines;
}

/** Where the object at `start` ends, judged by its braces alone; -1 if it does not end before `bound`. */
function endOfObject(bytes: Uint8Array, start: number, bound: number): number {
  let depth = 0;
  let inString = false;
  for (let position = start; position < bound; position++) {
    const byte = bytes[position];
    if (byte === QUOTE) inString = !inString;
    else if (inString) position += Number(byte === BACKSLASH);
    else if (byte === OPEN_OBJECT) depth++;
    else if (byte === CLOSE_OBJECT && --depth === 0) return position + 1;
  }
  return -1;
}

function unexpected(bytes: Uint8Array, from: number, position: number, wanted: string): Fault {
  const found = position < bytes.length ? quoted(String.fromCharCode(bytes[position]!)) : 'the end of the file';
  return new Fault('invalid-json', `expected ${wanted}, but found ${found}`, {
    hint:
      position < bytes.length
        ? 'the file must be an array of objects, or one object after another'
        : 'the file seems to be cut off',
    line: countLines(bytes, from, position),
  });
}

/**
 * Cuts JSON objects. In an array a cut takes the comma after its object only when another object follows, and the
 * closing bracket only at the end of the file; so the cutter needs no memory to notice a file that is cut off.
 */
export function createObjectCutter(syntax: RecordSyntax, array: boolean): Cutter {
  return ({ bytes, last }, start) => {
    if (bytes[start] !== OPEN_OBJECT) {
      let next = afterSpace(bytes, start);
      if (isFileEnding(syntax, bytes, next)) next = bytes.length;
      if (next === bytes.length && !last) return undefined;
      if (next === start) throw unexpected(bytes, start, start, 'an object');
      return { kind: 'padding', start, end: start, next, lines: countLines(bytes, start, next) };
    }
    const bound = Math.min(bytes.length, start + syntax.limits.recordLength);
    const end = endOfObject(bytes, start, bound);
    if (end < 0 && bound < bytes.length) throw tooLong(syntax.limits, 'an object or a string may not be closed');
    if (end < 0 && last)
      throw unexpected(bytes, bytes.length, bytes.length, 'the object that starts here to be closed');
    if (end < 0) return undefined;
    let next = end;
    if (array) {
      const separator = afterSpace(bytes, end);
      next = afterSpace(bytes, Math.min(separator + 1, bytes.length));
      if (next === bytes.length && !last) return undefined;
      if (bytes[separator] === COMMA) {
        if (bytes[next] !== OPEN_OBJECT) throw unexpected(bytes, start, next, 'an object');
      } else if (bytes[separator] !== CLOSE_ARRAY) throw unexpected(bytes, start, separator, '"," or "]"');
      else if (next < bytes.length) throw unexpected(bytes, start, next, 'nothing after the array');
    }
    return { kind: 'record', start, end, next, lines: countLines(bytes, start, next) };
  };
}
