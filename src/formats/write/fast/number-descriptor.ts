import type { BinaryOptions } from '../../../base/values/binary';
import type { CodecOptions } from '../../../base/values/codec';
import type { Rounding } from '../../../base/values/exact';
import type { NumberSection } from '../../../base/values/number-pattern';
import { resolveNumberStyle, type NumberStyle } from '../../../base/values/number-style';
import { applySign, isOverpunch, type Sign } from '../../../base/values/sign';
import {
  RoundingMode,
  SignStyle,
  LONGEST_LITERAL,
  NUMBER_LITERALS,
  NUMBER_SHIFT,
} from '../../../vm/kernel/shared/write-descriptors';
import * as Kernel from '../../../vm/kernel/shared/write-descriptors';
import type { Memory } from '../../../vm/memory';
import { Op } from '../../../vm/opcodes';
import {
  byteOf,
  describeCell,
  Descriptor,
  ignores,
  type CellOpcode,
  type CellPlan,
  type CellFastPath,
} from './cell-descriptor';

const ROUNDINGS: Record<Rounding, RoundingMode> = {
  'half-up': RoundingMode.HalfUp,
  'half-even': RoundingMode.HalfEven,
  down: RoundingMode.Down,
  up: RoundingMode.Up,
  floor: RoundingMode.Floor,
  ceiling: RoundingMode.Ceiling,
};
const SIGNS: Record<Sign, SignStyle> = {
  none: SignStyle.None,
  leading: SignStyle.Leading,
  trailing: SignStyle.Trailing,
  overpunch: SignStyle.Overpunch,
  'leading-overpunch': SignStyle.LeadingOverpunch,
};
const DIGITS = '0123456789';
/** The kernel converts sixteen digits, and one of them is before the point. */
const MOST_PLACES = 15;
/** With its separators and padding, a number this wide fits the kernel's stage. */
const WIDEST = 100;

interface Places {
  /** Below zero if numbers keep the places that they have. */
  fewest: number;
  most: number;
  rounding: Rounding;
}

// Patterns that are a plain one between literals, such as `$#,#0.00;($#,#0.00)` and `0.0%`.

const DIGIT_RULES = ['hasDigits', 'integerDigits', 'minimumPlaces', 'maximumPlaces', 'grouped', 'shift'] as const;
const utf8 = new TextEncoder();

interface Decoration {
  /** The style of the digits alone. */
  style: NumberStyle;
  shift: number;
  /** Before and after a number, and before and after a negative one. */
  literals: Uint8Array[];
}

function hasInnerLiterals({ integerLiterals, fractionLiterals }: NumberSection): boolean {
  return integerLiterals.size + fractionLiterals.size > 0;
}

function decorationOf(style: NumberStyle): Decoration | undefined {
  const { pattern, sign, scale } = style;
  if (!pattern || pattern.plain || pattern.zero || sign || scale !== undefined) return undefined;
  const { positive, negative = { ...positive, prefix: `-${positive.prefix}` } } = pattern;
  const sections = [positive, negative];
  const literals = sections.flatMap(({ prefix, suffix }) => [utf8.encode(prefix), utf8.encode(suffix)]);
  if (positive.shift < 0 || DIGIT_RULES.some((rule) => positive[rule] !== negative[rule])) return undefined;
  if (sections.some(hasInnerLiterals) || literals.some(({ length }) => length > LONGEST_LITERAL)) return undefined;
  return { style: { ...style, pattern: { ...pattern, plain: positive } }, shift: positive.shift, literals };
}

function describeDecoration(descriptor: Descriptor, { shift, literals }: Decoration): void {
  const { memory } = descriptor;
  descriptor.set(NUMBER_SHIFT, shift);
  descriptor.set(NUMBER_LITERALS, memory.storeWords(literals.flatMap((bytes) => [memory.store(bytes), bytes.length])));
}

/** Nothing if the kernel cannot round as the style does. */
function placesOf({ pattern, scale, rounding }: NumberStyle): Places | undefined {
  if (pattern && !pattern.plain) return undefined;
  const fewest = scale ?? pattern?.plain?.minimumPlaces ?? -1;
  const most = scale ?? pattern?.plain?.maximumPlaces ?? MOST_PLACES;
  return most >= 0 && most <= MOST_PLACES ? { fewest, most, rounding } : undefined;
}

function setPlaces(descriptor: Descriptor, { fewest, most, rounding }: Places): Descriptor {
  descriptor.set(Kernel.NUMBER_FEWEST_PLACES, fewest);
  descriptor.set(Kernel.NUMBER_MOST_PLACES, most);
  descriptor.set(Kernel.NUMBER_ROUNDING, ROUNDINGS[rounding]);
  return descriptor;
}

export function describeRounding(memory: Memory, options: CodecOptions): Descriptor | undefined {
  const places = placesOf(resolveNumberStyle(options));
  return places && setPlaces(new Descriptor(memory, Kernel.NUMBER_CELL_SIZE), places);
}

function chooseOperation(
  { shape, encoding }: CellPlan,
  style: NumberStyle,
  places: Places,
  digits: number,
): CellOpcode {
  const { pattern, sign, decimal } = style;
  const isPlain =
    !pattern?.plain?.grouped &&
    digits + (style.scale === undefined ? places.most : 0) <= MOST_PLACES + 1 &&
    (shape.padding?.align ?? 'right') === 'right' &&
    byteOf(decimal, encoding) !== undefined &&
    ignores(shape, `${DIGITS}-${decimal}`);
  const hasPlainSign = sign === undefined || sign === 'none' || (sign === 'overpunch' && ignores(shape, punches()));
  return isPlain && hasPlainSign ? Op.WriteNumber : Op.WriteStyledNumber;
}

function punches(): string {
  return [false, true]
    .flatMap((negative) => [...DIGITS].map((digit) => applySign(digit, negative, 'overpunch')))
    .join('');
}

export function numberFastPath(memory: Memory, plan: CellPlan, options: CodecOptions): CellFastPath | undefined {
  const given = resolveNumberStyle(options);
  const decoration = plan.shape.padding?.pad === '0' ? undefined : decorationOf(given);
  const style = decoration?.style ?? given;
  const { pattern, sign, decimal } = style;
  const places = placesOf(style);
  const digits = pattern?.plain?.integerDigits ?? 1;
  const grouping = pattern?.plain?.grouped ? style.grouping : '';
  const isWide = Math.max(digits, plan.shape.padding?.width ?? 0) > WIDEST || options.limits.digits < 2 * WIDEST;
  if (!places || isWide || /[^ -~]/.test(decimal + grouping) || (digits === 0 && sign)) return undefined;
  const descriptor = describeCell(memory, plan, Kernel.NUMBER_CELL_SIZE);
  if (!descriptor) return undefined;

  const operation = decoration ? Op.WriteStyledNumber : chooseOperation(plan, style, places, digits);
  if (decoration) describeDecoration(descriptor, decoration);
  // A styled number is built in ASCII, and recoded with the rest of its cell.
  const bytesOf = (text: string): Uint8Array =>
    operation === Op.WriteStyledNumber ? new TextEncoder().encode(text) : plan.encoding.encode(text);
  const [zero, minus, point, separator = 0] = bytesOf(`0-${decimal}${grouping}`);
  descriptor.setVector(Kernel.NUMBER_ZEROS, zero!);
  descriptor.set(Kernel.NUMBER_MINUS, minus!);
  descriptor.set(Kernel.NUMBER_POINT, point!);
  descriptor.set(Kernel.NUMBER_GROUPING, separator);
  descriptor.set(Kernel.NUMBER_DIGITS, digits);
  descriptor.set(Kernel.NUMBER_SIGN, sign ? SIGNS[sign] : SignStyle.Minus);
  descriptor.setFlag(Kernel.NUMBER_SHOWS_POINT, style.scale === undefined);
  descriptor.setFlag(Kernel.NUMBER_ZERO_PADDED, plan.shape.padding?.pad === '0');
  if (isOverpunch(sign)) descriptor.setBytes(Kernel.NUMBER_PUNCHES, bytesOf(punches()));
  return { operation, descriptor: setPlaces(descriptor, places) };
}

/** The first magnitude that the kernel must decline. Below it, a float is sure to read back as the same number. */
function limitOf({ usage, size, signed, digits = Infinity }: BinaryOptions): number {
  if (usage.endsWith('float')) return size === 8 ? 1e15 : 1e6;
  const room = usage === 'packed' ? 10 ** Math.min(2 * size - 1, MOST_PLACES) : 2 ** (8 * size - Number(signed));
  return Math.min(room, 10 ** Math.min(digits, MOST_PLACES));
}

export function binaryFastPath(memory: Memory, plan: CellPlan, options: BinaryOptions): CellFastPath | undefined {
  const { usage, scale = 0, rounding = 'half-up' } = options;
  if (usage === 'unsigned-packed' || scale < 0 || scale > (usage.endsWith('float') ? 0 : MOST_PLACES)) return undefined;
  const descriptor = describeCell(memory, plan, Kernel.NUMBER_CELL_SIZE)!;
  descriptor.set(Kernel.CELL_WIDTH, options.size);
  descriptor.set(Kernel.NUMBER_SIGN, options.signed ? SignStyle.Minus : SignStyle.None);
  descriptor.setFloat(Kernel.NUMBER_LIMIT, limitOf(options));
  const operation = {
    packed: Op.WritePacked,
    binary: Op.WriteBinary,
    float: Op.WriteIeeeFloat,
    'ibm-float': Op.WriteIbmFloat,
  }[usage];
  return { operation, descriptor: setPlaces(descriptor, { fewest: scale, most: scale, rounding }) };
}
