// Changes a template by the smallest edits of its text, so that comments, order and spelling stay as the user left them.
import { ChangeSet, Text, type ChangeSpec } from '@codemirror/state';
import { DEFAULT_LIMITS } from '../../../base/diagnostics/limits';
import { ELEMENT_KINDS, vocabularyOf } from '../../../language/template/vocabulary';
import { parseXml, type Extent, type Written, type XmlElement, type XmlTree } from '../../../language/template/xml';

/** An element, wherever later edits move it. */
export interface Handle {
  at: number;
}

export type Properties = Record<string, string | number | undefined>;

/** A new element. */
export interface NewElement {
  name: string;
  properties: Properties;
  children?: NewElement[];
}

export type Spot = { inside: Handle } | { before: Handle } | { after: Handle };

const REFERENCES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '"': '&quot;', "'": '&apos;' };

function escaped(text: string, quote: string = ''): string {
  return text.replace(/[&<"'\p{Cc}]/gu, (character) => {
    if (/["']/.test(character) && character !== quote) return character;
    return REFERENCES[character] ?? `&#${character.charCodeAt(0)};`;
  });
}

const PARTS = new Set(['header', ...ELEMENT_KINDS.flatMap((kind) => vocabularyOf(kind).children)]);

/** Whether it is a part of the template, and not a property in the long form. */
function isPart({ name }: XmlElement): boolean {
  return PARTS.has(name);
}

function descendantsOf(tag: XmlElement): XmlElement[] {
  return tag.children.filter(isPart).flatMap((child) => [child, ...descendantsOf(child)]);
}

/** What holds the text of a property. The long form wraps a source in `<code>`. */
function holderOf(written: Written | XmlElement): Written {
  return ('children' in written && written.children.find(({ name }) => name === 'code')) || written;
}

/** Nothing, if the XML is broken. */
export function treeOf(text: string): XmlTree | undefined {
  return parseXml('', text, DEFAULT_LIMITS);
}

function isLongForm(tag: XmlElement): boolean {
  return tag.attributes.every(({ name }) => name === 'ver') && tag.children.some((child) => !isPart(child));
}

function propertyElement(name: string, value: string): string {
  return name === 'source' ? `<source><code>${escaped(value)}</code></source>` : `<${name}>${escaped(value)}</${name}>`;
}

export class XmlEdit {
  changes: ChangeSet;
  private document: Text;
  private parsed: XmlTree | undefined;
  private readonly handles: Handle[] = [];

  /** The text must be well formed. */
  constructor(
    public text: string,
    parsed?: XmlTree,
  ) {
    this.document = Text.of(text.split('\n'));
    this.changes = ChangeSet.empty(text.length);
    this.parsed = parsed;
  }

  get root(): Handle {
    return this.handle(this.tree.root.from);
  }

  handle(at: number): Handle {
    const handle = { at };
    this.handles.push(handle);
    return handle;
  }

  exists({ at }: Handle): boolean {
    return this.tree.elements.has(at);
  }

  nameOf(handle: Handle): string {
    return this.tag(handle).name.replace('header', 'section');
  }

  parentOf(handle: Handle): Handle {
    return this.handle(this.tag(handle).parent!.from);
  }

  /** The parts inside it that have one of these names; with `deep`, at any depth. */
  find(handle: Handle, names: string[], deep: boolean = false): Handle[] {
    const tag = this.tag(handle);
    const parts = (deep ? descendantsOf(tag) : tag.children.filter(isPart)).map(({ from }) => this.handle(from));
    return parts.filter((part) => names.includes(this.nameOf(part)));
  }

  get(handle: Handle, name: string): string | undefined {
    return this.all(handle, name)[0];
  }

  all(handle: Handle, name: string): string[] {
    return this.writings(handle, name).flatMap((written) => holderOf(written).text || []);
  }

  /** Where a property's values are written. */
  spansOf(handle: Handle, name: string): Extent[] {
    return this.writings(handle, name).map((written) => holderOf(written).content ?? written);
  }

  /** The empty text takes the property away. */
  set(handle: Handle, name: string, value: string | number | undefined): void {
    this.setAll(handle, name, value === undefined || value === '' ? [] : [String(value)]);
  }

  setAll(handle: Handle, name: string, values: string[]): void {
    for (let count = this.writings(handle, name).length; count > values.length; count--) {
      const writing = this.writings(handle, name).at(-1)!;
      if (!holderOf(writing).text && count === 1) break;
      this.erase(writing);
    }
    values.forEach((value, index) => {
      const writing = this.writings(handle, name)[index];
      if (writing) this.rewrite(writing, value);
      else this.addProperty(handle, name, value, index > 0);
    });
  }

  /** Takes it away even if it is written empty, which for `value` says that the field is meant to be blank. */
  unset(handle: Handle, name: string): void {
    const attribute = this.tag(handle).attributes.find((each) => each.name === name);
    if (attribute) this.erase(attribute);
    this.setAll(handle, name, []);
  }

  insert(spot: Spot, sketch: NewElement): Handle {
    const neighbour = this.tag('inside' in spot ? spot.inside : 'before' in spot ? spot.before : spot.after);
    const model = ('inside' in spot && neighbour.children.findLast(isPart)) || neighbour;
    return this.place(spot, this.spell(sketch, isLongForm(model)));
  }

  /** Puts XML at a spot, indented like its neighbours. */
  place(spot: Spot, xml: string): Handle {
    if ('inside' in spot) {
      const last = this.tag(spot.inside).children.at(-1);
      return last ? this.place({ after: this.handle(last.from) }, xml) : this.placeFirst(spot.inside, xml);
    }
    const tag = this.tag('before' in spot ? spot.before : spot.after);
    const indent = this.indentOf(tag.from);
    const gap = indent === undefined ? '' : `\n${indent}`;
    const body = xml.replaceAll('\n', `\n${indent ?? ''}`);
    if ('before' in spot) {
      const from = this.extentOf(tag).from;
      this.apply({ from, insert: body + gap });
      return this.handle(from);
    }
    const from = this.extentOf(tag).to;
    this.apply({ from, insert: gap + body });
    return this.handle(from + gap.length);
  }

  /** The comments around it stay. */
  remove(handle: Handle): void {
    const { from, to } = this.tag(handle);
    const isAlone = this.indentOf(from) !== undefined && /^[ \t]*\n/.test(this.text.slice(to));
    this.apply({ from: isAlone ? this.text.lastIndexOf('\n', from) : from, to });
    handle.at = -1;
  }

  replace(handle: Handle, xml: string): void {
    const { from, to } = this.tag(handle);
    this.apply({ from, to, insert: xml.replaceAll('\n', `\n${this.indentOf(from) ?? ''}`) });
    handle.at = from;
  }

  /** Its comments go with it. */
  move(handle: Handle, spot: Spot): void {
    const tag = this.tag(handle);
    const { from, to } = this.extentOf(tag);
    const indent = this.indentOf(from);
    const dedented = (end: number): string => this.text.slice(from, end).replaceAll(`\n${indent ?? ''}`, '\n');
    const [xml, comments] = [dedented(to), dedented(tag.from)];
    this.apply({ from: indent === undefined ? from : from - indent.length - 1, to });
    const { at } = this.place(spot, xml);
    handle.at = at + comments.replaceAll('\n', `\n${this.indentOf(at) ?? ''}`).length;
  }

  private get tree(): XmlTree {
    return (this.parsed ??= treeOf(this.text)!);
  }

  private tag({ at }: Handle): XmlElement {
    return this.tree.elements.get(at)!;
  }

  /** Where a property is written: more than once only for `source`, or by mistake. */
  private writings(handle: Handle, name: string): Written[] {
    const { attributes, children } = this.tag(handle);
    return [...attributes, ...children].filter((written) => written.name === name);
  }

  private apply(change: ChangeSpec): void {
    const step = ChangeSet.of(change, this.text.length);
    this.changes = this.changes.compose(step);
    this.document = step.apply(this.document);
    [this.text, this.parsed] = [this.document.toString(), undefined];
    for (const handle of this.handles) if (handle.at >= 0) handle.at = step.mapPos(handle.at, 1);
  }

  private rewrite(written: Written, value: string): void {
    const { text, content } = holderOf(written);
    if (text === value) return;
    if (!content)
      return this.apply({ from: written.from, to: written.to, insert: propertyElement(written.name, value) });
    if (!('children' in written)) return this.apply({ ...content, insert: escaped(value, this.text[content.to]) });
    // A value on a line of its own keeps its line.
    const whole = this.text.slice(content.from, content.to);
    const kept = whole.includes('\n') ? whole.trim() : whole;
    const from = content.from + (kept === whole ? 0 : whole.length - whole.trimStart().length);
    this.apply({ from, to: from + kept.length, insert: escaped(value) });
  }

  private erase(written: Written): void {
    if ('children' in written) this.remove(this.handle(written.from));
    else this.apply({ from: this.text.slice(0, written.from).trimEnd().length, to: written.to });
  }

  private addProperty(handle: Handle, name: string, value: string, isAnother: boolean): void {
    const tag = this.tag(handle);
    if (isAnother || isLongForm(tag)) {
      const last = tag.children.findLast((child) => !isPart(child));
      this.place(last ? { after: this.handle(last.from) } : { inside: handle }, propertyElement(name, value));
    } else {
      const last = name === 'code' ? undefined : tag.attributes.at(-1);
      const from = last?.to ?? tag.from + 1 + tag.name.length;
      this.apply({ from, insert: ` ${name}="${escaped(value, '"')}"` });
    }
  }

  private placeFirst(parent: Handle, xml: string): Handle {
    const { name, from, to, content } = this.tag(parent);
    const outer = `\n${this.indentOf(from) ?? ''}`;
    const inner = outer + this.indentUnit;
    const body = inner + xml.replaceAll('\n', inner);
    const end = this.text.slice(0, content?.to ?? to - 2).trimEnd().length;
    if (content) this.apply({ from: end, to: content.to, insert: body + outer });
    else this.apply({ from: end, to, insert: `>${body}${outer}</${name}>` });
    return this.handle(end + inner.length + (content ? 0 : 1));
  }

  private spell({ name, properties, children = [] }: NewElement, isLong: boolean): string {
    const given = Object.entries(properties).flatMap(([key, value]) =>
      value === undefined ? [] : [[key, String(value)] as const],
    );
    const isHeader = name === 'section' && descendantsOf(this.tree.root).some((tag) => tag.name === 'header');
    const word = isHeader ? 'header' : name;
    const attributes = isLong ? '' : given.map(([key, value]) => ` ${key}="${escaped(value, '"')}"`).join('');
    const lines = [
      ...(isLong ? given.map(([key, value]) => propertyElement(key, value)) : []),
      ...children.map((child) => this.spell(child, isLong)),
    ];
    if (lines.length === 0) return `<${word}${attributes}/>`;
    return `<${word}${attributes}>${`\n${lines.join('\n')}`.replaceAll('\n', `\n${this.indentUnit}`)}\n</${word}>`;
  }

  private get indentUnit(): string {
    const [first] = this.tree.root.children;
    return (first && this.indentOf(first.from)) || '  ';
  }

  /** Nothing, if other text stands before it on its line. */
  private indentOf(offset: number): string | undefined {
    const before = this.text.slice(this.text.lastIndexOf('\n', offset - 1) + 1, offset);
    return before.trim() === '' ? before : undefined;
  }

  /** The element with the comments on the lines above it, and one that ends its last line. */
  private extentOf(tag: XmlElement): Extent {
    let { from } = tag;
    for (let before; (before = this.text.slice(0, from).trimEnd()).endsWith('-->');) {
      const start = before.lastIndexOf('<!--');
      if (this.indentOf(start) === undefined) break;
      from = start;
    }
    const after = /^[ \t]*<!--(?:(?!-->).)*-->(?=[ \t]*\n)/.exec(this.text.slice(tag.to));
    return { from, to: tag.to + (after?.[0].length ?? 0) };
  }
}
