// Puts a file's records into the groups that the engine read them in.
import type { Group, Layout, Node, Section } from '../../../language/layout/layout';
import { successorsOf, type Candidate } from '../../../engine/grammar';
import { pathFrom, repeats } from '../../../engine/plan/tree';
import type { RecordObject } from './builder';
import type { Tagged } from './reader';

/** A record starts an occurrence of `via`, and of each group from there down to its section. */
interface Step {
  via: Node;
  path: Node[];
}

function emptyOf(group: Group): RecordObject {
  const isAlways = (node: Node): boolean => repeats(node) || (node.min > 0 && !group.model.choice);
  const start = (node: Node): unknown => (repeats(node) ? [] : node.kind === 'group' ? emptyOf(node) : undefined);
  return Object.fromEntries(group.children.filter(isAlways).map((node) => [node.code, start(node)]));
}

export class Nesting {
  readonly tree: RecordObject;
  /** The latest occurrence of each group. */
  private readonly open = new Map<Group, RecordObject>();
  private readonly sections: Map<string, Section>;
  private readonly steps = new Map<Section | undefined, Map<Section, Step[]>>();
  private previous: Section | undefined;

  constructor(private readonly layout: Layout) {
    this.tree = emptyOf(layout.root);
    this.open.set(layout.root, this.tree);
    this.sections = new Map(layout.sections.map((section) => [section.code, section]));
  }

  add({ section: code, fields }: Tagged): void {
    const section = this.sections.get(code)!;
    const steps = this.stepsTo(section);
    // As in the engine, the first way that has room wins.
    const { path } = steps.find(({ via }) => !repeats(via) || this.listOf(via).length < via.max) ?? steps[0]!;
    for (const node of path) {
      const value = node.kind === 'group' ? emptyOf(node) : fields;
      if (repeats(node)) this.listOf(node).push(value);
      else this.open.get(node.parent!)![node.code] = value;
      if (node.kind === 'group') this.open.set(node, value);
    }
    this.previous = section;
  }

  private listOf(node: Node): RecordObject[] {
    return this.open.get(node.parent!)![node.code] as RecordObject[];
  }

  private stepsTo(section: Section): Step[] {
    let steps = this.steps.get(this.previous);
    if (!steps) {
      this.steps.set(this.previous, (steps = new Map()));
      for (const candidate of successorsOf(this.layout.root, this.previous).candidates)
        steps.set(candidate.section, [...(steps.get(candidate.section) ?? []), stepOf(candidate)]);
    }
    // Only a rejected record can leave a gap that the grammar does not allow.
    return steps.get(section) ?? [this.acrossGap(section)];
  }

  private acrossGap(section: Section): Step {
    const path = pathFrom(this.layout.root, section) as Node[];
    const before = this.previous ? pathFrom(this.layout.root, this.previous) : [];
    return stepOf({ section, via: path.find((node) => !before.includes(node)) ?? section });
  }
}

function stepOf({ section, via }: Candidate): Step {
  return { via, path: pathFrom(via.parent!, section) as Node[] };
}
