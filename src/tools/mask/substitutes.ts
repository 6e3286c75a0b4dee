// The values that may stand in for a real one, in the order in which they are tried.
import { entryOf } from '../../engine/collections';
import type { FieldRules } from '../sample/field-rules';
import { dayFromNumber, dayNumber } from '../../base/values/calendar';
import type { Encoding } from '../../base/values/encoding';
import { magnitude } from '../../base/values/exact';
import { compileRegularExpression, type RegularExpression } from '../../base/values/regular-expression';
import { compareValues } from '../../base/values/text';
import { HAS_DATE, HAS_TIME, isExact, isMoment, type Exact, type Moment, type Value } from '../../base/values/value';
import { unlessFault } from '../../base/diagnostics/fault';
import type { Permutations } from './permutation';

const DIGITS = [...'0123456789'];
const CAPITALS = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];
const SMALL = CAPITALS.map((letter) => letter.toLowerCase());
const KINDS = [/\p{Lu}/u, /\p{Ll}/u, /\p{L}/u, /\p{N}/u];
/** Longer text is masked piece by piece, so that the work grows only with its length. */
const LONGEST_PIECE = 200;

export class Substitutes {
  private readonly alphabets = new Map<string, string[]>();
  private readonly pattern: RegularExpression | undefined;

  constructor(
    private readonly permutations: Permutations,
    private readonly rules: FieldRules,
    private readonly encoding: () => Encoding,
  ) {
    const { pattern } = rules.field.model;
    this.pattern = pattern === undefined || rules.field.type !== 'Char' ? undefined : compileRegularExpression(pattern);
  }

  *of(value: Exclude<Value, null>): Generator<Value> {
    const { values } = this.rules.field.model;
    const listed = values?.split(',').map((text) => this.rules.read(text.trim())) ?? [];
    const index = listed.findIndex((each) => compareValues(each, value) === 0);
    if (index >= 0)
      for (const [choice] of this.permutations.after('listed', [listed.length], [index])) yield listed[choice!]!;
    else if (isMoment(value)) yield* this.dates(value);
    else if (!isExact(value)) yield* this.texts(`${value}`);
    else yield* this.numbers(value);
  }

  /** Unless the field fixes its places, 1.5 and 1.50 are one value, so zeros at the end of the decimals stay. */
  private *numbers({ units, scale }: Exact): Generator<Exact> {
    const { model } = this.rules.field;
    const isFixed = model.scale !== undefined || (model.usage ?? 'display') !== 'display';
    const all = `${magnitude(units)}`;
    const zeros = isFixed || units === 0n ? 0 : Math.min(scale, all.length - all.replace(/0+$/, '').length);
    for (const digits of this.texts(all.slice(0, all.length - zeros))) {
      // One that ends in a zero is the mask of a number with fewer decimals.
      if (isFixed || scale <= zeros || !digits.endsWith('0'))
        yield { scale, units: BigInt(digits + '0'.repeat(zeros)) * (units < 0n ? -1n : 1n) };
    }
  }

  /** Another day of the same decade, and another time of day, in the units that the field keeps. */
  private *dates(moment: Moment): Generator<Moment> {
    const { year, month, time, parts } = moment;
    const [hasDate, hasTime] = [parts & HAS_DATE, parts & HAS_TIME];
    const decade = year - (year % 10);
    const firstYear = Math.max(1, decade);
    const [first, end] = [firstYear, decade + 10].map((each) => dayNumber({ year: each, month: 1, day: 1 })) as [
      number,
      number,
    ];
    const keeps = (change: Partial<Moment>): boolean => {
      const probe = { ...moment, month: 1, day: 1, time: 0 };
      const [plain, changed] = [probe, { ...probe, ...change }].map((each) =>
        unlessFault(() => this.rules.text.format(each)),
      );
      return plain !== changed;
    };
    const months = keeps({ day: 2 }) ? 0 : keeps({ month: 2 }) ? 1 : 12;
    const unit = [1000, 60_000].find((each) => keeps({ time: each })) ?? 3_600_000;
    const [dates, date] = !hasDate
      ? [1, 0]
      : months === 0
        ? [end - first, dayNumber(moment) - first]
        : [((decade + 10 - firstYear) * 12) / months, Math.floor(((year - firstYear) * 12 + month - 1) / months)];
    const dateAt = (index: number): Partial<Moment> =>
      months === 0
        ? dayFromNumber(first + index)
        : { year: firstYear + Math.floor((index * months) / 12), month: ((index * months) % 12) + 1 };
    // A whole second stays one, so that it is written as it was.
    const fraction = time % 1000;
    const radixes = [dates, hasTime ? 86_400_000 / unit : 1, fraction > 0 ? 999 : 1];
    const choices = [date, hasTime ? Math.floor(time / unit) : 0, Math.max(0, fraction - 1)];
    for (const [day, tick, part] of this.permutations.after(
      `time in ${hasDate ? decade : 'a day'}`,
      radixes,
      choices,
    )) {
      const other = { ...moment, ...(hasDate && dateAt(day!)), time: unit * tick! + (fraction > 0 ? part! + 1 : 0) };
      // One that the field would cut could be the mask of two.
      if (compareValues(this.rules.held(other) ?? other, other) === 0) yield other;
    }
  }

  /** The characters of its kind that take as many bytes: for é, the small letters near it that the encoding has. */
  private alphabetOf(character: string): string[] {
    const usual = [DIGITS, CAPITALS, SMALL].find((alphabet) => alphabet.includes(character));
    if (usual || character < '\x80') return usual ?? [character];
    return entryOf(this.alphabets, character, () => {
      const kindOf = (each: string): string =>
        `${KINDS.findIndex((kind) => kind.test(each))} ${unlessFault(() => this.encoding().encode(each).length)}`;
      const start = character.codePointAt(0)! & ~63;
      if (!KINDS.some((kind) => kind.test(character))) return [character];
      return Array.from({ length: 64 }, (_, index) => String.fromCodePoint(start + index)).filter(
        (each) => kindOf(each) === kindOf(character),
      );
    });
  }

  *texts(text: string): Generator<string> {
    const characters = [...text];
    // Zeros at the start are padding, so that 0042 and 42 stay the same number.
    const zeros = /^0*/.exec(text)![0].length;
    const alphabets = characters.map((character, index) => {
      const all =
        index < zeros
          ? ['0']
          : index === zeros && DIGITS.includes(character)
            ? DIGITS.slice(1)
            : this.alphabetOf(character);
      const fits = (each: string): boolean =>
        each === character || this.pattern!.matchesWhole(characters.with(index, each).join(''));
      return this.pattern ? all.filter(fits) : all;
    });
    const pieces = Array.from({ length: Math.ceil(characters.length / LONGEST_PIECE) }, (_, piece) => {
      const own = alphabets.slice(piece * LONGEST_PIECE, (piece + 1) * LONGEST_PIECE);
      const choices = own.map((alphabet, index) => alphabet.indexOf(characters[piece * LONGEST_PIECE + index]!));
      const free = [...own.keys()].filter((index) => own[index]!.length > 1);
      const order = this.permutations.after(
        'text',
        free.map((index) => own[index]!.length),
        free.map((index) => choices[index]!),
      );
      return { own, choices, free, order };
    });
    for (;;) {
      const steps = pieces.map(({ order }) => order.next());
      if (steps.every(({ done }) => done)) return;
      const texts = pieces.map(({ own, choices, free }, piece) => {
        (steps[piece]!.value as number[] | undefined)?.forEach((choice, index) => (choices[free[index]!] = choice));
        return own.map((alphabet, index) => alphabet[choices[index]!]).join('');
      });
      yield texts.join('');
    }
  }
}
