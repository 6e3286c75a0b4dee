import { Tag } from '../shared/memory-map';
import { endOf, setText, startOf, tagOf } from '../slot';
import { SPARE_SLOT, toText, ZERO } from './convert';
import { passEmpty } from './text';

const ROUTING_DIGITS: usize = 8;
/** "0123456789", and room to read a vector. */
const DIGITS = memory.data<u8>([48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 0, 0, 0, 0, 0, 0]);
/** What each digit adds to the sum, by its place from the right in the cycle of weights. */
const LUHN_TERMS = memory.data<u8>([0, 2, 4, 6, 8, 1, 3, 5, 7, 9, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
const ROUTING_TERMS = memory.data<u8>([
  0, 7, 4, 1, 8, 5, 2, 9, 6, 3, 0, 3, 6, 9, 2, 5, 8, 1, 4, 7, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9,
]);

/** The digit that brings the sum of the terms to a multiple of ten. */
function putCheckDigit(result: usize, text: usize, terms: usize, cycle: u32): bool {
  let sum: u32 = 0;
  let place: u32 = 0;
  for (let at = endOf(text); at > startOf(text); at--) {
    const digit = <u32>load<u8>(at - 1) - ZERO;
    if (digit > 9) return false;
    sum += load<u8>(terms + place * 10 + digit);
    place = place + 1 == cycle ? 0 : place + 1;
  }
  const start = DIGITS + ((10 - (sum % 10)) % 10);
  setText(result, start, start + 1);
  return true;
}

export function luhn(result: usize, value: usize): bool {
  if (tagOf(value) == Tag.Empty) return passEmpty(result, value);
  return toText(SPARE_SLOT, value) && putCheckDigit(result, SPARE_SLOT, LUHN_TERMS, 2);
}

export function abaCheck(result: usize, value: usize): bool {
  if (tagOf(value) == Tag.Empty) return passEmpty(result, value);
  if (!toText(SPARE_SLOT, value)) return false;
  const count = endOf(SPARE_SLOT) - startOf(SPARE_SLOT);
  const fits = tagOf(value) == Tag.Text ? count == ROUTING_DIGITS : count <= ROUTING_DIGITS;
  return fits && putCheckDigit(result, SPARE_SLOT, ROUTING_TERMS, 3);
}
