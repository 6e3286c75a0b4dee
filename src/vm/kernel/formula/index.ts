import { Answer, Tag } from '../shared/memory-map';
import { detailOf, scratchFor, tagOf, unitsOf } from '../slot';
import { add, round, withUnits } from './arithmetic';
import { blankness, compare, truth, UNKNOWN, UNSURE, YES } from './compare';
import { addDays, addMonths, addWorkdays } from './dates';
import { find } from './lookup';
import { split, toAscii } from './rewriting';
import { mask, middle, putScratch, right } from './text';
import { wholeOf } from './units';

export { addToCount as AddToCount, addToSum as AddToSum, keep as Keep, total as Total } from './aggregates';
export { divide as Divide, modulo as Modulo, multiply as Multiply } from './arithmetic';
export { abaCheck as AbaCheck, luhn as Luhn } from './check-digits';
export { choose as Choose } from './compare';
export { formatNumber as FormatNumber, toNumber as ToNumber, toText as ToText } from './convert';
export { formatDate as FormatDate, parseDate as ParseDate } from './date-text';
export { datePart as DatePart, daysBetween as DaysBetween, isWorkday as IsWorkday, weekday as Weekday } from './dates';
export { properCase as ProperCase, replace as Replace, toAscii as ToAscii } from './rewriting';
export { changeCase as ChangeCase, join as Join, length as Length, pad as Pad, trim as Trim } from './text';

function jumpOn(answer: i32, wanted: i32): Answer {
  return answer == UNSURE ? Answer.Decline : answer == wanted ? Answer.Jump : Answer.GoOn;
}

export function JumpOnOutcome(left: usize, right: usize, outcomes: i32): Answer {
  const outcome = compare(left, right);
  return outcome == UNKNOWN ? Answer.Decline : outcome & outcomes ? Answer.Jump : Answer.GoOn;
}

export function JumpOnTruth(value: usize, wanted: i32): Answer {
  return jumpOn(truth(value), wanted);
}

export function JumpOnBlank(value: usize, wanted: i32): Answer {
  return jumpOn(blankness(value), wanted);
}

export function JumpIfFound(result: usize, key: usize, table: usize): Answer {
  return jumpOn(find(result, key, table), YES);
}

export function Add(result: usize, left: usize, right: usize): bool {
  return add(result, left, right, 1);
}

export function Subtract(result: usize, left: usize, right: usize): bool {
  return add(result, left, right, -1);
}

export function Negate(result: usize, value: usize): bool {
  return withUnits(result, value, -unitsOf(value));
}

export function Absolute(result: usize, value: usize): bool {
  return withUnits(result, value, abs(unitsOf(value)));
}

export function Round(result: usize, value: usize, places: usize, rounding: i32): bool {
  return round(result, value, 1, 0, wholeOf(places), rounding);
}

export function RoundQuotient(result: usize, left: usize, right: usize, places: usize, rounding: i32): bool {
  return tagOf(right) == Tag.Number && round(result, left, unitsOf(right), detailOf(right), wholeOf(places), rounding);
}

export function Left(result: usize, value: usize, count: usize): bool {
  return middle(result, value, 0, wholeOf(count));
}

export function Right(result: usize, value: usize, count: usize): bool {
  return right(result, value, wholeOf(count));
}

export function Middle(result: usize, value: usize, start: usize, count: usize): bool {
  return middle(result, value, max(wholeOf(start), 0) - 1, wholeOf(count));
}

export function Mask(result: usize, value: usize, kept: usize, cover: usize): bool {
  return mask(result, value, wholeOf(kept), cover);
}

export function Split(result: usize, value: usize, separator: usize, position: usize): bool {
  return split(result, value, separator, wholeOf(position));
}

export function ToAsciiOr(result: usize, value: usize, replacement: usize, letters: usize): bool {
  return tagOf(replacement) <= Tag.Text && toAscii(result, value, letters);
}

export function AddDays(result: usize, value: usize, days: usize): bool {
  return addDays(result, value, wholeOf(days));
}

export function AddMonths(result: usize, value: usize, months: usize): bool {
  return addMonths(result, value, wholeOf(months));
}

export function AddWorkdays(result: usize, value: usize, days: usize, openDays: usize, first: i32, length: u32): bool {
  return addWorkdays(result, value, wholeOf(days), openDays, first, length);
}

export function Character(result: usize, value: usize): bool {
  const code = <u32>wholeOf(value);
  const start = scratchFor(1);
  if (code > 0x7f || start == 0) return false;
  store<u8>(start, code);
  return putScratch(result, start, start + 1);
}
