import { unlessFault } from '../../base/diagnostics/fault';
import type { Field, Layout } from '../../language/layout/layout';
import { asciiSpelling } from '../../base/values/ascii-spelling';
import { findEncoding, type Encoding } from '../../base/values/encoding';
import { countCharacters } from '../../base/values/text';
import { hasLengthWords, prescribedCharset } from '../read/dialect';

/** How text becomes the bytes of the writer's buffer, and how widths count it. */
export interface OutputCharset {
  /** The buffer's encoding. It is UTF-8 where the finisher recodes it. */
  encoding: Encoding;
  countsBytes: boolean;
  /** The positions that text takes. */
  measure(text: string): number;
  /** The text with each letter and its accents as one character, if the encoding has no other way to write it. */
  compose(text: string): string;
  /** With `charset`: the text with an ASCII spelling for each character that the encoding lacks, if there is one. */
  respell?(text: string): string;
  /** Pad characters for so many positions. */
  fill(pad: string, positions: number): string;
  /** The kernel can write it: an ASCII character is one byte and one position. */
  narrow: boolean;
}

export function isBinary(usage: string | undefined): boolean {
  return usage !== undefined && usage !== 'display';
}

export function fileEncoding(layout: Layout): Encoding {
  return findEncoding((layout.format.isText && (layout.model.encoding ?? prescribedCharset(layout))) || 'utf-8');
}

/** UTF-16 is quickest made from whole chunks of UTF-8, unless length words stand among the text. */
export function isRecodedLater(layout: Layout): boolean {
  return fileEncoding(layout).kind === 'utf-16' && !hasLengthWords(layout);
}

export function createCharset(layout: Layout): OutputCharset {
  const file = fileEncoding(layout);
  const encoding = isRecodedLater(layout) ? findEncoding('utf-8') : file;
  return charsetOf(layout, file, encoding, layout.model.widths === 'bytes');
}

/** For a field of a fixed layout that has an encoding of its own. */
export function fieldCharset({ model }: Field, layout: Layout): OutputCharset | undefined {
  const own = model.encoding !== undefined && layout.format.hasPositions ? findEncoding(model.encoding) : undefined;
  return own && charsetOf(layout, own, own, true);
}

function charsetOf(layout: Layout, file: Encoding, encoding: Encoding, countsBytes: boolean): OutputCharset {
  const measure =
    countsBytes && file.kind !== 'single-byte' ? (text: string): number => file.encode(text).length : countCharacters;
  const fill = (pad: string, positions: number): string => {
    if (positions <= 0) return '';
    const step = measure(pad);
    return pad.repeat(Math.floor(positions / step)) + (pad === ' ' ? '' : fill(' ', positions % step));
  };
  const compose = (text: string): string => {
    if (file.kind === 'utf-8' || file.kind === 'utf-16' || !/\p{M}/u.test(text)) return text;
    return unlessFault(() => file.encode(text)) ? text : text.normalize();
  };
  const respell = (text: string): string =>
    text.replace(/[^\0-\x7f]/gu, (character) =>
      unlessFault(() => file.encode(character)) ? character : (asciiSpelling(character) ?? character),
    );
  return {
    ...(prescribedCharset(layout) !== undefined && { respell }),
    encoding,
    countsBytes,
    measure,
    compose,
    fill,
    narrow: encoding.encode('A').length === 1 && measure('A') === 1,
  };
}
