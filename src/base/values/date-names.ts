// The names of months and weekdays in a language.
import { Fault } from '../diagnostics/fault';
import { quoted } from '../diagnostics/suggest';
import { MONTH_NAMES } from './calendar';
import { namesInLanguage } from './calendar-library';

/** Some languages inflect a name `inDate`, beside the number of a day. Weekdays start with Monday. */
export type Spellings = Record<'long' | 'short', Record<'alone' | 'inDate', readonly string[]>>;

export interface DateNames {
  /** Absent for English. */
  locale?: string;
  months: Spellings;
  weekdays: Spellings;
}

const WEEKDAY_NAMES = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'];
const SHORTEST_START = 3;

function inEnglish(names: readonly string[]): Spellings {
  const short = names.map((name) => name.slice(0, 3));
  return { long: { alone: names, inDate: names }, short: { alone: short, inDate: short } };
}

const ENGLISH: DateNames = { months: inEnglish(MONTH_NAMES), weekdays: inEnglish(WEEKDAY_NAMES) };
const known = new Map<string, DateNames>();

function isSupported(locale: string): boolean {
  try {
    return Intl.DateTimeFormat.supportedLocalesOf(locale).length > 0;
  } catch (error) {
    if (error instanceof RangeError) return false;
    throw error;
  }
}

export function dateNames(given: string = 'en'): DateNames {
  const locale = given.replaceAll('_', '-');
  if (/^en(-|$)/i.test(locale)) return ENGLISH;
  if (known.has(locale)) return known.get(locale)!;
  if (!isSupported(locale)) {
    const hint = 'give the code of a language, such as de, fr or pt-BR';
    throw new Fault('invalid-format', `${quoted(given)} is not a known locale`, { hint });
  }
  return known.set(locale, { locale, ...namesInLanguage(locale) }).get(locale)!;
}

function fold(name: string): string {
  return name
    .normalize('NFD')
    .replace(/[\u0300-\u036f.]/g, '')
    .toLowerCase();
}

const indexes = new WeakMap<Spellings, [name: string, number: number][]>();

function indexOf(spellings: Spellings): [string, number][] {
  if (!indexes.has(spellings)) {
    const lists = Object.values(spellings).flatMap((forms) => Object.values(forms));
    const entries = lists.flatMap((names) => names.map((name, index): [string, number] => [fold(name), index + 1]));
    // Windows abbreviates the German March in a way of its own.
    indexes.set(spellings, spellings.long.alone[2] === 'März' ? [...entries, ['mrz', 3], ['maerz', 3]] : entries);
  }
  return indexes.get(spellings)!;
}

/** The number from 1 of the one name that `text` spells or starts, whatever its case, accents and full stops; or 0. */
export function numberOfName(spellings: Spellings, text: string): number {
  const [index, word] = [indexOf(spellings), fold(text)];
  const exact = index.filter(([name]) => name === word);
  const found =
    exact.length > 0 || word.length < SHORTEST_START ? exact : index.filter(([name]) => name.startsWith(word));
  return found.every(([, number]) => number === found[0]![1]) ? (found[0]?.[1] ?? 0) : 0;
}
