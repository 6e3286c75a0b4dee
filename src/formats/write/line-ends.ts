import type { Layout } from '../../language/layout/layout';

import { fileEncoding } from './charset';

/** What EBCDIC's own line end, 0x15, decodes to. */
const NEXT_LINE = '\u0085';
const NAMED = new Map([
  ['lf', '\n'],
  ['crlf', '\r\n'],
  ['cr', '\r'],
  ['none', ''],
  ['rdw', ''],
  ['bdw', ''],
]);

/** The characters after each record. */
export function newlineOf(layout: Layout): string {
  const name = (layout.format.isText ? layout.model.newline : undefined) ?? 'lf';
  return NAMED.get(name) ?? name;
}

/** All that a reader could take for the end of a line. */
export function lineEndsOf(layout: Layout): string[] {
  const usual = fileEncoding(layout).ebcdic ? ['\n', '\r', NEXT_LINE] : ['\n', '\r'];
  const newline = newlineOf(layout);
  return newline === '' || usual.includes(newline[0]!) ? usual : [...usual, newline];
}

/** Whether a reader who looks for `mark` would find it in `text`, or too early where `mark` follows the text. */
export function collides(text: string, mark: string): boolean {
  return (text + mark).indexOf(mark) < text.length;
}
