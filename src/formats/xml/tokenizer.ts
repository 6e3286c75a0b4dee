// XML 1.0 with namespaces and without a DOCTYPE, over bytes of UTF-8. It makes no string and no object for an element.
// A tag is scanned whole before the handler hears of it, so a tag that a chunk cuts is simply scanned again. saxes is
// its oracle in the tests.
import { limitFault } from '../../base/diagnostics/limits';
import { decodeLeniently } from '../read/charset';
import { Kind } from '../tree/record';
import { INCOMPLETE } from '../tree/tokenizer';
import { CharacterScanner, GREATER, LESS, PLAIN } from './characters';
import { KnownPaths, MOST_ATTRIBUTES, type KnownPath } from './known-paths';
import { IN_NAME, Names, XML_NAMESPACE, XMLNS_NAMESPACE, type Name } from './names';

const [BANG, QUOTE, AMPERSAND, APOSTROPHE, SLASH, EQUALS, QUESTION, BRACKET] = [33, 34, 38, 39, 47, 61, 63, 93];
const pair = (name: string, value: string): string => `[ \\t\\n]+${name}[ \\t\\n]*=[ \\t\\n]*(?:"${value}"|'${value}')`;
const DECLARATION = new RegExp(
  `^${pair('version', '1\\.\\d+')}(?:${pair('encoding', '[A-Za-z][\\w.-]*')})?(?:${pair('standalone', '(?:yes|no)')})?[ \\t\\n]*$`,
);
const WHOLE = 'check that the file was sent whole';
/** Text is passed on in pieces, so that a long one which nobody wants takes no memory. */
const LONGEST_PIECE = 64 * 1024;

interface Attribute {
  name: Name;
  /** Its value, in `decoded`. */
  start: number;
  end: number;
  line: number;
  column: number;
  /** Where it stands with its quotes. */
  from: number;
  to: number;
}

export class XmlTokenizer extends CharacterScanner {
  private readonly names = new Names();
  private readonly open: Name[] = [];
  private attributes: Attribute[] = [];
  private readonly namespaces = new Map([['xml', XML_NAMESPACE]]);
  /** What each declaration hid, and the depth of its element. */
  private readonly hidden: { prefix: string; namespace: string | undefined; depth: number }[] = [];
  private usualNamespace = '';
  private known: KnownPaths | undefined = undefined;
  /** Those of the document and of the open elements. */
  private readonly paths: (KnownPath | undefined)[] = [];
  private hasRoot = false;

  get path(): string[] {
    return this.open.map(({ local }) => local);
  }

  get ending(): string {
    return this.open.reduce((inner, { text }) => `</${text}>${inner}`, '');
  }

  protected token(at: number): number {
    const { bytes } = this;
    if (bytes[at] !== LESS) return this.open.length > 0 ? this.text(at) : this.outside(at);
    const second = bytes[at + 1];
    if (second === SLASH) return this.endTag(at);
    if (second === BANG) return this.declaration(at);
    return second === QUESTION ? this.instruction(at) : this.startTag(at);
  }

  protected override afterPlainTokens(from: number): number {
    const { known, paths } = this;
    if (!known) return from;
    if (from === 0) known.show(this.bytes, this.end);
    const parent = paths[paths.length - 1];
    const at = parent ? known.take(parent, from, this.currentLine, this.lineOrigin, this.base) : from;
    if (at === from) return from;
    this.currentLine = known.line;
    this.lineOrigin = known.lineOrigin;
    return at;
  }

  override close(): void {
    super.close();
    this.known?.release();
  }

  protected finish(at: number): void {
    const last = this.open.at(-1);
    if (at < this.end) throw this.malformed('the file ends before this is closed', at, WHOLE);
    if (last) throw this.malformed(`the file ends before </${last.text}>`, at, WHOLE);
    if (!this.hasRoot) throw this.fault('empty-file', 'the file holds no XML element', at, WHOLE);
  }

  private outside(from: number): number {
    const at = this.afterSpace(from);
    if (at > from) return at;
    if (this.isCutAt(at)) return INCOMPLETE;
    if (this.hasRoot) throw this.malformed('text stands after the root element', at, 'have it taken out');
    throw this.malformed('the file does not start as XML', at, 'check that this is the right file for the template');
  }

  private text(from: number): number {
    const { bytes, decoded, handler } = this;
    this.mark(from);
    let at = from;
    while (PLAIN[bytes[at]!]) at++;

    const bound = from + Math.min(LONGEST_PIECE, Math.ceil(this.limits.recordLength / 2));
    if (bytes[at] === LESS || at >= bound) {
      at = Math.min(at, bound);
      this.endOffset = this.base + at;
      if (handler.listens) handler.text(bytes, from, at, Kind.Text);
      return at;
    }
    decoded.length = 0;
    decoded.append(bytes, from, at);
    while (bytes[at] !== LESS && at < bound) {
      if (bytes[at] === BRACKET && at + 2 >= this.end && !this.isLast) break;
      if (bytes[at] === BRACKET && this.holds(at, ']]>'))
        throw this.malformed('text holds ]]>', at, 'have > written as &gt;');
      const next = bytes[at] === AMPERSAND ? this.reference(at) : this.character(at);
      if (next === INCOMPLETE) break;
      for (at = next; PLAIN[bytes[at]!] && at < bound;) at++;
      decoded.append(bytes, next, at);
    }
    if (at === from) return INCOMPLETE;
    this.endOffset = this.base + at;
    if (handler.listens) handler.text(decoded.bytes, 0, decoded.length, Kind.Text);
    return at;
  }

  /** Nothing if it may go on past the bytes at hand. */
  private name(start: number, what: string): Name | undefined {
    const { bytes } = this;
    let end = start;
    while (IN_NAME[bytes[end]!]) end++;
    if (end >= this.end) return undefined;
    const name = this.names.find(bytes, start, end);
    if (name) return name;
    const hint = end === start && bytes[start - 1] === LESS ? 'have a < in text written as &lt;' : 'correct it';
    throw this.malformed(`expected the name of ${what}`, start, hint);
  }

  private startTag(from: number): number {
    const { bytes, handler, open } = this;
    const name = this.name(from + 1, 'an element');
    if (!name) return INCOMPLETE;
    this.mark(from);
    if (open.length === 0 && this.hasRoot)
      throw this.malformed(`<${name.text}> stands after the root element`, from, 'convert each document by itself');
    if (open.length >= this.limits.nesting)
      throw this.placed(limitFault(this.limits, 'nesting', 'the XML is nested too deeply'), from);
    this.lineOrigin += name.surplus;
    let at = from + 1 + name.bytes.length;
    const hasMore = bytes[at] !== GREATER;
    if (hasMore && (at = this.restOfTag(at)) === INCOMPLETE) return INCOMPLETE;
    if (hasMore) this.declareNamespaces(at);
    if (!this.hasRoot) this.startDocument();
    const path = this.openElement(name, at);
    if (!hasMore) return at + 1;
    for (const { name } of path ? this.attributes : [])
      if (name.prefix === '' && name.text !== 'xmlns') this.known!.addAttribute(path!, name);
    for (const { name, start, end, line, column, from, to } of handler.listens ? this.attributes : []) {
      this.line = line;
      this.column = column;
      this.offset = this.base + from;
      this.endOffset = this.base + to;
      if (name.text !== 'xmlns')
        handler.attribute(name.prefix === 'xmlns' ? name.text : name.local, this.decoded.bytes, start, end);
    }
    return bytes[at] === SLASH ? this.closeElement(at + 2) : at + 1;
  }

  /** Gathers the attributes, and gives where the tag's `>` or `/>` stands. */
  private restOfTag(from: number): number {
    const { bytes, decoded } = this;
    const attributes: Attribute[] = (this.attributes = []);
    decoded.length = 0;
    for (let before = from; ;) {
      let at = this.afterSpace(before);
      if (bytes[at] === GREATER || (bytes[at] === SLASH && bytes[at + 1] === GREATER)) return at;
      if (this.isCutAt(bytes[at] === SLASH ? at + 1 : at)) return INCOMPLETE;
      if (at === before) throw this.malformed('expected a space or the end of the tag', at, 'end the tag with > or />');
      const name = this.name(at, 'an attribute');
      if (!name) return INCOMPLETE;
      this.lineOrigin += name.surplus;
      at = this.afterSpace(at + name.bytes.length);
      const hasEquals = bytes[at] === EQUALS;
      if (hasEquals) at = this.afterSpace(at + 1);
      if (this.isCutAt(at)) return INCOMPLETE;
      if (!hasEquals || (bytes[at] !== QUOTE && bytes[at] !== APOSTROPHE))
        throw this.malformed(`the attribute ${name.text} has no value in quotes`, at, `write ${name.text}="..."`);
      if (attributes.length >= this.limits.fieldsPerRecord)
        throw this.placed(limitFault(this.limits, 'fieldsPerRecord', 'the element has too many attributes'), at);
      const attribute = {
        name,
        start: decoded.length,
        end: 0,
        line: this.currentLine,
        column: at + 1 - this.lineOrigin,
        from: at,
        to: 0,
      };
      if ((before = this.quotedValue(at)) === INCOMPLETE) return INCOMPLETE;
      attribute.end = decoded.length;
      attribute.to = before;
      attributes.push(attribute);
    }
  }

  private declareNamespaces(at: number): void {
    const { attributes, namespaces } = this;
    for (const { name, start, end } of attributes) {
      if (name.text !== 'xmlns' && name.prefix !== 'xmlns') continue;
      const prefix = name.prefix === '' ? '' : name.local;
      const namespace = decodeLeniently(undefined, this.decoded.bytes.subarray(start, end)).trim();
      const isReserved =
        prefix === 'xmlns' || namespace === XMLNS_NAMESPACE || (prefix === 'xml') !== (namespace === XML_NAMESPACE);
      if (isReserved || (namespace === '' && prefix !== ''))
        throw this.malformed(`${name.text} cannot stand for "${namespace}"`, at, 'correct the declaration');
      this.hidden.push({ prefix, namespace: namespaces.get(prefix), depth: this.open.length });
      this.bind(prefix, namespace);
    }
    const seen = attributes.length > 1 ? new Set<string>() : undefined;
    for (const { name } of attributes) {
      const key =
        name.prefix === '' || name.prefix === 'xmlns' ? name.text : `${name.local} ${this.namespaceOf(name, at)}`;
      if (seen?.has(key)) throw this.malformed(`the attribute ${name.text} stands twice`, at, 'keep one of them');
      seen?.add(key);
    }
  }

  private bind(prefix: string, namespace: string | undefined): void {
    if (namespace === undefined) this.namespaces.delete(prefix);
    else this.namespaces.set(prefix, namespace);
    if (prefix === '') this.usualNamespace = namespace ?? '';
  }

  private namespaceOf({ prefix, text }: Name, at: number): string {
    const namespace = this.namespaces.get(prefix);
    if (namespace !== undefined) return namespace;
    throw this.malformed(`the prefix of ${text} is not declared`, at, `declare it with xmlns:${prefix}="..."`);
  }

  private endTag(from: number): number {
    const { bytes, open } = this;
    const name = open[open.length - 1];
    if (!name?.standsAt(bytes, from + 2)) {
      const found = this.name(from + 2, 'an element');
      if (!found) return INCOMPLETE;
      if (!name) throw this.malformed(`</${found.text}> closes nothing`, from, 'have it taken out');
      throw this.malformed(
        `expected </${name.text}>, but found </${found.text}>`,
        from,
        'a tag is missing or misspelt',
      );
    }
    this.lineOrigin += name.surplus;
    let at = from + 2 + name.bytes.length;
    if (bytes[at] !== GREATER) at = this.afterSpace(at);
    if (bytes[at] === GREATER) return this.closeElement(at + 1);
    if (this.isCutAt(at)) return INCOMPLETE;
    throw this.malformed(`</${name.text} is not followed by >`, at, 'end the tag');
  }

  private startDocument(): void {
    const { shortcut } = this.handler;
    this.hasRoot = true;
    if (shortcut && this.limits.fieldsPerRecord >= MOST_ATTRIBUTES) this.known = new KnownPaths(shortcut);
    this.known?.show(this.bytes, this.end);
    this.paths.push(this.known?.document);
  }

  private openElement(name: Name, at: number): KnownPath | undefined {
    const { paths } = this;
    this.namespace = name.prefix.length === 0 ? this.usualNamespace : this.namespaceOf(name, at);
    this.open.push(name);
    this.handler.open(name.local);
    const parent = paths[paths.length - 1];
    const path =
      parent && (parent.children.get(name.text) ?? this.known!.addElement(parent, name, this.isSettled(name)));
    paths.push(path);
    return path;
  }

  /** Whether its prefix is declared wherever it stands. */
  private isSettled({ prefix }: Name): boolean {
    return prefix === '' || this.hidden.some((declaration) => declaration.depth === 0 && declaration.prefix === prefix);
  }

  private closeElement(end: number): number {
    const { open, hidden } = this;
    this.endOffset = this.base + end;
    open.pop();
    this.handler.close();
    this.paths.pop();
    while (hidden.length > 0 && hidden[hidden.length - 1]!.depth === open.length) {
      const { prefix, namespace } = hidden.pop()!;
      this.bind(prefix, namespace);
    }
    return end;
  }

  private declaration(from: number): number {
    if (this.holds(from, '<!--')) {
      const at = this.enclosed(from + 4, '--');
      if (at === INCOMPLETE || at + 2 >= this.end) return INCOMPLETE;
      if (this.bytes[at + 2] === GREATER) return at + 3;
      throw this.malformed('a comment holds --', at, 'have it taken out');
    }
    if (this.holds(from, '<![CDATA[') && this.open.length > 0) {
      this.mark(from + 9);
      const at = this.enclosed(from + 9, ']]>');
      if (at === INCOMPLETE) return INCOMPLETE;
      this.offset = this.base + from;
      this.endOffset = this.base + at + 3;
      if (this.handler.listens) this.handler.text(this.decoded.bytes, 0, this.decoded.length, Kind.Text);
      return at + 3;
    }
    if (from + 9 > this.end) return INCOMPLETE;
    if (!this.holds(from, '<!DOCTYPE'))
      throw this.malformed('<! starts nothing that may stand here', from, 'correct it');
    const hint = 'it could name other files or expand without bound: have it taken out, and its entities written out';
    throw this.fault('doctype', 'a DOCTYPE is not allowed', from, hint);
  }

  private instruction(from: number): number {
    const name = this.name(from + 2, 'an instruction');
    if (!name) return INCOMPLETE;
    const isDeclaration = name.text.toLowerCase() === 'xml';
    if (isDeclaration && this.base + from > 0) {
      const hint = this.hasRoot ? 'convert each document by itself' : 'have what stands before it taken out';
      throw this.malformed('the XML declaration is not at the very start of the file', from, hint);
    }
    this.lineOrigin += name.surplus;
    const at = this.enclosed(from + 2 + name.bytes.length, '?>');
    if (at === INCOMPLETE) return INCOMPLETE;
    const content = decodeLeniently(undefined, this.decoded.bytes.subarray(0, this.decoded.length));
    if (isDeclaration && (name.text !== 'xml' || !DECLARATION.test(content)))
      throw this.malformed('the XML declaration is malformed', at, 'write <?xml version="1.0" encoding="UTF-8"?>');
    if (name.prefix !== '' || /^[^ \t\n]/.test(content))
      throw this.malformed('the instruction is malformed', at, 'correct its name');
    return at + 2;
  }
}
