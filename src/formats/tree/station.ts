// What the collector keeps for each step of a layout.
import type { Section } from '../../language/layout/layout';
import { HEADER_SIZE, Kind, RecordWords } from './record';
import type { NamespaceScope, Port } from './scope';
import { hasElement, type PathStep } from './steps';

/** The record of a section while its element is open. */
export class OpenRecord extends RecordWords {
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
export interface EntryTarget {
  draft: OpenRecord;
  member: number;
}

/** A step, with all that is done at it looked up. A path is never open twice, so it also holds the element's state. */
export class Station {
  readonly children = new Map<string, Station>();
  readonly attributes = new Map<string, EntryTarget[]>();
  parts: (NamespaceScope | OpenRecord)[] = [];
  blocks: EntryTarget[] = [];
  fields: EntryTarget[] = [];
  namespaces: EntryTarget[] | undefined = undefined;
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
