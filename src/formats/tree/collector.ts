// Follows a document along the layout's steps, and collects the values that it names into records.
import { Fault } from '../../base/diagnostics/fault';
import { limitFault, type Limits } from '../../base/diagnostics/limits';
import type { Field, Layout, Member, Node, Section } from '../../language/layout/layout';
import { showPath } from '../../language/layout/paths';
import type { UnpackContext } from '../format';
import { NO_BYTES } from '../read/bytes';
import { Output } from './queue';
import { HEADER_SIZE, Kind, numberedMembers, RecordWords } from './record';
import { NamespaceScope, type Port } from './scope';
import { hasElement, recordSectionOf, repeats, stepsOf, type Naming, type PathStep } from './steps';
import { Strays } from './strays';
import type { Tokenizer, TreeHandler } from './tokenizer';

const utf8 = new TextEncoder();

/** The record of a section while its element is open. */
class Draft extends RecordWords {
  private emptyLength = 0;

  constructor(
    readonly section: Section,
    private readonly port: Port,
    private readonly origins: number[] | undefined,
  ) {
    super();
    this.reserve(HEADER_SIZE);
  }

  open(line: number, column: number): void {
    this.port.begin(line, column);
    const { words } = this;
    words[1] = this.section.index;
    words[2] = 0;
    words[3] = line;
    words[4] = column;
    this.length = HEADER_SIZE;
    for (const origin of this.origins ?? [])
      this.addEntry(Kind.Origin, 0, 0, new Uint8Array(Float64Array.of(origin).buffer), 0, 8);
    this.emptyLength = this.length;
  }

  close(): void {
    const { section, length } = this;
    this.words[0] = length;
    // A section at its parent's element has nothing but its values to show that it is there.
    const isThere =
      length > this.emptyLength ||
      hasElement(section) ||
      (section.min > 0 && !section.parent.model.choice && (hasElement(section.parent) || section.parent.min > 0));
    if (isThere) this.port.send(this.bytes, length);
    this.port.end();
  }
}

/** Where an entry goes, and its first word. */
interface Target {
  draft: Draft;
  member: number;
}

/** A step, with all that is done at it looked up. A path is never open twice, so it also holds the element's state. */
class Station {
  readonly children = new Map<string, Station>();
  readonly attributes = new Map<string, Target[]>();
  parts: (NamespaceScope | Draft)[] = [];
  blocks: Target[] = [];
  fields: Target[] = [];
  namespaces: Target[] | undefined = undefined;
  listens = false;
  isRepeated = false;
  isSeen = false;
  hasBranches = false;
  textStart = 0;
  kind = Kind.Text;
  line = 0;
  column = 0;
  private latestName: string | undefined = undefined;
  private latestChild: Station | undefined = undefined;

  constructor(
    readonly step: PathStep,
    readonly parent: Station | undefined,
  ) {}

  child(name: string): Station | undefined {
    if (name !== this.latestName) {
      this.latestName = name;
      this.latestChild = this.children.get(name);
    }
    return this.latestChild;
  }
}

export class Collector implements TreeHandler {
  listens = false;
  /** The records that are ready. */
  readonly output: Output;
  private station: Station;
  /** How deep the document is inside an element that the layout does not name. */
  private passed = 0;
  private hasRoot = false;
  private readonly stations: Station[] = [];
  /** The texts of the open elements, one after another. */
  private readonly texts = new RecordWords();
  /** The offsets of the open elements that repeat. */
  private readonly origins: number[] = [];
  private readonly strays: Strays;
  private readonly limits: Limits;

  constructor(
    private readonly layout: Layout,
    private readonly naming: Naming,
    private readonly tokenizer: Tokenizer,
    private readonly context: UnpackContext,
  ) {
    const document = stepsOf(layout, naming);
    this.limits = context.limits;
    this.output = new Output(context.storage);
    this.strays = new Strays(document);
    this.station = this.build(document);
  }

  open(name: string): void {
    const station = this.passed > 0 ? undefined : this.station.child(name);
    if (!station) return this.pass(name);
    const { line, column, offset, namespace } = this.tokenizer;
    this.station = station;
    this.listens = station.listens;
    station.isSeen = true;
    station.hasBranches = false;
    station.textStart = this.texts.length;
    station.line = line;
    station.column = column;
    if (station.isRepeated) this.origins.push(offset);
    const { parts, blocks, namespaces } = station;
    for (let index = 0; index < parts.length; index++) parts[index]!.open(line, column);
    if (blocks.length > 0) this.add(blocks, Kind.Repetition, line, column, NO_BYTES, 0, 0);
    if (!namespaces) return;
    const bytes = utf8.encode(namespace);
    this.add(namespaces, Kind.Text, line, column, bytes, 0, bytes.length);
  }

  attribute(name: string, bytes: Uint8Array, start: number, end: number): void {
    const targets = this.station.attributes.get(name);
    if (targets) this.add(targets, Kind.Text, this.tokenizer.line, this.tokenizer.column, bytes, start, end);
  }

  text(bytes: Uint8Array, start: number, end: number, kind: Kind): void {
    const { station, texts, tokenizer } = this;
    if (station.fields.length === 0)
      return this.naming.hasAttributes ? undefined : this.refuse('must be an object, not a single value', station);
    if (texts.length === station.textStart) {
      station.line = tokenizer.line;
      station.column = tokenizer.column;
    }
    station.kind = kind;
    texts.append(bytes, start, end);
    if (texts.length > this.limits.recordLength) throw this.tooLong(station);
  }

  close(): void {
    if (this.passed > 0) {
      if (--this.passed === 0) this.listens = this.station.listens;
      return;
    }
    const { station } = this;
    const { parts } = station;
    if (station.fields.length > 0) this.addText(station);
    for (let index = parts.length - 1; index >= 0; index--) parts[index]!.close();
    if (station.isRepeated) this.origins.pop();
    this.station = station.parent!;
    this.listens = this.station.listens;
  }

  /** After the document. */
  finish(): void {
    const unseen = this.stations.filter(({ isSeen, parent }) => !isSeen && parent).map(({ step }) => step);
    if (!this.hasRoot) {
      const message = `the document has no ${showPath(this.naming.rootOf(this.layout))}`;
      throw new Fault('missing-element', message, {
        hint: "check that this is the right file, or correct the layout's path",
      });
    }
    for (const fault of this.strays.doubts(unseen)) this.context.warn(fault);
  }

  private pass(name: string): void {
    const { station, tokenizer } = this;
    this.listens = false;
    if (this.passed++ > 0) return this.strays.noteDeep(name, tokenizer);
    station.hasBranches = true;
    if (!station.parent) this.refuseRoot(name);
    // In JSON only the items of an array that has no key have no name.
    if (station.children.size > 0 && (name === '') !== station.children.has('') && !station.parent?.parent)
      this.refuse(name === '' ? 'must be an object, not an array' : 'must be an array, not an object', station);
    this.strays.note(station.step, name, tokenizer);
  }

  private addText(station: Station): void {
    const { texts } = this;
    const { fields, textStart, line, column } = station;
    const end = texts.length;
    texts.length = textStart;
    const isBranch = station.hasBranches || station.children.size > 0;
    // White space between elements only lays them out.
    if (!isBranch || texts.bytes.subarray(textStart, end).some((byte) => byte > 0x20))
      this.add(fields, station.kind, line, column, texts.bytes, textStart, end);
    else if (station.children.size === 0) this.add(fields, Kind.Branch, line, column, NO_BYTES, 0, 0);
  }

  private add(
    targets: Target[],
    kind: Kind,
    line: number,
    column: number,
    bytes: Uint8Array,
    start: number,
    end: number,
  ): void {
    for (let index = 0; index < targets.length; index++) {
      const { draft, member } = targets[index]!;
      draft.addEntry(member | kind, line, column, bytes, start, end);
      if (draft.length > this.limits.recordLength) throw this.tooLong(this.station);
    }
  }

  private tooLong({ step, line, column }: Station): Fault {
    return limitFault(this.limits, 'recordLength', `the record that holds ${showPath(step.path)} is too long`, {
      line,
      column,
    });
  }

  private refuse(what: string, { step, line, column }: Station): never {
    const name = step.path.some(Boolean) ? showPath(step.path) : 'the document';
    throw new Fault('unexpected-json', `${name} ${what}`, {
      line,
      column,
      hint: 'correct the document, or the path in the layout',
    });
  }

  private refuseRoot(name: string): never {
    const [wanted] = this.station.children.keys();
    const { line, column } = this.tokenizer;
    const hint = `check that this is the right file; the layout's path must start with the root element`;
    throw new Fault('wrong-root', `the root element is <${name}>, not <${wanted}>`, { line, column, hint });
  }

  private build(document: PathStep): Station {
    const { layout, context, output } = this;
    const numbers = new Map(numberedMembers(layout).map((member, number) => [member, number << 8]));
    const parts = new Map<Node, NamespaceScope | Draft>();
    const addPart = (node: Node, port: Port): void => {
      if (node.kind === 'section')
        return void parts.set(node, new Draft(node, port, context.rejects ? this.origins : undefined));
      const scope = new NamespaceScope(node, port, context.storage);
      parts.set(node, scope);
      for (const [child, inner] of scope.ports) addPart(child, inner);
    };
    addPart(layout.root, {
      begin: (line, column) => {
        const hint = "shorten the layout's path, and put what repeats in a group";
        if (this.hasRoot)
          throw new Fault('too-many-records', `${showPath(this.station.step.path)} stands twice`, {
            line,
            column,
            hint,
          });
        this.hasRoot = true;
      },
      send: (bytes, length) => output.add(bytes, length),
      sendAll: (queue) => output.addAll(queue),
      end: () => undefined,
    });
    const targetOf = (member: Member): Target => ({
      draft: parts.get(recordSectionOf(member.section)) as Draft,
      member: numbers.get(member)!,
    });
    const targetsOf = (fields: Field[]): Target[] => fields.map(targetOf);
    const visit = (step: PathStep, parent: Station | undefined): Station => {
      const station = new Station(step, parent);
      this.stations.push(station);
      station.parts = step.nodes.map((node) => parts.get(node)!);
      station.blocks = step.blocks.map(targetOf);
      station.fields = targetsOf(step.fields);
      for (const [name, fields] of step.attributes) station.attributes.set(name, targetsOf(fields));
      station.namespaces = station.attributes.get('xmlns');
      station.listens = step.fields.length > 0 || step.attributes.size > 0 || !this.naming.hasAttributes;
      station.isRepeated = step.nodes.some((node) => hasElement(node) && repeats(node));
      for (const [name, child] of step.children) station.children.set(name, visit(child, station));
      return station;
    };
    return visit(document, undefined);
  }
}
