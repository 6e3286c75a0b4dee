// The half of the XML tokenizer that scans text: characters, references, and the parts that only enclose text.
import type { Fault } from '../../base/diagnostics/fault';
import { quoted } from '../../base/diagnostics/suggest';
import { toHex } from '../../base/values/hex';
import { sequenceLength } from '../read/bytes';
import { RecordWords } from '../tree/record';
import { INCOMPLETE, Tokenizer } from '../tree/tokenizer';
import { IN_NAME, isCharacter } from './names';

const [TAB, LINE_FEED, CARRIAGE_RETURN, SPACE, AMPERSAND, SEMICOLON] = [0x09, 0x0a, 0x0d, 0x20, 0x26, 0x3b];
export const [LESS, GREATER] = [0x3c, 0x3e];
const ENTITIES = new Map(Object.entries({ lt: 0x3c, gt: 0x3e, amp: 0x26, quot: 0x22, apos: 0x27 }));
const LONGEST_CHARACTER = 4;
const utf8 = new TextEncoder();

/** 1 for the bytes that text can hold without a second look. */
export const PLAIN = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(byte >= SPACE && byte < 0x80 && !'<&]'.includes(String.fromCharCode(byte))),
);

export abstract class CharacterScanner extends Tokenizer {
  /** Text whose references or line ends had to be replaced. */
  protected readonly decoded = new RecordWords();
  /** The encoding that the document came in, for messages. */
  encoding = 'utf-8';

  protected malformed(message: string, at: number, hint: string): Fault {
    return this.fault('invalid-xml', message, at, hint);
  }

  /** Adds the character at `at` to `decoded`, with a line end as a line feed, and gives its end. */
  protected character(at: number): number {
    const { bytes, decoded } = this;
    const byte = bytes[at]!;
    if (this.isCutAt(at)) return INCOMPLETE;
    let length = 1;
    if (byte >= 0x80) {
      length = sequenceLength(bytes, at, this.end);
      if (length === 0 && at + LONGEST_CHARACTER > this.end && !this.isLast) return INCOMPLETE;
      if (length === 0) {
        const what = this.encoding === 'utf-8' ? `byte ${toHex(bytes.subarray(at, at + 1))}` : 'a character here';
        const hint =
          'name the encoding that the file is really in, as in <?xml version="1.0" encoding="windows-1252"?>';
        throw this.fault('invalid-encoding', `${what} is not ${this.encoding}`, at, hint);
      }
      if (byte === 0xef && bytes[at + 1] === 0xbf && bytes[at + 2]! >= 0xbe)
        throw this.forbidden(0xff40 + bytes[at + 2]!, at);
      this.lineOrigin += length - 1;
    } else if (byte === CARRIAGE_RETURN || byte === LINE_FEED) {
      const next = at + (byte === CARRIAGE_RETURN && bytes[at + 1] === LINE_FEED ? 2 : 1);
      this.startLine(next);
      this.add(LINE_FEED);
      return next;
    } else if (byte < SPACE && byte !== TAB) throw this.forbidden(byte, at);
    decoded.append(bytes, at, at + length);
    return at + length;
  }

  /** Adds what the reference at `at` stands for to `decoded`, and gives its end. */
  protected reference(at: number): number {
    const { bytes } = this;
    let end = bytes[at + 1] === 0x23 ? at + 2 : at + 1;
    while (IN_NAME[bytes[end]!]) end++;
    if (end >= this.end && !this.isLast) return INCOMPLETE;
    if (bytes[end] !== SEMICOLON) throw this.malformed('a bare & is not allowed', at, 'have it written as &amp;');
    let name = '';
    for (let from = at + 1; from < end; from++) name += String.fromCharCode(bytes[from]!);
    const point = ENTITIES.get(name) ?? (/^#(\d+|x[\da-fA-F]+)$/.test(name) ? Number(`0${name.slice(1)}`) : undefined);
    if (point === undefined)
      throw this.malformed(
        `XML has no entity ${quoted(`&${name};`)}`,
        at,
        'have the character itself written, or its number',
      );
    if (!isCharacter(point)) throw this.forbidden(point, at);
    if (point < 0x80) this.add(point);
    else for (const byte of utf8.encode(String.fromCodePoint(point))) this.add(byte);
    return end + 1;
  }

  /** Adds an attribute's value to `decoded`, and gives the end of its closing quote. */
  protected quotedValue(from: number): number {
    const { bytes, decoded } = this;
    const quote = bytes[from];
    for (let at = from + 1; at !== INCOMPLETE;) {
      const start = at;
      while (PLAIN[bytes[at]!] && bytes[at] !== quote) at++;
      decoded.append(bytes, start, at);
      const byte = bytes[at]!;
      if (byte === quote) return at + 1;
      if (byte === LESS)
        throw this.malformed("an attribute's value holds a <", at, 'close its quotes, or have it written as &lt;');
      at = byte === AMPERSAND ? this.reference(at) : this.character(at);
      if (byte < SPACE && at !== INCOMPLETE) decoded.bytes[decoded.length - 1] = SPACE;
    }
    return INCOMPLETE;
  }

  /** Puts the characters up to `ending` in `decoded`, and gives where that stands. */
  protected enclosed(from: number, ending: string): number {
    this.decoded.length = 0;
    const first = ending.charCodeAt(0);
    let at = from;
    while (at !== INCOMPLETE && !(this.bytes[at] === first && this.holds(at, ending))) at = this.character(at);
    return at;
  }

  protected holds(at: number, text: string): boolean {
    for (let index = 0; index < text.length; index++)
      if (this.bytes[at + index] !== text.charCodeAt(index)) return false;
    return true;
  }

  private add(byte: number): void {
    this.decoded.reserve(1);
    this.decoded.bytes[this.decoded.length++] = byte;
  }

  private forbidden(point: number, at: number): Fault {
    const name = `U+${point.toString(16).toUpperCase().padStart(4, '0')}`;
    return this.malformed(
      `XML cannot hold the character ${name}`,
      at,
      'have it taken out; the file may also be damaged',
    );
  }
}
