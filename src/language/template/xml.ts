// The one wrapper of fast-xml-parser. It gives the nesting; attributes and references are read by xml-text.ts, since
// the library has no places for the first and drops some of the second.
import type { Place } from '../../base/diagnostics/diagnostic';
import { Fault } from '../../base/diagnostics/fault';
import type { Context } from './context';
import { createLocator, type Locator } from './locator';
import { checkAndMask } from './xml-check';
import { decodeText, matchAt, readStartTag } from './xml-text';

/** A name with text: an attribute, or an element. */
export interface Written {
  name: string;
  place: Place;
  /** Decoded. An element's text is without white space that only lays it out on lines of its own. */
  text: string;
  textPlace: Place;
}

export interface XmlElement extends Written {
  attributes: Written[];
  children: XmlElement[];
}

type Parsed = Record<string | symbol, unknown>;

interface Source {
  text: string;
  locate: Locator;
  metadata: symbol;
}

let library: typeof import('fast-xml-parser') | undefined;

function textOf(nodes: Parsed[], offset: number): string {
  const pieces = nodes.filter((node) => '#text' in node || '#cdata' in node);
  const decoded = pieces.map((node, index) => {
    if ('#cdata' in node) return ((node['#cdata'] as Parsed[])[0]?.['#text'] as string | undefined) ?? '';
    let text = node['#text'] as string;
    if (text.includes('\n') && text.trim() === '') return '';
    if (index === 0 && /^[ \t]*\n/.test(text)) text = text.trimStart();
    if (index === pieces.length - 1 && text.slice(text.trimEnd().length).includes('\n')) text = text.trimEnd();
    return decodeText(text, offset);
  });
  return decoded.join('');
}

function elementsOf(nodes: Parsed[], source: Source): XmlElement[] {
  const { text, locate, metadata } = source;
  return nodes
    .filter((node) => 'element' in node)
    .map((node) => {
      const offset = (node[metadata] as { startIndex: number }).startIndex;
      const tag = readStartTag(text, offset);
      const content = node.element as Parsed[];
      return {
        name: tag.name,
        place: locate(offset),
        text: textOf(content, tag.end),
        textPlace: locate(tag.end + matchAt(/\s*/y, text, tag.end)![0].length),
        attributes: tag.attributes.map(({ name, offset, value, valueOffset }) => ({
          name,
          place: locate(offset),
          text: decodeText(value, valueOffset),
          textPlace: locate(valueOffset),
        })),
        children: elementsOf(content, source),
      };
    });
}

function parse(text: string, locate: Locator): XmlElement {
  const { XMLParser } = (library ??= require('fast-xml-parser') as typeof import('fast-xml-parser'));
  const parser = new XMLParser({
    preserveOrder: true,
    captureMetaData: true,
    parseTagValue: false,
    trimValues: false,
    processEntities: false,
    cdataPropName: '#cdata',
    maxNestedTags: Infinity,
    // Names are read from the text, so `__proto__` never becomes a key. The library hands over `<a/>` as `a/`.
    transformTagName: (name) => (name.endsWith('/') ? 'element/' : 'element'),
  });
  const source = { text, locate, metadata: XMLParser.getMetaDataSymbol() as unknown as symbol };
  return elementsOf(parser.parse(text) as Parsed[], source)[0]!;
}

/** The root element of a text with LF line ends; or nothing, with the place where the XML breaks reported. */
export function readXml(context: Context, file: string, text: string): XmlElement | undefined {
  const locate = createLocator(file, text);
  try {
    return parse(checkAndMask(text, locate, context.options.limits), locate);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    context.fault(error, locate(error.details.span?.start ?? 0));
    return undefined;
  }
}
