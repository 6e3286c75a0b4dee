// fast-xml-parser accepts broken XML. Its validator misses a second root and undefined entities, and gives no place
// for unclosed elements. So one pass checks the text first, and masks the bare characters in formulas as it goes.
import type { Fault } from '../../base/diagnostics/fault';
import { limitFault, type Limits } from '../../base/diagnostics/limits';
import type { Locator } from './locator';
import { holdsFormula } from './vocabulary';
import { applyMasks, matchAt, readStartTag, xmlFault } from './xml-text';

const BARE = /<|&(?!(?:lt|gt|amp|quot|apos|#\d+|#x[\da-fA-F]+);)/g;
const ENCLOSED = [
  ['<!--', '-->', 'comment'],
  ['<![CDATA[', ']]>', 'CDATA section'],
  ['<?', '?>', 'declaration'],
] as const;
/** Levels besides groups and blocks: setting, input, section, field, source and code. */
const OTHER_LEVELS = 6;

function bareFault(text: string, offset: number): Fault {
  if (text[offset] === '<') {
    return xmlFault('a value holds a bare <', offset, 'close the quotes before it, or write &lt; for the character');
  }
  const entity = matchAt(/&\w+;/y, text, offset)?.[0];
  if (entity) return xmlFault(`XML has no entity ${entity}`, offset, 'write the character itself, or &amp; for an &');
  return xmlFault('a bare & is not allowed here', offset, 'write &amp;');
}

class Checker {
  readonly masked: number[] = [];
  private readonly open: { name: string; offset: number; formula: boolean }[] = [];
  private hasRoot = false;

  constructor(
    private readonly text: string,
    private readonly locate: Locator,
    private readonly limits: Limits,
  ) {}

  run(): void {
    const { text } = this;
    for (let at = 0; at < text.length;) {
      const next = text.indexOf('<', at);
      this.content(at, next < 0 ? text.length : next);
      at = next < 0 ? text.length : this.markup(next);
    }
    const last = this.open.at(-1);
    if (last) throw xmlFault(`<${last.name}> is never closed`, last.offset, `end it with </${last.name}>`);
    if (!this.hasRoot) throw xmlFault('the file holds no XML element', 0, 'a template starts with <setting>');
  }

  private content(from: number, to: number): void {
    const parent = this.open.at(-1);
    if (parent) return this.characters(from, to, parent.formula);
    const stray = this.text.slice(from, to).search(/\S/);
    if (stray < 0) return;
    if (this.hasRoot) throw xmlFault('there is text after the last closing tag', from + stray, 'delete it');
    throw xmlFault('the file does not start as XML', from + stray, 'a template starts with <setting>');
  }

  private characters(from: number, to: number, formula: boolean): void {
    const span = this.text.slice(from, to);
    if (!/[<&]/.test(span)) return;
    for (const { index } of span.matchAll(BARE)) {
      if (!formula) throw bareFault(this.text, from + index);
      this.masked.push(from + index);
    }
  }

  /** Checks what starts with the `<` at `at`, and gives its end. */
  private markup(at: number): number {
    const { text } = this;
    const enclosed = ENCLOSED.find(([start]) => text.startsWith(start, at));
    if (enclosed && !text.startsWith('<?>', at)) return this.enclosed(at, enclosed);
    const closing = matchAt(/<\/([^\s<>]*)\s*>/y, text, at);
    if (closing) {
      this.close(closing[1]!, at);
      return at + closing[0].length;
    }
    if (this.open.at(-1)?.formula) {
      this.masked.push(at);
      return at + 1;
    }
    if (matchAt(/<!(?:DOCTYPE|ENTITY)/iy, text, at)) {
      throw xmlFault('a template may not have a DOCTYPE', at, 'delete it, and write its entities out', 'doctype');
    }
    return this.start(at);
  }

  private enclosed(at: number, [start, end, what]: (typeof ENCLOSED)[number]): number {
    const found = this.text.indexOf(end, at + start.length);
    if (found < 0) throw xmlFault(`this ${what} is never closed`, at, `end it with ${end}`);
    const after = found + end.length;
    if (what === 'CDATA section' && this.open.length === 0) this.content(at, after);
    // The parser pairs the quotes in a declaration, even past its end.
    if (what === 'declaration' && /["']/.test(this.text.slice(at, after).replace(/"[^"]*"|'[^']*'/g, ''))) {
      throw xmlFault('a quote in this declaration is never closed', at, 'write <?xml version="1.0"?>');
    }
    return after;
  }

  private start(at: number): number {
    const { name, attributes, empty, end } = readStartTag(this.text, at);
    if (this.hasRoot && this.open.length === 0) {
      throw xmlFault(`<${name}> stands after the root element`, at, 'move it inside the root');
    }
    this.hasRoot = true;
    for (const { name, value, valueOffset } of attributes) {
      this.characters(valueOffset, valueOffset + value.length, holdsFormula(name));
    }
    if (!empty) this.open.push({ name, offset: at, formula: holdsFormula(name) });
    if (this.open.length > 2 * this.limits.nesting + OTHER_LEVELS) {
      throw limitFault(this.limits, 'nesting', 'elements are nested too deeply', { span: { start: at, length: 1 } });
    }
    return end;
  }

  private close(name: string, at: number): void {
    const last = this.open.pop();
    if (last?.name === name) return;
    if (last && this.open.some((element) => element.name === name)) {
      const hint = `end it with </${last.name}>${last.formula ? '' : ', or end its tag with />'}`;
      throw xmlFault(
        `<${last.name}> is not closed before </${name}> in line ${this.locate(at).line}`,
        last.offset,
        hint,
      );
    }
    const hint = last && `<${last.name}> of line ${this.locate(last.offset).line} is open here: write </${last.name}>`;
    throw xmlFault(`</${name}> closes nothing`, at, hint ?? 'delete it');
  }
}

/** The text with its formulas masked. Throws a Fault, whose span starts at an offset, if it is not well formed. */
export function checkAndMask(text: string, locate: Locator, limits: Limits): string {
  const forbidden = text.search(/[\ufffe\uffff]/);
  if (forbidden >= 0) throw xmlFault('XML cannot hold this character', forbidden, 'delete it');
  const checker = new Checker(text, locate, limits);
  checker.run();
  return applyMasks(text, checker.masked);
}
