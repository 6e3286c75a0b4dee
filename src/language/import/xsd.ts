// Reads an XML schema as the outline of its documents.
import { Fault } from '../../base/diagnostics/fault';
import type { LayoutModel } from '../template/model';
import { localName } from '../template/schema-files';
import { parseXml, type XmlElement } from '../template/xml';
import type { ImportContext } from './context';
import { outlinedLayout, type Outline } from './outline';

type Value = NonNullable<Outline['value']>;
type Occurrence = Pick<Outline, 'min' | 'max'>;

/** Types that use each other multiply, so that a short schema can describe any number of elements. */
const MOST_PARTS = 200_000;
const MOST_DEPTH = 400;
const ONCE: Occurrence = { min: 1, max: 1 };
const NUMBER = /^(decimal|(non)?(positive|negative)?integer|(unsigned)?(long|int|short|byte))$/i;
const TEXT = /^(string|normalizedString|token|anyURI|anyType|anySimpleType|(hex|base64)Binary)$/;
/** What XSD's patterns have and the template's lack, or mean otherwise. */
const FOREIGN_PATTERN = /\\[icwICW]|\\[pP]\{Is|-\[.*\]\]|\$|(?<!\[)\^/;

export function isXsd(text: string): boolean {
  return /^\s*<([\w.-]+:)?schema[\s>]/.test(text.replace(/<\?[\s\S]*?\?>|<!--[\s\S]*?-->/g, ''));
}

function attribute({ attributes }: XmlElement, wanted: string): string | undefined {
  return attributes.find(({ name }) => name === wanted)?.text;
}

function named({ children }: XmlElement, ...names: string[]): XmlElement[] {
  return children.filter((child) => names.includes(localName(child)));
}

function occurrenceOf(particle: XmlElement, around: Occurrence): Occurrence {
  const [min = '1', max = '1'] = [attribute(particle, 'minOccurs'), attribute(particle, 'maxOccurs')];
  return { min: around.min * Number(min), max: around.max * (max === 'unbounded' ? Infinity : Number(max)) || 0 };
}

/** Without `required` where the value may be empty. A time keeps its offset by staying text. */
function builtIn(name: string): Value {
  if (TEXT.test(name)) return {};
  const type = NUMBER.test(name) ? 'Numeric' : name === 'date' ? 'Date' : name === 'boolean' ? 'Boolean' : undefined;
  return { ...(type && { type }), required: true };
}

class SchemaReader {
  private readonly open: XmlElement[] = [];
  private readonly unused: Set<string>;
  private count = 0;

  constructor(
    private readonly context: ImportContext,
    private readonly schema: XmlElement,
  ) {
    this.unused = new Set(context.options.keep);
  }

  /** The first element that nothing refers to, unless `keep` starts with another. */
  root(all: Iterable<XmlElement>): Outline | undefined {
    const referred = new Set([...all].map((each) => localName({ name: attribute(each, 'ref') ?? '' })));
    const elements = named(this.schema, 'element');
    const chosen = this.context.options.keep?.[0]?.split('/')[0];
    const root =
      elements.find((each) => attribute(each, 'name') === chosen) ??
      elements.find((each) => !referred.has(attribute(each, 'name')!)) ??
      elements[0];
    if (!root) throw new Fault('unknown-paperwork', `${this.context.file} declares no root element`);
    const holder: Outline = { name: '', ...ONCE, children: [] };
    this.add(root, holder, '', ONCE);
    const hint = `a path starts with the root element, ${attribute(root, 'name')}`;
    for (const path of this.unused) this.context.error('invalid-option', `the schema has no ${path}`, undefined, hint);
    return holder.children[0];
  }

  private isKept(path: string): boolean {
    this.unused.delete(path);
    const isWithin = (inner: string, outer: string): boolean => `${inner}/`.startsWith(`${outer}/`);
    return this.context.options.keep?.some((kept) => isWithin(kept, path) || isWithin(path, kept)) ?? true;
  }

  /** The declaration that an attribute of `user` names. */
  private declared(user: XmlElement, by: string, ...kinds: string[]): XmlElement | undefined {
    const name = attribute(user, by);
    if (name === undefined || this.isBuiltIn(user, name)) return undefined;
    const found = named(this.schema, ...kinds).find((each) => attribute(each, 'name') === localName({ name }));
    if (!found) this.leaveOut(user, `${name} is not declared in this file, so what it holds is left out`);
    return found;
  }

  private isBuiltIn(user: XmlElement | undefined, name: string): boolean {
    const declaration = name.includes(':') ? `xmlns:${name.split(':')[0]}` : 'xmlns';
    while (user && attribute(user, declaration) === undefined) user = user.parent;
    return user !== undefined && attribute(user, declaration) === 'http://www.w3.org/2001/XMLSchema';
  }

  private leaveOut({ place }: XmlElement, message: string): void {
    this.context.warn('unknown-type', message, place);
  }

  /** Adds an element or an attribute to its parent. */
  private add(use: XmlElement, parent: Outline, above: string, occurs: Occurrence): void {
    const kind = localName(use);
    const declaration = this.declared(use, 'ref', kind) ?? use;
    const own = localName({ name: attribute(declaration, 'name') ?? attribute(use, 'ref') ?? '' });
    const name = kind === 'attribute' ? `@${own}` : own;
    if (occurs.max === 0 || !this.isKept(above + name)) return;
    const twin = parent.children.find((child) => child.name === name);
    if (twin) {
      twin.max += occurs.max;
      return;
    }
    const outline: Outline = { name, ...occurs, children: [] };
    if (attribute(declaration, 'nillable') === 'true') outline.min = 0;
    const [type] = named(declaration, 'simpleType', 'complexType');
    if (type) this.fill(type, outline, `${above}${name}/`, ONCE);
    else this.derive(declaration, 'type', outline, `${above}${name}/`);
    if (outline.value ?? outline.children.length > 0) parent.children.push(outline);
  }

  private derive(user: XmlElement, by: string, outline: Outline, path: string): void {
    const type = this.declared(user, by, 'simpleType', 'complexType');
    const name = attribute(user, by) ?? '';
    if (type) this.fill(type, outline, path, ONCE);
    else outline.value = this.isBuiltIn(user, name) ? builtIn(localName({ name })) : {};
  }

  /** Adds what a part of the schema says to the outline of the element at `path`. */
  private fill(part: XmlElement, outline: Outline, path: string, around: Occurrence): void {
    if (this.open.includes(part)) return this.leaveOut(part, 'this holds itself, and only its first level is kept');
    if (++this.count > MOST_PARTS || this.open.length > MOST_DEPTH) {
      const hint = 'choose the parts that you need with --keep';
      throw new Fault('unknown-paperwork', `${this.context.file} describes too many elements for a layout`, { hint });
    }
    const kind = localName(part);
    const occurs = occurrenceOf(part, around);
    this.open.push(part);
    if (kind === 'element') this.add(part, outline, path, occurs);
    else if (kind === 'attribute') {
      const use = attribute(part, 'use');
      this.add(part, outline, path, { min: Number(use === 'required'), max: Number(use !== 'prohibited') });
    } else if (kind === 'list' || kind === 'union') outline.value = {};
    else if (kind !== 'annotation') {
      // A restriction of elements repeats all that it keeps.
      const restates = kind === 'restriction' && localName(part.parent!) === 'complexContent';
      if (attribute(part, 'base') !== undefined && !restates) this.derive(part, 'base', outline, path);
      const { children } = this.declared(part, 'ref', kind) ?? part;
      const inside = kind === 'choice' && children.length > 1 ? { ...occurs, min: 0 } : occurs;
      for (const child of children) this.fill(child, outline, path, inside);
      if (kind === 'restriction' && outline.value && !outline.value.type) this.restrict(part, outline.value);
    }
    this.open.pop();
  }

  private restrict(restriction: XmlElement, value: Value): void {
    const facets = (...names: string[]): string[] =>
      named(restriction, ...names).map((facet) => attribute(facet, 'value') ?? '');
    const [size] = facets('length', 'maxLength').map(Number);
    const [values, patterns] = [facets('enumeration'), facets('pattern')];
    if (size) value.size = size;
    if (facets('length', 'minLength').some((least) => Number(least) > 0)) value.required = true;
    if (values.some((each) => each === '' || each.includes(',') || each !== each.trim()))
      this.leaveOut(restriction, 'these values cannot be listed with commas, so they are not checked');
    else if (values.length > 0) Object.assign(value, { values: values.join(), required: true });
    if (patterns.some((pattern) => FOREIGN_PATTERN.test(pattern)))
      this.leaveOut(restriction, 'this pattern has no like in a template, so it is not checked');
    else if (patterns.length > 0) value.pattern = patterns.join('|');
  }
}

export function xsdLayout(context: ImportContext, text: string): Pick<LayoutModel, 'path' | 'children'> | undefined {
  const tree = parseXml(context.file, text, context.limits, (fault, place) => context.fault(fault, place));
  const root = tree && new SchemaReader(context, tree.root).root(tree.elements.values());
  const namespace = tree && attribute(tree.root, 'targetNamespace');
  return root && { ...outlinedLayout(root), ...(namespace && { namespace }) };
}
