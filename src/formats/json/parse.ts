// JSON as a tree of byte ranges. JSON.parse would round long numbers, and forget where each value stands.
import { Fault } from '../../base/diagnostics/fault';
import { limitFault, type Limits } from '../../base/diagnostics/limits';
import { quoted } from '../../base/diagnostics/suggest';
import { phrase } from '../../base/diagnostics/phrase';
import { SPACE } from '../read/bytes';
import {
  afterSpace,
  BACKSLASH,
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  OPEN_ARRAY,
  OPEN_OBJECT,
  QUOTE,
} from './characters';

/** A string's range leaves out its quotes. A `word` is a number, `true`, `false` or `null`. */
export interface JsonValue {
  kind: 'string' | 'word' | 'array' | 'object';
  start: number;
  end: number;
  escaped?: boolean;
  /** In an object, keys and values take turns. */
  items?: JsonValue[];
}

export const WORD = /^(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null)$/;
export const ESCAPE = /^(?:["\\/bfnrt]|u[\da-fA-F]{4})/;
const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });

export function endsWord(byte: number | undefined): boolean {
  return byte === undefined || byte <= SPACE || byte === COMMA || byte === CLOSE_OBJECT || byte === CLOSE_ARRAY;
}

class Parser {
  position = 0;
  private values = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly limits: Limits,
  ) {}

  value(depth: number): JsonValue {
    const byte = this.peek();
    if (byte === OPEN_OBJECT || byte === OPEN_ARRAY) return this.container(byte === OPEN_OBJECT, depth + 1);
    if (++this.values > this.limits.fieldsPerRecord) {
      throw limitFault(this.limits, 'fieldsPerRecord', 'the record has too many values');
    }
    return byte === QUOTE ? this.string() : this.word();
  }

  peek(): number | undefined {
    return this.bytes[(this.position = afterSpace(this.bytes, this.position))];
  }

  fault(wanted: string): Fault {
    const { bytes, position } = this;
    const rest = utf8.decode(bytes.subarray(position, position + 20));
    return new Fault('invalid-json', `expected ${wanted}, but found ${rest ? quoted(rest) : 'the end of the record'}`, {
      span: { start: [...utf8.decode(bytes.subarray(0, position))].length, length: 1 },
      hint: phrase`each record must be one JSON object; with ${{ format: 'jsonl' }} it must stand on one line`,
    });
  }

  private container(object: boolean, depth: number): JsonValue {
    if (depth > this.limits.nesting) throw limitFault(this.limits, 'nesting', 'the JSON is nested too deeply');
    const start = this.position++;
    const close = object ? CLOSE_OBJECT : CLOSE_ARRAY;
    const items: JsonValue[] = [];
    while (this.peek() !== close) {
      if (items.length > 0) this.expect(COMMA, `"," or "${String.fromCharCode(close)}"`);
      if (object) {
        if (this.peek() !== QUOTE) throw this.fault('a key in double quotes');
        items.push(this.string());
        this.expect(COLON, '":"');
      }
      items.push(this.value(depth));
    }
    return { kind: object ? 'object' : 'array', start, end: ++this.position, items };
  }

  private expect(byte: number, wanted: string): void {
    if (this.peek() !== byte) throw this.fault(wanted);
    this.position++;
  }

  private string(): JsonValue {
    const { bytes } = this;
    const start = ++this.position;
    let escaped = false;
    for (let byte = bytes[start]; byte !== QUOTE; byte = bytes[++this.position]) {
      if (byte === undefined || byte < SPACE) throw this.fault('the string to be closed');
      if (byte !== BACKSLASH) continue;
      escaped = true;
      const after = String.fromCharCode(...bytes.subarray(this.position + 1, this.position + 6));
      if (!ESCAPE.test(after)) throw this.fault('an escape such as \\n, \\\\ or \\u00e9');
      this.position++;
    }
    return { kind: 'string', start, end: this.position++, escaped };
  }

  private word(): JsonValue {
    const start = this.position;
    let end = start;
    while (!endsWord(this.bytes[end])) end++;
    if (!WORD.test(utf8.decode(this.bytes.subarray(start, end)))) throw this.fault('a value');
    return { kind: 'word', start, end: (this.position = end) };
  }
}

export function parseObject(record: Uint8Array, limits: Limits): JsonValue {
  const parser = new Parser(record, limits);
  if (parser.peek() !== OPEN_OBJECT) throw parser.fault('an object');
  const object = parser.value(0);
  if (parser.peek() !== undefined) throw parser.fault('nothing after the object');
  return object;
}

/** The text of a string whose escapes are known to be well formed. */
export function unescapeString(text: string): string {
  const plain = JSON.parse(`"${text}"`) as string;
  if (!/\p{Surrogate}/u.test(plain)) return plain;
  throw new Fault('invalid-json', `${quoted(text)} holds half of a surrogate pair, which is no character`, {
    value: text,
  });
}
