// What a field can hold, by its size and properties.
import type { Limits } from '../../base/diagnostics/limits';
import { binaryOptions, codecOptions } from '../../language/layout/codec-options';
import type { Field, Layout } from '../../language/layout/layout';
import { packedDigits, type BinaryOptions } from '../../base/values/binary';
import { createCodec, type Codec } from '../../base/values/codec';
import { compileDatePattern, DEFAULT_PIVOT, partsOf } from '../../base/values/date-pattern';
import { negate, powerOfTen, shiftExact } from '../../base/values/exact';
import { compileNumberPattern } from '../../base/values/number-pattern';
import { countCharacters } from '../../base/values/text';
import type { Exact } from '../../base/values/value';
import { longestMatch, parsePattern } from './pattern-tree';
import {
  ANYTHING,
  between,
  greatest,
  rangeOfValues,
  textUpTo,
  UNBOUNDED,
  within,
  ZERO,
  type Range,
} from '../../language/formula/range';
import { unlessFault } from '../../base/diagnostics/fault';

/** A number with room for more digits than this has no bound worth knowing. */
const WIDEST_NUMBER = 100;

export function codecOf(field: Field, layout: Layout, limits: Limits): Codec {
  return createCodec(codecOptions(field, layout, limits));
}

/** The decimal places that the field keeps, if it says. */
export function placesKept({ model }: Field): number | undefined {
  if (model.usage?.endsWith('float')) return undefined;
  if (model.scale !== undefined || (model.usage ?? 'display') !== 'display') return model.scale ?? 0;
  const section = model.format ? compileNumberPattern(model.format).positive : undefined;
  return section && section.maximumPlaces + section.shift;
}

/** The hundred years that a pattern with `YY` can mean. */
export function centuryOf({ model }: Field): Range['years'] | undefined {
  const { format, pivot = DEFAULT_PIVOT } = model;
  const parts = format ? partsOf(compileDatePattern(format).tokens) : [];
  return parts.includes('YY') && !parts.includes('YYYY') ? [pivot, pivot + 99] : undefined;
}

function binaryCapacity({ usage, size, signed, digits = Infinity, scale = 0 }: BinaryOptions): Range {
  if (usage.endsWith('float')) return { ...ANYTHING, low: signed ? ANYTHING.low : ZERO };
  const packed = packedDigits({ usage, size });
  const room = packed ? powerOfTen(packed) : 1n << BigInt(8 * size - Number(signed));
  const isCapped = digits < Infinity && powerOfTen(digits) < room;
  const highest = (isCapped ? powerOfTen(digits) : room) - 1n;
  const lowest = !signed ? 0n : usage === 'binary' && !isCapped ? -room : -highest;
  return between(
    [lowest, highest].map((units) => shiftExact({ units, scale: 0 }, -scale)),
    { places: scale },
  );
}

function displayCapacity(field: Field, codec: Codec, size: number): Range {
  const kept = placesKept(field);
  const places = kept ?? 0;
  const furthest = (sign: bigint): Exact => {
    if (size > WIDEST_NUMBER) return UNBOUNDED;
    const nines = (decimals: number): Exact => {
      for (let digits = size + Math.abs(places); digits > 0; digits--) {
        const units = powerOfTen(digits) - 1n;
        const text = codec.format(shiftExact({ units: sign * units, scale: 0 }, -decimals));
        if (countCharacters(text) <= size) return shiftExact({ units, scale: 0 }, -decimals);
      }
      return ZERO;
    };
    // With optional places, as in 0.##, a whole number goes further.
    return greatest(nines(places), nines(Math.min(places, 0)));
  };
  const low = field.model.sign === 'none' ? ZERO : negate(furthest(-1n));
  return between([low, furthest(1n)], { places, vague: kept === undefined });
}

/** By size, type and pattern of storage alone. */
export function capacityOf(field: Field, layout: Layout, limits: Limits): Range {
  const { type, custom, style } = field;
  const size = layout.side === 'output' && style.overflow === 'extend' ? Infinity : (field.size ?? Infinity);
  if (custom) return ANYTHING;
  if (type === 'Date') return { ...ANYTHING, years: centuryOf(field) ?? ANYTHING.years };
  if (type !== 'Numeric') return textUpTo(size);
  const binary = binaryOptions(field);
  return binary ? binaryCapacity(binary) : displayCapacity(field, codecOf(field, layout, limits), size);
}

/** Its capacity, less what `identifier`, `value`, `values` and `pattern` rule out. */
export function declaredRange(field: Field, layout: Layout, limits: Limits): Range {
  const { identifier, value, values, pattern, default: fallback } = field.model;
  const constant = identifier ?? value;
  const listed = constant === undefined ? values?.split(',') : [constant];
  if (listed && !field.custom) {
    const codec = codecOf(field, layout, limits);
    const parsed = unlessFault(() => [...listed, fallback ?? ''].map((text) => codec.parse(text.trim())));
    if (parsed) return rangeOfValues(parsed);
  }
  const longest = pattern === undefined ? Infinity : longestMatch(parsePattern(pattern));
  if (field.type !== 'Numeric') return within(capacityOf(field, layout, limits), { length: longest });
  const bounded = longest < (field.size ?? Infinity) && !binaryOptions(field) ? { ...field, size: longest } : field;
  const isDigits = pattern !== undefined && /^\^?(?:\\d|\[\d-\d\]|[*+?]|\{[\d,]+\})+\$?$/.test(pattern);
  return within(capacityOf(bounded, layout, limits), isDigits ? { low: ZERO, places: placesKept(field) ?? 0 } : {});
}
