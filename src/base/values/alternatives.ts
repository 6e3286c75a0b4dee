// A field that takes several spellings. None goes first: all that can read a text must agree.
import { Fault, unlessFault } from '../diagnostics/fault';
import { quoted } from '../diagnostics/suggest';
import type { Codec, CodecOptions } from './codec';
import { compareValues, valueToText } from './text';

/** The patterns of `accept`, which stand between bars that are outside quotes. */
export function acceptedPatterns(accept: string | undefined): string[] {
  return (accept?.match(/(?:'[^']*'|"[^"]*"|\\.|[^|])+/gs) ?? []).map((pattern) => pattern.trim()).filter(Boolean);
}

export function withAlternatives(options: CodecOptions, create: (options: CodecOptions) => Codec): Codec {
  const own = create(options);
  // The ISO date that any pattern lets pass is the last resort, and no rival.
  const codecs = [options.format, ...acceptedPatterns(options.accept)].map((format) => ({
    format,
    codec: create({ ...options, format, delimited: false }),
  }));
  return {
    ...own,
    parse(text) {
      const readings = codecs.flatMap(({ format, codec }) => {
        const value = unlessFault(() => codec.parse(text));
        return value === undefined ? [] : [{ format, value }];
      });
      const [first] = readings;
      if (!first) return own.parse(text);
      const other = readings.find(({ value }) => compareValues(value, first.value) !== 0);
      if (!other) return first.value;
      const both = [first, other].map(
        ({ format, value }) => `${valueToText(value) || 'empty'} by ${format ?? 'the plain form'}`,
      );
      throw new Fault('ambiguous-value', `${quoted(text.trim())} is ${both.join(', but ')}`, {
        value: text.trim(),
        hint: 'keep only one of these patterns, or have the value spelt so that only one reads it',
      });
    },
  };
}
