// What an output field would lose of a range of values.
import type { Code } from '../../base/diagnostics/diagnostic';
import { unlessFault } from '../../base/diagnostics/fault';
import type { Limits } from '../../base/diagnostics/limits';
import { quoted } from '../../base/diagnostics/suggest';
import { encodeBinary } from '../../base/values/binary';
import { negate } from '../../base/values/exact';
import { valueToText } from '../../base/values/text';
import { HAS_DATE, HAS_TIME, whole, type Exact, type Value } from '../../base/values/value';
import { plural } from '../../formats/read/bytes';
import { createCharset } from '../../formats/write/charset';
import { FieldText } from '../../formats/write/field-text';
import { extremesOf, isUnbounded, WIDEST_DATE, type Range } from '../../language/formula/range';
import { binaryOptions } from '../../language/layout/codec-options';
import type { Field, Layout } from '../../language/layout/layout';
import { centuryOf, placesKept } from './capacity';

export interface Loss {
  code: Code;
  message: string;
  hint: string;
  /** The template asks for it in so many words. */
  intended?: boolean;
}

export class RangeFit {
  private readonly text: FieldText;
  private readonly size: number;

  constructor(
    private readonly field: Field,
    layout: Layout,
    limits: Limits,
  ) {
    this.text = new FieldText(field, layout, limits, createCharset(layout));
    this.size = field.style.overflow === 'extend' && !binaryOptions(field) ? Infinity : (field.size ?? Infinity);
  }

  /** A number of the range that is too large for the field. */
  overflowing(range: Range): Exact | undefined {
    const { field, size } = this;
    const binary = binaryOptions(field);
    if (field.type !== 'Numeric' || size === Infinity || binary?.usage.endsWith('float')) return undefined;
    const allowed = extremesOf(range).filter(({ units }) => units >= 0n || field.model.sign !== 'none');
    return allowed.find((number) =>
      binary ? !unlessFault(() => encodeBinary(number, binary)) : this.widthOf(number) > size,
    );
  }

  /** What the input leaves open, although this field depends on it. */
  unknowns(range: Range): ('size' | 'places')[] {
    const { field, size, text } = this;
    const isNumber = field.type === 'Numeric';
    const isOpen = isNumber
      ? isUnbounded(range.high)
      : field.type === 'Char' && range.length === Infinity && !text.truncates;
    const kept = isNumber && !field.style.rounding ? placesKept(field) : undefined;
    return [
      ...(isOpen && size < Infinity ? (['size'] as const) : []),
      ...(range.vague && kept !== undefined && range.places <= kept ? (['places'] as const) : []),
    ];
  }

  /** `source` names what gives the values. */
  losses(range: Range, source: string): Loss[] {
    if (range.values?.length === 0 || this.field.custom) return [];
    const found = {
      Char: () => [this.width(range, source)],
      Numeric: () => [this.sign(range, source), this.digits(range, source), this.rounding(range, source)],
      Date: () => [
        this.century(range, source),
        this.spelling(
          [WIDEST_DATE, { ...WIDEST_DATE, parts: HAS_DATE | HAS_TIME }].slice(0, this.field.model.format ? 2 : 1),
        ),
      ],
      Boolean: () => [this.spelling(range.values ?? [true, false])],
    }[this.field.type!]();
    return found.filter((loss) => loss !== undefined);
  }

  private widthOf(value: Value): number {
    return this.text.charset.measure(unlessFault(() => this.text.format(value)) ?? '');
  }

  private width({ length, values }: Range, source: string): Loss | undefined {
    const { size, text } = this;
    const longest = values
      ? Math.max(...values.map((value) => text.charset.measure(valueToText(value).trimEnd())))
      : length;
    if (longest <= size || (longest === Infinity && !text.truncates)) return undefined;
    const given = `${source} can have ${longest === Infinity ? 'any number of characters' : plural(longest, 'character')}`;
    return text.truncates
      ? {
          code: 'may-truncate',
          message: `${given}, and is cut to ${size}`,
          hint: `raise size; or, if cutting is right, LEFT(..., ${size}) says so`,
          intended: true,
        }
      : {
          code: 'may-overflow',
          message: `${given}, but the field holds ${size}: a longer value is refused`,
          hint: `raise size to ${longest}, or set overflow="truncate"`,
        };
  }

  private digits(range: Range, source: string): Loss | undefined {
    const number = this.overflowing(range);
    if (!number) return undefined;
    const isLong = range.places === Infinity && placesKept(this.field) === undefined;
    if (isLong) {
      const message = `${source} is a quotient of up to 34 digits, but the field holds ${this.size}: a longer value is refused`;
      return { code: 'may-overflow', message, hint: 'ROUND it, or give the field a format such as 0.00' };
    }
    const room = binaryOptions(this.field)
      ? "which does not fit in the field's bytes"
      : `which takes ${this.widthOf(number)} positions, but the field holds ${this.size}`;
    const hint = 'raise size; or, if such values cannot come, say so with an assert on the input';
    return {
      code: 'may-overflow',
      message: `${source} can be ${valueToText(number)}, ${room}: it would be refused`,
      hint,
    };
  }

  private sign({ low }: Range, source: string): Loss | undefined {
    const { field, text } = this;
    if (low.units >= 0n) return undefined;
    const hint =
      'give the field a sign; or, if no value is negative, say so on the input with sign="none" or an assert';
    if (field.model.sign === 'none')
      return {
        code: 'may-lose-sign',
        message: `${source} can be negative, but the field has no sign: a negative value is refused`,
        hint,
      };
    if (text.format(whole(1_000_000_001)) !== text.format(negate(whole(1_000_000_001)))) return undefined;
    const message = `${source} can be negative, but the format ${quoted(field.model.format!)} writes it as if it were positive`;
    return {
      code: 'may-lose-sign',
      message,
      hint: 'put a sign in the second section of the format, or take ABS of the value',
    };
  }

  private rounding({ places }: Range, source: string): Loss | undefined {
    const kept = placesKept(this.field);
    if (kept === undefined || places <= kept) return undefined;
    const { rounding } = this.field.style;
    const given =
      places === Infinity
        ? 'is a quotient, which can have many decimals'
        : places > 0
          ? `can have ${plural(places, 'decimal')}`
          : 'has units';
    const target =
      kept > 0 ? plural(kept, 'decimal') : kept === 0 ? 'a whole number' : `a multiple of 1${'0'.repeat(-kept)}`;
    return {
      code: 'may-round',
      message: `${source} ${given}, and is rounded ${rounding ?? 'half-up'} to ${target}`,
      hint: `keep more decimals; or, if rounding is right, ROUND(..., ${kept}) says so`,
      intended: rounding !== undefined,
    };
  }

  private century({ years }: Range, source: string): Loss | undefined {
    const [first, last] = centuryOf(this.field) ?? years;
    if (years[0] >= first && years[1] <= last) return undefined;
    const given =
      years[1] - years[0] > 9000 ? 'can be in any century' : `can be in the years ${years[0]} to ${years[1]}`;
    return {
      code: 'may-lose-century',
      message: `${source} ${given}, but YY holds only ${first} to ${last}: another year is refused`,
      hint: 'write YYYY; or set pivot to the first year that can occur',
      intended: this.field.model.pivot !== undefined && years[1] - years[0] > 99,
    };
  }

  private spelling(values: Value[]): Loss | undefined {
    const value = values.find((each) => this.widthOf(each) > this.size);
    if (value === undefined) return undefined;
    const message = `a value such as ${quoted(this.text.format(value))} takes ${this.widthOf(value)} positions, but the field holds ${this.size}: it would be refused`;
    return { code: 'may-overflow', message, hint: 'raise size, or give a shorter format' };
  }
}
