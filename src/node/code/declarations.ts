// The TypeScript types of a layout file's objects.
import type { Group, Node, Section } from '../../language/layout/layout';
import { mayBeAbsent } from '../../engine/grammar';
import { repeats } from '../../engine/plan/tree';
import { isMade, isRequired, type ShapeEntry, type FieldEntry, type DataShape } from './shape';

type Side = 'read' | 'given';

/** Names that the written module needs for other things. */
export const RESERVED = ['Date', 'Iterable', 'AsyncIterable', 'Several'];

/** `file header` and `file-header` become `FileHeader`. */
export function typeName(code: string): string {
  const words = code.match(/[\p{L}\d]+/gu) ?? [];
  return words.map((word) => word.replace(/^./u, (first) => first.toUpperCase())).join('');
}

function keyOf(code: string): string {
  return /^[a-z_$][\w$]*$/i.test(code) ? code : JSON.stringify(code);
}

function comment(texts: (string | undefined)[], indent: string): string[] {
  const text = texts.flatMap((each) => each?.trim().replace(/\.?$/, '.') ?? []).join(' ');
  return text ? [`${indent}/** ${text.replace(/\s+/g, ' ').replaceAll('*/', '*\\/')} */`] : [];
}

function valueType({ form: { kind }, field: { model }, isConditional }: FieldEntry, side: Side): string {
  const flag = model.invalid === 'keep' ? 'boolean | string' : 'boolean';
  const given = kind === 'decimal' ? 'string | number | bigint' : kind === 'date' ? 'string | Date' : 'string';
  const type = kind === 'boolean' ? flag : side === 'given' ? given : 'string';
  if (side === 'given') return type;
  const isFull = model.required || Boolean(model.default ?? model.identifier ?? model.value);
  return kind === 'text' || (isFull && !isConditional) ? type : `${type} | null`;
}

function notesOf({ form: { kind }, field: { model }, isComputed }: FieldEntry, side: Side): (string | undefined)[] {
  if (side === 'given' && isComputed) return ['Computed: a given value is ignored'];
  const form = kind === 'decimal' ? 'Exact decimal text' : kind === 'date' ? 'ISO 8601 text' : undefined;
  return [model.name, model.remarks, side === 'read' ? form : undefined];
}

function fieldLines(entries: ShapeEntry[], side: Side, indent: string): string[] {
  return entries.flatMap((entry) => {
    const isOptional = side === 'given' && !isRequired(entry);
    const start = `${indent}${keyOf(entry.code)}${isOptional ? '?' : ''}: `;
    const frozen = side === 'given' ? 'readonly ' : '';
    if (!('field' in entry))
      return [`${start}${frozen}{`, ...fieldLines(entry.entries, side, `${indent}  `), `${indent}}[];`];
    const type = valueType(entry, side) + (isOptional ? ' | null' : '');
    const list = `${frozen}${type.includes('|') ? `(${type})` : type}[]`;
    return [...comment(notesOf(entry, side), indent), `${start}${entry.isArray ? list : type};`];
  });
}

class Declarations {
  private readonly names = new Map<Node, string>();

  constructor(
    private readonly shape: DataShape,
    private readonly name: string,
  ) {
    const taken = new Set([name, ...RESERVED]);
    const { root, groups, sections } = shape.layout;
    for (const node of [...(shape.only ? [] : [root]), ...groups, ...sections]) {
      const wanted = name + typeName(node.code);
      let free = wanted;
      for (let number = 2; taken.has(free) || taken.has(`${free}Given`); number++) free = `${wanted}${number}`;
      taken.add(free).add(`${free}Given`);
      this.names.set(node, free);
    }
  }

  text(): string {
    const nodes = [...this.names.keys()];
    const declarations = (['read', 'given'] as const).flatMap((side) =>
      nodes.map((node) => this.declaration(node, side)),
    );
    const several = 'type Several<Item> = Item | Iterable<Item> | AsyncIterable<Item>;';
    const hasLists = nodes.some(repeats);
    return `${[this.main(), ...declarations, ...(hasLists ? [several] : [])].join('\n\n')}\n`;
  }

  private nameOf(node: Node, side: Side): string {
    return this.names.get(node)! + (side === 'given' ? 'Given' : '');
  }

  private main(): string {
    const { only, layout } = this.shape;
    const tagged = (side: Side, indent: string): string =>
      layout.sections
        .map(
          (section) =>
            `\n${indent}| { section: ${JSON.stringify(section.code)}; fields: ${this.nameOf(section, side)} }`,
        )
        .join('');
    const members = only
      ? [
          `parsed: ${this.nameOf(only, 'read')}[]`,
          `record: ${this.nameOf(only, 'read')}`,
          `given: Several<${this.nameOf(only, 'given')}>`,
        ]
      : [
          `parsed: ${this.nameOf(layout.root, 'read')}`,
          `record:${tagged('read', '    ')}`,
          `given:\n    | ${this.nameOf(layout.root, 'given')}${['Iterable', 'AsyncIterable'].map((kind) => `\n    | ${kind}<${tagged('given', '        ')}\n      >`).join('')}`,
        ];
    const lines = members.map((member) => `  ${member};`);
    return [`/** For \`loadLayout<${this.name}>(...)\`. */`, `export interface ${this.name} {`, ...lines, '}'].join(
      '\n',
    );
  }

  private declaration(node: Node, side: Side): string {
    const body = node.kind === 'group' ? this.childLines(node, side) : fieldLines(this.entriesOf(node), side, '  ');
    const about = side === 'read' ? comment([node.model.name, node.model.remarks], '') : [];
    return [...about, `export interface ${this.nameOf(node, side)} {`, ...body, '}'].join('\n');
  }

  private entriesOf(section: Section): ShapeEntry[] {
    return this.shape.entries.get(section)!;
  }

  private childLines(group: Group, side: Side): string[] {
    return group.children.map((node) => {
      const [key, name] = [keyOf(node.code), this.nameOf(node, side)];
      if (repeats(node)) return side === 'read' ? `  ${key}: ${name}[];` : `  ${key}?: Several<${name}>;`;
      const isMadeUp = side === 'given' && (node.kind === 'section' ? isMade(this.shape, node) : mayBeAbsent(node));
      return `  ${key}${node.min === 0 || group.model.choice || isMadeUp ? '?' : ''}: ${name}${side === 'given' ? ` | readonly ${name}[]` : ''};`;
    });
  }
}

/** A module that imports nothing. `name` is its main type, and the start of the others' names. */
export function declarationsOf(shape: DataShape, name: string): string {
  return `// Written by \`flatwright types\`. Run that again when the layout changes.\n\n${new Declarations(shape, name).text()}`;
}
