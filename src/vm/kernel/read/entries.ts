// The records that a document is unpacked into. See `formats/tree/shape.ts`, which is the slow path.
import { Answer } from '../shared/memory-map';
import {
  CELL_COUNT,
  CELL_SIZE,
  SPARE_CELLS,
  VIEW_CAPACITY,
  VIEW_CELLS,
  VIEW_COUNT,
  VIEW_FLAW,
} from '../shared/read-descriptors';
import {
  ENTRY_LENGTH,
  ENTRY_SIZE,
  HEADER_SIZE,
  Kind,
  MOST_FAST_ENTRIES,
  NO_ENTRY,
  RECORD_OPENS,
  RECORD_SECTION,
} from '../shared/tree-descriptors';
import { endOf, startOf } from '../slot';
import { byteAt, rangeOf } from './bytes';
import { goOnIf } from './record';

let record: usize = 0;
/** For each member, its first entry that is not yet taken. */
let firsts: usize = 0;
/** For each entry, its address and the next entry of its member. An entry goes by where it stands here. */
let links: usize = 0;
let cell: usize = 0;
let cellsEnd: usize = 0;

function firstOf(link: usize): usize {
  return firsts + ((load<u32>(load<u32>(link)) >> 8) << 2);
}

/** Takes the entries before `bound`. A member is its number, and for a block the end of its own members, which follow. */
function addCells(members: usize, end: usize, bound: usize): bool {
  for (let member = members; member < end;) {
    const first = firsts + (load<u32>(member) << 2);
    const innerEnd: usize = load<u32>(member, 4);
    const own = cell;
    let link: usize = load<u32>(first);
    if ((cell += CELL_SIZE) > cellsEnd) return false;
    member += 8;
    if (innerEnd) {
      let count: usize = 0;
      for (; link < bound; link = load<u32>(link, 4), count++)
        if (!addCells(member, innerEnd, min(bound, load<u32>(link, 4)))) return false;
      store<u64>(own, rangeOf(count, CELL_COUNT));
      member = innerEnd;
    } else if (link < bound) {
      const entry: usize = load<u32>(link);
      const start = entry + ENTRY_SIZE - record;
      link = load<u32>(link, 4);
      if (link < bound || byteAt(entry) == Kind.Branch) return false;
      store<u64>(own, rangeOf(start, start + load<u32>(entry, ENTRY_LENGTH)));
    } else store<u64>(own, 0);
    store<u32>(first, link);
  }
  return true;
}

export function splitEntries(view: usize, members: usize, membersEnd: usize, table: usize): bool {
  record = startOf(view);
  links = table;
  firsts = table + MOST_FAST_ENTRIES * 8;
  let top = links;
  for (let at = record + HEADER_SIZE; at < endOf(view); at += ENTRY_SIZE + ((load<u32>(at, ENTRY_LENGTH) + 3) & ~3)) {
    if (byteAt(at) == Kind.Origin) continue;
    if (top == firsts) return false;
    store<u32>(top, at);
    top += 8;
  }
  for (let link = top; link > links;) {
    const first = inline.always(firstOf((link -= 8)));
    store<u32>(link, load<u32>(first), 4);
    store<u32>(first, link);
  }
  cell = load<u32>(view, VIEW_CELLS);
  cellsEnd = cell + (load<u32>(view, VIEW_CAPACITY) - SPARE_CELLS) * CELL_SIZE;
  const isSplit = addCells(members, membersEnd, NO_ENTRY);
  for (let link = links; link < top; link += 8) store<u32>(inline.always(firstOf(link)), NO_ENTRY);
  store<u32>(view, (cell - load<u32>(view, VIEW_CELLS)) / CELL_SIZE, VIEW_COUNT);
  store<u32>(view, 0, VIEW_FLAW);
  return isSplit;
}

export function identifyEntries(view: usize, section: u32, opens: i32): Answer {
  const start = startOf(view);
  return goOnIf(load<u32>(start, RECORD_SECTION) == section && (opens < 0 || load<i32>(start, RECORD_OPENS) == opens));
}
