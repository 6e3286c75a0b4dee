// How an elementary item is stored.
import { Fault } from '../../../base/diagnostics/fault';
import type { FieldModel } from '../../template/model';
import { displayField, parsePicture, type Picture, type Typed } from '../picture';
import { lineageOf, type CopybookItem } from './item';

type Properties = Partial<FieldModel>;

/** The usages that take no picture, with their bytes. */
const INTEGERS = new Map(
  Object.entries({
    'BINARY-CHAR': 1,
    'BINARY-SHORT': 2,
    'BINARY-LONG': 4,
    'BINARY-DOUBLE': 8,
    INDEX: 4,
    POINTER: 4,
    'POINTER-32': 4,
    'FUNCTION-POINTER': 4,
    'PROCEDURE-POINTER': 8,
  }),
);
const FLOATS = new Map(Object.entries({ 'COMP-1': 4, 'COMP-2': 8, 'FLOAT-SHORT': 4, 'FLOAT-LONG': 8 }));
const WITH_PICTURE = /^(DISPLAY(-1)?|NATIONAL|UTF-8|BINARY|PACKED-DECIMAL|COMP(-[03456X])?)$/;

export function isUsage(word: string): boolean {
  const short = word.replace('COMPUTATIONAL', 'COMP');
  return WITH_PICTURE.test(short) || INTEGERS.has(short) || FLOATS.has(short);
}

export function usageOf(item: CopybookItem): string {
  return lineageOf(item).find(({ usage }) => usage !== undefined)?.usage ?? 'DISPLAY';
}

/** Its bytes are in the order of the machine that wrote them. */
export function isNative(item: CopybookItem): boolean {
  const usage = usageOf(item);
  return usage === 'COMP-5' || !WITH_PICTURE.test(usage);
}

function fewestBytes(digits: number, signed: boolean): number {
  return Math.ceil(((10n ** BigInt(digits) - 1n).toString(2).length + Number(signed)) / 8);
}

/** Past IBM's 18 digits, there is always room for a sign. */
function binarySize({ digits }: Picture): number {
  return digits <= 4 ? 2 : digits <= 9 ? 4 : digits <= 18 ? 8 : fewestBytes(digits, true);
}

function computational(usage: string, picture: Picture): Properties {
  const { kind, digits, signed, scale } = picture;
  const number: Properties = { type: 'Numeric', ...(scale !== 0 && { scale }), ...(!signed && { sign: 'none' }) };
  if (kind === 'text' && /^COMP-[5X]$/.test(usage)) return { ...number, usage: 'binary', size: picture.size };
  if (kind !== 'number') throw new Fault('invalid-picture', `${usage} needs a picture of S, 9, V and P only`);
  if (usage === 'COMP-X') return { ...number, usage: 'binary', size: fewestBytes(digits, signed) };
  if (usage === 'COMP-6' && !signed)
    return { ...number, usage: 'unsigned-packed', size: (digits + 1) >> 1, ...(digits % 2 === 1 && { digits }) };
  // With a sign, COMP-6 is COMP-3.
  if (usage === 'COMP-3' || usage === 'COMP-6' || usage === 'PACKED-DECIMAL') {
    return { ...number, usage: 'packed', size: (digits >> 1) + 1, ...(digits % 2 === 0 && { digits }) };
  }
  // COMP-5 may use all its bits; the others hold only as many digits as the picture has.
  return { ...number, usage: 'binary', size: binarySize(picture), ...(usage !== 'COMP-5' && { digits }) };
}

function withoutPicture(usage: string, float: 'float' | 'ibm-float'): Properties | undefined {
  const [word = '', unsigned] = usage.split(' ');
  if (FLOATS.has(word))
    return { type: 'Numeric', usage: word.startsWith('COMP') ? float : 'float', size: FLOATS.get(word) };
  if (!INTEGERS.has(word)) return undefined;
  const signed = !unsigned && !word.includes('POINTER');
  return { type: 'Numeric', usage: 'binary', size: INTEGERS.get(word), ...(!signed && { sign: 'none' }) };
}

/** Its characters are the double-byte ones of the file's own encoding. */
export function isGraphic(item: CopybookItem): boolean {
  return item.picture !== undefined && (usageOf(item) === 'DISPLAY-1' || /^B*G/i.test(item.picture));
}

/** National text and numbers are UTF-16, as they are with IBM's default options. */
function wideField(item: CopybookItem, picture: Picture, usage: string): Typed {
  const suits = { DISPLAY: true, 'DISPLAY-1': picture.wide, NATIONAL: picture.kind !== 'text' || picture.wide === 'N' }[
    usage
  ];
  if (!suits) throw new Fault('invalid-picture', `${usage} does not go with the picture ${item.picture}`);
  const sign = lineageOf(item).find((outer) => outer.sign)?.sign;
  if (picture.signed && !sign?.separate)
    throw new Fault('invalid-copybook', 'a national number with a sign needs SIGN SEPARATE');
  const typed = displayField({ ...picture, wide: undefined }, picture.signed ? sign : undefined, item.blankWhenZero);
  const storage = isGraphic(item) ? { pad: '\u3000' } : { encoding: 'utf-16be' };
  Object.assign(typed.properties, storage, { size: 2 * typed.properties.size! }, item.justified && { align: 'right' });
  return typed;
}

export function elementaryField(item: CopybookItem, float: 'float' | 'ibm-float'): Typed {
  const usage = usageOf(item);
  const fixed = withoutPicture(usage, float);
  if (fixed && item.picture !== undefined)
    throw new Fault('invalid-picture', `${usage} takes no picture`, { hint: 'remove PIC, or change the usage' });
  if (fixed) return { properties: fixed };
  if (item.picture === undefined) {
    throw new Fault('invalid-copybook', 'it has neither a picture nor items inside it', {
      hint: 'add PIC, or check the levels of the entries after it',
    });
  }
  const picture = parsePicture(item.picture);
  if (usage === 'UTF-8') {
    throw new Fault('unsupported-clause', 'USAGE UTF-8 is not supported', {
      hint: `to pass over the field, make it FILLER PIC X(${4 * picture.size})`,
    });
  }
  if (picture.wide ?? /^(DISPLAY-1|NATIONAL)$/.test(usage)) return wideField(item, picture, usage);
  if (item.sign && (usage !== 'DISPLAY' || picture.kind === 'text')) {
    throw new Fault('invalid-copybook', 'SIGN applies only to a number that is stored as characters');
  }
  if (usage !== 'DISPLAY') return { properties: computational(usage, picture) };
  // A group's SIGN reaches only the signed numbers in it.
  const sign = picture.signed ? lineageOf(item).find((outer) => outer.sign)?.sign : item.sign;
  const typed = displayField(picture, sign, item.blankWhenZero);
  if (item.justified) typed.properties.align = 'right';
  return typed;
}
