// An XSD with the local files that it includes and imports, and the declarations that their names stand for.
import { quoted } from '../../base/diagnostics/suggest';
import { Fault } from '../../base/diagnostics/fault';
import { say } from '../../base/diagnostics/phrase';
import { localName } from '../template/schema-files';
import { parseXml, type XmlElement } from '../template/xml';
import type { ImportContext } from './context';
import { specificationText } from './specification-text';

export const XSD_NAMESPACE = 'http://www.w3.org/2001/XMLSchema';
const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';
/** Two letters at least, since one is a drive. */
const URL = /^[a-z][a-z\d+.-]+:|^[/\\]{2}/i;

export function attribute({ attributes }: XmlElement, wanted: string): string | undefined {
  return attributes.find(({ name }) => name === wanted)?.text;
}

export function named({ children }: XmlElement, ...names: string[]): XmlElement[] {
  return children.filter((child) => names.includes(localName(child)));
}

export function schemaOf(part: XmlElement): XmlElement {
  return part.parent ? schemaOf(part.parent) : part;
}

export class Schemas {
  /** The root of each file, the named one first, and its target namespace: an included one may take its includer's. */
  readonly namespaces = new Map<XmlElement, string>();
  /** Every part of every file. */
  readonly parts: XmlElement[] = [];
  private readonly declarations = new Map<string, XmlElement>();
  private readonly files = new Set<string>();

  constructor(
    private readonly context: ImportContext,
    text: string,
  ) {
    this.add(context.file, text, '');
  }

  /** That of a name which `user` holds. */
  namespaceIn(user: XmlElement, name: string): string {
    if (name.startsWith('xml:')) return XML_NAMESPACE;
    const declaration = name.includes(':') ? `xmlns:${name.split(':')[0]}` : 'xmlns';
    let holder: XmlElement | undefined = user;
    while (holder && attribute(holder, declaration) === undefined) holder = holder.parent;
    return (holder && attribute(holder, declaration)) || this.namespaces.get(schemaOf(user))!;
  }

  find(user: XmlElement, name: string, kinds: string[]): XmlElement | undefined {
    const key = `${localName({ name })} ${this.namespaceIn(user, name)}`;
    return kinds.map((kind) => this.declarations.get(`${kind} ${key}`)).find(Boolean);
  }

  private add(file: string, text: string, inherited: string): void {
    const { context } = this;
    const tree = parseXml(file, text, context.limits, (fault, place) => context.fault(fault, place));
    if (!tree) return;
    const { root } = tree;
    if (localName(root) !== 'schema')
      return context.error('wrong-root', `${file} is not an XSD: its root is <${root.name}>`, root.place);
    const namespace = attribute(root, 'targetNamespace') ?? inherited;
    this.namespaces.set(root, namespace);
    for (const part of tree.elements.values()) this.parts.push(part);
    for (const child of root.children) {
      const key = `${localName(child)} ${attribute(child, 'name')} ${namespace}`;
      if (!this.declarations.has(key)) this.declarations.set(key, child);
    }
    for (const link of named(root, 'include', 'import', 'redefine', 'override')) this.follow(link, file, namespace);
  }

  private follow(link: XmlElement, from: string, namespace: string): void {
    const { context } = this;
    const { files } = context.options;
    const [location, kind] = [attribute(link, 'schemaLocation'), localName(link)];
    const leaveOut = (message: string, hint?: string): void =>
      context.warn('schema-left-out', message, link.place, hint);
    if (location === undefined) return;
    if (URL.test(location))
      return leaveOut(`${quoted(location)} is not fetched`, 'save it beside this file, and name it in schemaLocation');
    if (!files) return leaveOut(`${quoted(location)} cannot be read here`, 'use flatwright import, which reads it');
    if (kind === 'redefine' || kind === 'override')
      leaveOut(`${quoted(location)} is read without the changes made here`);
    try {
      const { file, bytes } = files.read(location, from, 'schema');
      const inherited = kind === 'import' ? '' : namespace;
      if (this.files.has(`${file} ${inherited}`)) return;
      this.files.add(`${file} ${inherited}`);
      this.add(file, specificationText(context, bytes), inherited);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      leaveOut(
        error.message.replaceAll('the template', 'the schema'),
        say(error.details.hint)?.replaceAll('the template', 'the schema'),
      );
    }
  }
}
