// A chain such as a + b + c is one call with many arguments, so a tree is never deeper than the nesting limit, and
// whatever walks it may recurse.
import { Fault } from '../../base/diagnostics/fault';
import { limitFault, type Limits } from '../../base/diagnostics/limits';
import { exactFromText, negate } from '../../base/values/exact';
import { isExact, type Value } from '../../base/values/value';
import type { Syntax } from './expression';
import { Scanner, WORD } from './scanner';

const COMPARISON = /<>|<=|>=|<|>|=(?![=<>])/y;
const NUMBER = /(\d+\.\d*|\.\d+|\d+(?![\p{L}\p{N}_]|\s*\|(?!\|)))/uy;
const SECTION = /[\p{L}\p{M}\p{N}_]+(?=\s*\|(?!\|))/uy;
const BAR = /\|(?!\|)/y;
const MARKED_FUNCTION = /\{\s*\w+\s*\}|<\w+>/y;

export function parseFormula(text: string, limits: Limits): Syntax {
  const scanner = new Scanner(text);
  // Spreadsheet users begin with one.
  scanner.take('=');
  const syntax = new Parser(scanner, limits).formula();
  if (!scanner.atEnd) throw scanner.unexpected('an operator');
  return syntax;
}

/** Formulas with commas between them. */
export function parseFormulas(text: string, limits: Limits): Syntax[] {
  const scanner = new Scanner(text);
  const parser = new Parser(scanner, limits);
  const formulas = [];
  scanner.take('=');
  do formulas.push(parser.formula());
  while (scanner.take(','));
  if (!scanner.atEnd) throw scanner.unexpected('an operator');
  return formulas;
}

export function parseSortKeys(text: string, limits: Limits): { syntax: Syntax; descending: boolean }[] {
  const scanner = new Scanner(text);
  const parser = new Parser(scanner, limits);
  const keys = [];
  do {
    const syntax = parser.formula();
    keys.push({ syntax, descending: !scanner.takeKeyword('ASC') && scanner.takeKeyword('DESC') });
  } while (scanner.take(','));
  if (!scanner.atEnd) throw scanner.unexpected('a comma, DESC or an operator');
  return keys;
}

class Parser {
  private depth = 0;
  private readonly heights = new Map<Syntax, number>();

  constructor(
    private readonly scanner: Scanner,
    private readonly limits: Limits,
  ) {}

  formula(): Syntax {
    const conjunction = (): Syntax => this.chain('AND', () => this.negation());
    return this.nested(() => this.chain('OR', conjunction));
  }

  private chain(name: 'OR' | 'AND' | '&', operand: () => Syntax): Syntax {
    const start = this.scanner.position;
    const operands = [operand()];
    while (name === '&' ? this.scanner.take(/&(?!&)/y) : this.scanner.takeKeyword(name)) operands.push(operand());
    return this.joined(name, operands, start);
  }

  private negation(): Syntax {
    const start = this.scanner.position;
    if (this.scanner.peek(SECTION) || !this.scanner.takeKeyword('NOT')) return this.comparison();
    return this.call('NOT', [this.nested(() => this.negation())], start);
  }

  private comparison(): Syntax {
    const { scanner } = this;
    const start = scanner.position;
    const side = (): Syntax => this.chain('&', () => this.sum());
    const left = side();
    const negated = scanner.take(/NOT\s+IN\b/iy);
    if (negated || scanner.takeKeyword('IN')) {
      scanner.expect('(', 'a list in parentheses');
      const membership = this.call('IN', [left, ...this.list()], start);
      return negated ? this.call('NOT', [membership], start) : membership;
    }
    const name = scanner.take(COMPARISON);
    if (!name) return left;
    const comparison = this.call(name, [left, side()], start);
    if (!scanner.take(COMPARISON)) return comparison;
    throw new Fault('formula-syntax', 'comparisons cannot be chained', {
      span: scanner.spanFrom(start),
      hint: 'join them with AND: a < b AND b < c',
    });
  }

  /** Exact sums may be regrouped: a - b + c - d is (a + c) - b - d. */
  private sum(): Syntax {
    const start = this.scanner.position;
    const added = [this.product()];
    const subtracted: Syntax[] = [];
    for (let sign; (sign = this.scanner.take(/[+-]/y));) (sign === '+' ? added : subtracted).push(this.product());
    return this.joined('-', [this.joined('+', added, start), ...subtracted], start);
  }

  private product(): Syntax {
    const start = this.scanner.position;
    let result = this.signed();
    for (let name; (name = this.scanner.peek(/[*/]/y));) {
      const operands = [result];
      while (this.scanner.take(name)) operands.push(this.signed());
      result = this.call(name, operands, start);
    }
    return result;
  }

  private signed(): Syntax {
    const start = this.scanner.position;
    const sign = this.scanner.take(/[+-]/y);
    if (!sign) return this.operand();
    const operand = this.nested(() => this.signed());
    if (operand.kind !== 'literal' || !isExact(operand.value)) {
      return this.call(sign === '-' ? 'NEGATE' : '+', [operand], start);
    }
    return this.literal(sign === '-' ? negate(operand.value) : operand.value, start);
  }

  private operand(): Syntax {
    const { scanner } = this;
    const start = scanner.position;
    if (scanner.take('(')) {
      const inner = this.formula();
      scanner.expect(')', 'a closing parenthesis');
      return inner;
    }
    const quote = scanner.peek(/['"]/y);
    if (quote) return this.literal(scanner.takeEnclosed(quote, 'the text') || null, start);
    const digits = scanner.take(NUMBER);
    if (digits) return this.number(digits, start);
    if (scanner.take('$')) {
      const index = Number(scanner.expect(/[1-9]\d*/y, 'the number of a source, from 1'));
      return { kind: 'source', index, span: scanner.spanFrom(start) };
    }
    if (scanner.take('@')) return { kind: 'written', name: this.code('a code'), span: scanner.spanFrom(start) };
    const marked = scanner.take(MARKED_FUNCTION);
    if (marked) return this.call(marked.slice(1, -1).trim().toUpperCase(), scanner.take('(') ? this.list() : [], start);
    return this.named(start);
  }

  private named(start: number): Syntax {
    const { scanner } = this;
    const bracketed = scanner.peek('[');
    const name = this.code('a value');
    if (scanner.take(BAR)) return this.reference(name, this.code('the code of a field'), start);
    if (!bracketed) {
      const word = name.toUpperCase();
      if (word === 'TRUE' || word === 'FALSE') {
        scanner.take(/\(\s*\)/y);
        return this.literal(word === 'TRUE', start);
      }
      if (scanner.take('(')) return this.call(word, this.list(), start);
    }
    return this.reference(undefined, name, start);
  }

  private reference(section: string | undefined, name: string, start: number): Syntax {
    const indexes: Syntax[] = [];
    while (this.scanner.take('[')) {
      indexes.push(this.formula());
      this.scanner.expect(']', 'a closing bracket');
    }
    const span = this.scanner.spanFrom(start);
    return this.parent({ kind: 'reference', ...(section !== undefined && { section }), name, indexes, span }, indexes);
  }

  private code(description: string): string {
    const { scanner } = this;
    return scanner.peek('[') ? scanner.takeEnclosed(']', 'the code').trim() : scanner.expect(WORD, description);
  }

  /** What follows an opening parenthesis. */
  private list(): Syntax[] {
    const items: Syntax[] = [];
    if (this.scanner.take(')')) return items;
    do items.push(this.formula());
    while (this.scanner.take(','));
    this.scanner.expect(')', 'a comma or a closing parenthesis');
    return items;
  }

  private number(digits: string, start: number): Syntax {
    if (digits.replace('.', '').length > this.limits.digits) {
      throw limitFault(this.limits, 'digits', 'the number is too long', { span: this.scanner.spanFrom(start) });
    }
    return this.literal(exactFromText(digits), start);
  }

  private literal(value: Value, start: number): Syntax {
    return { kind: 'literal', value, span: this.scanner.spanFrom(start) };
  }

  private joined(name: string, operands: Syntax[], start: number): Syntax {
    return operands.length === 1 ? operands[0]! : this.call(name, operands, start);
  }

  private call(name: string, operands: Syntax[], start: number): Syntax {
    return this.parent({ kind: 'call', name, arguments: operands, span: this.scanner.spanFrom(start) }, operands);
  }

  private parent(syntax: Syntax, children: Syntax[]): Syntax {
    const height = 1 + children.reduce((highest, child) => Math.max(highest, this.heights.get(child) ?? 0), 0);
    this.checkNesting(height, syntax.span.start);
    this.heights.set(syntax, height);
    return syntax;
  }

  private nested(parse: () => Syntax): Syntax {
    this.checkNesting(this.depth++, Math.max(0, this.scanner.position - 1));
    const syntax = parse();
    this.depth--;
    return syntax;
  }

  private checkNesting(levels: number, start: number): void {
    if (levels <= this.limits.nesting) return;
    throw limitFault(this.limits, 'nesting', 'the formula is nested too deeply', { span: { start, length: 1 } });
  }
}
