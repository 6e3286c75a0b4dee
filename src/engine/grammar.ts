// The input layout as a grammar: which sections may come next.
import type { Group, Layout, Node, Section } from '../language/layout/layout';
import { memoized } from './collections';
import type { Formula, InputPlan } from './plan/plan-types';
import { dispatcherOf, holds, leadingOf, lineage, repeats, sectionsIn, stagesIn, streamOf, unitOf } from './plan/tree';

/** A section that may come next, by starting one more occurrence of `via`. */
export interface Candidate {
  section: Section;
  via: Node;
}

export interface Successors {
  /** In order of preference. */
  readonly candidates: Candidate[];
  /** What must come before the file may end; nothing if it may end here. */
  required: Node | undefined;
}

export interface StagedSuccessors extends Successors {
  /** The candidates of each stage. All sections that one stage can follow get the very same list for it. */
  stages: Candidate[][];
}

/** What a record must meet to be taken as the candidate. */
export function conditionsOf({ conditions }: InputPlan, { section, via }: Candidate): Formula[] {
  return [...(conditions.get(section) ?? [])].flatMap(([node, condition]) => (holds(via, node) ? [condition] : []));
}

/** Whether the node may take no record at all. */
export function mayBeAbsent(node: Node): boolean {
  if (node.min === 0) return true;
  if (node.kind === 'section') return false;
  return node.model.choice ? node.children.some(mayBeAbsent) : node.children.every(mayBeAbsent);
}

/** The sections that an occurrence of `node` may start with. */
export function startersOf(node: Node): Section[] {
  if (node.kind === 'section') return [node];
  if (node.model.choice) return node.children.flatMap(startersOf);
  return throughStages(stagesIn(node).stages).candidates.map(({ section }) => section);
}

const candidatesOf = memoized((stage: Node[]): Candidate[] =>
  stage.flatMap((via) => startersOf(via).map((section) => ({ section, via }))),
);

const requiredIn = memoized((stage: Node[]): Node | undefined => stage.find((node) => !mayBeAbsent(node)));

function successors(stages: Candidate[][], required: Node | undefined): StagedSuccessors {
  return {
    stages,
    required,
    get candidates() {
      return stages.flat();
    },
  };
}

function throughStages(stages: Node[][], first: number = 0): StagedSuccessors {
  let last = first;
  while (last < stages.length && !requiredIn(stages[last]!)) last++;
  return successors(stages.slice(first, last + 1).map(candidatesOf), stages[last] && requiredIn(stages[last]!));
}

/** What may follow a record of `after`, or with none what may start the file. */
export function successorsOf(root: Group, after: Section | undefined): StagedSuccessors {
  if (!after) return throughStages(stagesIn(root).stages);
  const stages: Candidate[][] = [];
  for (let node: Node = after; node.parent; node = node.parent) {
    if (repeats(node)) stages.push(candidatesOf(streamOf(node)));
    if (node.parent.model.choice) continue;
    const siblings = stagesIn(node.parent);
    const later = throughStages(siblings.stages, siblings.positions.get(node)! + 1);
    stages.push(...later.stages);
    if (later.required) return successors(stages, later.required);
  }
  return successors(stages, undefined);
}

/** Whether nothing in the record itself tells that it is this section. */
export function goesByOrder(layout: Layout, section: Section): boolean {
  if (
    layout.model.tagged ||
    layout.format.isTree ||
    section.fields.some((field) => field.model.identifier !== undefined)
  )
    return false;
  return !lineage(section).some(
    (item) => (item as Node).model.when !== undefined && startersOf(item as Node).includes(section),
  );
}

/** Whether the section takes whatever records nothing else does. */
export function takesTheRest(layout: Layout, section: Section): boolean {
  return (
    goesByOrder(layout, section) &&
    lineage(section).some((item) => repeats(item) && startersOf(item as Node).includes(section))
  );
}

/** Whether the next line can only be one more of a record of several lines, which nothing but its place tells. */
export function continuesRecord(layout: Layout, after: Section | undefined): boolean {
  if (!after || repeats(after) || layout.format.hasKeys) return false;
  const { required, candidates } = successorsOf(layout.root, after);
  if (required?.kind !== 'section' || candidates.length > 1 || !goesByOrder(layout, required)) return false;
  return repeats(unitOf(after)) && unitOf(required) === unitOf(after);
}

/** The parts of the file, with groups that occur exactly once opened up. */
function partsOf(group: Group): Node[] {
  const isPlain = (node: Group): boolean => node.min === 1 && !repeats(node) && !node.model.choice;
  return group.children.flatMap((child) => (child.kind === 'group' && isPlain(child) ? partsOf(child) : [child]));
}

/** The parts after the last one that takes whatever is left, if only their place tells one of them from it. */
export function trailingParts(layout: Layout): Node[] {
  const parts = partsOf(layout.root);
  const last = parts.findLastIndex((part) => sectionsIn(part).some((section) => takesTheRest(layout, section)));
  const { min, max } = parts[last] ?? { min: 0, max: 0 };
  const trailing = parts.slice(last + 1);
  const isUnmarked = (part: Node): boolean =>
    !repeats(part) && sectionsIn(part).some((each) => goesByOrder(layout, each));
  return min !== max && trailing.some(isUnmarked) ? trailing : [];
}

/** How many of the file's last records belong to trailing sections, where only their place tells them from details. */
export function heldBackCount(layout: Layout): number {
  const sections = trailingParts(layout)
    .filter((part) => !repeats(part))
    .flatMap(sectionsIn);
  return sections.filter((section) => section.min > 0 || goesByOrder(layout, section)).length;
}

/** Whether no other leading section of its group can follow, so that the output need not wait for the next record. */
export function isLastLeading(section: Section): boolean {
  const group = dispatcherOf(section);
  if (group.kind === 'section') return false;
  return !leadingOf(group)
    .flatMap(sectionsIn)
    .some((other) => {
      if (other.index <= section.index) return false;
      return !(lineage(section).find((item) => holds(item, other)) as Group).model.choice;
    });
}
