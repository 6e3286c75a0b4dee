// Whether a field can hold a value.
import type { Limits } from '../../base/diagnostics/limits';
import { typeOfValue } from '../../language/formula/comparison';
import { binaryOptions } from '../../language/layout/codec-options';
import type { Field, Layout } from '../../language/layout/layout';
import { encodeBinary } from '../../base/values/binary';
import { createValueCheck, type ValueCheck } from '../../base/values/checks';
import { createCodec } from '../../base/values/codec';
import { valueToText } from '../../base/values/text';
import { isExact, type Value } from '../../base/values/value';
import { createCharset } from '../../formats/write/charset';
import { FieldText } from '../../formats/write/field-text';
import { unlessFault } from '../../base/diagnostics/fault';
import { compileRegularExpression, type RegularExpression } from '../../base/values/regular-expression';
import { declarationOf, ownSeparators } from '../../formats/segments/separators';
import { Role } from '../../vm/kernel/shared/segment-descriptors';

const LONGEST_HELD = 60;

export class FieldRules {
  private match: RegularExpression | undefined;
  private separators: string[] | undefined;
  readonly text: FieldText;
  private readonly check: ValueCheck | undefined;
  /** The value that `identifier` or `value` fixes. */
  readonly constant: Value | undefined;

  /** `layout` is the one that the writer takes. */
  constructor(
    readonly field: Field,
    private readonly layout: Layout,
    private readonly limits: Limits,
  ) {
    this.text = new FieldText(
      { ...field, style: { ...field.style, overflow: 'error' } },
      layout,
      limits,
      createCharset(layout),
    );
    this.check = createValueCheck(field.model, this.text.codec);
    const constant =
      field.model.identifier ??
      field.model.value ??
      (field.model.declares && (field.model.default ?? field.model.declares));
    this.constant = constant === undefined ? undefined : this.readConstant(constant);
  }

  /** Its size, or the most that the field which holds that can say. */
  get size(): number | undefined {
    const { size, sizedBy } = this.field;
    return sizedBy ? Math.min(LONGEST_HELD, 10 ** (sizedBy.size ?? Infinity) - 1) : size;
  }

  /** The value as the field would hold it, or nothing if the field cannot. */
  held(given: Value): Value | undefined {
    const { field, text, layout } = this;
    const [{ model }, size] = [field, this.size ?? Infinity];
    if (given === null && !this.isReadBack('')) return undefined;
    if (given === null)
      return model.required || model.default?.trim() || (model.usage ?? 'packed').match(/binary|float|unsigned/)
        ? undefined
        : null;
    return unlessFault(() => {
      const value = typeOfValue(given) === field.type ? given : this.converted(given);
      const [written, shown] = text.asRead(value);
      const binary = binaryOptions(field);
      if (binary && isExact(value)) encodeBinary(value, binary);
      else if (text.charset.measure(shown) > size) return undefined;
      if (shown.trim() === model.null?.trim() || [...(layout.model.ignore ?? '')].some((each) => shown.includes(each)))
        return undefined;
      if (!this.isReadBack(shown)) return undefined;
      text.charset.encoding.encode(shown);
      this.check?.(written, shown);
      return written === '' ? null : written;
    });
  }

  /** Text as the field writes it; empty if it is no value of the field's type. */
  read(text: string): Value {
    return unlessFault(() => this.text.codec.parse(text)) ?? null;
  }

  /** Plainly, or as the field writes it, in the order in which the reader tries them. */
  readConstant(constant: string): Value {
    const { type = 'Char', style } = this.field;
    const codecs = [this.text.codec, createCodec({ type, limits: this.limits })];
    if (type === 'Numeric' && !style.decimal) codecs.reverse();
    return (
      codecs.reduce<Value | undefined>(
        (found, codec) => found ?? unlessFault(() => codec.parse(constant)),
        undefined,
      ) ?? null
    );
  }

  /** Whether the text keeps to the field's `match`, and holds no separator that nothing could release. */
  private isReadBack(text: string): boolean {
    const { field, layout } = this;
    const { match, declares } = field.model;
    if (match !== undefined && field.block?.isMeasured) {
      const pattern = (this.match ??= compileRegularExpression(match));
      return pattern.matchesWhole(text) || (layout.model.starts !== undefined && pattern.matchesWhole(`\n${text}`));
    }
    if (declares !== undefined || !(layout.format.hasSegments || field.components)) return true;
    if (declarationOf(field.section).includes(field) && /[^ -~]/.test(text)) return false;
    this.separators ??=
      layout.model.release || field.model.greedy ? [] : ownSeparators(layout.model).toSpliced(Role.Decimal, 1);
    return !this.separators.some((separator) => separator && text.includes(separator));
  }

  /** A count in a text field of a fixed record fills it with zeros. */
  private converted(value: Value): Value {
    const { type, size = 0 } = this.field;
    if (type !== 'Char') return this.readConstant(valueToText(value));
    const isCount = isExact(value) && value.units >= 0n && this.layout.format.hasPositions;
    return valueToText(value).padStart(isCount ? size : 0, '0');
  }
}
