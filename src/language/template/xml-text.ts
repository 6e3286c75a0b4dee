// The smallest pieces of XML: start tags, references and the text of an element.
import { Fault } from '../../base/diagnostics/fault';
import type { Code } from '../../base/diagnostics/diagnostic';

const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };
const REFERENCE = /&(?:(lt|gt|amp|quot|apos)|#(\d+)|#x([\da-fA-F]+));/g;

interface Attribute {
  name: string;
  offset: number;
  /** As written: references are not yet decoded. */
  value: string;
  valueOffset: number;
}

interface StartTag {
  name: string;
  attributes: Attribute[];
  /** Just past the `>`. */
  end: number;
  empty: boolean;
}

/** Broken XML; the span's start is an offset in the text. */
export function xmlFault(message: string, offset: number, hint?: string, code: Code = 'invalid-xml'): Fault {
  return new Fault(code, message, { hint, span: { start: offset, length: 1 } });
}

export function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

export function readStartTag(text: string, offset: number): StartTag {
  const name = matchAt(/[A-Za-z_\xc0-\ufffd][^\s<>/="']*/y, text, offset + 1)?.[0];
  if (name === undefined) throw xmlFault('this < starts no element', offset, 'write &lt; for the character itself');
  const attributes: Attribute[] = [];
  let at = offset + 1 + name.length;
  for (let match; (match = matchAt(/(\s+)([^\s<>/="']+)\s*=\s*("[^"]*"|'[^']*')/y, text, at));) {
    const [start, value] = [at + match[1]!.length, match[3]!.slice(1, -1)];
    at += match[0].length;
    attributes.push({ name: match[2]!, offset: start, value, valueOffset: at - 1 - value.length });
  }
  const [closing, space, mark] = matchAt(/(\s*)(\/?>)?/y, text, at)!;
  if (mark !== undefined) return { name, attributes, end: at + closing.length, empty: mark === '/>' };
  const hint = 'write each property as name="value" in straight quotes, with a space before it, and end with > or />';
  throw xmlFault(`the tag <${name}> is broken here`, at + space!.length, hint);
}

/** Decodes the references in text that stands at `offset`. */
export function decodeText(text: string, offset: number): string {
  const decode = (reference: string, name?: string, decimal?: string, hex?: string): string => {
    if (name) return ENTITIES[name]!;
    const point = decimal ? Number(decimal) : parseInt(hex!, 16);
    if (point < 0xd800 || (point > 0xdfff && point < 0xfffe) || (point > 0xffff && point <= 0x10ffff)) {
      return String.fromCodePoint(point);
    }
    throw xmlFault(`${reference} is not a character`, offset);
  };
  return text.replace(REFERENCE, decode);
}

/** A part of an element's text, as written. */
export interface TextPiece {
  text: string;
  isCdata: boolean;
}

/** The decoded text, without white space that only lays it out on lines of its own. */
export function joinPieces(pieces: TextPiece[], offset: number): string {
  const decoded = pieces.map(({ text, isCdata }, index) => {
    if (isCdata) return text;
    if (text.includes('\n') && text.trim() === '') return '';
    if (index === 0 && /^[ \t]*\n/.test(text)) text = text.trimStart();
    if (index === pieces.length - 1 && text.slice(text.trimEnd().length).includes('\n')) text = text.trimEnd();
    return decodeText(text, offset);
  });
  return decoded.join('');
}
