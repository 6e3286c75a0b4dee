// Segments: records whose separators may change within the file, and whose values have components.
import { Answer } from '../shared/memory-map';
import {
  CELL_ESCAPED,
  CELL_SIZE,
  FIELD_POINT,
  Form,
  SPARE_CELLS,
  STREAM_CURSOR,
  STREAM_END,
  STREAM_LENGTH,
  STREAM_LINE,
  STREAM_PHYSICAL_NUMBER,
  VIEW_CAPACITY,
  VIEW_CELLS,
  VIEW_COUNT,
  VIEW_FLAW,
} from '../shared/read-descriptors';
import {
  PATH_DECIMAL,
  PATH_DEPTH,
  PATH_STEPS,
  Role,
  RULES_INDENTS,
  RULES_TAG_COUNT,
  RULES_TAGS,
  SEGMENT_HEADER,
  SEGMENT_NUMBER,
  STEP_FEWEST,
  STEP_INDEX,
  STEP_MOST,
  STEP_ROLE,
  STEP_SIZE,
} from '../shared/segment-descriptors';
import { endOf, keepScratch, scratchFor, startOf, unitsOf } from '../slot';
import { byteAt, CARRIAGE_RETURN, LINE_FEED, SPACE, splat } from './bytes';
import { checkedForm } from './encoding';
import { readRowField } from './field';
import { cellOf } from './locate';
import { take } from './next';
import { rowIdentify } from './record';
import { endsIn, maskOf, putCells } from './row';

const TAB: u32 = 0x09;
const BLOCK: usize = 64;
/** Longer segments are left to the slow path. */
const LONGEST: usize = 4096;

export function separatorsIn(state: usize): u64 {
  return (<u64>(<i64>unitsOf(state))) | ((<u64>(<i64>unitsOf(state + 16))) << 32);
}

function endsLine(position: usize): bool {
  return byteAt(position) == LINE_FEED || (byteAt(position) == CARRIAGE_RETURN && byteAt(position + 1) != LINE_FEED);
}

function isLineEnd(byte: u32): bool {
  return byte == LINE_FEED || byte == CARRIAGE_RETURN;
}

function declares(rules: usize, text: usize): bool {
  const tags = rules + RULES_TAGS;
  for (let tag = tags; tag < tags + 8 * load<u32>(rules, RULES_TAG_COUNT); tag += 8) {
    if (((load<u32>(text) ^ load<u32>(tag)) & load<u32>(tag, 4)) == 0) return true;
  }
  return false;
}

function copyVector(target: usize, source: usize, offset: usize): v128 {
  const bytes = v128.load(source + offset);
  v128.store(target + offset, bytes);
  return bytes;
}

export function nextSegment(stream: usize, rules: usize): bool {
  const end: usize = load<u32>(stream, STREAM_END);
  const record = inline.always(scratchFor(SEGMENT_HEADER + LONGEST + 2 * BLOCK));
  if (!record) return false;
  store<u64>(record, inline.always(separatorsIn(rules)));
  const terminator = byteAt(record + Role.Terminator);
  const release = byteAt(record + Role.Release);
  let position: usize = load<u32>(stream, STREAM_CURSOR);
  let above = 0;
  for (; position < end && byteAt(position) <= SPACE; position++) {
    const byte = byteAt(position);
    if (isLineEnd(byte)) above += <i32>inline.always(endsLine(position));
    else if ((byte != SPACE && byte != TAB) || !load<u32>(rules, RULES_INDENTS)) return false;
  }
  if (byteAt(position) == terminator || byteAt(position) == byteAt(record + Role.Delimiter)) return false;

  const cells: usize = load<u32>(stream, VIEW_CELLS);
  const full = cells + (load<u32>(stream, VIEW_CAPACITY) - SPARE_CELLS) * CELL_SIZE;
  const delimiters = v128.load8_splat(record + Role.Delimiter);
  const terminators = splat(terminator);
  const releases = splat(release);
  let cell = cells;
  let length: usize = SEGMENT_HEADER;
  let escaped: u32 = 0;
  let wide: u32 = 0;
  let lines = above;
  store<u32>(cell, SEGMENT_HEADER);
  while (true) {
    if (position >= end || length > LONGEST || cell > full) return false;
    const first = inline.always(copyVector(record + length, position, 0));
    const second = inline.always(copyVector(record + length, position, 16));
    const third = inline.always(copyVector(record + length, position, 32));
    const fourth = inline.always(copyVector(record + length, position, 48));
    const stops = inline.always(
      maskOf(
        inline.always(endsIn(first, terminators, releases)),
        inline.always(endsIn(second, terminators, releases)),
        inline.always(endsIn(third, terminators, releases)),
        inline.always(endsIn(fourth, terminators, releases)),
      ),
    );
    const count = <u32>ctz(stops);
    const taken = ~stops & (stops - 1);
    wide |= <u32>((inline.always(maskOf(first, second, third, fourth)) & taken) != 0);
    const found =
      taken &
      inline.always(
        maskOf(
          i8x16.eq(first, delimiters),
          i8x16.eq(second, delimiters),
          i8x16.eq(third, delimiters),
          i8x16.eq(fourth, delimiters),
        ),
      );
    inline.always(putCells(cell, <u32>length, found));
    if (escaped && found) {
      store<u32>(cell, load<u32>(cell, 4) | escaped, 4);
      escaped = 0;
    }
    cell += <usize>popcnt(found) * CELL_SIZE;
    position += count;
    length += count;
    if (!stops) continue;
    const byte = byteAt(position);
    // What follows a carriage return or a release character decides what it means.
    if (position + <usize>(byte != terminator) >= end || byte == 0) return false;
    if (byte == release) {
      if (isLineEnd(byteAt(position + 1))) return false;
      store<u8>(record + length + 1, byteAt(position + 1));
      wide |= byteAt(position + 1) & 0x80;
      escaped = CELL_ESCAPED;
      length += 2;
      position += 2;
    } else if (isLineEnd(byte)) {
      position += <usize>!inline.always(endsLine(position)) + 1;
      lines++;
      if (terminator == LINE_FEED) break;
    } else {
      position++;
      break;
    }
  }
  store<u32>(cell, (<u32>length) | escaped, 4);
  const count = <u32>((cell - cells) / CELL_SIZE) + 1;
  const text = record + SEGMENT_HEADER;
  if (count > load<u32>(stream, STREAM_LENGTH) || inline.always(declares(rules, text))) return false;
  const form = wide ? checkedForm(stream, text, record + length) : Form.Ascii;
  if (!inline.always(take(stream, record, record + length, position, form, lines))) return false;
  keepScratch(record + length);
  store<f64>(record, load<f64>(stream, STREAM_PHYSICAL_NUMBER), SEGMENT_NUMBER);
  store<f64>(stream, load<f64>(stream, STREAM_LINE) + <f64>above, STREAM_LINE);
  store<u32>(stream, count, VIEW_COUNT);
  store<u32>(stream, 0, VIEW_FLAW);
  return true;
}

export function hasDamagedTag(view: usize): Answer {
  const record = startOf(view);
  const tag = record + SEGMENT_HEADER;
  let at = tag;
  for (; at < endOf(view) && byteAt(at) != byteAt(record + Role.Delimiter); at++) {
    if (byteAt(at) - 0x41 >= 26 && byteAt(at) - 0x30 >= 10) return Answer.Decline;
  }
  return at > tag ? Answer.GoOn : Answer.Decline;
}

/** Narrows a cell to one of its components, or leaves it alone and declines. */
function narrow(view: usize, cell: usize, path: usize): bool {
  const record = startOf(view);
  let start = load<u32>(cell);
  let end = load<u32>(cell, 4);
  if (end >= <u32>CELL_ESCAPED) return false;
  const steps = path + PATH_STEPS;
  for (let step = steps; step < steps + STEP_SIZE * load<u32>(path, PATH_DEPTH); step += STEP_SIZE) {
    const separator = byteAt(record + load<u32>(step, STEP_ROLE));
    const wanted = load<u32>(step, STEP_INDEX);
    let first = wanted ? end : start;
    let last = end;
    let passed: u32 = 0;
    for (let at = start; at < end && separator; at++) {
      if (byteAt(record + at) != separator) continue;
      if (passed == wanted) last = at;
      if (++passed == wanted) first = at + 1;
    }
    if (passed + 1 < load<u32>(step, STEP_FEWEST) || passed >= load<u32>(step, STEP_MOST)) return false;
    start = first;
    end = last;
  }
  store<u32>(cell, start);
  store<u32>(cell, end, 4);
  return true;
}

export function readComponent(
  target: usize,
  view: usize,
  offset: usize,
  size: usize,
  field: usize,
  base: usize,
  path: usize,
): bool {
  const cell = inline.always(cellOf(view, offset, base));
  if (!cell) return readRowField(target, view, offset, size, field, base);
  const whole = load<u64>(cell);
  if (!inline.always(narrow(view, cell, path))) return false;
  if (load<u32>(path, PATH_DECIMAL)) store<u32>(field, byteAt(startOf(view) + Role.Decimal), FIELD_POINT);
  const isRead = readRowField(target, view, offset, size, field, base);
  store<u64>(cell, whole);
  return isRead;
}

export function identifyComponent(
  view: usize,
  offset: usize,
  size: usize,
  field: usize,
  base: usize,
  path: usize,
): Answer {
  const cell = inline.always(cellOf(view, offset, base));
  if (!cell) return Answer.Jump;
  const whole = load<u64>(cell);
  if (!inline.always(narrow(view, cell, path))) return Answer.Decline;
  const answer = rowIdentify(view, offset, size, field, base);
  store<u64>(cell, whole);
  return answer;
}
