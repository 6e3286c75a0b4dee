// One XML element, in either spelling, as properties and structural children.
import type { Place } from '../../base/diagnostics/diagnostic';
import { unlessFault } from '../../base/diagnostics/fault';
import { nearest, quoted } from '../../base/diagnostics/suggest';
import type { LoadContext } from './context';
import type { Located } from './model';
import { readValue, type PropertyValue } from './property-value';
import { ELEMENT_KINDS, vocabularyOf, type ElementKind, type Property } from './vocabulary';
import type { Written, XmlElement } from './xml';

export interface Element<Model> {
  properties: Model;
  /** `<header>` is renamed `section`. */
  children: XmlElement[];
}

type Properties = Record<string, PropertyValue>;

const PARENTS: Record<string, string> = {
  field: '<section> or <fields>',
  fields: '<section>, <setting> or <layout>',
  section: '<input>, <output>, <layout> or <group>',
  group: '<input>, <output>, <layout> or <group>',
  rule: '<field>',
  entry: '<lookup>',
  param: '<setting> or <layout>',
  lookup: '<setting> or <layout>',
  input: '<setting>',
  output: '<setting>',
};

class ElementReader {
  readonly values: Properties = {};
  readonly places: Record<string, Place> = {};
  /** Misspelt properties, with the name that was probably meant. */
  private readonly slips: [string, Written][] = [];

  constructor(
    private readonly context: LoadContext,
    private readonly element: XmlElement,
    private readonly kind: ElementKind,
  ) {}

  add(written: Written | XmlElement): void {
    const property = vocabularyOf(this.kind).properties.get(written.name);
    if (!property) return this.unknown(written);
    if (!('children' in written)) return this.set(written.name, property, written, true);
    // The long form wraps a source in <code>.
    const isCode = (inner: Written): boolean => written.name === 'source' && inner.name === 'code';
    for (const inner of [...written.attributes, ...written.children]) {
      if (isCode(inner)) this.set(written.name, property, inner, false);
      else this.context.error('unknown-name', `<${written.name}> holds only text, not ${inner.name}`, inner.place);
    }
    this.set(written.name, property, written, false);
  }

  /** Takes each slip as what it probably meant, so that later checks do not report its absence as well. */
  mendSlips(): void {
    for (const [name, { text, textPlace }] of this.slips) {
      const value = unlessFault(() => readValue(name, vocabularyOf(this.kind).properties.get(name)!, text, false));
      if (value !== undefined && !(name in this.values)) [this.values[name], this.places[name]] = [value, textPlace];
    }
  }

  private set(name: string, property: Property, written: Written, attribute: boolean): void {
    const from = property['x-from'];
    if (from && /^(\*$|[\p{L}_])/u.test(written.text.trim()) && !(name in this.places)) {
      [this.values[from], this.places[name]] = [written.text.trim(), written.textPlace];
      return;
    }
    const value = this.context.attempt(written.textPlace, () => readValue(name, property, written.text, attribute));
    const earlier = this.values[name] ?? (from && this.values[from]);
    if (value === undefined) return;
    if (earlier === undefined) {
      [this.values[name], this.places[name]] = [value, written.textPlace];
    } else if (name === 'source') {
      this.places[`source.${(earlier as string[]).length}`] = written.textPlace;
      (earlier as string[]).push(...(value as string[]));
    } else {
      const message = `${name} is given twice on this <${this.element.name}>, first in line ${this.places[name]!.line}`;
      this.context.error('duplicate-property', message, written.place, 'keep one of them');
    }
  }

  private unknown(written: Written): void {
    const { name, place } = written;
    const here = `<${this.element.name}>`;
    const { properties, children } = vocabularyOf(this.kind);
    const structural = name === 'header' ? 'section' : name;
    if ('children' in written && Object.hasOwn(PARENTS, structural)) {
      const hint = `put it inside ${PARENTS[structural]}`;
      return this.context.error('misplaced-element', `<${name}> cannot stand inside ${here}`, place, hint);
    }
    const known = [...properties.keys(), ...('children' in written ? children : [])];
    const close = nearest(name, known);
    const guess = close && `did you mean ${close}?`;
    const owners = ELEMENT_KINDS.filter((kind) => vocabularyOf(kind).properties.has(name));
    if (owners.length > 0) {
      const homes = owners.map((kind) => (kind === 'layout' ? '<input>, <output>, <layout>' : `<${kind}>`));
      const hint = `it belongs on ${homes.join(', ')}${guess ? `; or ${guess}` : ''}`;
      return this.context.error('misplaced-property', `${name} is not a property of ${here}`, place, hint);
    }
    const message = `${here} has no ${'children' in written ? 'element or ' : ''}property ${quoted(name)}`;
    this.context.error('unknown-name', message, place, guess ?? `choose from ${known.join(', ')}`);
    if (close !== undefined && properties.has(close)) this.slips.push([close, written]);
  }
}

/** `Model` is the caller's word for what the schema lists for `kind`; `validateModel` holds the two together. */
export function readElement<Model extends Located>(
  context: LoadContext,
  element: XmlElement,
  kind: ElementKind,
): Element<Model> {
  const reader = new ElementReader(context, element, kind);
  const children: XmlElement[] = [];
  for (const attribute of element.attributes) {
    if (!/^(?:xmlns$|xmlns:|xsi:|xml:)/.test(attribute.name)) reader.add(attribute);
  }
  for (const child of element.children) {
    const name = child.name === 'header' ? 'section' : child.name;
    if (vocabularyOf(kind).children.includes(name)) children.push({ ...child, name });
    else reader.add(child);
  }
  reader.mendSlips();
  const stray = element.text.trim();
  if (stray !== '') {
    const hint = 'put it in a property or a comment, or delete it';
    context.error('stray-text', `<${element.name}> holds the loose text ${quoted(stray)}`, element.place, hint);
  }
  return { properties: { ...reader.values, place: element.place, places: reader.places } as Model, children };
}
