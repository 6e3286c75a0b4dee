// Packs and unpacks a list of slots, as `kernel/shared/entries.ts` lays it out, with code for each that fits its tag.
import * as Entries from '../../kernel/shared/entries';
import { KeyTag, PACKED_DETAIL, PACKED_INTEGER, PACKED_TAG, PACKED_WHOLE } from '../../kernel/shared/entries';
import { PLAIN_PARTS, SCRATCH_END, SCRATCH_TOP, SLOT_DETAIL, Tag, TAGS_OF_BYTES } from '../../kernel/shared/memory-map';
import type { Slot } from '../../slots';
import { f64, i32, i64, i8x16, v128, type I32 } from '../../wasm/expressions';
import type { ValueType } from '../../wasm/expressions';
import type { Local } from '../../wasm/function-builder';
import { VECTOR, type Form, type InlineForms, type Inlined } from '../form';

const MOST_SLOTS = 8;
/** The most that a slot or a part of a key takes, apart from its text. */
const LONGEST_HEAD = 13;

type Cursor = Local<ValueType.I32>;

/** Nothing if the list is not known yet, or is too long to spell out. */
function slotsOf(form: Form, list: number): Slot[] | undefined {
  const start = form.word(list);
  if (!start || form.word(start) > MOST_SLOTS) return undefined;
  return Array.from({ length: form.word(start) }, (_, index) => form.word(start + 4 + 4 * index));
}

function pointsToBytes(tag: I32): I32 {
  return i32.and(i32.shrU(TAGS_OF_BYTES, tag), 1);
}

function advance(form: Form, at: Cursor, step: I32): void {
  form.code.set(at, i32.add(at, step));
}

/** In steps of three vectors, so that a usual record takes the same number each time. */
function copyBytes(form: Form, target: I32, start: I32, length: I32): void {
  const done = form.i32(0);
  form.code.loop((again) => {
    const [to, from] = [form.i32(i32.add(target, done)), form.i32(i32.add(start, done))];
    for (let offset = 0; offset < 3 * VECTOR; offset += VECTOR)
      form.do(v128.store(to, v128.load(from, offset), offset));
    advance(form, done, 3 * VECTOR);
    form.code.branchIf(i32.ltU(done, length), again);
  });
}

function either(form: Form, condition: I32, ifTrue: () => void, ifFalse: () => void): void {
  if (typeof condition === 'number') return condition ? ifTrue() : ifFalse();
  form.code.block((done) => {
    form.code.when(condition, () => (ifTrue(), form.code.branch(done)));
    ifFalse();
  });
}

function swapBytes(form: Form, value: I32): I32 {
  const word = form.i32(value);
  return i32.or(i32.rotl(i32.and(word, 0xff00ff00), 8), i32.rotl(i32.and(word, 0x00ff00ff), 24));
}

function putText(form: Form, at: Cursor, end: I32, slot: Slot, mask: number): void {
  const { start, length } = form.textOf(slot);
  form.declineIf(i32.gtU(i32.add(at, length), end));
  form.do(i32.store8(at, KeyTag.Text ^ mask));
  const done = form.i32(0);
  form.code.loop((again) => {
    for (let offset = 0; offset < 2 * VECTOR; offset += VECTOR) {
      const bytes = i8x16.add(v128.load(i32.add(start, done), offset), form.vector(1));
      form.do(v128.store(i32.add(at, done), mask ? v128.xor(bytes, form.vector(0xff)) : bytes, offset + 1));
    }
    advance(form, done, 2 * VECTOR);
    form.code.branchIf(i32.ltU(done, length), again);
  });
  advance(form, at, i32.add(length, 2));
  form.do(i32.store8(i32.sub(at, 1), mask));
}

/** For text, a day or a truth value. */
function keyWriter(form: Form, part: number): ((at: Cursor, end: I32) => void) | undefined {
  const [slot, mask] = [part & ~Entries.DESCENDING, -(part & Entries.DESCENDING)];
  const tag = form.slots.tag(slot);
  if (tag === Tag.Date ? form.word(slot + 4) !== 0 : tag !== Tag.Boolean && tag !== Tag.Text) return undefined;
  return (at, end) => {
    form.expect(slot, tag);
    if (tag === Tag.Text) return putText(form, at, end, slot, mask);
    if (tag === Tag.Boolean) {
      form.do(i32.store8(at, i32.xor(i32.add(i32.ne(form.load(slot), 0), KeyTag.False), mask)));
      return advance(form, at, 1);
    }
    form.declineIf(i32.or(i32.and(form.detailOf(slot), ~PLAIN_PARTS), i32.load(slot + 4)));
    form.do(i32.store(at, i32.xor(swapBytes(form, i32.or(KeyTag.Moment << 24, i32.shl(i32.load(slot), 1))), mask)));
    advance(form, at, 4);
  };
}

function packSlot(form: Form, at: Cursor, end: I32, slot: Slot): void {
  const [head, tag, detail] = [form.i32(at), form.once(form.tagOf(slot)), form.once(form.detailOf(slot))];
  const bits = form.i32(i32.or(tag, i32.shl(i32.ne(detail, 0), Math.log2(PACKED_DETAIL))));
  form.do(i32.store(at, detail, 1));
  advance(form, at, i32.add(1, i32.shl(i32.ne(detail, 0), 2)));
  const packBytes = (): void => {
    const start = form.i32(i32.load(slot));
    const length = form.i32(i32.sub(i32.load(slot + 4), start));
    form.declineIf(i32.gtU(i32.add(at, length), end));
    form.do(i32.store(at, length));
    copyBytes(form, i32.add(at, 4), start, length);
    advance(form, at, i32.add(length, 4));
  };
  const packPayload = (): void => {
    const payload = form.i64(form.loadPair(slot));
    const integer = form.i32(i32.wrap(i64.bitsOf(f64.add(f64.fromBits(payload), form.float(2 ** 52)))));
    const isInteger = form.i32(i64.eq(i64.bitsOf(f64.fromI64(i64.extend(integer))), payload));
    form.code.when(i64.ne(payload, 0), () => {
      form.do(i64.store(at, i64.select(isInteger, i64.extend(integer), payload)));
      form.code.set(bits, i32.or(bits, i32.select(isInteger, PACKED_INTEGER, PACKED_WHOLE)));
      advance(form, at, i32.select(isInteger, 4, 8));
    });
  };
  either(form, pointsToBytes(tag), packBytes, packPayload);
  form.do(i32.store8(head, bits));
}

function pack(form: Form, range: number, keyList: number, valueList: number): Inlined {
  const [keys, values] = [slotsOf(form, keyList)?.map((part) => keyWriter(form, part)), slotsOf(form, valueList)];
  if (!keys || !values || keys.includes(undefined)) return false;
  const heads = Entries.ENTRY_KEY + LONGEST_HEAD * (keys.length + values.length);
  const entry = form.i32(i32.load(range + Entries.RANGE_NEXT));
  const end = form.i32(i32.sub(i32.load(range + Entries.RANGE_END), heads));
  form.declineIf(i32.gtS(entry, end));
  const at = form.i32(i32.add(entry, Entries.ENTRY_KEY));
  for (const write of keys) write!(at, end);
  form.do(i32.store(entry, i32.sub(i32.sub(at, entry), Entries.ENTRY_KEY), Entries.ENTRY_KEY_LENGTH));
  for (const slot of values) packSlot(form, at, end, slot);
  form.do(i32.store(entry, i32.sub(i32.sub(at, entry), 4)));
  form.do(i32.store(range + Entries.RANGE_NEXT, at));
}

/** Declines unless the range holds a whole entry. */
function nextEntry(form: Form, range: number): { after: I32; size: I32; values: Cursor } {
  const entry = form.i32(i32.load(range + Entries.RANGE_NEXT));
  const remaining = form.i32(i32.sub(i32.load(range + Entries.RANGE_END), entry));
  form.declineIf(i32.ltU(remaining, 4));
  const size = form.i32(i32.add(i32.load(entry), 4));
  form.declineIf(i32.ltU(remaining, size));
  const values = form.i32(i32.add(i32.add(entry, Entries.ENTRY_KEY), i32.load(entry, Entries.ENTRY_KEY_LENGTH)));
  return { after: i32.add(entry, size), size, values };
}

function unpackSlot(form: Form, at: Cursor, scratch: Cursor, slot: Slot): void {
  const { code } = form;
  const bits = form.i32(i32.load8(at));
  const tag = form.i32(i32.and(bits, PACKED_TAG));
  form.setTag(slot, tag);
  form.do(i32.store(slot + SLOT_DETAIL, i32.select(i32.and(bits, PACKED_DETAIL), i32.load(at, 1), 0)));
  advance(form, at, i32.add(1, i32.shrU(i32.and(bits, PACKED_DETAIL), 1)));
  const unpackBytes = (): void => {
    const length = form.i32(i32.load(at));
    copyBytes(form, scratch, i32.add(at, 4), length);
    advance(form, at, i32.add(length, 4));
    form.do(i32.store(slot, scratch));
    advance(form, scratch, length);
    form.do(i32.store(slot + 4, scratch));
  };
  const unpackPayload = (): void => {
    const whole = i64.select(i32.and(bits, PACKED_WHOLE), i64.load(at), 0);
    form.do(i64.store(slot, i64.select(i32.and(bits, PACKED_INTEGER), i64.bitsOf(f64.fromI64(i64.load32(at))), whole)));
    code.set(at, i32.add(at, i32.shrU(i32.and(bits, PACKED_INTEGER | PACKED_WHOLE), 2)));
  };
  either(form, pointsToBytes(tag), unpackBytes, unpackPayload);
}

export const ENTRY_FORMS: InlineForms = {
  Pack: pack,
  Unpack(form, _target, range, valueList) {
    const slots = slotsOf(form, valueList);
    if (!slots) return false;
    const { after, size, values } = nextEntry(form, range);
    const scratch = form.i32(i32.load(SCRATCH_TOP));
    form.declineIf(i32.gtU(i32.add(scratch, size), i32.load(SCRATCH_END)));
    for (const slot of slots) unpackSlot(form, values, scratch, slot);
    form.do(i32.store(SCRATCH_TOP, scratch));
    form.do(i32.store(range + Entries.RANGE_NEXT, after));
  },
  PeekCount(form, _target, range, count) {
    const credit = form.i32(i32.load(range + Entries.RANGE_CREDIT));
    form.declineIf(i32.leS(credit, 0));
    const { values } = nextEntry(form, range);
    form.do(i32.store(range + Entries.RANGE_CREDIT, i32.sub(credit, 1)));
    const integer = i32.select(i32.and(i32.load8(values), PACKED_INTEGER), i32.load(values, 1), 0);
    form.setNumber(count, f64.fromI64(i64.extend(integer)), 0);
  },
};
