// Where each element stands in the text of a template.
import { Fault } from '../../../base/diagnostics/fault';
import { DEFAULT_LIMITS } from '../../../base/diagnostics/limits';
import { checkAndMask } from '../../../language/template/xml-check';
import { decodeText, readStartTag, type Attribute } from '../../../language/template/xml-text';

export interface Tag {
  name: string;
  attributes: Attribute[];
  children: Tag[];
  parent: Tag | undefined;
  from: number;
  to: number;
  /** What stands between its two tags. Absent on `<a/>`. */
  content: { from: number; to: number } | undefined;
}

export interface Tags {
  root: Tag;
  /** By the offset of their `<`. */
  byOffset: Map<number, Tag>;
  /** The text, with the bare characters of formulas masked. */
  masked: string;
}

const STRUCTURE = new Set('input output group section header fields field param lookup entry'.split(' '));
const MARKUP = /<!--[\s\S]*?-->|<!\[CDATA\[[\s\S]*?\]\]>|<\?[\s\S]*?\?>|<\/[^>]*>|</g;

/** Whether it is a part of the template, and not a property in the long form. */
export function isPart({ name }: Tag): boolean {
  return STRUCTURE.has(name);
}

export function descendantsOf(tag: Tag): Tag[] {
  return tag.children.filter(isPart).flatMap((child) => [child, ...descendantsOf(child)]);
}

/** Nothing, if the XML is broken. */
export function readTags(text: string): Tags | undefined {
  let masked: string;
  try {
    masked = checkAndMask(text, () => ({ file: '', line: 1 }), DEFAULT_LIMITS);
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
  const byOffset = new Map<number, Tag>();
  let open: Tag | undefined;
  for (const { 0: markup, index: from } of masked.matchAll(MARKUP)) {
    if (markup.startsWith('</')) {
      [open!.content!.to, open!.to] = [from, from + markup.length];
      open = open!.parent;
    } else if (markup === '<') {
      const { name, attributes, end, empty } = readStartTag(masked, from);
      const content = empty ? undefined : { from: end, to: end };
      const tag: Tag = { name, attributes, children: [], parent: open, from, to: end, content };
      byOffset.set(from, tag);
      open?.children.push(tag);
      if (!empty) open = tag;
    }
  }
  return { root: byOffset.values().next().value!, byOffset, masked };
}

/** One place where a property is written. */
export interface Writing {
  /** Of the value. */
  from: number;
  to: number;
  text: string;
  attribute?: Attribute;
  element?: Tag;
}

function decoded(raw: string): string {
  try {
    return decodeText(raw, 0);
  } catch {
    return raw;
  }
}

function contentOf(masked: string, element: Tag): Writing {
  const { content } = element.children.find(({ name }) => name === 'code') ?? element;
  if (!content) return { from: element.to, to: element.to, text: '', element };
  let { from, to } = content;
  const whole = masked.slice(from, to);
  // A value on a line of its own keeps its line.
  if (whole.includes('\n')) from += whole.length - whole.trimStart().length;
  if (whole.includes('\n')) to = from + whole.trim().length;
  const pieces = masked.slice(from, to).split(/<!\[CDATA\[([\s\S]*?)\]\]>|<!--[\s\S]*?-->/);
  const text = pieces.map((piece, index) => (index % 2 === 0 ? decoded(piece) : (piece ?? ''))).join('');
  return { from, to, text, element };
}

/** More than one only for `source`, or by mistake. */
export function writingsOf({ masked }: Tags, tag: Tag, name: string): Writing[] {
  const attributes = tag.attributes
    .filter((attribute) => attribute.name === name)
    .map((attribute): Writing => {
      const { value, valueOffset } = attribute;
      return { from: valueOffset, to: valueOffset + value.length, text: decoded(value), attribute };
    });
  return [...attributes, ...tag.children.filter((child) => child.name === name).map((each) => contentOf(masked, each))];
}

export function isLayoutFile(xml: string): boolean {
  return /^\s*<layout\b/.test(xml.replace(/<\?[\s\S]*?\?>|<!--[\s\S]*?-->/g, ''));
}
