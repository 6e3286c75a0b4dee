// Puts the records of a group in the layout's order, whatever their order in the document. A group's header is not
// whole until its element ends, so the records after it wait in a queue until then.
import { Fault } from '../../base/diagnostics/fault';
import { phrase } from '../../base/diagnostics/phrase';
import type { Storage } from '../../base/storage/spool';
import type { Group, Node } from '../../language/layout/layout';
import { showPath } from '../../language/layout/paths';
import { markOpening, Queue } from './queue';

import { depthOf, hasAlternatives, hasElement, repeats } from './steps';

/** Where the records of one section or group go. */
export interface Port {
  /** One occurrence starts here. */
  begin(line: number, column: number): void;
  send(bytes: Uint8Array, length: number): void;
  sendAll(queue: Queue): void;
  end(): void;
}

/** A child that stands once, or adjacent ones that repeat, whose records keep the order of the document. */
interface Stage {
  queue: Queue;
  isComplete: boolean;
}

/** The occurrence of a group that is being read. */
export class NamespaceScope {
  readonly ports = new Map<Node, Port>();
  private readonly stages: Stage[] = [];
  private readonly counts: number[];
  /** The first stage that is not complete. Its records need not wait. */
  private current = 0;
  private hasRecords = false;
  private readonly depth: number;
  private line = 0;
  private column = 0;

  constructor(
    private readonly group: Group,
    private readonly outer: Port,
    storage: Storage,
  ) {
    const { children } = group;
    this.counts = children.map(() => 0);
    this.depth = hasElement(group) ? depthOf(group) : 0;
    const isLoose = (node: Node): boolean => !this.isCounted || repeats(node) || hasAlternatives(node);
    children.forEach((child, index) => {
      if (index === 0 || !isLoose(child) || !isLoose(children[index - 1]!))
        this.stages.push({ queue: new Queue(storage), isComplete: false });
      this.ports.set(child, this.portFor(child, index, this.stages.length - 1, isLoose(child)));
    });
  }

  /** Otherwise only the order of its records tells which are there, and the engine judges that. */
  private get isCounted(): boolean {
    const { group } = this;
    return !group.model.choice && (!group.parent || hasElement(group) || !repeats(group));
  }

  open(line: number, column: number): void {
    this.outer.begin(line, column);
    this.line = line;
    this.column = column;
    this.current = 0;
    this.hasRecords = false;
    this.counts.fill(0);
    for (const stage of this.stages) stage.isComplete = false;
  }

  close(): void {
    const { group, stages } = this;
    while (this.current < stages.length - 1) this.advance();
    const mayBeAbsent =
      !this.hasRecords && group.parent && !hasElement(group) && (group.min === 0 || group.parent.model.choice);
    if (this.isCounted && !mayBeAbsent)
      group.children.forEach((child, index) => this.checkMinimum(child, this.counts[index]!));
    this.outer.end();
  }

  private portFor(child: Node, index: number, position: number, isLoose: boolean): Port {
    const stage = this.stages[position]!;
    const most = this.isCounted && !hasAlternatives(child) ? child.max : Infinity;
    return {
      begin: (line, column) => {
        if (++this.counts[index]! <= most) return;
        const hint = repeats(child)
          ? `raise the max of ${child.code}, if more are allowed`
          : phrase`if it may repeat, set ${{ isdetail: true }} on ${child.code}`;
        const message = `one ${showPath(child.path!)} too many: ${this.name} may hold at most ${most}`;
        throw new Fault('too-many-records', message, { line, column, hint });
      },
      send: (bytes, length) =>
        position <= this.current ? this.forward(bytes, length) : stage.queue.add(bytes, length),
      sendAll: (queue) => (position <= this.current ? this.forwardAll(queue) : queue.moveTo(stage.queue)),
      end: () => {
        stage.isComplete = !isLoose;
        while (this.current < this.stages.length - 1 && this.stages[this.current]!.isComplete) this.advance();
      },
    };
  }

  private get name(): string {
    const { group } = this;
    return group.parent ? `this ${hasElement(group) ? showPath(group.path!) : group.code}` : 'the document';
  }

  private checkMinimum(child: Node, count: number): void {
    if (count >= child.min || !hasElement(child) || hasAlternatives(child)) return;
    const has =
      count === 0
        ? `no ${showPath(child.path!)}`
        : `${count} of ${showPath(child.path!)}, but needs at least ${child.min}`;
    const hint = `add what is missing, correct the path of ${child.code}, or lower its min`;
    throw new Fault('missing-section', `${this.name} has ${has}`, { line: this.line, column: this.column, hint });
  }

  private advance(): void {
    const { queue } = this.stages[++this.current]!;
    if (!queue.isEmpty) this.forwardAll(queue);
  }

  private forwardAll(queue: Queue): void {
    if (!this.hasRecords && this.depth > 0) queue.opens = this.depth;
    this.hasRecords = true;
    this.outer.sendAll(queue);
  }

  private forward(bytes: Uint8Array, length: number): void {
    if (!this.hasRecords && this.depth > 0) markOpening(bytes, this.depth);
    this.hasRecords = true;
    this.outer.send(bytes, length);
  }
}
