// XML text as people write it. A formula may hold a bare `<` or `&`, which no parser takes, so these are masked by
// characters that XML forbids. A mask is as long as what it hides: offsets stay true.
import { Fault } from '../../base/diagnostics/fault';

const MASKED_LESS = '\ufffe';
const MASKED_AMPERSAND = '\uffff';
const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };
const REFERENCE = /&(?:(lt|gt|amp|quot|apos)|#(\d+)|#x([\da-fA-F]+));/g;

export interface Attribute {
  name: string;
  offset: number;
  /** As written: references are not yet decoded. */
  value: string;
  valueOffset: number;
}

export interface StartTag {
  name: string;
  attributes: Attribute[];
  /** Just past the `>`. */
  end: number;
  empty: boolean;
}

/** Broken XML; the span's start is an offset in the text. */
export function xmlFault(message: string, offset: number, hint?: string, code = 'invalid-xml'): Fault {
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

export function applyMasks(text: string, offsets: number[]): string {
  let [result, from] = ['', 0];
  for (const offset of offsets) {
    result += text.slice(from, offset) + (text[offset] === '<' ? MASKED_LESS : MASKED_AMPERSAND);
    from = offset + 1;
  }
  return result + text.slice(from);
}

/** Decodes the references in masked text that stands at `offset`, and takes the masks off. */
export function decodeText(text: string, offset: number): string {
  const decode = (reference: string, name?: string, decimal?: string, hex?: string): string => {
    if (name) return ENTITIES[name]!;
    const point = decimal ? Number(decimal) : parseInt(hex!, 16);
    if (point < 0xd800 || (point > 0xdfff && point < 0xfffe) || (point > 0xffff && point <= 0x10ffff)) {
      return String.fromCodePoint(point);
    }
    throw xmlFault(`${reference} is not a character`, offset);
  };
  return text.replace(REFERENCE, decode).replaceAll(MASKED_LESS, '<').replaceAll(MASKED_AMPERSAND, '&');
}
