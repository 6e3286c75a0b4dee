// The input layout as a program: a parser with one loop for each stream, whose only state is in slots.
import { Fault } from '../../base/diagnostics/fault';
import { valueToText } from '../../base/values/text';
import type { Group, Node, Section, Field, Layout } from '../../language/layout/layout';
import { Tag } from '../../vm/kernel/shared/memory-map';
import type { Label } from '../../vm/machine';
import { isLastLeading, goesByOrder, takesTheRest } from '../grammar';
import { dispatcherOf, leadingOf, lineage, nodesIn, repeats, sectionsIn, stagesOf, unitOf } from '../plan/tree';
import { emitCloseScope, emitOpenScope } from './accumulators';
import { emitClosingChecks } from './checks';
import { emptyFrame, type CodegenContext } from './context';
import { emitDispatch } from './dispatch';
import { emitFault, guard, guardSilently } from './faults';
import { emitInputCheck, emitInputRecord, emitInputSteps, liveFrame, readingSite } from './input-record';
import { emitEndIndexing, emitListing, emitStartIndexing } from './joins';
import { emitAdvance, emitLevel, entryOf, kindSlot, levelSlot, structureSite } from './recognition';
import { emitStartRejecting, emitUnit } from './rejects';
import { tooFew } from './structure-faults';

// A header or a trailer that only its place tells takes a detail record in a file that lacks it.

/** How a real trailer starts. */
const TRAILER_WORD =
  /^\W*((grand|sub)[ -]?)?(totals?|sum|summe|trailer|trl|count|records|rows|end|eof)(\d|\W*$|\s*[^\p{L}\s]|\s\s| of | records| count)/iu;

function isVerified({ fields }: Section): boolean {
  return fields.some(
    ({ model }) => (model.control ?? model.value ?? model.values ?? model.pattern ?? model.assert) !== undefined,
  );
}

/** The detail whose record the section could take for its own. */
function rivalOf(layout: Layout, section: Section): Section | undefined {
  if (!goesByOrder(layout, section) || repeats(unitOf(section))) return undefined;
  const details = layout.sections.filter(repeats);
  if (dispatcherOf(section) === layout.root) return details.find((each) => takesTheRest(layout, each)) ?? details[0];
  if (isVerified(section)) return undefined;
  return details.findLast((each) => each.index < section.index && takesTheRest(layout, each));
}

function emitLookalikeWarning(context: CodegenContext, section: Section): void {
  const { code, instance } = context;
  const { reader, machine, plan } = instance;
  const detail = context.writes ? rivalOf(plan.input, section) : undefined;
  if (!detail) return;
  const isStored = (field: Field): boolean => !field.block && !field.overlaps && field.derived === undefined;
  const stored = detail.variable ? [] : detail.fields.filter(isStored);
  const typed = stored.filter(({ type }) => type !== 'Char');
  const isMarked = detail.fields.some(({ model }) => model.identifier !== undefined);
  const isTrailer = section.index > detail.index;
  // Any header of text would pass as a detail of text; a trailer at least must fill all of its fields.
  const telling = typed.length > 0 || !isTrailer ? typed : stored;
  if (telling.length === 0 && !isMarked) return;
  const value = context.temporary();
  code.block((unlike) => {
    guardSilently(
      context,
      () => {
        reader.emitIdentify(code, detail, unlike);
        reader.emitTry(code, detail);
        for (const field of telling.toReversed()) {
          reader.emitDecode(code, reader.current, field, undefined, value);
          if (field.type === 'Char' && field === telling.at(-1)) code.jumpIfTag(unlike, value, Tag.Empty);
        }
        for (const tag of isMarked || typed.length === 0 ? [] : [Tag.Empty, Tag.Text])
          code.jumpIfTag(unlike, value, tag);
      },
      unlike,
    );
    if (isTrailer) {
      reader.emitLine(code, reader.current.record, value);
      code.slow(() => (TRAILER_WORD.test(valueToText(machine.slots.get(value))) ? unlike : undefined));
    }
    const hint = `if the file has no ${section.code}, this record is lost: give a field of ${section.code} an identifier, so that it is told apart`;
    const message = `this line is taken as ${section.code} only because of its place, and it would pass as ${detail.code}`;
    guard(context, readingSite(context, liveFrame(context, section), section), () =>
      code.slow(() => machine.warn(new Fault('looks-like-detail', message, { hint }))),
    );
  });
}

export function emitReading(context: CodegenContext): void {
  emitStartRejecting(context);
  emitStartIndexing(context);
  emitGroup(context, context.instance.plan.input.root);
  emitEndIndexing(context);
}

/** The records of further inputs come after the main input's, if anything is written for them or covers them. */
function emitFurtherRecords(context: CodegenContext): void {
  const { reading, outputs } = context.instance.plan;
  const triggers = [reading, ...outputs].flatMap(({ accumulators }) => accumulators.flatMap(({ feeds }) => feeds));
  const drivers = outputs.flatMap(({ nodes }) => [...nodes.values()].flatMap((node) => node.drivers));
  for (const join of context.pass.kind === 'validate' ? [] : reading.joins) {
    const { standIn } = join;
    if (!drivers.includes(standIn) && !triggers.some(({ trigger }) => trigger === standIn)) continue;
    emitListing(context, join, () => {
      emitInputSteps(context, emptyFrame(), standIn);
      emitDispatch(context, emptyFrame(), { item: standIn, moment: 'enter' });
    });
  }
}

function isLeading(node: Node): boolean {
  return dispatcherOf(node) !== node;
}

function isCounted(node: Node): boolean {
  return isLeading(node) || (repeats(node) && (node.min > 0 || node.max !== Infinity));
}

function emitGroup(context: CodegenContext, group: Group): void {
  const { code, instance } = context;
  const { reading } = instance.plan;
  const leading = leadingOf(group);
  const dispatches = !isLeading(group);
  const counted = [
    ...(dispatches ? leading.flatMap(nodesIn) : []),
    ...group.children.filter((child) => !isLeading(child) && isCounted(child)),
  ];
  for (const node of counted) code.setCount(instance.occurrences(node), 0);
  emitOpenScope(context, reading, group, 'own');
  emitInputSteps(context, emptyFrame(), group);
  emitLevel(context, undefined);
  if (!group.parent) emitAdvance(context, undefined);
  emitChildren(context, group, leading);
  if (dispatches) emitLeadingDispatches(context, group);
  emitChildren(context, group, group.children.slice(leading.length));
  for (const item of leading.filter((node) => reading.postponed.has(node)))
    emitIfPresent(context, item, () => emitDispatch(context, emptyFrame(), { item, moment: 'enter' }));
  if (!group.parent && reading.joins.length > 0) emitFurtherRecords(context);
  emitClosingChecks(context, reading, group, (check) => emitInputCheck(context, emptyFrame(), check));
  emitCloseScope(context, reading, group, 'own');
  if (dispatches) emitDispatch(context, emptyFrame(), { item: group, moment: 'exit' });
}

function emitIfPresent(context: CodegenContext, node: Node, body: () => void): void {
  context.code.block((absent) => {
    context.code.jumpIfBetween(absent, context.instance.occurrences(node), 0);
    body();
  });
}

/** The outputs hear of a group, and of its leading records, once all of those are read. */
function emitLeadingDispatches(context: CodegenContext, group: Group): void {
  const dispatch = (node: Node): void =>
    emitIfPresent(context, node, () => {
      if (node.kind === 'section')
        return emitDispatch(context, isLastLeading(node) ? liveFrame(context, node) : emptyFrame(), {
          item: node,
          moment: 'enter',
        });
      emitDispatch(context, emptyFrame(), { item: node, moment: 'enter' });
      node.children.forEach(dispatch);
      emitDispatch(context, emptyFrame(), { item: node, moment: 'exit' });
    });
  emitDispatch(context, emptyFrame(), { item: group, moment: 'enter' });
  for (const node of leadingOf(group)) if (!context.instance.plan.reading.postponed.has(node)) dispatch(node);
  for (const section of leadingOf(group).flatMap(sectionsIn).filter(isLastLeading))
    emitIfPresent(context, section, () => emitAdvance(context, section));
}

function emitChildren(context: CodegenContext, group: Group, children: Node[]): void {
  const { code } = context;
  code.block((chosen) => {
    for (const stage of group.model.choice ? children.map((child) => [child]) : stagesOf(children, repeats)) {
      code.block((other) => {
        if (group.model.choice) emitJumpUnlessAt(context, stage[0]!, other);
        emitStage(context, stage);
        if (group.model.choice) code.jump(chosen);
      });
    }
  });
}

function emitJumpUnlessAt(context: CodegenContext, node: Node, target: Label): void {
  const [sections, level] = [sectionsIn(node), levelSlot(context)];
  if (level !== undefined) context.code.jumpUnlessBetween(target, level, lineage(node).length, Infinity);
  context.code.jumpUnlessBetween(target, kindSlot(context), sections[0]!.index, sections.at(-1)!.index);
}

function emitStage(context: CodegenContext, stage: Node[]): void {
  const { code, instance } = context;
  const again = code.mark();
  for (const node of stage) {
    code.block((other) => {
      emitJumpUnlessAt(context, node, other);
      if (repeats(node) && node.max !== Infinity)
        code.jumpUnlessBetween(other, instance.occurrences(node), 0, node.max - 1);
      if (node.kind === 'section') code.mark(entryOf(context, node));
      if (isCounted(node)) code.addCount(instance.occurrences(node));
      if (node.kind === 'group') emitUnit(context, node, () => emitGroup(context, node));
      else emitSection(context, node);
      if (repeats(node)) code.jump(again);
    });
  }
  for (const node of stage.filter((each) => repeats(each) && each.min > 0)) {
    const count = instance.occurrences(node);
    code.block((enough) => {
      code.jumpIfBetween(enough, count, node.min, Infinity);
      emitFault(context, structureSite(context, node), () => tooFew(node, instance.machine.slots.count(count)));
    });
  }
}

function emitSection(context: CodegenContext, section: Section): void {
  emitLookalikeWarning(context, section);
  emitUnit(context, section, () => {
    emitInputRecord(context, section);
    if (!isLeading(section)) emitDispatch(context, liveFrame(context, section), { item: section, moment: 'enter' });
  });
  if (!isLastLeading(section)) emitAdvance(context, section);
}
