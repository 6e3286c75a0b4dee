// Values for one field: usual ones, and those at the edges of what it can hold.
import type { Field, Layout } from '../../language/layout/layout';
import { centuryOf } from '../losses/capacity';
import { greatest, isUnbounded, least, stepOf, ZERO, type Range } from '../../language/formula/range';
import { daysInMonth, MILLISECONDS_A_DAY } from '../../base/values/calendar';
import { IN_UTC } from '../../base/values/offset';
import { compileDatePattern, isOffset, partsOf } from '../../base/values/date-pattern';
import { negate, roundExact, shiftExact } from '../../base/values/exact';
import { HAS_DATE, HAS_TIME, whole, type Exact, type Moment, type Value } from '../../base/values/value';
import type { FieldRules } from './field-rules';
import { PatternText } from './pattern-text';
import type { Random } from './random';
import { ownSeparators } from '../../formats/segments/separators';

const WORDS =
  'Alder Amber Basin Birch Cedar Cliff Coral Delta Elm Fern Flint Grove Harbor Iris Juniper Lake Maple Meadow North Oak Pine Quarry Ridge River Slate Spruce Valley Willow'.split(
    ' ',
  );
const IDENTIFIER =
  /(?:Id|ID|No)$|(?:^|[^a-z])(?:id|no)$|[Nn]umber|NUM|[Aa]ccount$|ACC|[Rr]outing|[Bb]ank$|[Zz]ip|[Pp]hone|[Tt]race|[Ss]equence/;
const MONEY = /amount|total|price|balance|gross|net|tax|fee|rate|pay|cost/i;
const CURRENCY = /(?:currency|ccy)[-_ ]?(?:code)?$/i;
const CURRENCIES = ['USD', 'EUR', 'GBP', 'CAD', 'CHF', 'AUD'];
/** With no decimals, and with three. */
const RARE_CURRENCIES = ['JPY', 'KWD'];
const BLANK = /^(?:filler|reserved)/i;
const TRIES = 60;

export function randomDate(
  random: Random,
  parts: number = HAS_DATE,
  [first, last]: Range['years'] = [1, 9999],
): Moment {
  const time = parts & HAS_TIME ? 1000 * random.between(0, 86_399) : 0;
  if (!(parts & HAS_DATE)) return { year: 1970, month: 1, day: 1, time, parts };
  const [year, month] = [Math.min(last, Math.max(first, random.between(2020, 2029))), random.between(1, 12)];
  return { year, month, day: random.between(1, daysInMonth(year, month)), time, parts };
}

export interface ValueBounds {
  /** What its usual values keep within. */
  range: Range;
  /** Numbers beyond that, which the totals can take once. */
  peaks: Exact[];
  boundaries: boolean;
}

export class FieldValues {
  private readonly field: Field;
  private readonly pattern: PatternText | undefined;
  private readonly places: number;
  private readonly parts: number;
  private readonly isCurrency: boolean;
  private edges: Value[] | undefined;
  private drawn = 0;

  constructor(
    readonly rules: FieldRules,
    private readonly layout: Layout,
    private readonly room: ValueBounds,
  ) {
    const field = (this.field = { ...rules.field, size: rules.size });
    const { match, pattern = match?.replace(/^\(\?[a-z]+\)|\\n(?![^[]*\])/g, ''), format } = field.model;
    const isMoney = MONEY.test(field.code ?? '') && (field.size ?? Infinity) > 5 && layout.model.headings;
    const isText = field.type === 'Char' && field.model.values === undefined;
    this.isCurrency = isText && CURRENCY.test(field.code ?? '') && rules.held('USD') === 'USD';
    this.pattern = pattern === undefined ? undefined : new PatternText(pattern);
    this.places = room.range.vague && isMoney ? 2 : room.range.places;
    const dated = field.type === 'Date' && format ? compileDatePattern(format) : undefined;
    this.parts = dated ? dated.parts | (partsOf(dated.tokens).some(isOffset) ? IN_UTC : 0) : HAS_DATE;
  }

  /** A usual value first, then each boundary value once, and after that one now and then. */
  next(random: Random): Value {
    const { rules, field, room } = this;
    if (rules.constant !== undefined) return rules.constant;
    if (!field.model.required && (field.code === undefined || BLANK.test(field.code))) return null;
    if (!room.boundaries || field.model.control !== undefined) return this.usual(random);
    const edges = (this.edges ??= this.boundaries(random));
    const index = this.drawn++ - 1;
    const peak = room.peaks[index - edges.length];
    if (index >= 0 && index < edges.length) return edges[index]!;
    return (
      (peak && rules.held(peak)) ?? (edges.length > 0 && random.chance(0.08) ? random.pick(edges) : this.usual(random))
    );
  }

  /** `smaller` takes digits off a number. It is empty only if no other value was found. */
  usual(random: Random, smaller: number = 0): Value {
    for (let tries = 0; tries < TRIES; tries++) {
      const value = this.rules.held(this.draw(random, tries, smaller));
      if (value !== undefined && value !== null) return value;
    }
    return null;
  }

  private fromPattern(random: Random, spare: number, exactly: boolean): Value {
    return this.rules.read(this.pattern!.next(random, spare, exactly));
  }

  private draw(random: Random, tries: number, smaller: number): Value {
    const { field, room } = this;
    if (field.model.values !== undefined) return this.rules.read(random.pick(field.model.values.split(',')).trim());
    if (this.isCurrency) return random.pick(CURRENCIES);
    if (this.pattern && (field.type === 'Char' || tries % 2 === 1))
      return this.fromPattern(random, tries < 10 ? 8 : random.between(0, field.size ?? 8), tries % 4 === 3);
    if (field.type === 'Numeric') return this.number(random, smaller);
    if (field.type === 'Date') return randomDate(random, this.parts, room.range.years);
    return field.type === 'Boolean' ? random.chance(0.5) : this.text(random);
  }

  private number(random: Random, smaller: number): Exact {
    const { places } = this;
    const { low, high } = this.room.range;
    const most = roundExact(shiftExact(least(high, whole(99_999)), places), 0, 'down').units;
    const longest = Math.max(1, `${most}`.length - smaller);
    const units =
      BigInt(random.digits(random.between(Math.min(longest, Math.max(places, 0) + 2), longest))) % (most + 1n);
    const number = shiftExact({ units, scale: 0 }, -places);
    const isSigned = this.field.model.sign !== undefined || this.field.model.usage !== undefined;
    return isSigned && low.units < 0n && random.chance(0.2) ? greatest(low, negate(number)) : number;
  }

  private text(random: Random): string {
    const { code = '', size = 24 } = this.field;
    if (IDENTIFIER.test(code)) return random.digits(size <= 15 ? size : 10);
    if (size < 4) return Array.from({ length: size }, () => random.pick('ABCDEFGHJKLMNPRSTUVWXYZ')).join('');
    const words = `${random.pick(WORDS)} ${random.pick(WORDS)}`;
    return words.length <= size ? words : words.split(' ')[0]!.slice(0, size);
  }

  private boundaries(random: Random): Value[] {
    const { field, room } = this;
    const { size, type, model } = field;
    const edges = (): Value[] => {
      if (model.values !== undefined) return room.range.values?.slice(0, 8) ?? [];
      if (this.isCurrency) return RARE_CURRENCIES;
      if (this.pattern && type === 'Char')
        return [0, size ?? 30, (size ?? 30) - 1].map((spare) => this.fromPattern(random, spare, true));
      if (type === 'Numeric') return this.numberEdges();
      if (type === 'Date') return this.dateEdges();
      return type === 'Boolean' ? [true, false] : this.textEdges();
    };
    return [...edges(), null].map((value) => this.rules.held(value)).filter((value) => value !== undefined);
  }

  private numberEdges(): Value[] {
    const { low, high } = this.room.range;
    const step = stepOf(this.places);
    // The first whole number that a double cannot hold.
    const highest = isUnbounded(high) ? { units: 2n ** 53n + 1n, scale: 0 } : high;
    const negatives = low.units < 0n ? [negate(step), ...(isUnbounded(low) ? [] : [low])] : [];
    return [highest, ZERO, step, ...negatives];
  }

  private dateEdges(): Value[] {
    const { parts } = this;
    const [first, last] = centuryOf(this.field) ?? [1900, 9999];
    const late = parts & HAS_TIME ? MILLISECONDS_A_DAY - 1000 : 0;
    const at = (year: number, month: number, day: number, time: number): Moment =>
      parts & HAS_DATE ? { year, month, day, time, parts } : { year: 1970, month: 1, day: 1, time, parts };
    return [at(2024, 2, 29, 0), at(last, 12, 31, late), at(first, 1, 1, 0)];
  }

  private textEdges(): Value[] {
    const { format, model } = this.layout;
    const { size = 60, code = '', style } = this.field;
    const full = (IDENTIFIER.test(code) ? '9' : 'W').repeat(size);
    const isQuoted =
      !format.hasPositions && model.qualifier !== 'none' && style.quote !== 'never' && !this.field.model.greedy;
    // A fixed file that names no encoding is usually meant to be ASCII.
    const accented = !format.hasPositions || model.encoding !== undefined ? ['Crème'.slice(0, size)] : [];
    const awkward = isQuoted ? [`A${model.delimiter ?? ','} ${model.qualifier ?? '"'}B${model.qualifier ?? '"'}`] : [];
    if (format.hasSegments && !this.field.model.greedy) awkward[0] = `A${ownSeparators(model).join('')}B`;
    return IDENTIFIER.test(code) ? [full, '1'.padStart(Math.min(size, 10), '0')] : [full, 'X', ...accented, ...awkward];
  }
}
