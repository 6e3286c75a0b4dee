// The commonest operations of formulas, on values of one scale and on short ASCII text.
import { HIGHEST_FAST_SCALE, Outcome } from '../../kernel/shared/formula-descriptors';
import { SCRATCH_END, SCRATCH_TOP, SLOT_DETAIL, PLAIN_PARTS, Tag } from '../../kernel/shared/memory-map';
import type { Slot } from '../../slots';
import { f64, i32, i64, i8x16, v128, type F64, type I32, type I64, type V128 } from '../../wasm/expressions';
import { VECTOR, type Form, type InlineForms, type Inlined, type TextOperand } from '../form';
import {
  countBefore,
  holdsMasked,
  isAlwaysFull,
  isText,
  isVisible,
  loadVectors,
  maskOf,
  MASK_WIDTH,
  reachOf,
  ZERO,
} from './bytes';
import { joinAsFloat, lastLanes, nonDigits, spreadDigits, wholeOf } from './digits';

const CASE_BIT = 0x20;
const HIGHEST_DIVISOR = 2 ** 31 - 1;

/** A sum or product of safe integers that is itself safe is exact, and one that is not never rounds to a safe one. */
function safe(form: Form, units: F64): F64 {
  const result = form.f64(units);
  form.declineIf(f64.gt(f64.abs(result), form.float(Number.MAX_SAFE_INTEGER)));
  return result;
}

/** Declines unless both are numbers of one scale. */
function commonScale(form: Form, left: Slot, right: Slot): I32 {
  const scale = form.scaleOf(left);
  form.declineIf(i32.ne(scale, form.scaleOf(right)));
  return scale;
}

function sumOf(combine: (left: F64, right: F64) => F64) {
  return (form: Form, result: Slot, left: Slot, right: Slot): void => {
    const scale = commonScale(form, left, right);
    form.declineIf(i32.gtU(scale, HIGHEST_FAST_SCALE));
    form.setNumber(result, safe(form, combine(f64.load(left), f64.load(right))), scale);
  };
}

function isConstant(form: Form, slot: Slot, tag: Tag): boolean {
  return form.slots.constants.has(slot) && form.slots.tag(slot) === tag;
}

/** The value of a constant that is a whole number from 1 to `highest`. */
function wholeConstant(form: Form, slot: Slot, highest: number): number | undefined {
  const isWhole = isConstant(form, slot, Tag.Number) && form.word(slot + SLOT_DETAIL) === 0;
  const count = form.slots.units(slot);
  return isWhole && count >= 1 && count <= highest ? count : undefined;
}

function jumpOnOutcome(form: Form, target: number, left: Slot, right: Slot, outcomes: number): Inlined {
  const has = (outcome: Outcome): boolean => (outcomes & outcome) !== 0;
  const testsEquality = has(Outcome.Less) === has(Outcome.Greater) && has(Outcome.Less) !== has(Outcome.Equal);
  if (isConstant(form, right, Tag.Text) && testsEquality) {
    const bytes = form.slots.bytesOf(right).slice();
    if (bytes.length > MASK_WIDTH) return false;
    const text = form.textOf(left);
    if (has(Outcome.OneEmpty) !== has(Outcome.Less)) form.declineIf(i32.eqz(text.length));
    return form.jumpIf(has(Outcome.Equal) ? isText(text, bytes) : i32.eqz(isText(text, bytes)), target);
  }
  const tag = [Tag.Number, Tag.Date, Tag.Text].find((each) => form.seen(left).has(each) && form.seen(right).has(each));
  if (tag === Tag.Number || (tag === undefined && isConstant(form, right, Tag.Number))) {
    commonScale(form, left, right);
    const [first, second] = [f64.load(left), f64.load(right)];
    // No number is -0, so equal ones have the same bits.
    const isSame = i64.eq(form.loadPair(left), form.loadPair(right));
    if (testsEquality) return form.jumpIf(has(Outcome.Equal) ? isSame : i32.eqz(isSame), target);
    if (has(Outcome.Less) === has(Outcome.Greater)) return form.jumpIf(Number(has(Outcome.Less)), target);
    const [lower, higher] = has(Outcome.Less) ? [first, second] : [second, first];
    return form.jumpIf((has(Outcome.Equal) ? f64.le : f64.lt)(lower, higher), target);
  }
  if (tag === Tag.Text && !testsEquality) return jumpOnTextOrder(form, target, left, right, outcomes);
  if (tag === undefined || !testsEquality) return false;
  form.expect(left, tag);
  form.expect(right, tag);
  if (tag === Tag.Date) form.declineIf(i32.and(i32.or(form.detailOf(left), form.detailOf(right)), ~PLAIN_PARTS));
  const isSame = tag === Tag.Date ? i64.eq(i64.load(left), i64.load(right)) : isSameText(form, left, right);
  form.jumpIf(has(Outcome.Equal) ? isSame : i32.eqz(isSame), target);
}

/** For short texts of one length, such as serial numbers. */
function jumpOnTextOrder(form: Form, target: number, left: Slot, right: Slot, outcomes: number): Inlined {
  const { shortest, longest } = form.seen(left);
  if (shortest !== longest || longest > VECTOR) return false;
  for (const slot of [left, right]) form.expect(slot, Tag.Text);
  const [first, second] = [form.textOf(left), form.textOf(right)];
  for (const { length } of [first, second]) form.declineIf(i32.ne(length, longest));
  const same = i8x16.bitmask(i8x16.eq(v128.load(first.start), v128.load(second.start)));
  const at = form.i32(countBefore(i32.xor(same, -1), longest - 1));
  const [one, other] = [first, second].map(({ start }) => form.i32(i32.load8(i32.add(start, at))));
  const outcome = i32.select(
    i32.ltU(one!, other!),
    Outcome.Less,
    i32.select(i32.eq(one!, other!), Outcome.Equal, Outcome.Greater),
  );
  form.jumpIf(i32.and(outcome, outcomes), target);
}

function isSameText(form: Form, left: Slot, right: Slot): I32 {
  const reach = reachOf(form, left);
  const [first, second] = [form.textOf(left), form.textOf(right)];
  if (form.seen(left).longest === 1 && form.seen(right).longest === 1) {
    for (const { length } of [first, second]) form.declineIf(i32.ne(length, 1));
    return i32.eq(i32.load8(first.start), i32.load8(second.start));
  }
  form.declineIf(i32.gtU(first.length, reach));
  const others = loadVectors(form, second.start, reach);
  const same = maskOf(loadVectors(form, first.start, reach), (bytes, index) => i8x16.eq(bytes, others[index]!));
  return i32.and(i32.eq(first.length, second.length), i32.eqz(holdsMasked(first.length, i32.xor(same, -1), reach)));
}

/** Declines unless the text is ASCII, and no longer than the vectors. */
function asciiVectors(form: Form, { start, length }: TextOperand, longest: number): V128[] {
  const vectors = loadVectors(form, start, longest);
  form.declineIf(
    holdsMasked(
      length,
      maskOf(vectors, (bytes) => bytes),
      longest,
    ),
  );
  return vectors;
}

function scratchFor(form: Form, length: number): I32 {
  const top = form.i32(i32.load(SCRATCH_TOP));
  form.declineIf(i32.gtU(i32.add(top, length), i32.load(SCRATCH_END)));
  return top;
}

function setScratchText(form: Form, result: Slot, text: TextOperand): void {
  form.do(i32.store(SCRATCH_TOP, i32.add(text.start, text.length)));
  form.setText(result, text);
}

/** The length of up to `count` bytes of a text. If there were always that many, fewer are declined. */
function atMost(form: Form, result: Slot, length: I32, count: number): I32 {
  if (typeof length === 'number') return Math.min(length, count);
  if (!isAlwaysFull(form, result, count)) return form.i32(i32.select(i32.ltU(length, count), length, count));
  form.declineIf(i32.ltU(length, count));
  return count;
}

export const FORMULA_FORMS: InlineForms = {
  Add: sumOf(f64.add),
  Subtract: sumOf(f64.sub),
  AddToSum: (form, sum, value) => sumOf(f64.add)(form, sum, sum, value),
  Multiply(form, result, left, right) {
    const scale = form.once(i32.add(form.scaleOf(left), form.scaleOf(right)));
    form.declineIf(i32.gtU(scale, HIGHEST_FAST_SCALE));
    // Adding zero turns -0 into 0.
    form.setNumber(result, f64.add(safe(form, f64.mul(f64.load(left), f64.load(right))), form.float(0)), scale);
  },

  Modulo(form, result, left, right) {
    const divisor = wholeConstant(form, right, HIGHEST_DIVISOR);
    if (divisor === undefined) return false;
    form.declineIf(form.scaleOf(left));
    const dividend = i32.wrap(wholeOf(form, f64.load(left), HIGHEST_DIVISOR));
    form.setNumber(result, f64.fromI32(i32.remU(dividend, divisor)), 0);
  },
  /** Up to eight digits. */
  ToNumber(form, result, value) {
    if (form.seen(value).longest > 8) return false;
    const { start, length } = form.textOf(value);
    form.declineIf(i32.geU(i32.sub(length, 1), 8));
    const bytes = v128.load(i32.sub(i32.add(start, length), VECTOR));
    const digits = form.v128(v128.and(i8x16.sub(bytes, form.vector(ZERO)), lastLanes(form, length)));
    form.declineIf(nonDigits(form, digits));
    form.setNumber(result, joinAsFloat(form, digits, 8), 0);
  },
  /** A whole number that zeros before it bring to a length of up to eight. */
  FormatNumber(form, result, value, fewestDigits, _fewestPlaces, mostPlaces, grouped) {
    if (fewestDigits < 2 || fewestDigits > 8 || mostPlaces > 0 || grouped) return false;
    form.declineIf(form.scaleOf(value));
    const digits = spreadDigits(form, wholeOf(form, f64.load(value), 10 ** fewestDigits));
    const start = scratchFor(form, 8);
    form.do(i64.store(start, i64.shrU(i64.add(digits, 0x3030303030303030n), 64 - 8 * fewestDigits)));
    setScratchText(form, result, { start, length: fewestDigits });
  },
  AbaCheck(form, result, value) {
    const { start, length } = form.textOf(value);
    form.declineIf(i32.ne(length, 8));
    form.declineIf(i32.and(nonDigits(form, i8x16.sub(v128.load(start), form.vector(ZERO))), 0xff));
    // A product's highest part adds up every other digit, each by its weight: 3, 7, 1, 3, 7, 1, 3, 7.
    const digits = form.i64(i64.load(start));
    const weighted = (some: I64, weights: bigint): I64 => i64.mul(i64.and(some, 0x000f000f000f000fn), weights);
    const sum = i64.add(weighted(digits, 0x0003000100070003n), weighted(i64.shrU(digits, 8), 0x0007000300010007n));
    const checks = form.table(Array.from({ length: 300 }, (_, total) => ZERO + ((300 - total) % 10)));
    form.setText(result, { start: form.i32(i32.add(i32.wrap(i64.shrU(sum, 48)), checks)), length: 1 });
  },

  JumpOnOutcome: jumpOnOutcome,
  JumpOnTruth(form, target, value, truth) {
    form.expect(value, Tag.Boolean);
    form.jumpIf(i32.eq(form.load(value), truth), target);
  },
  JumpOnBlank(form, target, value, blank) {
    const tag = form.once(form.tagOf(value));
    form.declineIf(i32.gtU(tag, Tag.Large));
    form.code.when(i32.eq(tag, Tag.Text), () => form.declineIf(i32.eqz(isVisible(i32.load(value)))));
    form.jumpIf(i32.eq(i32.eqz(tag), blank), target);
  },

  ChangeCase(form, result, value, firstLetter) {
    const text = form.textOf(value);
    const start = scratchFor(form, MASK_WIDTH);
    asciiVectors(form, text, reachOf(form, value)).forEach((bytes, index) => {
      // The letters are moved to the lowest signed bytes, so that one comparison finds them.
      const isLetter = i8x16.ltS(i8x16.add(bytes, form.vector(0x80 - firstLetter)), form.vector(0x80 + 26));
      form.do(v128.store(start, v128.xor(bytes, v128.and(isLetter, form.vector(CASE_BIT))), index * VECTOR));
    });
    setScratchText(form, result, { start, length: text.length });
  },
  Length(form, result, value) {
    const text = form.textOf(value);
    asciiVectors(form, text, reachOf(form, value));
    form.setNumber(result, typeof text.length === 'number' ? text.length : f64.fromI32(text.length), 0);
  },
  Left(form, result, value, countSlot) {
    const count = wholeConstant(form, countSlot, MASK_WIDTH);
    if (count === undefined) return false;
    const { start, length } = form.textOf(value);
    const text = { start, length: atMost(form, result, length, count) };
    asciiVectors(form, text, count);
    form.setText(result, text);
  },
  Right(form, result, value, countSlot) {
    const count = wholeConstant(form, countSlot, MASK_WIDTH);
    if (count === undefined) return false;
    const { start, length } = form.textOf(value);
    const kept = atMost(form, result, length, count);
    const text = { start: form.i32(i32.sub(i32.add(start, length), kept)), length: kept };
    asciiVectors(form, text, count);
    form.setText(result, text);
  },
  Join(form, result, left, right, longest) {
    if (longest < 2 * MASK_WIDTH) return false;
    const [first, second] = [form.textOf(left), form.textOf(right)];
    const { longest: usual } = form.seen(result);
    if (usual > 0 && usual <= VECTOR && !form.seen(right).has(Tag.Empty)) {
      // In one store, since a load that spans two would wait for both.
      const length = form.once(i32.add(first.length, second.length));
      form.declineIf(i32.gtU(length, VECTOR));
      form.declineIf(i32.eqz(second.length));
      const start = scratchFor(form, VECTOR);
      const [head, tail] = [v128.load(first.start), v128.load(form.i32(i32.sub(second.start, first.length)))];
      form.do(v128.store(start, v128.select(lastLanes(form, i32.sub(VECTOR, first.length)), tail, head)));
      return setScratchText(form, result, { start, length });
    }
    const reach = Math.max(reachOf(form, left), reachOf(form, right));
    form.declineIf(i32.gtU(first.length, reach));
    form.declineIf(i32.gtU(second.length, reach));
    const start = scratchFor(form, 2 * MASK_WIDTH);
    const vectors = [first, second].map((text) => loadVectors(form, text.start, reach));
    [start, form.i32(i32.add(start, first.length))].forEach((target, side) =>
      vectors[side]!.forEach((bytes, index) => form.do(v128.store(target, bytes, index * VECTOR))),
    );
    setScratchText(form, result, { start, length: form.i32(i32.add(first.length, second.length)) });
  },
};
