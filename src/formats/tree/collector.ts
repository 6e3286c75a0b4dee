// Follows a document along the layout's steps, and collects the values that it names into records.
import { Fault } from '../../base/diagnostics/fault';
import { limitFault, type Limits } from '../../base/diagnostics/limits';
import type { Field, Layout, Member, Node } from '../../language/layout/layout';
import { showPath } from '../../language/layout/paths';
import type { UnpackContext } from '../format';
import { NO_BYTES } from '../read/bytes';
import { Output } from './queue';
import { EVENT_SIZE, EventKind, Kind, numberedMembers, RecordWords } from './record';
import { NamespaceScope, type Port } from './scope';
import { OpenRecord, Station, type EntryTarget } from './station';
import { hasElement, recordSectionOf, repeats, stepsOf, type Naming, type PathStep } from './steps';
import { Strays } from './strays';
import type { Interest, Shortcut, Tokenizer, TreeHandler } from './tokenizer';

const utf8 = new TextEncoder();

export class Collector implements TreeHandler, Shortcut {
  listens = false;
  readonly shortcut: Shortcut = this;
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
  /** What the numbers of the shortcut's events stand for. */
  private readonly bounded: (Station | undefined)[] = [undefined];
  private readonly valued: EntryTarget[][] = [[]];
  /** The length of the longest record so far. */
  private longest = 0;
  private mostTargets = 1;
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
    if (station.isRepeated && !this.naming.hasAttributes && !this.tokenizer.isItem)
      this.strays.noteLoneObject(station.step);
    station.textStart = this.texts.length;
    station.line = line;
    station.column = column;
    this.start(station, line, column, offset);
    const { namespaces } = station;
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
    if (station.fields.length > 0) this.addText(station);
    this.end(station);
    this.station = station.parent!;
    this.listens = this.station.listens;
  }

  interestInElement(): Interest {
    const { station } = this;
    if (this.passed > 0) return { bounds: 0, text: 0, isBranch: false, wantsNamespace: false };
    return {
      bounds: station.parts.length + station.blocks.length > 0 ? this.bounded.push(station) - 1 : 0,
      text: this.eventFor(station.fields),
      isBranch: station.children.size > 0,
      wantsNamespace: station.namespaces !== undefined,
    };
  }

  interestInAttribute(name: string): number {
    return this.passed > 0 ? 0 : this.eventFor(this.station.attributes.get(name) ?? []);
  }

  hasRoomFor(length: number): boolean {
    return this.longest + this.texts.length + length * this.mostTargets <= this.limits.recordLength;
  }

  replay(words: Int32Array, start: number, end: number, base: number): void {
    for (let at = start; at < end;) {
      const number = words[at]! >> 2;
      const kind: EventKind = words[at]! & 3;
      let count = EVENT_SIZE / 4;
      if (kind === EventKind.Text) {
        const targets = this.valued[number]!;
        count += (words[at + 3]! + 3) >> 2;
        for (let index = 0; index < targets.length; index++) {
          const { draft, member } = targets[index]!;
          draft.copyEntry(member | Kind.Text, words, at, count);
          if (draft.length > this.longest) this.longest = draft.length;
        }
      } else if (kind === EventKind.End) this.end(this.bounded[number]!);
      else this.start(this.bounded[number]!, words[at + 1]! >>> 0, words[at + 2]! >>> 0, base + words[at + 3]!);
      at += count;
    }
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

  private eventFor(targets: EntryTarget[]): number {
    this.mostTargets = Math.max(this.mostTargets, targets.length);
    return targets.length > 0 ? this.valued.push(targets) - 1 : 0;
  }

  private start({ parts, blocks, isRepeated }: Station, line: number, column: number, offset: number): void {
    if (isRepeated) this.origins.push(offset);
    for (let index = 0; index < parts.length; index++) parts[index]!.open(line, column);
    if (blocks.length > 0) this.add(blocks, Kind.Repetition, line, column, NO_BYTES, 0, 0);
  }

  private end({ parts, isRepeated }: Station): void {
    for (let index = parts.length - 1; index >= 0; index--) parts[index]!.close();
    if (isRepeated) this.origins.pop();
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
    if (!isBranch || texts.bytes.subarray(textStart, end).some((byte) => byte > 0x20)) {
      if (station.hasBranches) this.strays.noteMixed(station.step, line, column);
      this.add(fields, station.kind, line, column, texts.bytes, textStart, end);
    } else if (station.children.size === 0) this.add(fields, Kind.Branch, line, column, NO_BYTES, 0, 0);
  }

  private add(
    targets: EntryTarget[],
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
      if (draft.length > this.longest) this.longest = draft.length;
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
    const parts = new Map<Node, NamespaceScope | OpenRecord>();
    const addPart = (node: Node, port: Port): void => {
      if (node.kind === 'section')
        return void parts.set(node, new OpenRecord(node, port, context.rejects ? this.origins : undefined));
      const scope = new NamespaceScope(node, port, context.storage);
      parts.set(node, scope);
      for (const [child, inner] of scope.ports) addPart(child, inner);
    };
    addPart(layout.root, {
      begin: (line, column) => {
        const hint = "shorten the layout's path, and put what repeats in a group";
        if (this.hasRoot)
          throw new Fault('too-many-records', `${showPath(this.naming.rootOf(layout))} stands twice`, {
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
    const targetOf = (member: Member): EntryTarget => ({
      draft: parts.get(recordSectionOf(member.section)) as OpenRecord,
      member: numbers.get(member)!,
    });
    const targetsOf = (fields: Field[]): EntryTarget[] => fields.map(targetOf);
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
