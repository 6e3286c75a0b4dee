// Decides which records a sample has, and in what order.
import { Fault } from '../../base/diagnostics/fault';
import type { Group, Node } from '../../language/layout/layout';
import { append } from '../../engine/collections';
import { goesByOrder, startersOf } from '../../engine/grammar';
import { repeatDepth, repeats, stagesOf, unitOf } from '../../engine/plan/tree';
import type { SampleDraft } from './draft';
import type { Random } from './random';
import type { RecordGenerator } from './record-generator';

/** It ends with whether the part could be made. */
type Records = Generator<SampleDraft, boolean>;

/** How many records are added in the hope that they meet a rule of their group. */
const MOST_OWED = 8;

export class StructureGenerator {
  /** The records so far in parts that repeat. */
  made = 0;
  /** The outermost part that has begun and has no record yet. */
  private opening: Node | undefined;
  private readonly turns = new Map<Node, number>();
  /** The count at which the current list of the file has had its share. */
  private quota = 0;
  private listsLeft: number;

  constructor(
    private readonly generator: RecordGenerator,
    private readonly random: Random,
    private readonly wanted: number,
  ) {
    const { root, groups } = generator.plan.input;
    const outer = [root, ...groups].filter((group) => repeatDepth(group) === 0 && !group.model.choice);
    this.listsLeft = outer.flatMap((group) => this.listsIn(group)).filter((stage) => repeats(stage[0]!)).length;
  }

  *records(): Generator<SampleDraft> {
    if (!(yield* this.children(this.generator.plan.input.root))) throw this.failure();
  }

  /** In a tree, only details with one path take turns: others are written one list after the other. */
  private listsIn({ children }: Group): Node[][] {
    const stages = stagesOf(children, repeats);
    if (!this.generator.plan.input.format.isTree) return stages;
    return stages.flatMap((stage) => {
      const lists = new Map<string, Node[]>();
      for (const node of stage) append(lists, node.path!.join('/'), node);
      return [...lists.values()];
    });
  }

  private failure(): Fault {
    return (
      this.generator.lastFault ?? new Fault('rule-not-met', 'no order of records was found that the layout reads back')
    );
  }

  /** Those that have had the fewest turns come first, so that a small sample still has every kind. */
  private inTurn(nodes: Node[]): Node[] {
    return this.random
      .shuffled(nodes)
      .sort((left, right) => (this.turns.get(left) ?? 0) - (this.turns.get(right) ?? 0));
  }

  private *occurrence(node: Node): Records {
    const isOutermost = this.opening === undefined;
    const via = (this.opening ??= node);
    this.turns.set(node, (this.turns.get(node) ?? 0) + 1);
    const draft = node.kind === 'section' ? this.generator.make({ section: node, via }) : undefined;
    if (draft) {
      this.opening = undefined;
      this.made += Number(repeats(unitOf(node)));
      yield draft;
    }
    const isMade = node.kind === 'section' ? draft !== undefined : yield* this.children(node);
    const isEmpty = this.opening !== undefined;
    if (!isMade && !isEmpty) throw this.failure();
    if (isOutermost) this.opening = undefined;
    return isMade && !(isEmpty && repeats(node));
  }

  private *children(group: Group): Records {
    if (group.model.choice) {
      for (const child of this.inTurn(group.children)) if (yield* this.stage([child], true)) return true;
      return false;
    }
    for (const stage of this.listsIn(group)) if (!(yield* this.stage(stage, false))) return false;
    return true;
  }

  private *stage(nodes: Node[], isChosen: boolean): Records {
    const first = nodes[0]!;
    if (repeats(first)) return yield* this.stream(nodes, isChosen);
    // Where only its place tells a record, leaving it out would give the place to another.
    const isNeeded = startersOf(first).some((section) => goesByOrder(this.generator.plan.input, section));
    if (first.min > 0 || isChosen) return yield* this.occurrence(first);
    // A group with a condition is what the records before it announce.
    const isAnnounced = first.kind === 'group' && first.model.when !== undefined;
    if (isNeeded || this.opening || this.random.chance(0.6) || isAnnounced) yield* this.occurrence(first);
    return true;
  }

  private lengthOf(nodes: Node[]): number {
    const { random, wanted } = this;
    const depth = repeatDepth(nodes[0]!);
    if (depth === 1) {
      this.quota = this.made + Math.ceil((wanted - this.made) / Math.max(1, this.listsLeft--));
      return Infinity;
    }
    if (depth === 2) return random.between(2, Math.max(4, Math.sqrt(wanted) | 0));
    return nodes.length > 1 ? random.pick([0, 0, 0, 1, 1, 2]) : random.between(0, 3);
  }

  private *stream(nodes: Node[], isChosen: boolean): Records {
    const counts = new Map(nodes.map((node) => [node, 0]));
    const length = this.lengthOf(nodes);
    let open = nodes;
    for (let count = 0; ;) {
      const owed = nodes.filter((node) => counts.get(node)! < node.min);
      const isLacking = !this.opening && count < MOST_OWED && this.generator.lacksRecords(nodes[0]!.parent!);
      const wantsMore =
        isLacking || (count < length && this.made < this.quota) || (count === 0 && (isChosen || this.opening));
      const [node] = this.inTurn(
        owed.length > 0 ? owed : wantsMore ? open.filter((each) => counts.get(each)! < each.max) : [],
      );
      if (!node) return count > 0 || !isChosen;
      if (yield* this.occurrence(node)) {
        counts.set(node, counts.get(node)! + 1);
        count++;
      } else if (owed.length > 0) return false;
      else open = open.filter((each) => each !== node);
    }
  }
}
