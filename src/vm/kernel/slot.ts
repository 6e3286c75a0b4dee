import { SCRATCH_END, SCRATCH_TOP, SLOT_DETAIL, SLOT_TAG, Tag } from './shared/memory-map';

export const MAX_SAFE: f64 = 9007199254740991;

export function tagOf(slot: usize): i32 {
  return load<i32>(slot, SLOT_TAG);
}

export function detailOf(slot: usize): i32 {
  return load<i32>(slot, SLOT_DETAIL);
}

export function startOf(slot: usize): usize {
  return load<u32>(slot);
}

export function endOf(slot: usize): usize {
  return load<u32>(slot, 4);
}

export function unitsOf(slot: usize): f64 {
  return load<f64>(slot);
}

export function setEmpty(slot: usize): void {
  store<i32>(slot, Tag.Empty, SLOT_TAG);
}

export function setText(slot: usize, start: usize, end: usize): void {
  store<u32>(slot, start);
  store<u32>(slot, end, 4);
  store<i32>(slot, select<i32>(Tag.Text, Tag.Empty, end > start), SLOT_TAG);
}

export function setNumber(slot: usize, units: f64, scale: i32): void {
  store<f64>(slot, units);
  store<i32>(slot, scale, SLOT_DETAIL);
  store<i32>(slot, Tag.Number, SLOT_TAG);
}

export function setDate(slot: usize, packed: i32, time: i32, parts: i32): void {
  store<i32>(slot, packed);
  store<i32>(slot, time, 4);
  store<i32>(slot, parts, SLOT_DETAIL);
  store<i32>(slot, Tag.Date, SLOT_TAG);
}

export function setBoolean(slot: usize, value: bool): void {
  store<i32>(slot, value ? 1 : 0);
  store<i32>(slot, Tag.Boolean, SLOT_TAG);
}

/** In two halves, since the slot was most likely just written in parts, and a wider load would wait for those. */
export function copySlot(slot: usize, source: usize): void {
  store<u64>(slot, load<u64>(source));
  store<i32>(slot, detailOf(source), SLOT_DETAIL);
  store<i32>(slot, tagOf(source), SLOT_TAG);
}

/** Where up to `length` bytes of new text may be written, or 0 if there is no room. `keepScratch` claims them. */
export function scratchFor(length: usize): usize {
  const top: usize = load<u32>(SCRATCH_TOP);
  return top + length <= <usize>load<u32>(SCRATCH_END) ? top : 0;
}

export function keepScratch(end: usize): void {
  store<u32>(SCRATCH_TOP, end);
}

/** Copies whole vectors, so it writes up to 15 bytes past the end. */
export function copyBytes(target: usize, start: usize, end: usize): usize {
  const length = end - start;
  for (let done: usize = 0; done < length; done += 16) v128.store(target + done, v128.load(start + done));
  return target + length;
}
