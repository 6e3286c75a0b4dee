// What XML and JSON have in common for a reader: named elements, with text and other elements inside them.
import { Fault } from '../../base/diagnostics/fault';
import type { Code } from '../../base/diagnostics/diagnostic';
import { limitFault, type Limits } from '../../base/diagnostics/limits';
import { countCharacters } from '../../base/values/text';
import { decodeLeniently } from '../read/charset';
import type { Kind } from './record';

/** Text is UTF-8 with its escapes undone, and is good only during the call. */
export interface TreeHandler {
  /** Whether it is to be told the attributes and the text of the current element. */
  readonly listens: boolean;
  open(name: string): void;
  attribute(name: string, bytes: Uint8Array, start: number, end: number): void;
  /** An element's text may come in several pieces. */
  text(bytes: Uint8Array, start: number, end: number, kind: Kind): void;
  close(): void;
  readonly shortcut?: Shortcut;
}

/** What a handler wants of every element at one path. The numbers are its own for those events, and 0 is none. */
export interface Interest {
  /** Its start and its end. */
  bounds: number;
  text: number;
  /** It may hold elements in place of that text. */
  isBranch: boolean;
  wantsNamespace: boolean;
}

/** Lets a handler be told of whole elements at once, at paths that it has been told of before. */
export interface Shortcut {
  /** In the current element. */
  interestInElement(): Interest;
  interestInAttribute(name: string): number;
  /** Whether no limit can be passed by so many bytes of events. */
  hasRoomFor(length: number): boolean;
  /** The events are laid out as `kernel/shared/tree-descriptors` says. A position plus `base` is an offset. */
  replay(words: Int32Array, start: number, end: number, base: number): void;
}

/** What a step of scanning answers if its token goes on past the bytes at hand. */
export const INCOMPLETE = -1;
const SHOWN_BYTES = 120;
/** Room to look past the end for the rest of a token. */
const MARGIN = 16;

/** Takes a document in chunks that are cut anywhere, checks that it is well formed, and tells a handler what it holds. */
export abstract class Tokenizer {
  /** Where what the handler is being told starts: its line and column, and its offset in the document. */
  line = 1;
  column = 1;
  offset = 0;
  /** The offset just after the text, the attribute's value or the element. Quotes and CDATA marks count as theirs. */
  endOffset = 0;
  /** The namespace of the element that is being opened. */
  namespace = '';
  /** Whether that element is an item of an array. */
  isItem = false;
  handler!: TreeHandler;

  /** The bytes at hand end at `end`, where a NUL stands: every loop stops at one, so none needs to test its bound. */
  protected bytes = new Uint8Array(MARGIN);
  protected end = 0;
  protected isLast = false;
  /** The offset of `bytes` in the document. */
  protected base = 0;
  protected currentLine = 1;
  /** A position less this is its column. It moves on with each byte that does not start a character. */
  protected lineOrigin = -1;
  /** A long token is scanned again only when the bytes have doubled. */
  private wanted = 0;

  constructor(protected readonly limits: Limits) {}

  /** Scans the token at `at`, and gives its end or `INCOMPLETE`. It tells the handler nothing in that case. */
  protected abstract token(at: number): number;
  /** May take any number of tokens that are surely whole and sound. `at` is 0 when the bytes at hand are new. */
  protected afterPlainTokens(at: number): number {
    return at;
  }

  /** Refuses a document that has ended too soon. */
  protected abstract finish(at: number): void;
  /** The names of the open elements. */
  abstract get path(): string[];
  /** What would close them all, after an element has ended. */
  abstract get ending(): string;

  write(chunk: Uint8Array): void {
    if (this.end + chunk.length + MARGIN > this.bytes.length) {
      const larger = new Uint8Array(2 * this.end + chunk.length + MARGIN);
      larger.set(this.bytes.subarray(0, this.end));
      this.bytes = larger;
    }
    this.bytes.set(chunk, this.end);
    this.end += chunk.length;
    if (this.end >= this.wanted) this.scan();
  }

  close(): void {
    this.isLast = true;
    this.scan();
    this.finish(0);
  }

  private scan(): void {
    const { bytes, end, limits } = this;
    bytes.fill(0, end, end + MARGIN);
    let at = 0;
    while ((at = this.afterPlainTokens(at)) < end) {
      const { currentLine, lineOrigin } = this;
      const next = this.token(at);
      if (next !== INCOMPLETE && next - at <= limits.recordLength) {
        at = next;
        continue;
      }
      [this.currentLine, this.lineOrigin] = [currentLine, lineOrigin];
      if (end - at > limits.recordLength)
        throw this.placed(limitFault(limits, 'recordLength', 'what starts here is too long, or is never closed'), at);
      if (this.isLast) this.finish(at);
      break;
    }
    bytes.copyWithin(0, at, end);
    this.base += at;
    this.lineOrigin -= at;
    this.end -= at;
    bytes.fill(0, this.end, this.end + MARGIN);
    this.wanted = this.end < 1024 ? 0 : Math.min(2 * this.end, limits.recordLength + 1);
  }

  /** Notes `at`, on the current line, as the place of what the handler is told next. */
  protected mark(at: number): void {
    this.line = this.currentLine;
    this.column = at - this.lineOrigin;
    this.offset = this.base + at;
  }

  protected startLine(at: number): void {
    this.currentLine++;
    this.lineOrigin = at - 1;
  }

  /** Passes over white space. */
  protected afterSpace(from: number): number {
    const { bytes } = this;
    for (let at = from; ; at++) {
      const byte = bytes[at]!;
      if (byte === 0x20 || byte === 0x09) continue;
      // A carriage return at the very end waits for its line feed.
      if (byte === 0x0d && at + 1 === this.end && !this.isLast) return at;
      if (byte !== 0x0a && byte !== 0x0d) return at;
      if (byte === 0x0a || bytes[at + 1] !== 0x0a) this.startLine(at + 1);
    }
  }

  /** Whether `at` may be where the bytes at hand stop, and not the document. */
  protected isCutAt(at: number): boolean {
    return at >= this.end || (at + 1 === this.end && this.bytes[at] === 0x0d && !this.isLast);
  }

  protected fault(code: Code, message: string, at: number, hint: string): Fault {
    const path = this.path.filter((name) => name !== '').join('/');
    return this.placed(new Fault(code, path ? `${message}, in ${path}` : message, { hint }), at);
  }

  /** Shows only what stands from `at` on, since the bytes before it may be gone. */
  protected placed(fault: Fault, at: number): Fault {
    const [text = ''] = decodeLeniently(undefined, this.bytes.subarray(at, Math.min(this.end, at + SHOWN_BYTES))).split(
      /[\r\n]/,
    );
    const shown = text === '' ? {} : { text, span: { start: 0, length: Math.min(1, countCharacters(text)) } };
    return fault.with({ ...shown, line: this.currentLine, column: at - this.lineOrigin });
  }
}
