import { Fault, messageOf } from '../../../base/diagnostics/fault';
import { phrase } from '../../../base/diagnostics/phrase';
import { quoted } from '../../../base/diagnostics/suggest';
import { createValueCheck, type ValueCheck } from '../../../base/values/checks';
import { createCodec, type Codec } from '../../../base/values/codec';
import type { FieldType } from '../../../base/values/extensions';
import { compareValues, countCharacters, isBlank, trimText, valueToText } from '../../../base/values/text';
import type { Value } from '../../../base/values/value';
import { codecOptions } from '../../../language/layout/codec-options';
import { parseConstant } from '../../../language/layout/constants';
import type { Field } from '../../../language/layout/layout';
import type { Trim } from '../../../language/template/model';
import type { DecodeOptions } from '../reader';
import type { RecordStream } from '../record-stream';
import type { Content } from '../shape';
import { alignOf, createUnpadder, identityOf } from './padding';

const LIKE_A_THOUSAND = /^[^\d.,]*[1-9]\d{0,2}\.\d{3}[^\d.,e]*$/i;
const LIKE_DECIMALS = /^[^\d.,]*\d+,\d{3}[^\d.,]*$/;

function leavesPointOpen({ type, custom, style, model }: Field): boolean {
  const isSaid = (style.decimal ?? style.grouping ?? model.scale) !== undefined || /\.[0#]{3}/.test(model.format ?? '');
  return type === 'Numeric' && !custom && !isSaid;
}

function leavesCommaOpen({ type, custom, style, model }: Field): boolean {
  const isSaid =
    (style.decimal ?? style.grouping ?? model.scale) !== undefined || /,/.test(`${model.format}${model.accept}`);
  return type === 'Numeric' && !custom && !isSaid;
}

/** It has no sign and is filled with zeros, and nothing gives it separators or a currency. */
function holdsDigitsAlone({ type, custom, style, model }: Field): boolean {
  const isSpelt = (style.grouping ?? model.currency ?? model.accept) !== undefined || /[^0.]/.test(model.format ?? '');
  return type === 'Numeric' && !custom && model.sign === 'none' && style.pad === '0' && !isSpelt;
}

function notOnlyDigits(text: string, value: Value): Fault {
  const message = `${quoted(text)} is read as ${valueToText(value)}, but the field should hold digits alone`;
  return new Fault('not-only-digits', message, { value: text, hint: 'write it with no separator or currency sign' });
}

function commaGuessed(text: string, value: Value): Fault {
  const message = `${quoted(text)} is read as ${valueToText(value)}, but its comma may mark the decimals`;
  const hint = phrase`set ${{ decimal: ',' }} if it does here, or ${{ decimal: '.' }} if it marks thousands`;
  return new Fault('number-guessed', message, { value: text, hint });
}

function pointGuessed(text: string): Fault {
  const message = `${quoted(text)} is read with three decimals, but in a file with semicolons a point often marks thousands`;
  const hint = phrase`set ${{ decimal: ',' }} if it does here, or ${{ decimal: '.' }} if it marks the decimals`;
  return new Fault('point-guessed', message, { value: text, hint });
}

/** Turns what stands in a field into its value, by every rule that the field has. */
export class FieldParser {
  readonly codec: Codec;
  /** Absent unless the field is Char. */
  readonly trim: Trim | undefined;
  /** The value of `default`. */
  readonly fallback: Value;
  /** `1.000` may be a thousand: in a file with semicolons, nothing says which mark is the point. */
  readonly doubtsPoint: boolean;
  /** `1,500` may be one and a half: numbers in XML and JSON are seldom grouped. */
  readonly doubtsComma: boolean;
  /** What would pass for a separator or a currency sign elsewhere does not belong in this field. */
  readonly doubtsMarks: boolean;
  readonly mayBeEmpty: boolean;
  private readonly unpad: (text: string) => string;
  private readonly check: ValueCheck | undefined;
  private readonly constant: Value;

  constructor(
    private readonly field: Field,
    private readonly stream: RecordStream,
    { trim, mayBeEmpty = false }: DecodeOptions = {},
  ) {
    const { layout, limits, dialect } = stream;
    const { model, custom } = field;
    const options = { ...codecOptions(field, layout, limits), align: alignOf(field) };
    this.codec = custom ? customCodec(custom) : createCodec({ ...options, semicolons: dialect.delimiter === ';' });
    this.doubtsPoint = dialect.delimiter === ';' && leavesPointOpen(field);
    this.doubtsComma = layout.format.hasKeys && leavesCommaOpen(field);
    this.doubtsMarks = layout.format.hasPositions && holdsDigitsAlone(field);
    this.trim = field.type === 'Char' && !custom ? (trim ?? field.style.trim) : undefined;
    this.unpad = layout.format.hasPositions
      ? createUnpadder(field, this.trim)
      : (text) => trimText(text, this.trim ?? 'false');
    this.check = createValueCheck(model, this.codec);
    this.mayBeEmpty = mayBeEmpty;
    this.fallback = mayBeEmpty ? null : this.readConstant(model.default);
    this.constant = this.readConstant(model.value);
  }

  parse(content: Content): Value {
    const typed = typeof content !== 'string';
    const text = typed ? content.text : this.unpad(content);
    this.checkSize(text);
    const isNull =
      this.field.model.null !== undefined && [text, typed ? text : content].some((form) => this.isNull(form));
    let value = isNull ? null : typed ? content.value : undefined;
    try {
      if (value === undefined) value = this.codec.parse(text);
    } catch (error) {
      return this.tolerate(error, text.trim());
    }
    if (this.doubtsPoint && !isNull && LIKE_A_THOUSAND.test(text)) this.stream.machine.warn(pointGuessed(text.trim()));
    if (this.doubtsComma && !isNull && LIKE_DECIMALS.test(text))
      this.stream.machine.warn(commaGuessed(text.trim(), value));
    if (this.doubtsMarks && !isNull && /[^\d\s\0+-]/.test(text.replace(this.field.style.decimal ?? '.', '')))
      this.stream.machine.warn(notOnlyDigits(text.trim(), value));
    if ((this.fallback !== null || this.mayBeEmpty) && isBlank(value)) return this.fallback;
    const bare = this.field.type === 'Char' && this.trim !== 'false' ? text : text.trim();
    this.check?.(this.trim === 'false' && value !== null ? bare : value, bare);
    this.checkConstant(value, text);
    return value;
  }

  /** What `invalid` makes of a value that does not parse. */
  tolerate(error: unknown, text: string): Value {
    const { invalid = 'error', required } = this.field.model;
    if (!(error instanceof Fault) || invalid === 'error') throw error;
    if (invalid === 'blank' && required && this.fallback === null) throw error;
    // Not blank, so nothing is filled down into it. The field is then read again in the usual way.
    if (invalid === 'blank' && this.mayBeEmpty) return text;
    const outcome = invalid === 'keep' ? 'it is kept as text' : 'it is read as empty';
    this.stream.machine.warn(new Fault(error.code, phrase`${error.phrase}; ${outcome}`, error.details));
    return invalid === 'keep' ? text : this.fallback;
  }

  private isNull(text: string): boolean {
    return text.trim() === this.field.model.null!.trim();
  }

  private checkSize(text: string): void {
    const { size } = this.field;
    if (size === undefined || text.length <= size || this.stream.layout.format.hasPositions) return;
    const length = countCharacters(this.field.type === 'Char' ? text.trimEnd() : text.trim());
    if (length <= size) return;
    throw new Fault('value-too-long', `${quoted(text)} has ${length} characters, but the field's size is ${size}`, {
      value: text,
      hint: 'correct the value, or raise or remove size',
    });
  }

  private checkConstant(value: Value, text: string): void {
    const { field, constant } = this;
    const expected = field.model.value;
    if (expected === undefined || identityOf(field, text) === identityOf(field, expected)) return;
    if (compareValues(value, constant) === 0) return;
    throw new Fault('unexpected-value', `expected ${quoted(expected)}, but found ${quoted(text)}`, {
      value: text,
      hint: "correct the record, or the field's value property",
    });
  }

  private readConstant(text: string | undefined): Value {
    const { type = 'Char', custom, model } = this.field;
    if (text === undefined) return null;
    if (custom || type === 'Char') return this.codec.parse(text);
    const value = parseConstant(this.field, this.codec, this.stream.limits, text);
    return model.scale ? this.codec.asWritten(value) : value;
  }
}

function customCodec(type: FieldType): Codec {
  return {
    parse(padded: string): Value {
      const text = padded.trim();
      try {
        return text === '' ? null : type.parse(text);
      } catch (error) {
        const reason = messageOf(error);
        throw new Fault('invalid-value', `${quoted(text)} is refused by its type: ${reason}`, { value: text });
      }
    },
    format: valueToText,
    asWritten: (value) => value,
  };
}
