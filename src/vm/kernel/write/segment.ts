// Finishes a record that was written with marks in place of its separators.
import { Mark, Role, ROLES } from '../shared/segment-descriptors';
import { BUFFER_RECORD } from '../shared/write-descriptors';
import { byteAt, LINE_FEED, SPACE } from '../read/bytes';
import { separatorsIn } from '../read/segment';
import { scratchFor } from '../slot';
import { hasRoom, setTop, topOf } from './cell';

const SEPARATORS = memory.data(8);
const ONES: u64 = 0x0101010101010101;

function isAmong(byte: u32, bytes: u64): bool {
  const differing = bytes ^ (<u64>byte * ONES);
  return ((differing - ONES) & ~differing & (ONES << 7)) != 0;
}

/** Takes back the separator after the last component, or with `omits` all that follow the last data. */
function close(out: usize, solid: usize, separator: u32, omits: bool): usize {
  let end = out;
  while (end > solid && byteAt(end - 1) == separator && (omits || end == out)) end--;
  return end;
}

/** `point` is the decimal mark that numbers were written with, and `ending` up to two bytes after the terminator. */
export function finishSegment(buffer: usize, state: usize, omits: bool, point: u32, ending: u32): bool {
  const record: usize = load<u32>(buffer, BUFFER_RECORD);
  const top = topOf(buffer);
  const start = scratchFor(2 * (top - record) + 4);
  const all = separatorsIn(state);
  store<u64>(SEPARATORS, all);
  const terminator = byteAt(SEPARATORS + Role.Terminator);
  if (!start || terminator == LINE_FEED || !hasRoom(buffer, top - record + 4)) return false;
  const reserved = all & ~((<u64>0xff) << (8 * Role.Decimal));
  const release = byteAt(SEPARATORS + Role.Release);
  let out = start;
  let solid = start;
  let isNumber = false;
  for (let at = record; at < top; at++) {
    let byte = byteAt(at);
    if (byte >= SPACE) {
      if (isNumber && byte == point) byte = byteAt(SEPARATORS + Role.Decimal);
      if (inline.always(isAmong(byte, reserved))) {
        if (!release) return false;
        store<u8>(out++, release);
      }
      store<u8>(out++, byte);
      solid = out;
      continue;
    }
    isNumber = byte == Mark.Number;
    if (isNumber) continue;
    const separator = byteAt(SEPARATORS + (byte % ROLES));
    if (!separator) return false;
    if (byte < <u32>ROLES) store<u8>(out++, separator);
    else if (byte - Mark.Close < <u32>ROLES) out = inline.always(close(out, solid, separator, omits));
    else return false;
  }
  if (solid == start) return false;
  out = close(out, solid, byteAt(SEPARATORS + Role.Delimiter), omits);
  store<u8>(out++, terminator);
  for (let left = ending; left; left >>= 8) store<u8>(out++, left);
  memory.copy(record, start, out - start);
  setTop(buffer, record + out - start);
  return true;
}
