// Reads `<input>`, `<output>` and `<layout>`, and the layout files that they name.
import type { Place } from '../../base/diagnostics/diagnostic';
import { Fault } from '../../base/diagnostics/fault';
import { limitFault } from '../../base/diagnostics/limits';
import { nearest, quoted } from '../../base/diagnostics/suggest';
import { Blocks } from './blocks';
import type { LoadContext } from './context';
import type { Declarations } from './declarations';
import { importDocument, readDocument } from './document';
import { readElement } from './element';
import { mergeLayout } from './merge';
import {
  placeOf,
  type LayoutModel,
  type TemplateModel,
  type GroupModel,
  type NodeModel,
  type SectionModel,
} from './model';
import { readSchemaFiles } from './schema-files';
import { checkVersion } from './version';
import { vocabularyOf } from './vocabulary';
import { readXml, type XmlElement } from './xml';

/** The sections and groups among `elements`. */
function readNodes(context: LoadContext, elements: XmlElement[], blocks: Blocks, depth = 1): NodeModel[] {
  const { limits } = context.options;
  return elements.flatMap((element): NodeModel[] => {
    if (element.name === 'section') {
      const { properties, children } = readElement<SectionModel>(context, element, 'section');
      return [{ ...properties, kind: 'section', members: blocks.members(children) }];
    }
    if (element.name !== 'group') return [];
    if (depth > limits.nesting) {
      context.fault(limitFault(limits, 'nesting', 'groups are nested too deeply'), element.place);
      return [];
    }
    const { properties, children } = readElement<GroupModel>(context, element, 'group');
    return [{ ...properties, kind: 'group', children: readNodes(context, children, blocks, depth + 1) }];
  });
}

/** Any characters may end a record, so a misspelt keyword is no error. */
function warnOfMisspeltNewline(context: LoadContext, layout: LayoutModel): void {
  const { newline = '' } = layout;
  const keywords = vocabularyOf('layout').properties.get('newline')!['x-keywords']!;
  const close = /^[a-z+/ ]{2,}$/i.test(newline) && !keywords.includes(newline) && nearest(newline, keywords);
  if (!close) return;
  const message = `records end with the letters ${quoted(newline)}`;
  context.warn('unusual-newline', message, placeOf(layout, 'newline'), `did you mean ${close}?`);
}

export class Layouts {
  /** A file that serves as both input and output is read, and its mistakes are reported, once. */
  private readonly loaded = new Map<string, LayoutModel | undefined>();
  /** The files being read, the template first. */
  private readonly active: string[];

  constructor(
    private readonly context: LoadContext,
    private readonly declarations: Declarations,
    file: string,
  ) {
    this.active = [file];
  }

  /** Nothing if its layout file cannot be loaded. */
  read(element: XmlElement, outer?: Blocks): LayoutModel | undefined {
    const { context } = this;
    const { properties, children } = readElement<LayoutModel>(context, element, 'layout');
    this.declarations.read(children, this.active.length - 1);
    const layout = { ...properties, children: readNodes(context, children, new Blocks(context, children, outer)) };
    warnOfMisspeltNewline(context, layout);
    if (layout.schema !== undefined)
      layout.schemaFiles = readSchemaFiles(context, layout.schema, placeOf(layout, 'schema')!);
    if (layout.layout === undefined) return layout;
    const place = placeOf(layout, 'layout')!;
    const base = context.attempt(place, () => this.open(layout.layout!, place));
    return base && mergeLayout(context, base, layout, element.name === 'output');
  }

  /** The root of a layout file, which alone among layouts has a `ver`. */
  readRoot(root: XmlElement): { layout: LayoutModel | undefined; ver: string | undefined } {
    const only = (versions: boolean): XmlElement => ({
      ...root,
      text: versions ? '' : root.text,
      attributes: root.attributes.filter(({ name }) => (name === 'ver') === versions),
      children: root.children.filter(({ name }) => (name === 'ver') === versions),
    });
    const { properties } = readElement<TemplateModel>(this.context, only(true), 'setting');
    return { layout: checkVersion(this.context, properties) ? this.read(only(false)) : undefined, ver: properties.ver };
  }

  private open(reference: string, place: Place): LayoutModel | undefined {
    const { files, limits } = this.context.options;
    const { file, bytes } = files.read(reference, place.file, 'layout');
    if (this.active.includes(file)) {
      const circle = [...this.active.slice(this.active.indexOf(file)), file].join(' takes ');
      throw new Fault('circular-layout', `a layout takes itself: ${circle}`, { hint: 'remove one layout="..."' });
    }
    if (this.active.length > limits.nesting) throw limitFault(limits, 'nesting', 'layout files are nested too deeply');
    if (!this.loaded.has(file)) {
      this.active.push(file);
      this.loaded.set(file, this.load(file, bytes, place));
      this.active.pop();
    }
    return this.loaded.get(file);
  }

  private load(file: string, bytes: Uint8Array, namedAt: Place): LayoutModel | undefined {
    const { context } = this;
    const text = readDocument(context, { file, content: bytes }, 'templateSize');
    if (text === undefined) return undefined;
    const imported = importDocument(context, file, text);
    if (imported) return imported.layout;
    const root = readXml(context, file, text);
    if (!root || root.name === 'layout') return root && this.readRoot(root).layout;
    const message = `${file} is not a layout file: its root is <${root.name}>`;
    context.error('wrong-root', message, namedAt, 'name a file whose root is <layout>');
    return undefined;
  }
}
