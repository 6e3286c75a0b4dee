// Describes a field to the kernel, and picks the operation that does no more than the field needs.
import type { BinaryOptions } from '../../../base/values/binary';
import { acceptedPatterns } from '../../../base/values/codec';
import { compileDatePattern, DEFAULT_PIVOT, partsOf } from '../../../base/values/date-pattern';
import { compileNumberPattern } from '../../../base/values/number-pattern';
import { binaryOptions } from '../../../language/layout/codec-options';
import type { Field } from '../../../language/layout/layout';
import { FieldFlag, FieldKind } from '../../../vm/kernel/shared/read-descriptors';
import * as Described from '../../../vm/kernel/shared/read-descriptors';
import { Op, type Opcode, type READ } from '../../../vm/opcodes';
import type { Slot } from '../../../vm/slots';
import { understanding } from '../../understood';
import { columnOf } from '../dialect';
import type { Decoding } from '../field/decode';
import { alignOf, padOf } from '../field/padding';
import { ABSENT, flagsOf, onlyByte, setWords, storeRange, UNBOUNDED, type ReadFastPath } from './fast-path';
import { automatonOf } from './plain-automaton';

/** The kernel reads no longer number than this, so a limit above it is never in question. */
const LONGEST_NUMBER = 64;
const WIDEST_BINARY = 8;
const TRIM_ALL = FieldFlag.TrimLeft | FieldFlag.TrimRight;
const utf8 = new TextEncoder();

export const readsFast = understanding([
  ...['type', 'size', 'format', 'scale', 'digits', 'pivot', 'sign', 'usage', 'greedy', 'identifier'],
  ...['null', 'default', 'required', 'pattern', 'values', 'value', 'invalid'],
  ...['align', 'pad', 'trim', 'decimal', 'grouping', 'overflow', 'quote', 'rounding', 'locale', 'accept', 'currency'],
]);

type FieldOpcode = Opcode<typeof READ>;

interface Description {
  kind: FieldKind;
  flags: number;
  words?: Record<number, number>;
  picture?: string;
  /** Text that loses only its padding, and may be empty. */
  isFree?: boolean;
}

const PLACES = new Map([
  ['YYYY', Described.DATE_YEAR],
  ['YY', Described.DATE_SHORT_YEAR],
  ['MM', Described.DATE_MONTH],
  ['M', Described.DATE_MONTH],
  ['DD', Described.DATE_DAY],
  ['D', Described.DATE_DAY],
  ['HH', Described.DATE_HOUR],
  ['H', Described.DATE_HOUR],
  ['mm', Described.DATE_MINUTE],
  ['ss', Described.DATE_SECOND],
]);

/** Digits, parted by single characters that cannot be mistaken for one. */
const PLAIN_PICTURE = /^0+(?:[ T:./-]0+)*$/;

interface DateDescription {
  words: Record<number, number>;
  picture: string;
  /** Separators show where every part ends, so some may have one digit. */
  shortParts: boolean;
}

/** Whether another pattern might read text of this picture: it has no names, and the same separators. */
function mayRival(pattern: string, picture: string): boolean {
  const { tokens } = compileDatePattern(pattern);
  if (partsOf(tokens).some((part) => /^(MMM|ddd|A)/.test(part))) return false;
  const separators = (text: string): string => text.replace(/[\d\s]/g, '').toUpperCase();
  return (
    separators(tokens.map((token) => (token.kind === 'literal' ? token.text : '')).join('')) === separators(picture)
  );
}

/** A pattern whose parts are numbers at fixed places: a whole day, a time from its hour on, or both. */
function describeDate({ model }: Field): DateDescription | undefined {
  const { tokens, parts } = compileDatePattern(model.format ?? 'YYYY-MM-DD');
  const places = new Map<number, number>();
  let picture = '';
  for (const token of tokens) {
    if (token.kind === 'literal' && token.text.includes('0')) return undefined;
    if (token.kind === 'part') {
      const place = PLACES.get(token.token);
      if (place === undefined || places.has(place)) return undefined;
      places.set(place, picture.length);
    }
    picture += token.kind === 'literal' ? token.text : '0'.repeat(Math.max(2, token.token.length));
  }
  const count = (...wanted: number[]): number => wanted.filter((place) => places.has(place)).length;
  const years = count(Described.DATE_YEAR, Described.DATE_SHORT_YEAR);
  const wholeDay = years <= 1 && count(Described.DATE_MONTH, Described.DATE_DAY) === 2 * years;
  const wholeTime = places.has(Described.DATE_HOUR) || count(Described.DATE_MINUTE, Described.DATE_SECOND) === 0;
  const apart = picture.split(/[^0]/).length === places.size;
  const hasShortToken = tokens.some((token) => token.kind === 'part' && token.token.length === 1);
  if (!wholeDay || !wholeTime || (hasShortToken && !apart) || !PLAIN_PICTURE.test(picture)) return undefined;
  if (acceptedPatterns(model.accept).some((other) => mayRival(other, picture))) return undefined;
  const words = {
    ...Object.fromEntries([...PLACES.values()].map((place) => [place, places.get(place) ?? ABSENT])),
    [Described.DATE_WIDTH]: picture.length,
    [Described.DATE_PARTS]: parts,
    [Described.DATE_PIVOT]: model.pivot ?? DEFAULT_PIVOT,
  };
  return { words, picture, shortParts: apart && model.format !== undefined };
}

function describeText({ stream, field, parser }: Decoding): Description | undefined {
  const { trim, fallback } = parser;
  const fixed = stream.layout.format.hasPositions;
  const [align, pad] = [alignOf(field), fixed ? padOf(field) : ' '];
  if (pad === '0' ? trim !== undefined || field.model.null !== undefined : pad !== ' ') return undefined;
  const left = trim ? trim === 'true' || trim === 'left' : fixed && align !== 'left';
  const right = trim ? trim === 'true' || trim === 'right' : fixed && align !== 'right';
  const flags = flagsOf(
    left && FieldFlag.TrimLeft,
    right && FieldFlag.TrimRight,
    right && fixed && align !== 'right' && FieldFlag.TrimNul,
    pad === '0' && FieldFlag.LeadingZeros,
  );
  const bare = fixed ? trim === undefined && align === 'left' : flags === 0;
  const { pattern, required } = field.model;
  if (pattern !== undefined) {
    const automaton = pad === ' ' && trim !== 'false' ? automatonOf(pattern) : undefined;
    const words = automaton && { [Described.TEXT_AUTOMATON]: stream.machine.memory.store(automaton) };
    return words && { kind: FieldKind.Text, flags, words };
  }
  const isFree =
    bare && fallback === null && (fixed || !parser.mayBeEmpty) && !required && (fixed || field.size === undefined);
  return { kind: FieldKind.Text, flags, isFree };
}

function describeNumber({ stream, field, parser }: Decoding): Description | undefined {
  const { scale, sign, format } = field.model;
  const { decimal = '.', grouping = decimal === ',' ? '.' : ',' } = field.style;
  if ((scale ?? 0) < 0 || stream.limits.digits < LONGEST_NUMBER + (scale ?? 0)) return undefined;
  if ((format && !compileNumberPattern(format).plain) || field.model.accept !== undefined) return undefined;
  // A JSON number is a value already, which no style changes.
  if (stream.layout.format.hasNumbers && (scale !== undefined || decimal !== '.')) return undefined;
  const inDoubt =
    parser.doubtsComma || parser.doubtsMarks || (stream.dialect.delimiter === ';' && field.style.decimal === undefined);
  const flags = flagsOf(
    sign === 'none' && FieldFlag.Unsigned,
    parser.doubtsPoint && FieldFlag.DoubtsPoint,
    sign === 'overpunch' && FieldFlag.Overpunch,
    sign === 'leading-overpunch' && FieldFlag.LeadingOverpunch,
  );
  const words = {
    [Described.FIELD_SCALE]: scale ?? 0,
    [Described.FIELD_POINT]: scale === undefined ? onlyByte(utf8.encode(decimal)) : ABSENT,
    [Described.FIELD_GROUPING]: scale === undefined && !inDoubt ? onlyByte(utf8.encode(grouping)) : ABSENT,
  };
  return { kind: FieldKind.Number, flags, words };
}

function describe(decoding: Decoding): Description | undefined {
  const { stream, field } = decoding;
  if (field.type === 'Char') return describeText(decoding);
  const fixed = stream.layout.format.hasPositions;
  if (field.model.pattern !== undefined) return undefined;
  if (field.type === 'Boolean' || (fixed && padOf(field) !== ' ')) return undefined;
  const trimming = TRIM_ALL | FieldFlag.TrimNul;
  if (field.type === 'Numeric') {
    const number = describeNumber(decoding);
    return number && { ...number, flags: number.flags | trimming };
  }
  const date = describeDate(field);
  if (!date || field.model.values !== undefined || field.model.value !== undefined) return undefined;
  const flags = flagsOf(trimming, date.shortParts && FieldFlag.ShortParts);
  return { ...date, kind: FieldKind.Date, flags };
}

/** Texts that surely pass `values` or `value`. */
function choicesOf({ model, type }: Field): string[] {
  const choices =
    model.values?.split(',').map((entry) => entry.trim()) ?? (model.value === undefined ? [] : [model.value]);
  return type === 'Numeric' ? choices.map((choice) => choice.replace(/^0+(?=\d)/, '')) : choices;
}

function store({ stream, field, parser }: Decoding, { kind, flags, words, picture }: Description): number {
  const { machine } = stream;
  const { model } = field;
  const choices = choicesOf(field).flatMap((choice) => storeRange(machine, utf8.encode(choice)));
  const [start, end] = model.null === undefined ? [0, 0] : storeRange(machine, utf8.encode(model.null.trim()));
  const refusesEmpty = parser.fallback === null && !parser.mayBeEmpty && (model.required || model.value !== undefined);
  const address = machine.memory.allocate(Described.FIELD_SIZE, 0);
  setWords(machine, address, {
    ...words,
    [Described.FIELD_KIND]: kind,
    [Described.FIELD_FLAGS]: flagsOf(flags, model.greedy && !stream.layout.format.hasKeys && FieldFlag.Greedy),
    [Described.FIELD_EMPTY]: refusesEmpty ? 0 : machine.slots.constant(parser.fallback),
    [Described.FIELD_TEXT]: start,
    [Described.FIELD_TEXT_END]: end,
    [Described.FIELD_CHOICE_COUNT]: choices.length / 2,
    [Described.FIELD_CHOICES]: machine.memory.storeWords(choices),
  });
  if (picture) {
    const margins = Array.from(picture, (character) => 127 - (character === '0' ? 9 : 0));
    machine.memory.bytes.set(utf8.encode(picture), address + Described.DATE_PICTURE);
    machine.memory.bytes.set(margins, address + Described.DATE_MARGINS);
  }
  return address;
}

function binaryOperation({ usage, size, scale }: BinaryOptions): FieldOpcode | undefined {
  if (usage === 'packed') return Op.ReadPacked;
  if (usage === 'binary') return size <= WIDEST_BINARY ? Op.ReadBinary : undefined;
  if (scale !== undefined || usage === 'unsigned-packed') return undefined;
  return usage === 'float' ? Op.ReadIeeeFloat : Op.ReadIbmFloat;
}

function operationFor({ stream, field }: Decoding, { isFree }: Description): FieldOpcode | undefined {
  const { model } = field;
  const fixed = stream.layout.format.hasPositions;
  const ruled = [model.null, model.values, model.value, model.pattern].some((rule) => rule !== undefined);
  const binary = binaryOptions(field);
  if (binary) return ruled ? undefined : binaryOperation(binary);
  if (!isFree || ruled || model.greedy) return fixed ? Op.ReadFixed : Op.ReadRow;
  return fixed ? Op.ReadFixedText : Op.ReadRowText;
}

export function fastDecode(decoding: Decoding, base: Slot | undefined, target: Slot): ReadFastPath {
  const { stream, view, field } = decoding;
  const { model } = field;
  if (!stream.machine.fastPath || field.custom || !readsFast(field)) return undefined;
  if (
    (model.values !== undefined && model.value !== undefined) ||
    (model.greedy && (stream.syntax.terminated || stream.layout.model.continuation))
  )
    return undefined;
  const description = describe(decoding);
  const operation = description && operationFor(decoding, description);
  if (!description || operation === undefined) return undefined;
  const { column, based } = columnOf(stream.dialect, field);
  return [
    operation,
    target,
    view.record,
    column,
    field.size ?? UNBOUNDED,
    store(decoding, description),
    based ? (base ?? 0) : 0,
  ];
}
