// Reads the next record and decides which section it belongs to.
import type { Fault } from '../../base/diagnostics/fault';
import { emitJumpIfDamagedTag } from '../../formats/segments/tag';
import type { Layout, Node, Section, Group } from '../../language/layout/layout';
import { Tag } from '../../vm/kernel/shared/memory-map';
import { Label } from '../../vm/machine';
import type { Slot } from '../../vm/slots';
import {
  candidatesOf,
  conditionsOf,
  continuesRecord,
  goesByOrder,
  requiredIn,
  stagesOfRange,
  successorsOf,
  takesTheRest,
  startersOf,
  type Candidate,
  type StageRange,
  type Successors,
} from '../grammar';
import { originOf } from '../plan/planner';
import { skipperAfter } from '../plan/skipping';
import { dispatcherOf, commonGroup, lineage, repeatDepth, repeats, streamOf, holds, pathFrom } from '../plan/tree';
import type { CodegenContext } from './context';
import { currentRecord, emitFault, guard, guardSilently, type FaultSite } from './faults';
import { emitTest } from './formulas';
import { liveFrame } from './input-record';
import { latestPosition } from './registers';
import { emitByDisposition } from './rejects';
import { missingAtEnd, misplaced, unknownRecord } from './structure-faults';

/** The tests of more sections than this are one subroutine, or the program would grow with the square of their number. */
const MOST_INLINED = 16;

const MARKINGS = ['marked', 'unmarked'] as const;
type Marking = (typeof MARKINGS)[number];
type SharedRange = StageRange & { marking: Marking };

const ANY_LEVEL = 2 ** 30;

// A template names only the segments that it needs. One tag serves in many loops, so with `unknown="skip"` a segment
// that the layout names for another place is passed over too, unless it shows that the structure is broken.

/** Skips a record that fits no section. A segment keeps its place among the records, since trailers count it. */
export function emitSkipUnknown({ code, instance }: CodegenContext): void {
  instance.reader.emitSkip(code);
  if (!instance.plan.input.format.hasSegments) return;
  code.addCount(instance.reader.physicalNumber);
  code.copy(latestPosition(instance, instance.plan.reading), instance.reader.physicalNumber);
}

/** A skipped segment goes where the record before it went, so that a rejected loop is set aside whole. */
function emitRejectWith(context: CodegenContext, after: Section): void {
  const { code, instance } = context;
  if (!context.writes) return;
  const keep = (): void => code.slow(() => void instance.run.rejected.push(instance.reader.sourceBytes().slice()));
  emitByDisposition(context, after, () => undefined, keep);
}

/** `skipper` is the group that says to skip, or the root; it holds `after`. */
function mayBePassed(section: Section, after: Section | undefined, skipper: Group): boolean {
  if (!after || section === after || !holds(skipper, section)) return false;
  const path = pathFrom(skipper, section) as Node[];
  if (path.every(({ min }) => min > 0)) return false;
  // It belongs to another kind of document.
  if (path.some((node) => node.kind === 'group' && node.model.when !== undefined && !holds(node, after))) return true;
  const isLoop = (node: Node): boolean => repeats(node) && (node.kind === 'group' || node.parent === skipper);
  const opened = path.find((node) => isLoop(node) && startersOf(node).includes(section));
  if (!opened) return true;
  const loops = lineage(after).filter((item) => item.kind === 'group' && repeats(item) && item !== skipper);
  return loops.some((loop) => holds(skipper, loop) && !holds(loop, opened));
}

/** Holds the index of the current record's section; past the last record, the number of sections. */
export function kindSlot({ instance }: CodegenContext): Slot {
  return instance.slot(instance, 'kind');
}

/**
 * In a tree, a record may start a new group although the one that is open could take it. This holds the depth of what
 * the current record starts, which nothing deeper may take until that has been entered.
 */
export function levelSlot({ instance }: CodegenContext): Slot | undefined {
  return instance.plan.input.format.isTree ? instance.slot(instance, 'level') : undefined;
}

export function emitLevel(context: CodegenContext, started: Node | undefined): void {
  const slot = levelSlot(context);
  if (slot !== undefined) context.code.setCount(slot, started ? lineage(started).length : ANY_LEVEL);
}

/** Where the program takes in a record of a repeating section. */
export function entryOf(context: CodegenContext, section: Section): Label {
  return context.once(section, () => new Label());
}

export function structureSite({ instance }: CodegenContext, node?: Node): FaultSite {
  return {
    origin: node ? { place: originOf(node.code, node.model).place } : {},
    sourceRecord: currentRecord(instance),
    isReading: true,
  };
}

/** Jumps unless the current record has the marks of `section`, as the first record of `via`. */
export function emitMatch(
  context: CodegenContext,
  { section, via }: Candidate,
  otherwise: Label,
  isInTurn = true,
): void {
  const { code, instance } = context;
  const conditions = conditionsOf(instance.plan.reading, { section, via });
  // A record that cannot even be read as a section is not of that section.
  guardSilently(
    context,
    () => {
      instance.reader.emitIdentify(code, section, otherwise, isInTurn ? via : undefined);
      if (conditions.length > 0) instance.reader.emitTry(code, section);
      for (const condition of conditions)
        emitTest(context, { ...liveFrame(context, section), driver: via }, condition, otherwise);
    },
    otherwise,
  );
}

/** Whether a record with the identifiers of `section` is one more of it, for which the pass does nothing. */
function isIdleLoop(context: CodegenContext, section: Section, likeliest: Candidate | undefined): boolean {
  const isFirst = likeliest?.via === section && section.max === Infinity;
  const hasConditions = context.instance.plan.reading.conditions.get(section)?.has(section);
  return isFirst && !hasConditions && context.code.isAt(entryOf(context, section));
}

function emitSkipWhen(context: CodegenContext, again: Label): void {
  const { code, instance } = context;
  const { skips, layout } = instance.plan.reading;
  if (!skips) return;
  code.block((kept) => {
    guard(context, { ...structureSite(context), origin: skips.origin, isFatal: true }, () =>
      emitTest(context, liveFrame(context, layout.sections[0]!), skips.condition, kept),
    );
    instance.reader.emitSkip(code);
    code.jump(again);
  });
}

/** Cuts the next record, and goes back to `again` if it is filler or is skipped. */
export function emitNextRecord(context: CodegenContext, after: Section | undefined, again: Label, atEnd: Label): void {
  const { code, instance } = context;
  const { reader, plan } = instance;
  const layout = plan.input;
  const { required } = successorsOf(layout.root, after);
  const isLeadingByOrder =
    required?.kind === 'section' && dispatcherOf(required) === layout.root && goesByOrder(layout, required);
  const blank = isLeadingByOrder ? 'record' : continuesRecord(layout, after) ? 'part' : 'skipped';
  code.compact();
  guard(context, { ...structureSite(context), isFatal: true }, () => reader.emitNext(code, after, blank));
  code.jumpIfTag(atEnd, reader.current.record, Tag.Empty);
  emitSkipWhen(context, again);
  if (required || layout.model.filler === undefined) return;
  code.block((other) => {
    reader.emitIsFiller(code, other);
    code.jump(again);
  });
}

export function emitAdvance(context: CodegenContext, after: Section | undefined): void {
  const { code, instance } = context;
  const { reader, plan } = instance;
  const layout = plan.input;
  const successors = successorsOf(layout.root, after);
  const { ranges, required } = successors;
  const inTurn = MARKINGS.flatMap((marking) =>
    ranges.flatMap((range): (Candidate[] | SharedRange)[] =>
      range.last - range.first >= MOST_INLINED
        ? [{ ...range, marking }]
        : stagesOfRange(range).map((stage) => markedIn(context, stage)[marking]),
    ),
  ).filter((turn) => !Array.isArray(turn) || turn.length > 0);
  const likeliest = Array.isArray(inTurn[0]) ? inTurn[0][0] : undefined;
  const again = code.mark();
  context.waits.push(again);
  if (after && isIdleLoop(context, after, likeliest)) reader.emitPassOver(code, after);
  code.block((known) => {
    code.block((atEnd) => {
      emitNextRecord(context, after, again, atEnd);
      for (const turn of inTurn) {
        if (Array.isArray(turn)) emitCandidates(context, turn, after, known);
        else emitSharedRange(context, turn, known);
      }
      emitMisfit(context, after, successors, { again, known });
    });
    if (required) emitFault(context, structureSite(context, required), () => missingAtEnd(instance, required, after));
    code.setCount(kindSlot(context), layout.sections.length);
  });
}

/** Sections that a record's marks tell are tried before those that only its place does. */
function byMarks(layout: Layout, stage: Candidate[]): Record<Marking, Candidate[]> {
  return {
    marked: stage.filter(({ section }) => !goesByOrder(layout, section)),
    unmarked: stage.filter(({ section }) => goesByOrder(layout, section)),
  };
}

function markedIn(context: CodegenContext, stage: Node[]): Record<Marking, Candidate[]> {
  const candidates = candidatesOf(stage);
  return context.once(candidates, () => byMarks(context.instance.plan.input, candidates));
}

/** What may follow a record of `after`, in the order in which it is tried. */
export function candidatesAfter(layout: Layout, after: Section | undefined): Candidate[] {
  const { marked, unmarked } = byMarks(layout, successorsOf(layout.root, after).candidates);
  return [...marked, ...unmarked];
}

function emitCandidates(
  context: CodegenContext,
  candidates: Candidate[],
  after: Section | undefined,
  known: Label,
): void {
  const { code, instance } = context;
  if (candidates.length <= MOST_INLINED)
    return candidates.forEach((each) => emitCandidate(context, each, after, known));
  const none = instance.plan.input.sections.length;
  context.callOnce(candidates, () =>
    code.block((found) => {
      for (const candidate of candidates) emitCandidate(context, candidate, undefined, found);
      code.setCount(kindSlot(context), none);
    }),
  );
  code.jumpUnlessBetween(known, kindSlot(context), none);
}

/** The tests of all the stages of a group are one subroutine, which can be entered at any of them. */
function emitSharedRange(context: CodegenContext, { stages, first, marking }: SharedRange, known: Label): void {
  const { code, instance } = context;
  const none = instance.plan.input.sections.length;
  const emitStages = (which: Marking): Label[] => {
    const [after, found] = [new Label(), new Label()];
    code.jump(after);
    const entries = stages.map((stage, index) => {
      const entry = code.mark();
      for (const candidate of markedIn(context, stage)[which]) emitCandidate(context, candidate, undefined, found);
      if (requiredIn(stage) || index === stages.length - 1) {
        code.setCount(kindSlot(context), none);
        code.jump(found);
      }
      return entry;
    });
    code.mark(found);
    code.return();
    code.mark(after);
    return entries;
  };
  code.call(
    context.once(stages, () => ({ marked: emitStages('marked'), unmarked: emitStages('unmarked') }))[marking][first]!,
  );
  code.jumpUnlessBetween(known, kindSlot(context), none);
}

function emitCandidate(context: CodegenContext, candidate: Candidate, after: Section | undefined, known: Label): void {
  const { code, instance } = context;
  const { section, via } = candidate;
  code.block((otherwise) => {
    if (repeats(via) && via.max !== Infinity)
      code.jumpUnlessBetween(otherwise, instance.occurrences(via), 0, via.max - 1);
    if (takesTheRest(instance.plan.input, section)) instance.reader.emitJumpIfHeldBack(code, otherwise);
    emitMatch(context, candidate, otherwise);
    emitLevel(context, via);
    if (after && repeats(after) && via === section && streamOf(after).includes(section))
      return code.jump(entryOf(context, section));
    code.setCount(kindSlot(context), section.index);
    code.jump(known);
  });
}

/** Says what is wrong with a record that nothing allowed here takes. A run that goes on finds its place again. */
function emitMisfit(
  context: CodegenContext,
  after: Section | undefined,
  successors: Successors,
  { again, known }: { again: Label; known: Label },
): void {
  const { code, instance } = context;
  const { sections, model } = instance.plan.input;
  const kind = kindSlot(context);
  context.callOnce(sections, () => {
    code.block((found) => {
      for (const section of sections.filter((each) => !goesByOrder(instance.plan.input, each))) {
        code.block((otherwise) => {
          emitMatch(context, { section, via: section }, otherwise, false);
          code.setCount(kind, section.index);
          code.jump(found);
        });
      }
      code.setCount(kind, sections.length);
    });
  });
  emitLevel(context, undefined);
  const skipper = skipperAfter(instance.plan.input, after);
  if (skipper) {
    const { hasSegments } = instance.plan.input.format;
    code.block((misplaced) => {
      code.block((passed) => {
        for (const { index } of hasSegments ? sections.filter((each) => mayBePassed(each, after, skipper)) : [])
          code.jumpIfBetween(passed, kind, index);
        code.jumpUnlessBetween(misplaced, kind, sections.length);
        emitJumpIfDamagedTag(code, instance.plan.input, instance.reader, misplaced);
      });
      // A record beyond the `max` of a section with no marks is not of an unknown kind.
      if (successors.candidates.some(({ section }) => goesByOrder(instance.plan.input, section))) code.jump(misplaced);
      if (hasSegments && after) emitRejectWith(context, after);
      emitSkipUnknown(context);
      code.jump(again);
    });
  }
  const lookalike = (): Section | undefined => sections[instance.machine.slots.count(kind)];
  const fault = (): Fault =>
    lookalike() ? misplaced(instance, lookalike()!, after, successors) : unknownRecord(instance, after, successors);
  emitFault(context, { ...structureSite(context, successors.required), isFatal: model.newline === 'none' }, fault);
  code.slow(() => {
    const section = lookalike();
    const isExhausted = successors.candidates.some((candidate) => candidate.section === section);
    const isReachable =
      section &&
      !isExhausted &&
      (!after || section.index > after.index || repeatDepth(commonGroup(after, section)) > 0);
    return isReachable ? known : again;
  });
}
