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

/** Some stages of a group, from `first` to the next that is required, or else to the end. */
export interface StageRange {
  stages: Node[][];
  first: number;
  last: number;
}

export interface StagedSuccessors extends Successors {
  ranges: StageRange[];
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
  return successors([rangeFrom(stagesIn(node).stages, 0)]).candidates.map(({ section }) => section);
}

/** All sections that one stage can follow get the very same list for it. */
export const candidatesOf = memoized((stage: Node[]): Candidate[] =>
  stage.flatMap((via) => startersOf(via).map((section) => ({ section, via }))),
);

export const requiredIn = memoized((stage: Node[]): Node | undefined => stage.find((node) => !mayBeAbsent(node)));

/** For each stage, the first from there on that is required, or else the last. */
const lastReached = memoized((stages: Node[][]): number[] => {
  const lasts = stages.map(() => stages.length - 1);
  for (let index = stages.length - 2; index >= 0; index--)
    lasts[index] = requiredIn(stages[index]!) ? index : lasts[index + 1]!;
  return lasts;
});

function rangeFrom(stages: Node[][], first: number): StageRange {
  return { stages, first, last: lastReached(stages)[first] ?? first - 1 };
}

export const stagesOfRange = ({ stages, first, last }: StageRange): Node[][] => stages.slice(first, last + 1);

const requiredAtEnd = ({ stages, first, last }: StageRange): Node | undefined =>
  last < first ? undefined : requiredIn(stages[last]!);

function successors(ranges: StageRange[], required?: Node): StagedSuccessors {
  return {
    ranges,
    required,
    get candidates() {
      return ranges.flatMap(stagesOfRange).flatMap(candidatesOf);
    },
  };
}

/** What may follow a record of `after`, or with none what may start the file. */
export function successorsOf(root: Group, after: Section | undefined): StagedSuccessors {
  if (!after) {
    const start = rangeFrom(stagesIn(root).stages, 0);
    return successors([start], requiredAtEnd(start));
  }
  const ranges: StageRange[] = [];
  for (let node: Node = after; node.parent; node = node.parent) {
    if (repeats(node)) ranges.push({ stages: [streamOf(node)], first: 0, last: 0 });
    if (node.parent.model.choice) continue;
    const { stages, positions } = stagesIn(node.parent);
    ranges.push(rangeFrom(stages, positions.get(node)! + 1));
    const required = requiredAtEnd(ranges.at(-1)!);
    if (required) return successors(ranges, required);
  }
  return successors(ranges);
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
  const next = successorsOf(layout.root, after);
  const { required } = next;
  if (required?.kind !== 'section' || !goesByOrder(layout, required)) return false;
  return repeats(unitOf(after)) && unitOf(required) === unitOf(after) && next.candidates.length <= 1;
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
  const leading = leadingSections(group);
  for (let place = leading.length - 1; place >= 0 && leading[place]!.index > section.index; place--)
    if (!(lineage(section).find((item) => holds(item, leading[place]!)) as Group).model.choice) return false;
  return true;
}

const leadingSections = memoized((group: Group): Section[] => leadingOf(group).flatMap(sectionsIn));
