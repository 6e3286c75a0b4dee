// The tree of a template's XML, which the loader reads and the designer edits. No library makes it: a formula may hold
// a bare `<` or `&`, and messages and edits need the offsets of attributes and of closing tags.
import type { Place } from '../../base/diagnostics/diagnostic';
import { Fault, unlessFault } from '../../base/diagnostics/fault';
import { limitFault, type Limits } from '../../base/diagnostics/limits';
import type { LoadContext } from './context';
import { createLocator, type Locator } from './locator';
import { holdsFormula } from './vocabulary';
import { decodeText, joinPieces, matchAt, readStartTag, xmlFault, type TextPiece } from './xml-text';

/** Offsets in the text. */
export interface Extent {
  from: number;
  to: number;
}

/** A name with text: an attribute, or an element. */
export interface Written extends Extent {
  name: string;
  place: Place;
  /** Decoded. An element's text is without white space that only lays it out on lines of its own. */
  text: string;
  textPlace: Place;
  /** What stands between the quotes or the two tags. Absent on `<a/>`. */
  content: Extent | undefined;
}

export interface XmlElement extends Written {
  attributes: Written[];
  children: XmlElement[];
  parent: XmlElement | undefined;
}

export interface XmlTree {
  root: XmlElement;
  /** By the offset of their `<`. */
  elements: Map<number, XmlElement>;
}

interface Open {
  element: XmlElement;
  isFormula: boolean;
  pieces: TextPiece[];
  /** The piece that further text joins. A comment does not end it. */
  latest?: TextPiece;
}

const BARE = /<|&(?!(?:lt|gt|amp|quot|apos|#\d+|#x[\da-fA-F]+);)/;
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

class Parser {
  private readonly elements = new Map<number, XmlElement>();
  private readonly open: Open[] = [];

  constructor(
    private readonly text: string,
    private readonly locate: Locator,
    private readonly limits: Limits,
  ) {}

  parse(): XmlTree {
    const { text, elements } = this;
    const forbidden = text.search(/[\ufffe\uffff]/);
    if (forbidden >= 0) throw xmlFault('XML cannot hold this character', forbidden, 'delete it');
    for (let at = 0; at < text.length;) {
      const next = text.indexOf('<', at);
      this.content(at, next < 0 ? text.length : next);
      at = next < 0 ? text.length : this.markup(next);
    }
    const last = this.open.at(-1)?.element;
    if (last) throw xmlFault(`<${last.name}> is never closed`, last.from, `end it with </${last.name}>`);
    const [root] = elements.values();
    if (!root) throw xmlFault('the file holds no XML element', 0, 'a template starts with <setting>');
    return { root, elements };
  }

  private content(from: number, to: number): void {
    const [parent, text] = [this.open.at(-1), this.text.slice(from, to)];
    if (parent) {
      if (!parent.isFormula) this.refuseBare(text, from);
      if (parent.latest) parent.latest.text += text;
      else if (text !== '') parent.pieces.push((parent.latest = { text, isCdata: false }));
      return;
    }
    const stray = text.search(/\S/);
    if (stray < 0) return;
    if (this.elements.size > 0) throw xmlFault('there is text after the last closing tag', from + stray, 'delete it');
    throw xmlFault('the file does not start as XML', from + stray, 'a template starts with <setting>');
  }

  private refuseBare(text: string, offset: number): void {
    const index = text.search(BARE);
    if (index >= 0) throw bareFault(this.text, offset + index);
  }

  /** Reads what starts with the `<` at `at`, and gives its end. */
  private markup(at: number): number {
    const { text } = this;
    const enclosed = ENCLOSED.find(([start]) => text.startsWith(start, at));
    if (enclosed && !text.startsWith('<?>', at)) return this.enclosed(at, enclosed);
    const closing = matchAt(/<\/([^\s<>]*)\s*>/y, text, at);
    if (closing) return this.close(closing[1]!, at, at + closing[0].length);
    if (this.open.at(-1)?.isFormula) {
      this.content(at, at + 1);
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
    const [parent, text] = [this.open.at(-1), this.text.slice(at + start.length, found)];
    if (what === 'CDATA section' && parent) parent.pieces.push({ text, isCdata: true });
    else if (what === 'CDATA section') this.content(at, found);
    if (what === 'declaration' && /["']/.test(text.replace(/"[^"]*"|'[^']*'/g, ''))) {
      throw xmlFault('a quote in this declaration is never closed', at, 'write <?xml version="1.0"?>');
    }
    if (parent && what !== 'comment') parent.latest = undefined;
    return found + end.length;
  }

  private start(from: number): number {
    const { text, locate } = this;
    const { name, attributes, empty, end } = readStartTag(text, from);
    const parent = this.open.at(-1);
    if (this.elements.size > 0 && !parent) {
      throw xmlFault(`<${name}> stands after the root element`, from, 'move it inside the root');
    }
    const element: XmlElement = {
      name,
      from,
      to: end,
      content: undefined,
      place: locate(from),
      text: '',
      textPlace: locate(end + matchAt(/\s*/y, text, end)![0].length),
      attributes: attributes.map(({ name, offset, value, valueOffset }) => {
        if (!holdsFormula(name)) this.refuseBare(value, valueOffset);
        const content = { from: valueOffset, to: valueOffset + value.length };
        const [place, textPlace] = [locate(offset), locate(valueOffset)];
        return {
          name,
          from: offset,
          to: content.to + 1,
          content,
          place,
          text: decodeText(value, valueOffset),
          textPlace,
        };
      }),
      children: [],
      parent: parent?.element,
    };
    this.elements.set(from, element);
    parent?.element.children.push(element);
    if (parent) parent.latest = undefined;
    if (!empty) this.open.push({ element, isFormula: holdsFormula(name), pieces: [] });
    if (this.open.length > 2 * this.limits.nesting + OTHER_LEVELS) {
      throw limitFault(this.limits, 'nesting', 'elements are nested too deeply', { span: { start: from, length: 1 } });
    }
    return end;
  }

  private close(name: string, at: number, end: number): number {
    const open = this.open.pop();
    if (!open) throw xmlFault(`</${name}> closes nothing`, at, 'delete it');
    const { element: last, isFormula, pieces } = open;
    if (last.name === name) {
      last.content = { from: last.to, to: at };
      [last.text, last.to] = [joinPieces(pieces, last.to), end];
      return end;
    }
    if (this.open.some(({ element }) => element.name === name)) {
      const hint = `end it with </${last.name}>${isFormula ? '' : ', or end its tag with />'}`;
      throw xmlFault(`<${last.name}> is not closed before </${name}> in line ${this.locate(at).line}`, last.from, hint);
    }
    const hint = `<${last.name}> of line ${last.place.line} is open here: write </${last.name}>`;
    throw xmlFault(`</${name}> closes nothing`, at, hint);
  }
}

/** The tree of a text with LF line ends; or nothing, if the XML breaks, which `report` is then told. */
export function parseXml(
  file: string,
  text: string,
  limits: Limits,
  report?: (fault: Fault, place: Place) => void,
): XmlTree | undefined {
  const locate = createLocator(file, text);
  return unlessFault(
    () => new Parser(text, locate, limits).parse(),
    (fault) => void report?.(fault, locate(fault.details.span?.start ?? 0)),
  );
}

export function readXml(context: LoadContext, file: string, text: string): XmlElement | undefined {
  return parseXml(file, text, context.options.limits, (fault, place) => context.fault(fault, place))?.root;
}

/** It answers for broken XML too. */
/** Without parsing, so the start of a file will do. */
export function rootName(xml: string): string | undefined {
  return /^\s*<([^\s/>]+)/.exec(xml.replace(/<\?[\s\S]*?\?>|<!--[\s\S]*?-->/g, ''))?.[1];
}

export function isLayoutFile(xml: string): boolean {
  return rootName(xml) === 'layout';
}
