// Fast paths for the constant patterns that are plain enough.
import type { Limits } from '../../../base/diagnostics/limits';
import { MOST_PATTERN_DIGITS, PICTURE_DIGIT } from '../../../vm/kernel/shared/formula-descriptors';
import { Op, type Opcode } from '../../../vm/opcodes';
import {
  compileDatePattern,
  DEFAULT_PIVOT,
  partsOf,
  type DatePart,
  type DatePattern,
} from '../../../base/values/date-pattern';
import { compileNumberPattern } from '../../../base/values/number-pattern';
import type { Paths } from './descriptor';

export type PatternFastPath = Pick<Paths, 'fast' | 'extras'>;

/** Where each part starts in `YYYYMMDDHHmmss`. */
const PLACES: Partial<Record<DatePart, number>> = { YYYY: 0, YY: 2, MM: 4, DD: 6, HH: 8, mm: 10, ss: 12 };

/** The fast path does not count digits, so the limit must be beyond its reach. */
export function hasRoomyDigits(limits: Limits): boolean {
  return limits.digits >= 2 * MOST_PATTERN_DIGITS;
}

export function numberFormatFastPath(format: string, limits: Limits): PatternFastPath | undefined {
  const { plain } = compileNumberPattern(format);
  if (!plain || !hasRoomyDigits(limits)) return undefined;
  const counts = [plain.integerDigits, plain.minimumPlaces, plain.maximumPlaces];
  if (Math.max(...counts) > MOST_PATTERN_DIGITS) return undefined;
  return { fast: Op.FormatNumber, extras: () => [...counts, Number(plain.grouped)] };
}

export function dateFormatFastPath(format: string): PatternFastPath | undefined {
  return pictureFastPath(Op.FormatDate, compileDatePattern(format));
}

export function dateParseFastPath(format: string): PatternFastPath | undefined {
  const pattern = compileDatePattern(format || 'YYYY-MM-DD');
  const letters = partsOf(pattern.tokens).map((part) => part[0]);
  const isWholeDate =
    [...'YMD'].every((letter) => letters.includes(letter)) && new Set(letters).size === letters.length;
  return isWholeDate ? pictureFastPath(Op.ParseDate, pattern) : undefined;
}

function pictureFastPath(fast: Opcode, { tokens, parts }: DatePattern): PatternFastPath | undefined {
  const picture: number[] = [];
  for (const token of tokens) {
    if (token.kind === 'literal') {
      if (!/^[ -~]*$/.test(token.text)) return undefined;
      for (const character of token.text) picture.push(character.charCodeAt(0));
    } else {
      const place = PLACES[token.token];
      if (place === undefined) return undefined;
      for (let digit = 0; digit < token.token.length; digit++) picture.push(PICTURE_DIGIT + place + digit);
    }
  }
  const pivot = partsOf(tokens).includes('YY') ? DEFAULT_PIVOT : 0;
  return { fast, extras: ({ memory }) => [memory.store(Uint8Array.from(picture)), picture.length, parts, pivot] };
}
