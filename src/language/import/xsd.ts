// Reads an XML schema as the outline of its documents.
import { Fault } from '../../base/diagnostics/fault';
import type { LayoutModel } from '../template/model';
import { localName } from '../template/schema-files';
import { rootName, type XmlElement } from '../template/xml';
import type { ImportContext } from './context';
import { outlinedLayout, type Choice, type Outline } from './outline';
import { attribute, named, schemaOf, Schemas, XSD_NAMESPACE } from './xsd-schemas';

type Value = NonNullable<Outline['value']>;
type Occurrence = Pick<Outline, 'min' | 'max'>;

/** Types that use each other multiply, so that a short schema can describe any number of elements. */
const MOST_PARTS = 200_000;
const MOST_DEPTH = 400;
const ONCE: Occurrence = { min: 1, max: 1 };
const NUMBER = /^(decimal|(non)?(positive|negative)?integer|(unsigned)?(long|int|short|byte))$/i;
const TEXT = /^(string|normalizedString|token|anyURI|anyType|anySimpleType|(hex|base64)Binary)$/;
/** The types that keep the white space around a value. */
const SPACED = /^(string|normalizedString|anyType|anySimpleType)$/;
/** What XSD's patterns have and the template's lack, or mean otherwise. */
const FOREIGN_PATTERN = /\\[icwICW]|\\[pP]\{Is|-\[.*\]\]|\$|(?<!\[)\^/;

export function isXsd(text: string): boolean {
  return localName({ name: rootName(text) ?? '' }) === 'schema';
}

function occurrenceOf(particle: XmlElement, around: Occurrence): Occurrence {
  const [min = '1', max = '1'] = [attribute(particle, 'minOccurs'), attribute(particle, 'maxOccurs')];
  return { min: around.min * Number(min), max: around.max * (max === 'unbounded' ? Infinity : Number(max)) || 0 };
}

/** Without `required` where the value may be empty. A time keeps its offset by staying text. */
function builtIn(name: string): Value {
  if (TEXT.test(name)) return SPACED.test(name) ? {} : { trim: 'true' };
  const type = NUMBER.test(name) ? 'Numeric' : name === 'date' ? 'Date' : name === 'boolean' ? 'Boolean' : undefined;
  return { ...(type ? { type } : { trim: 'true' }), required: true };
}

class SchemaReader {
  private readonly open: XmlElement[] = [];
  private readonly unused: Set<string>;
  /** The elements that may stand in the place of another. */
  private readonly substitutes = new Map<XmlElement, XmlElement[]>();
  /** How often the name of a child has come again in an element. */
  private readonly twinsIn = new Map<Outline, number>();
  private readonly looseChoices = new Set<XmlElement>();
  private readonly foreign = new Set<string>();
  private readonly leftOut = new Set<XmlElement>();
  private omissions = 0;
  private count = 0;
  /** That of the root element. */
  namespace: string | undefined;

  constructor(
    private readonly context: ImportContext,
    private readonly schemas: Schemas,
  ) {
    this.unused = new Set(context.options.keep);
    for (const part of schemas.parts) {
      const name = attribute(part, 'substitutionGroup');
      const head = name && schemas.find(part, name, ['element']);
      if (head) this.substitutes.set(head, [...(this.substitutes.get(head) ?? []), part]);
    }
  }

  /** The first element that nothing refers to, unless `keep` starts with another. */
  root(): Outline | undefined {
    const { parts, namespaces } = this.schemas;
    const referred = new Set(parts.map((each) => localName({ name: attribute(each, 'ref') ?? '' })));
    const elements = [...namespaces.keys()].flatMap((schema) => named(schema, 'element'));
    const chosen = this.context.options.keep?.[0]?.split('/')[0];
    const isFree = (each: XmlElement): boolean =>
      !referred.has(attribute(each, 'name')!) && attribute(each, 'substitutionGroup') === undefined;
    const root = elements.find((each) => attribute(each, 'name') === chosen) ?? elements.find(isFree) ?? elements[0];
    if (!root) throw new Fault('unknown-paperwork', `${this.context.file} declares no root element`);
    this.namespace = namespaces.get(schemaOf(root));
    const holder: Outline = { name: '', ...ONCE, children: [] };
    this.add(root, holder, '', ONCE);
    const hint = `a path starts with the root element, ${attribute(root, 'name')}`;
    for (const path of this.unused) this.context.error('invalid-option', `the schema has no ${path}`, undefined, hint);
    return holder.children[0];
  }

  /** Once the layout is made. A schema may have hundreds, so they get one warning. */
  reportLooseChoices(): void {
    const [first, ...others] = this.looseChoices;
    const which = others.length === 0 ? 'this choice' : `this choice and ${others.length} more`;
    if (first) this.leaveUnchecked(first, `in ${which}, elements that repeat may stand beside another branch`);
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
    const found = this.schemas.find(user, name, kinds);
    if (!found && !name.startsWith('xml:'))
      this.leaveOut(user, `${name} is not declared, so what it holds is left out`);
    return found;
  }

  private isBuiltIn(user: XmlElement, name: string): boolean {
    return name !== '' && this.schemas.namespaceIn(user, name) === XSD_NAMESPACE;
  }

  /** A type may be used in many places, and gets one warning. */
  private leaveOut(part: XmlElement, message: string): void {
    this.omissions++;
    if (!this.leftOut.has(part)) this.context.warn('schema-left-out', message, part.place);
    this.leftOut.add(part);
  }

  private leaveUnchecked({ place }: XmlElement, message: string): void {
    this.context.warn(
      'schema-unchecked',
      message,
      place,
      'to check all that the schema says, set schema on the layout',
    );
  }

  /** Reading goes by local name, but an element is written in the root's namespace, and an attribute in none. */
  private noteNamespace(declaration: XmlElement, name: string): void {
    const [schema, kind] = [schemaOf(declaration), localName(declaration)];
    const form = attribute(declaration, 'form') ?? attribute(schema, `${kind}FormDefault`);
    const own = declaration.parent === schema || form === 'qualified' ? this.schemas.namespaces.get(schema)! : '';
    if (own === (kind === 'element' ? this.namespace : '') || this.foreign.has(own)) return;
    this.foreign.add(own);
    const message = `${name} is in ${own === '' ? 'no namespace' : `the namespace ${own}`}, which the layout's paths do not say`;
    const hint = 'that does not matter for reading; to write such documents, put prefixes in the paths';
    this.context.warn('schema-namespace', message, declaration.place, hint);
  }

  /** The element that a particle names, and those that may take its place. */
  private addElement(use: XmlElement, parent: Outline, above: string, occurs: Occurrence): void {
    const candidates = new Set([this.declared(use, 'ref', 'element') ?? use]);
    for (const each of candidates) for (const other of this.substitutes.get(each) ?? []) candidates.add(other);
    const concrete = [...candidates].filter((each) => attribute(each, 'abstract') !== 'true');
    this.choose(use, parent, occurs, concrete, (each, inside) => this.add(each, parent, above, inside));
  }

  /** Adds each branch, as optional if there are several. */
  private choose(
    choice: XmlElement,
    outline: Outline,
    occurs: Occurrence,
    parts: XmlElement[],
    addBranch: (part: XmlElement, inside: Occurrence) => void,
  ): void {
    if (parts.length === 1) return addBranch(parts[0]!, occurs);
    const earlier = outline.choices?.length ?? 0;
    const twins = this.twinsIn.get(outline) ?? 0;
    const branches = parts.map((part): Choice['branches'][number] => {
      const count = outline.children.length;
      addBranch(part, { ...occurs, min: 1 });
      const members = outline.children.slice(count);
      const needed = members.filter(({ min }) => min > 0);
      for (const member of members) member.min = 0;
      return { members, needed };
    });
    for (const inner of outline.choices?.slice(earlier) ?? []) inner.isRequired = false;
    // Where it repeats, the branches may be mixed.
    if (occurs.max !== 1) return;
    const leaveOut = (): void => void this.looseChoices.add(choice);
    if ((this.twinsIn.get(outline) ?? 0) > twins) return leaveOut();
    (outline.choices ??= []).push({ isRequired: occurs.min > 0, branches, leaveOut });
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
      this.twinsIn.set(parent, (this.twinsIn.get(parent) ?? 0) + 1);
      // It may now stand beside another branch of a choice.
      const isInvolved = ({ branches }: Choice): boolean => branches.some(({ members }) => members.includes(twin));
      for (const choice of parent.choices?.filter(isInvolved) ?? []) choice.leaveOut();
      parent.choices = parent.choices?.filter((choice) => !isInvolved(choice));
      return;
    }
    const outline: Outline = { name, ...occurs, children: [] };
    if (attribute(declaration, 'nillable') === 'true') outline.min = 0;
    if (attribute(declaration, 'ref') === undefined) this.noteNamespace(declaration, name);
    const [type] = named(declaration, 'simpleType', 'complexType');
    const { omissions } = this;
    if (type) this.fill(type, outline, `${above}${name}/`, ONCE);
    else this.derive(declaration, 'type', outline, `${above}${name}/`);
    this.addDefault(use, declaration, outline);
    if (outline.value ?? outline.children.length > 0) parent.children.push(outline);
    else if (this.omissions === omissions && parent.name !== '')
      this.leaveOut(declaration, `${name} holds nothing, so no field can show whether it is there`);
  }

  private addDefault(use: XmlElement, declaration: XmlElement, outline: Outline): void {
    const { value, name } = outline;
    const standard = [use, declaration].flatMap(
      (part) => attribute(part, 'default') ?? attribute(part, 'fixed') ?? [],
    )[0];
    if (!value || standard === undefined) return;
    delete value.required;
    if (standard === '') return;
    value.default = standard;
    // An attribute that is left out has its default, and so is there wherever its element is.
    if (localName(use) === 'attribute') outline.min = 1;
    outline.leaveOutDefault = (): void =>
      this.leaveOut(
        use,
        `the default of ${name} is left out, since a field would have it even where its element is absent`,
      );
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
    if (kind === 'element') this.addElement(part, outline, path, occurs);
    else if (kind === 'attribute') {
      const use = attribute(part, 'use');
      this.add(part, outline, path, { min: Number(use === 'required'), max: Number(use !== 'prohibited') });
    } else if (kind === 'list' || kind === 'union') outline.value = {};
    else if (kind === 'any') this.leaveOut(part, 'any element may stand here, so these are left out');
    else if (kind !== 'annotation') {
      if (/^(true|1)$/.test(attribute(part, 'mixed') ?? '')) outline.value ??= {};
      // A restriction of elements repeats all that it keeps.
      const restates = kind === 'restriction' && localName(part.parent!) === 'complexContent';
      if (attribute(part, 'base') !== undefined && !restates) this.derive(part, 'base', outline, path);
      const { children } = this.declared(part, 'ref', kind) ?? part;
      const parts = children.filter((child) => localName(child) !== 'annotation');
      if (kind === 'choice')
        this.choose(part, outline, occurs, parts, (child, inside) => this.fill(child, outline, path, inside));
      else for (const child of parts) this.fill(child, outline, path, occurs);
      if (kind === 'restriction' && outline.value) this.restrict(part, outline.value);
    }
    this.open.pop();
  }

  private restrict(restriction: XmlElement, value: Value): void {
    const facets = (...names: string[]): string[] =>
      named(restriction, ...names).map((facet) => attribute(facet, 'value') ?? '');
    const [size] = facets('length', 'maxLength').map(Number);
    const [values, patterns] = [facets('enumeration'), facets('pattern')];
    if (value.type === 'Numeric' && values.length > 0) value.values = values.map((each) => each.trim()).join();
    if (value.type) return;
    const least = Math.max(0, ...facets('length', 'minLength').map(Number));
    if (facets('whiteSpace').includes('collapse')) value.trim = 'true';
    if (size) value.size = size;
    if (least > 0) value.required = true;
    if (least > 1 && values.length === 0) value.pattern ??= `[\\s\\S]{${least},}`;
    if (values.some((each) => each === '' || each.includes(',') || each !== each.trim()))
      this.leaveUnchecked(restriction, 'these values cannot be listed with commas, so they are not checked');
    else if (values.length > 0) Object.assign(value, { values: values.join(), required: true });
    if (patterns.some((pattern) => FOREIGN_PATTERN.test(pattern)))
      this.leaveUnchecked(restriction, 'this pattern has no like in a template, so it is not checked');
    else if (patterns.length > 0) value.pattern = patterns.join('|');
  }
}

export function xsdLayout(
  context: ImportContext,
  text: string,
): Pick<LayoutModel, 'path' | 'grouping' | 'children'> | undefined {
  const schemas = new Schemas(context, text);
  if (context.failed) return undefined;
  const reader = new SchemaReader(context, schemas);
  const root = reader.root();
  const { namespace } = reader;
  const layout = root && outlinedLayout(root);
  reader.reportLooseChoices();
  return layout && { ...layout, grouping: 'none', ...(namespace && { namespace }) };
}
