// The count that one field of a record holds for another: its size, or its scale.
import { Fault } from '../../../base/diagnostics/fault';
import { valueToText } from '../../../base/values/text';
import { placeHolderOf, sharesBase, variablesBefore } from '../../../language/layout/held-values';
import type { Block, Field } from '../../../language/layout/layout';
import type { Exact, Value } from '../../../base/values/value';
import type { RecordStream } from '../record-stream';
import type { RecordView } from '../record-view';
import type { Shape } from '../shape';
import { decodeField } from './decode';
import { FieldParser } from './field-parser';

/** Empty counts as a size of 0, but says nothing of a scale. */
export function heldCount(value: Value, field: Field, holder: Field, highest: number): number {
  const isScale = holder === field.scaledBy;
  const text = valueToText(value);
  const count = value === null && isScale ? NaN : Number(text);
  if (Number.isInteger(count) && count <= highest && count >= (isScale ? -highest : 0)) return count;
  const message = `${holder.label} gives the ${isScale ? 'scale' : 'size'} of ${field.label}, but it is ${text || 'empty'}`;
  throw new Fault('invalid-count', message, { value: text, hint: `make it a whole number of at most ${highest}` });
}

export class HeldValues {
  private readonly parsers = new Map<Field, FieldParser>();

  constructor(
    private readonly stream: RecordStream,
    private readonly shape: Shape,
  ) {}

  /** `base` is that of `field`. */
  countFor(view: RecordView, field: Field, holder: Field, base: number): number {
    const { stream, shape, parsers } = this;
    if (!parsers.has(holder)) parsers.set(holder, new FieldParser(holder, stream));
    const own = placeHolderOf(field);
    const start = sharesBase(field, holder) ? base - (own === field ? 0 : own.offset) : this.baseOf(view, holder);
    const value = decodeField({ stream, shape, view, field: holder, parser: parsers.get(holder)! }, start);
    return heldCount(
      value,
      field,
      holder,
      holder === field.scaledBy ? stream.limits.digits : stream.limits.recordLength,
    );
  }

  /** Only measured fields vary before it. */
  baseOf(view: RecordView, field: Field): number {
    const own = placeHolderOf(field);
    const base = (variablesBefore(own) as Block[]).reduce((from, { offset, extent, members }) => {
      return from + offset + extent + this.shape.sizeOf!(view, members[0] as Field, from + offset);
    }, 0);
    return own === field ? base : base + own.offset;
  }
}

/** The number times ten to the power of `places`. */
export function shifted({ units, scale }: Exact, places: number): Exact {
  return scale >= places
    ? { units, scale: scale - places }
    : { units: units * 10n ** BigInt(places - scale), scale: 0 };
}
