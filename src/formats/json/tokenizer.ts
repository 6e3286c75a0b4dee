// A JSON document as elements. A member is an element named by its key, and so is each item of an array under that
// key. The document itself, and an item of an array that has no key, is an element with no name.
import type { Fault } from '../../base/diagnostics/fault';
import { unlessFault } from '../../base/diagnostics/fault';
import { limitFault } from '../../base/diagnostics/limits';
import { sequenceLength, SPACE } from '../read/bytes';
import { decodeLeniently } from '../read/charset';
import { Kind } from '../tree/record';
import { INCOMPLETE, Tokenizer } from '../tree/tokenizer';
import { BACKSLASH, CLOSE_ARRAY, CLOSE_OBJECT, COLON, COMMA, OPEN_ARRAY, OPEN_OBJECT, QUOTE } from './characters';
import { endsWord, ESCAPE, unescapeString, WORD } from './parse';

const MOST_KEYS = 4096;
const WHOLE = 'check that the file was sent whole';
const utf8 = new TextEncoder();

enum Next {
  Value,
  ValueOrEnd,
  Key,
  KeyOrEnd,
  Colon,
  CommaOrEnd,
  Nothing,
}

interface Container {
  closer: number;
  /** What it is called; and in an array, what its items are. */
  name: string;
  itemName: string;
  /** An array under a key is no element itself. */
  isElement: boolean;
}

export class JsonTokenizer extends Tokenizer {
  private readonly open: Container[] = [];
  private readonly keys = new Map<number, { bytes: Uint8Array; text: string }>();
  private next = Next.Value;
  private key = '';
  private isEscaped = false;

  get path(): string[] {
    return this.open.filter(({ isElement }) => isElement).map(({ name }) => name);
  }

  get ending(): string {
    return this.open.reduce((inner, { closer }) => String.fromCharCode(closer) + inner, '');
  }

  protected token(from: number): number {
    const at = this.afterSpace(from);
    if (at > from) return at;
    if (this.isCutAt(at)) return INCOMPLETE;
    const { next, open } = this;
    const byte = this.bytes[at]!;
    const inner = open[open.length - 1];
    const mayEnd = next === Next.CommaOrEnd || next === Next.KeyOrEnd || next === Next.ValueOrEnd;
    if (mayEnd && byte === inner!.closer) return this.endValue(at + 1, open.pop()!.isElement);
    if (next === Next.Value || next === Next.ValueOrEnd) return this.value(at, inner);
    if (next === Next.Nothing) throw this.expected('nothing after the document', at);
    if (next === Next.Key || next === Next.KeyOrEnd) return this.readKey(at);
    if (byte !== (next === Next.Colon ? COLON : COMMA))
      throw this.expected(next === Next.Colon ? '":"' : `"," or "${String.fromCharCode(inner!.closer)}"`, at);
    this.next = next === Next.Colon || inner!.closer === CLOSE_ARRAY ? Next.Value : Next.Key;
    return at + 1;
  }

  protected finish(at: number): void {
    if (this.next === Next.Nothing) return;
    if (this.open.length === 0 && at === this.end)
      throw this.fault('empty-file', 'the file is empty, which is not JSON', at, WHOLE);
    throw this.fault('invalid-json', 'the file ends before the document does', at, WHOLE);
  }

  private value(at: number, inner: Container | undefined): number {
    const { bytes, handler, open } = this;
    const byte = bytes[at];
    const isMember = inner?.closer === CLOSE_OBJECT;
    const name = isMember ? this.key : (inner?.itemName ?? '');
    this.mark(at);
    this.isItem = inner?.closer === CLOSE_ARRAY;
    if (byte === OPEN_OBJECT || byte === OPEN_ARRAY) {
      if (open.length >= this.limits.nesting)
        throw this.placed(limitFault(this.limits, 'nesting', 'the JSON is nested too deeply'), at);
      const isElement = byte === OPEN_OBJECT || !isMember;
      open.push({ closer: byte + 2, name, itemName: isElement ? '' : name, isElement });
      this.next = byte === OPEN_OBJECT ? Next.KeyOrEnd : Next.ValueOrEnd;
      if (isElement) handler.open(name);
      return at + 1;
    }
    const end = byte === QUOTE ? this.string(at) : this.word(at);
    if (end === INCOMPLETE) return INCOMPLETE;
    // null is as good as absent.
    if (byte === 0x6e) return this.endValue(end, false);
    const text = byte === QUOTE && this.isEscaped ? utf8.encode(this.unescaped(at, end)) : undefined;
    handler.open(name);
    if (!handler.listens) return this.endValue(end, true);
    this.endOffset = this.base + end;
    if (byte !== QUOTE) handler.text(bytes, at, end, Kind.Word);
    else if (text) handler.text(text, 0, text.length, Kind.Text);
    else handler.text(bytes, at + 1, end - 1, Kind.Text);
    return this.endValue(end, true);
  }

  private endValue(end: number, isElement: boolean): number {
    this.endOffset = this.base + end;
    if (isElement) this.handler.close();
    this.next = this.open.length > 0 ? Next.CommaOrEnd : Next.Nothing;
    return end;
  }

  private readKey(start: number): number {
    const { bytes, keys } = this;
    if (bytes[start] !== QUOTE) throw this.expected('a key in double quotes', start);
    const end = this.string(start);
    if (end === INCOMPLETE) return INCOMPLETE;
    let hash = 0;
    for (let at = start; at < end; at++) hash = (Math.imul(hash, 131) + bytes[at]!) & 0x3fffffff;
    let known = keys.get(hash);
    for (let at = start; known && at < end; at++) if (known.bytes[at - start] !== bytes[at]) known = undefined;
    if (!known) {
      if (keys.size >= MOST_KEYS) keys.clear();
      keys.set(hash, (known = { bytes: bytes.slice(start, end), text: this.unescaped(start, end) }));
    }
    [this.key, this.next] = [known.text, Next.Colon];
    return end;
  }

  /** Gives the end of its closing quote. */
  private string(start: number): number {
    const { bytes } = this;
    this.isEscaped = false;
    for (let at = start + 1; ; at++) {
      const byte = bytes[at]!;
      if (byte === QUOTE) return at + 1;
      if (byte >= SPACE && byte < 0x80 && byte !== BACKSLASH) continue;
      const length =
        byte === BACKSLASH
          ? ESCAPE.test(String.fromCharCode(...bytes.subarray(at + 1, at + 6)))
            ? 2
            : 0
          : byte < SPACE
            ? 0
            : sequenceLength(bytes, at, this.end);
      if (length === 0) {
        if (at + 6 > this.end && (!this.isLast || at >= this.end)) return INCOMPLETE;
        if (byte >= 0x80)
          throw this.fault(
            'invalid-encoding',
            "a byte here is not of the file's encoding",
            at,
            'set encoding to the one that the file is really in',
          );
        throw this.expected(
          byte === BACKSLASH ? 'an escape such as \\n, \\\\ or \\u00e9' : 'the string to be closed',
          at,
        );
      }
      if (byte === BACKSLASH) this.isEscaped = true;
      else this.lineOrigin += length - 1;
      at += length - 1;
    }
  }

  private word(start: number): number {
    const { bytes } = this;
    let [end, text] = [start, ''];
    while (!endsWord(bytes[end])) text += String.fromCharCode(bytes[end++]!);
    if (end >= this.end && !this.isLast) return INCOMPLETE;
    if (!WORD.test(text)) throw this.expected('a value', start);
    return end;
  }

  private unescaped(start: number, end: number): string {
    const text = unlessFault(() => unescapeString(decodeLeniently(undefined, this.bytes.subarray(start + 1, end - 1))));
    if (text !== undefined) return text;
    throw this.fault(
      'invalid-json',
      'the string holds half of a surrogate pair, which is no character',
      end - 1,
      'correct it',
    );
  }

  private expected(what: string, at: number): Fault {
    return this.fault('invalid-json', `expected ${what}`, at, 'correct the document');
  }
}
