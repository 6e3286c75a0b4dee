import { Outcome } from '../shared/formula-descriptors';
import { Tag } from '../shared/memory-map';
import { copySlot, setNumber, tagOf, unitsOf } from '../slot';
import { add } from './arithmetic';
import { blankness, compare, NO, UNKNOWN, YES } from './compare';

export function addToSum(sum: usize, value: usize): bool {
  if (tagOf(value) != Tag.Number) return tagOf(value) == Tag.Empty;
  if (tagOf(sum) == Tag.Number) return add(sum, sum, value, 1);
  copySlot(sum, value);
  return true;
}

export function addToCount(count: usize, value: usize): bool {
  const blank = blankness(value);
  if (blank != NO) return blank == YES;
  setNumber(count, tagOf(count) == Tag.Number ? unitsOf(count) + 1 : 1, 0);
  return true;
}

export function total(result: usize, sum: usize, spill: usize): bool {
  if (tagOf(spill) != Tag.Empty) return false;
  if (tagOf(sum) == Tag.Empty) setNumber(result, 0, 0);
  else copySlot(result, sum);
  return true;
}

export function keep(kept: usize, value: usize, outcomes: i32, takesText: bool): bool {
  const blank = blankness(value);
  if (blank != NO) return blank == YES;
  if (!takesText && tagOf(value) == Tag.Text) return false;
  if (tagOf(kept) != Tag.Empty && outcomes != Outcome.Any) {
    if (outcomes == 0) return true;
    const outcome = compare(value, kept);
    if (outcome != outcomes) return outcome != UNKNOWN;
  }
  copySlot(kept, value);
  return true;
}
