// The model as XML in the short form.
import { Fault } from '../../base/diagnostics/fault';
import { without } from './combine';
import type {
  Described,
  LayoutModel,
  LookupModel,
  ParameterModel,
  TemplateModel,
  FieldModel,
  MemberModel,
  NodeModel,
} from './model';
import { keywordOf } from './property-value';
import { VERSION } from './version';
import { vocabularyOf, type ElementKind, type Property } from './vocabulary';

/** The XML comment to write above a layout, group, section, block, field, parameter or lookup. */
export type Comments = ReadonlyMap<Described, string> | ((part: Described) => string | undefined);

export interface LayoutExtras {
  parameters?: ParameterModel[];
  lookups?: LookupModel[];
  comments?: Comments;
}

interface Part extends Described {
  kind?: ElementKind;
  children?: Part[];
  members?: Part[];
  entries?: Part[];
  rules?: Part[];
}

const ESCAPES: Record<string, string> = { '\t': '\\t', '\r': '\\r', '\n': '\\n', '\\': '\\\\' };
const REFERENCES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '"': '&quot;' };

// Merging, undone. An output cannot hold its layout file's conditions and derived fields in place, so it is written
// as it was given: the name of the file, and what the template adds.

/** `part` without the properties that were written in another file than `file`. */
function own<Part extends Described>(part: Part, file: string | undefined): Part {
  const foreign = Object.keys(part.places ?? {}).filter((name) => part.places![name]!.file !== file);
  const kept = 'kind' in part ? foreign.filter((name) => name !== 'code') : foreign;
  return without(part, ...(kept as (keyof Part & string)[]));
}

function ownField(field: FieldModel, file: string | undefined): FieldModel {
  const rules = (field.rules ?? []).filter(({ place }) => place?.file === file).map((rule) => own(rule, file));
  return { ...without(own(field, file), 'rules'), ...(rules.length > 0 && { rules }) };
}

function saysSomething(part: NodeModel | MemberModel): boolean {
  const inner = part.kind === 'field' ? [] : part.kind === 'group' ? part.children : part.members;
  const frame = ['kind', 'code', 'place', 'places', 'children', 'members'];
  return inner.length > 0 || Object.keys(part).some((name) => !frame.includes(name));
}

type Originals = Map<object, object>;

function noted<Copy extends object>(copy: Copy, original: object, originals: Originals): Copy {
  originals.set(copy, original);
  return copy;
}

function ownMembers(members: MemberModel[], file: string | undefined, originals: Originals): MemberModel[] {
  return members
    .flatMap((member): MemberModel[] => {
      if (member.kind === 'field') return [noted(ownField(member, file), member, originals)];
      const inner = ownMembers(member.members, file, originals);
      return member.code === undefined ? inner : [noted({ ...own(member, file), members: inner }, member, originals)];
    })
    .filter(saysSomething);
}

/** Every node that is written is named, since to name an optional one is to ask for it. */
function ownNodes(nodes: NodeModel[], file: string | undefined, originals: Originals): NodeModel[] {
  return nodes.flatMap((node): NodeModel[] => {
    if (node.omitted) return [];
    if (node.kind === 'section') {
      const section = noted(
        { ...own(node, file), members: ownMembers(node.members, file, originals) },
        node,
        originals,
      );
      return node.code !== undefined || saysSomething(section) ? [section] : [];
    }
    const group = { ...own(node, file), children: [] };
    const children = ownNodes(node.children, file, originals);
    return node.code !== undefined || saysSomething(group)
      ? [noted({ ...group, children }, node, originals)]
      : children;
  });
}

/** What a template must say beside `layout="..."` to get this merged output. `originals` learns what each copy is of. */
function overlayOf(output: LayoutModel, originals: Originals = new Map()): LayoutModel {
  const file = output.place?.file;
  return { ...own(output, file), children: ownNodes(output.children, file, originals) };
}

function escapeCharacter(character: string): string {
  const unit = character.charCodeAt(0);
  const hex = unit.toString(16);
  return ESCAPES[character] ?? (unit < 0x100 ? `\\x${hex.padStart(2, '0')}` : `\\u${hex.padStart(4, '0')}`);
}

function escapeCharacters(property: Property, text: string): string {
  const escaped = text.replace(/[\\\p{Cc}\p{Cs}\u00a0\ufffe\uffff]/gu, escapeCharacter);
  const takenForKeyword = (keywordOf(property, escaped) ?? escaped) !== escaped;
  return takenForKeyword ? escapeCharacter(escaped[0]!) + escaped.slice(1) : escaped;
}

function escapeXml(text: string): string {
  return text.replace(/[&<"\p{Cc}]/gu, (character) => REFERENCES[character] ?? `&#${character.charCodeAt(0)};`);
}

function attributesOf(kind: ElementKind, part: Part): string {
  const values = part as Record<string, string | number | boolean | string[] | undefined>;
  const lost = ['verify', 'derived', 'omitted'].find((name) => values[name]);
  if (lost)
    throw new Fault('not-writable', `${part.code ?? kind} has ${lost}, which only merging a layout file can give`);
  const { properties } = vocabularyOf(kind);
  const names = new Set([
    'ver',
    'code',
    'name',
    ...[...properties.keys()].filter((name) => name !== 'remarks'),
    'remarks',
  ]);
  const attributes = [...names].map((name) => {
    const property = properties.get(name);
    const value = values[name] ?? values[property?.['x-from'] ?? name];
    if (value === undefined || (name === 'source' && (value as string[]).length !== 1)) return '';
    const text = Array.isArray(value) ? value.join(' ') : String(value);
    return ` ${name}="${escapeXml(property?.['x-text'] === 'characters' ? escapeCharacters(property, text) : text)}"`;
  });
  return attributes.join('');
}

class XmlWriter {
  private readonly lines = ['<?xml version="1.0" encoding="UTF-8"?>'];
  private depth = 0;
  /** For a copy, the part that it was made from, and whose comment it gets. */
  readonly originals = new Map<object, object>();

  constructor(private readonly comments: Comments | undefined) {}

  text(): string {
    return `${this.lines.join('\n')}\n`;
  }

  /** `written` stands in for `part`, by which comments are found. */
  element(name: string, kind: ElementKind, part: Part, written = part, first?: () => void): void {
    const original = (this.originals.get(part) as Part | undefined) ?? part;
    const comment = typeof this.comments === 'function' ? this.comments(original) : this.comments?.get(original);
    if (comment) this.line(`<!-- ${comment.replace(/[\p{Cc}\ufffe\uffff]+/gu, ' ').replace(/-(?=-)/g, '- ')} -->`);
    const start = `<${name}${attributesOf(kind, written)}`;
    const length = this.line(`${start}>`);
    this.depth++;
    first?.();
    const { source = [] } = written as { source?: string[] };
    if (source.length > 1) for (const text of source) this.line(`<source>${escapeXml(text)}</source>`);
    for (const rule of written.rules ?? []) this.element('rule', 'rule', rule);
    for (const entry of written.entries ?? []) this.element('entry', 'entry', entry);
    for (const inner of written.children ?? written.members ?? []) this.element(inner.kind!, inner.kind!, inner);
    this.depth--;
    if (this.lines.length > length) return void this.line(`</${name}>`);
    this.lines.pop();
    this.line(`${start}/>`);
  }

  declarations({ parameters = [], lookups = [] }: LayoutExtras): void {
    for (const parameter of parameters) this.element('param', 'param', parameter);
    for (const lookup of lookups) this.element('lookup', 'lookup', lookup, without(lookup, 'file', 'key', 'value'));
  }

  private line(text: string): number {
    return this.lines.push('  '.repeat(this.depth) + text);
  }
}

/** A layout file that stands alone: any layout file that was merged in, and lookup files, are written out in it. */
export function layoutToXml(layout: LayoutModel, extras: LayoutExtras = {}): string {
  const writer = new XmlWriter(extras.comments);
  const root = { ...without(layout, 'layout'), ver: VERSION };
  writer.element('layout', 'layout', layout, root, () => writer.declarations(extras));
  return writer.text();
}

/** A template that stands alone, but for the layout files of its outputs, which it still names. */
export function templateToXml(model: TemplateModel, comments?: Comments): string {
  const writer = new XmlWriter(comments);
  const root = { ...model, ver: model.ver ?? VERSION };
  writer.element('setting', 'setting', model, root, () => {
    writer.declarations(model);
    for (const input of [model.input, ...(model.inputs ?? [])])
      writer.element('input', 'layout', input, input.children.length > 0 ? without(input, 'layout') : input);
    for (const output of model.outputs) {
      writer.element(
        'output',
        'layout',
        output,
        output.layout === undefined ? output : overlayOf(output, writer.originals),
      );
    }
  });
  return writer.text();
}
