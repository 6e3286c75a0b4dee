// The characters and names of XML 1.0, with namespaces.

const START =
  'A-Z_a-z\\u00c0-\\u00d6\\u00d8-\\u00f6\\u00f8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u200c-\\u200d\\u2070-\\u218f' +
  '\\u2c00-\\u2fef\\u3001-\\ud7ff\\uf900-\\ufdcf\\ufdf0-\\ufffd\\u{10000}-\\u{effff}';
const PART = `[${START}][\\u0300-\\u036f${START}.0-9\\u00b7\\u203f\\u2040-]*`;
const QUALIFIED_NAME = new RegExp(`^(?:${PART}:)?${PART}$`, 'u');
const MOST_NAMES = 4096;
const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });

export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';
export const XMLNS_NAMESPACE = 'http://www.w3.org/2000/xmlns/';

export function isName(text: string): boolean {
  return QUALIFIED_NAME.test(text);
}

export function isCharacter(point: number): boolean {
  if (point < 0x20) return point === 0x09 || point === 0x0a || point === 0x0d;
  return point < 0xd800 || (point >= 0xe000 && point < 0xfffe) || (point > 0xffff && point <= 0x10ffff);
}

/** 1 for the bytes that a name may hold. Those outside ASCII are judged once the name is whole. */
export const IN_NAME = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(byte >= 0x80 || /[\w.:-]/.test(String.fromCharCode(byte))),
);

export class Name {
  readonly prefix: string;
  readonly local: string;
  /** Its bytes, less its characters. */
  readonly surplus: number;

  constructor(
    readonly text: string,
    readonly bytes: Uint8Array,
  ) {
    const colon = text.indexOf(':');
    this.prefix = text.slice(0, Math.max(0, colon));
    this.local = text.slice(colon + 1);
    this.surplus = bytes.length - [...text].length;
  }

  standsAt(document: Uint8Array, start: number): boolean {
    const { bytes } = this;
    for (let index = 0; index < bytes.length; index++) if (document[start + index] !== bytes[index]) return false;
    return IN_NAME[document[start + bytes.length]!] === 0;
  }
}

/** A document has few names, so each is decoded and checked once. */
export class Names {
  private readonly byHash = new Map<number, Name>();

  /** Nothing if the bytes are no name. */
  find(document: Uint8Array, start: number, end: number): Name | undefined {
    let hash = 0;
    for (let at = start; at < end; at++) hash = (Math.imul(hash, 131) + document[at]!) & 0x3fffffff;
    const known = this.byHash.get(hash);
    if (known?.standsAt(document, start)) return known;
    const bytes = document.slice(start, end);
    const text = utf8.decode(bytes);
    if (!isName(text) || new TextEncoder().encode(text).some((byte, index) => byte !== bytes[index])) return undefined;
    if (this.byHash.size >= MOST_NAMES) this.byHash.clear();
    const name = new Name(text, bytes);
    this.byHash.set(hash, name);
    return name;
  }
}
