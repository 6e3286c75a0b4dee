import * as Kernel from '../../../vm/kernel/shared/write-descriptors';
import { DateStep } from '../../../vm/kernel/shared/write-descriptors';
import { Op } from '../../../vm/opcodes';
import type { Memory } from '../../../vm/memory';
import { MONTH_NAMES } from '../../../base/values/calendar';
import type { CodecOptions } from '../../../base/values/codec';
import {
  compileDatePattern,
  DEFAULT_PIVOT,
  partsOf,
  type DatePart,
  type DatePattern,
} from '../../../base/values/date-pattern';
import { HAS_DATE, HAS_MILLISECONDS, HAS_TIME } from '../../../base/values/value';
import { describeCell, ignores, VECTOR, type CellPlan, type Descriptor, type CellFastPath } from './cell-descriptor';

const STEPS: Partial<Record<DatePart, DateStep>> = {
  YYYY: DateStep.Year,
  YY: DateStep.ShortYear,
  MMMM: DateStep.MonthName,
  MMM: DateStep.MonthName,
  MM: DateStep.Month,
  M: DateStep.Month,
  DDD: DateStep.DayOfYear,
  DD: DateStep.Day,
  D: DateStep.Day,
  HH: DateStep.Hour,
  H: DateStep.Hour,
  hh: DateStep.ClockHour,
  h: DateStep.ClockHour,
  mm: DateStep.Minute,
  ss: DateStep.Second,
  SSS: DateStep.Millisecond,
  A: DateStep.Meridiem,
};
/** Where each part starts among the digits that the kernel works out. */
const DIGITS: Partial<Record<DatePart, number>> = { YYYY: 0, YY: 2, MM: 4, DD: 6, HH: 8, mm: 10, ss: 12 };
const NO_DIGIT = 0x80;
const LONGEST_MONTH = 9;
const utf8 = new TextEncoder();

/** The pattern for each value of a date's parts. With no format, that is the ISO form of what it holds. */
function patternsOf(format: string | undefined): Map<number, DatePattern> {
  const all = [HAS_DATE, HAS_TIME, HAS_DATE | HAS_TIME].flatMap((parts) =>
    parts & HAS_TIME ? [parts, parts | HAS_MILLISECONDS] : [parts],
  );
  if (format) {
    const pattern = compileDatePattern(format);
    return new Map(
      all.filter((parts) => parts & HAS_DATE || !(pattern.parts & HAS_DATE)).map((parts) => [parts, pattern]),
    );
  }
  const iso = (parts: number): string =>
    [parts & HAS_DATE ? 'YYYY-MM-DD' : '', parts & HAS_TIME ? 'HH:mm:ss' : ''].filter(Boolean).join("'T'") +
    (parts & HAS_MILLISECONDS ? '.SSS' : '');
  return new Map(all.map((parts) => [parts, compileDatePattern(iso(parts))]));
}

/** Nothing if the text could outgrow the kernel's stage. */
function stepsOf({ tokens }: DatePattern): Uint8Array | undefined {
  if (partsOf(tokens).some((part) => STEPS[part] === undefined)) return undefined;
  const steps = tokens.flatMap((token): [DateStep, number][] => {
    if (token.kind === 'literal') return [...utf8.encode(token.text)].map((byte) => [DateStep.Literal, byte]);
    return [[STEPS[token.token]!, token.token === 'MMMM' ? LONGEST_MONTH : token.token.length]];
  });
  const longest = steps.length + partsOf(tokens).length * LONGEST_MONTH;
  return longest <= Kernel.STAGE_SIZE ? Uint8Array.of(...steps.flat(), DateStep.End) : undefined;
}

/** False if the digits have no fixed places. The cell is written with every digit 0, then 1: the digits are where the two differ. */
function describeForm(descriptor: Descriptor, { tokens, parts }: DatePattern, write: WriteText): boolean {
  const spell = (digit: string): string =>
    tokens.map((token) => (token.kind === 'literal' ? token.text : digit.repeat(token.token.length))).join('');
  const sources = partsOf(tokens).flatMap((part) => [...part].map((_, index) => (DIGITS[part] ?? NaN) + index));
  const [zeros, ones] = [write(spell('0')), write(spell('1'))];
  if (!zeros || !ones || sources.includes(NaN)) return false;
  const form = new Uint8Array(2 * VECTOR * Math.ceil(zeros.length / VECTOR));
  zeros.forEach((byte, index) => {
    const place = index + VECTOR * Math.floor(index / VECTOR);
    form[place] = byte;
    form[place + VECTOR] = byte === ones[index] ? NO_DIGIT : sources.shift()!;
  });
  descriptor.set(Kernel.DATE_FORM, descriptor.memory.store(form));
  descriptor.set(Kernel.DATE_FORM_LENGTH, zeros.length);
  descriptor.set(Kernel.DATE_FORM_HAS_TIME, parts & HAS_TIME);
  return true;
}

/** All the bytes of a cell that holds a date with this text, if it can. */
type WriteText = (text: string) => Uint8Array | undefined;

export function dateFastPath(
  memory: Memory,
  plan: CellPlan,
  options: CodecOptions,
  write: WriteText,
): CellFastPath | undefined {
  // The kernel cuts a short name from the long one, which holds only in English.
  if (options.locale !== undefined && options.format?.includes('MMM')) return undefined;
  const descriptor = describeCell(memory, plan, Kernel.DATE_CELL_SIZE);
  if (!descriptor) return undefined;
  const patterns = patternsOf(options.format);
  const usual = patterns.get(HAS_DATE)!;
  let formParts = 0;
  for (const [parts, pattern] of patterns) {
    const steps = stepsOf(pattern);
    if (!steps) return undefined;
    descriptor.set(Kernel.DATE_STEPS + 4 * parts, memory.store(steps));
    if (pattern === usual) formParts |= 1 << parts;
  }
  const parts = partsOf(usual.tokens);
  const losesCentury = parts.includes('YY') && !parts.includes('YYYY');
  descriptor.set(Kernel.DATE_LOWEST_YEAR, losesCentury ? (options.pivot ?? DEFAULT_PIVOT) : 0);
  descriptor.set(Kernel.DATE_YEARS, losesCentury ? 100 : 10_000);
  if (parts.some((part) => STEPS[part] === DateStep.MonthName)) {
    const names = MONTH_NAMES.map((name) => name.padEnd(VECTOR, '\0')).join('');
    descriptor.set(Kernel.DATE_MONTHS, memory.store(utf8.encode(names)));
  }
  if (ignores(plan.shape, '0123456789') && describeForm(descriptor, usual, write)) {
    descriptor.set(Kernel.DATE_FORM_PARTS, formParts);
  }
  return { operation: Op.WriteDate, descriptor };
}
