import { Fault, messageOf } from '../../base/diagnostics/fault';
import type { Limits } from '../../base/diagnostics/limits';
import { phrase, type Text } from '../../base/diagnostics/phrase';
import { quoted } from '../../base/diagnostics/suggest';
import { createCodec, zeroPad, type Codec, type CodecOptions } from '../../base/values/codec';
import { trimText, valueToText } from '../../base/values/text';
import { isExact, type Value } from '../../base/values/value';
import { codecOptions } from '../../language/layout/codec-options';
import type { Field, Layout } from '../../language/layout/layout';
import { fieldCharset, isBinary, type OutputCharset } from './charset';

export type Warn = (fault: Fault) => void;

/** A field's value as text, before any padding or quoting. */
export class FieldText {
  readonly options: CodecOptions;
  readonly codec: Codec;
  /** Text that is too wide is cut. Numbers and dates never are. */
  readonly truncates: boolean;

  constructor(
    readonly field: Field,
    private readonly layout: Layout,
    private readonly limits: Limits,
    readonly charset: OutputCharset,
  ) {
    this.charset = fieldCharset(field, layout) ?? charset;
    this.options = { ...codecOptions(field, layout, limits), type: field.type ?? 'Char' };
    // JSON and workbooks have numbers of their own, whatever separators the layout sets for text.
    if (layout.format.hasNumbers && field.model.format === undefined) {
      this.options = { ...this.options, decimal: undefined, grouping: undefined };
    }
    // A packed or binary number is whole unless it has a scale; a float keeps its places whatever the scale.
    const { usage, scale = 0 } = field.model;
    if (isBinary(usage)) this.options = { ...this.options, scale: usage?.endsWith('float') ? undefined : scale };
    this.codec = createCodec(this.options);
    this.truncates = field.style.overflow === 'truncate' && this.options.type === 'Char' && field.size !== undefined;
  }

  /** The same field, with the size that one record gives it. */
  withSize(size: number): FieldText {
    return new FieldText({ ...this.field, size }, this.layout, this.limits, this.charset);
  }

  /** Empty gives no text: what stands for it depends on the format. */
  format(value: Value): string {
    if (value === null) return '';
    const { custom } = this.field;
    if (typeof value === 'string' && custom?.type !== 'Char') return value;
    if (!custom) return this.codec.format(value);
    try {
      return String(custom.format(value));
    } catch (error) {
      const text = valueToText(value);
      const cause = messageOf(error);
      throw new Fault('invalid-value', `${quoted(text)} cannot be written as ${this.field.model.type}: ${cause}`, {
        value: text,
      });
    }
  }

  trim(value: Value): Value {
    const { trim } = this.field.style;
    return typeof value === 'string' && this.options.type === 'Char' && trim ? trimText(value, trim) || null : value;
  }

  /** The text within the field's size, as `overflow` has it. */
  fit(given: string, warn: Warn): string {
    const text = this.respelt(this.charset.compose(given), warn);
    const { size, style } = this.field;
    const { measure, countsBytes } = this.charset;
    if (size === undefined || measure(text) <= size) return text;
    let end = text.length;
    while (text[end - 1] === ' ') end--;
    const width = measure(text.slice(0, end));
    if (width <= size) return this.cut(text);
    if (style.overflow === 'extend') return text.slice(0, end);
    const excess = `${quoted(text)} has ${width} ${countsBytes ? 'bytes' : 'characters'}`;
    if (!this.truncates) {
      throw new Fault('overflow', `${excess}, and the field holds ${size}`, { value: text, hint: this.overflowHint() });
    }
    const kept = this.cut(text);
    warn(new Fault('truncated', `${excess}, and was truncated to ${quoted(kept)}`, { value: text }));
    return kept;
  }

  asWritten(value: Value): Value {
    if (typeof value !== 'string') return value === null || this.field.custom ? value : this.codec.asWritten(value);
    const trimmed = this.trim(this.charset.compose(value));
    return this.truncates && typeof trimmed === 'string' ? this.cut(trimmed) : trimmed;
  }

  /** The value and the text that a reader's checks will see. */
  asRead(value: Value): [Value, string] {
    const written = this.asWritten(value);
    const text = this.format(typeof value === 'string' ? written : value);
    if (!this.layout.format.hasPositions) return [written, text];
    const { style, size = 0, model } = this.field;
    if (typeof written === 'string') return [text.trimEnd(), text.trimEnd()];
    return [written, isExact(written) && style.pad === '0' ? zeroPad(text, size, model.sign) : text];
  }

  private respelt(text: string, warn: Warn): string {
    const { respell, encoding } = this.charset;
    const spelt = respell?.(text) ?? text;
    if (spelt !== text) {
      const message = `${quoted(text)} has letters that ${encoding.name} lacks, and is written as ${quoted(spelt)}`;
      warn(new Fault('respelt', message, { value: text, hint: 'see that the receiver will know it by that spelling' }));
    }
    return spelt;
  }

  /** As many whole characters as the field holds. */
  private cut(text: string): string {
    let room = this.field.size!;
    let end = 0;
    for (const character of text) {
      room -= this.charset.measure(character);
      if (room < 0) break;
      end += character.length;
    }
    return text.slice(0, end);
  }

  private overflowHint(): Text {
    if (this.options.type === 'Char')
      return phrase`correct the value; or raise size or set ${{ overflow: 'extend' }}, if the receiver takes more; or set ${{ overflow: 'truncate' }}, if it is no account number or other key`;
    return `correct the value; or raise size or shorten the format, if the receiver takes that: a ${this.options.type} value is never truncated`;
  }
}
