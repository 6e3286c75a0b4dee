import type { Span } from '../../base/diagnostics/diagnostic';
import { Fault } from '../../base/diagnostics/fault';
import { quoted } from '../../base/diagnostics/suggest';
import { countCharacters } from '../../base/values/text';

const SPACE = /\s*/y;
export const WORD = /[\p{L}\p{M}\p{N}_]+/uy;

/** What was probably meant by text that the language does not have. */
const SLIPS: [RegExp, string][] = [
  [/^(==|=[<>])/, 'the comparisons are = <> < <= > >='],
  [/^!=/, 'write <> for "not equal"'],
  [/^!/, 'write NOT'],
  [/^&&/, 'write AND'],
  [/^\|\|/, 'write OR for a condition, or & to join text'],
  [/^%/, 'write MOD(a, b) for a remainder, or divide by 100 for a percentage'],
  [/^;/, 'separate arguments with commas'],
  [/^[‘’“”`]/, "put text in straight quotes: 'text'"],
  [/^\./, 'name a field as section|field'],
  [/^\)/, 'it closes no opening parenthesis'],
  [/^[\p{L}\p{N}_]/u, 'put an operator or a comma before it, or write a code with spaces in brackets: [Due date]'],
];

/** A cursor over a formula. The parser asks for what it expects, since `007` is a number or a code by its place. */
export class Scanner {
  private index = 0;
  /** In code points: where the next token starts, and where the last one ended. */
  position = 0;
  private end = 0;

  constructor(private readonly text: string) {
    this.advance('');
  }

  get atEnd(): boolean {
    return this.index === this.text.length;
  }

  /** The next token, if it is this text or matches this sticky pattern. */
  peek(expected: string | RegExp): string | undefined {
    if (typeof expected === 'string') return this.text.startsWith(expected, this.index) ? expected : undefined;
    expected.lastIndex = this.index;
    return expected.exec(this.text)?.[0];
  }

  take(expected: string | RegExp): string | undefined {
    const token = this.peek(expected);
    if (token !== undefined) this.advance(token);
    return token;
  }

  takeKeyword(keyword: string): boolean {
    return this.peek(WORD)?.toUpperCase() === keyword && this.take(WORD) !== undefined;
  }

  expect(expected: string | RegExp, description: string): string {
    const token = this.take(expected);
    if (token === undefined) throw this.unexpected(description);
    return token;
  }

  /** The text between the next character and `closer`, which stands for itself when doubled. */
  takeEnclosed(closer: string, what: string): string {
    let close = this.text.indexOf(closer, this.index + 1);
    while (close >= 0 && this.text[close + 1] === closer) close = this.text.indexOf(closer, close + 2);
    if (close < 0) {
      throw new Fault('formula-syntax', `${what} has no closing ${closer}`, {
        span: { start: this.position, length: countCharacters(this.text.slice(this.index)) },
        hint: `end it with ${closer}, and write ${closer}${closer} for that character inside it`,
      });
    }
    const token = this.text.slice(this.index, close + 1);
    this.advance(token);
    return token.slice(1, -1).replaceAll(closer + closer, closer);
  }

  /** From `start` to the end of the last token. */
  spanFrom(start: number): Span {
    return { start, length: Math.max(0, this.end - start) };
  }

  unexpected(expected: string): Fault {
    if (this.atEnd) {
      const span = { start: Math.max(0, this.end - 1), length: Math.min(1, this.end) };
      return new Fault('formula-syntax', `the formula ends where ${expected} is expected`, { span });
    }
    const found = this.peek(WORD) ?? this.peek(/[=!<>&|]{1,2}|./suy)!;
    return new Fault('formula-syntax', `expected ${expected} in the formula, but found ${quoted(found)}`, {
      span: { start: this.position, length: countCharacters(found) },
      hint: SLIPS.find(([pattern]) => pattern.test(found))?.[1],
    });
  }

  private advance(token: string): void {
    this.index += token.length;
    this.end = this.position + countCharacters(token);
    const spaces = this.peek(SPACE)!.length;
    this.index += spaces;
    this.position = this.end + spaces;
  }
}
