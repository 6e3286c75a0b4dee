// docs/mapping.md: an output is made from the top down, as a tree of items, and then gets its controls.
import { blameFor, dependsOnKept, evaluate, isDerived, nodesNamed, ownContext } from './evaluate.mjs';
import { writeField } from './fields.mjs';
import { isSameKey } from './functions.mjs';
import { driversOf, hasRuns, runsOf, sortedFor } from './order.mjs';
import { attempt, ownFields } from './read.mjs';
import { cellsIn, lineOf } from './records.mjs';
import { fieldsIn } from './template.mjs';
import { addItem, deepest, flatten, holds, isList, isRecord, lineage, recordOf, streamsOf } from './tree.mjs';
import { fail, whole } from './values.mjs';

export function setField(item, field, given) {
  const { cell, value, isCut } = writeField(given, field);
  item.cells.set(field, cell);
  item.values.set(field, value);
  if (isCut) (item.truncated ??= []).push(field);
}

/** The repetitions of the current record, or else the records of the group. */
function sourcesOf(block, { here, scope, order }) {
  const [node] = deepest(fieldsIn(block).flatMap(({ formula }) => (formula ? nodesNamed(formula) : [])));
  const isOwn = node.tag === 'fields' && here.node === node.parent;
  return (isOwn ? order.filter((item) => holds(here, item)) : scope.items).filter((item) => item.node === node);
}

function writeBlock(block, parent, context) {
  const sources = sourcesOf(block, context);
  const room = /^\d+$/.test(block.repeat) ? Number(block.repeat) : undefined;
  if (sources.length > (room ?? block.max)) fail(`${block.code} has no room for ${sources.length}`);
  for (const here of sources) writeMembers(addItem(block, parent), { ...context, here });
  for (let count = sources.length; count < room; count++) {
    const blank = addItem(block, parent);
    for (const field of ownFields(blank)) setField(blank, field, null);
  }
  const counter = ownFields(parent).find(({ code }) => code === block.repeat);
  if (counter) setField(parent, counter, whole(sources.length));
}

function writeMembers(written, outer) {
  const context = { ...outer, written };
  for (const member of written.node.members) {
    const { formula, identifier, value } = member;
    attempt(context.faults, formula ? blameFor(formula, context) : context.blame, () => {
      if (member.tag === 'fields') return writeBlock(member, written, context);
      written.values.set(member, null);
      setField(written, member, formula ? evaluate(formula, context) : (identifier ?? value ?? null));
    });
  }
}

/** Computes a key of `by`, `sort` or `split` at an item. */
const keyIn = (context) => (key, here) => {
  const blame = context.isUnderTotal ? undefined : here;
  return (
    attempt(context.faults, blame, () => evaluate(key, { ...context, here, upTo: here, blame, uses: undefined })) ??
    null
  );
};

/** With rejects, every record must keep a limit all alone. Without, only one that starts a run. */
function runsIn(group, items, valueAt, context) {
  const { limit } = group;
  const keepsLimit = (taken) =>
    !limit ||
    attempt(context.faults, undefined, () => evaluate(limit, { ...context, scope: { items: taken }, uses: undefined }));
  const checkAlone = (leader, block, goesOn) => {
    const blame = context.isUnderTotal ? undefined : leader;
    if ((goesOn && !(context.rejects && blame)) || keepsLimit(block)) return;
    attempt(context.faults, blame, () => fail('it breaks the limit alone'));
  };
  return runsOf(group, items, { valueAt, isEachAlone: context.isTrial, keepsLimit, checkAlone });
}

/** Its own sections see the first record of a run, and are written for none. */
function inRun(context, { leader, items }) {
  return {
    ...context,
    here: leader,
    at: context.order.indexOf(leader),
    upTo: items.at(-1),
    scope: { items },
    subject: undefined,
    subjects: [leader.node],
    groupSubject: undefined,
    outside: undefined,
    blame: undefined,
  };
}

/** The contexts in which a repeating section or group is written. Each stands `at` a place in the input. */
function occurrencesOf(node, stream, context) {
  const { scope, order } = context;
  const drivers = driversOf(node);
  const blame = (item) => (context.isUnderTotal ? undefined : item);
  const { each: whole } = lineage(node.parent).find(({ each }) => each) ?? {};
  if (hasRuns(node) && whole && !drivers.every((driver) => holds(whole[0], driver.parent)))
    throw new Error('the model needs a by group to cut what the group around it holds');
  if (hasRuns(node) && stream.length > 1) throw new Error('the model needs a by group to be alone in its list');
  if (hasRuns(node)) return runsIn(node, scope.items, keyIn(context), context).map((run) => inRun(context, run));
  const isWithin = (other) =>
    driversOf(other).some((inner) => drivers.some((its) => its !== inner && holds(its, inner)));
  const comesAtEnd = node.tag === 'section' && stream.slice(0, stream.indexOf(node)).some(isWithin);
  // Where several things end together, the innermost ends first.
  const placeOfGroup = (here) =>
    comesAtEnd ? order.findLastIndex((item) => holds(here, item)) + 1 / (1 + here.node.depth) : order.indexOf(here);
  // Within a record the template's order holds, except that neighbours for one block take turns at each repetition.
  let turn = stream.indexOf(node);
  while (drivers[0].tag === 'fields' && turn > 0 && driversOf(stream[turn - 1])[0] === drivers[0]) turn--;
  const placeOf = (here) => {
    const record = recordOf(here);
    if (!record) return placeOfGroup(here);
    return order.indexOf(record) + (turn + flatten(record).indexOf(here) / 1000) / 1000;
  };
  return scope.items
    .filter((item) => drivers.includes(item.node))
    .map((here) => ({
      ...context,
      here,
      at: placeOf(here),
      upTo: here,
      scope: node.tag === 'group' ? { items: scope.items.filter((item) => holds(here, item)) } : scope,
      outside: node.tag === 'group' ? { subject: here, scope, outside: context.outside } : context.outside,
      subject: here,
      subjects: drivers,
      groupSubject: node.tag === 'group' ? here : undefined,
      isAtStart: node.tag === 'section' && here.node.tag === 'group' && !comesAtEnd,
      blame: blame(here),
    }));
}

/** Whether it is known only after the rejects which records share a run. */
const isRegrouped = (output) => Boolean(output.sort || output.split) || flatten(output).some(({ limit }) => limit);
const isInRun = (node) => lineage(node).some(hasRuns);

/** Whether a record with its value of `distinct` has been written in its group. */
function isRepeat(written, context) {
  const { node } = written;
  const group = lineage(written.parent).find((item) => item.node.repeats || !item.parent);
  const earlier = flatten(group).filter((item) => item.node === node && item !== written);
  written.key = keyIn(context)(node.distinct, context.here);
  return earlier.some(({ key }) => isSameKey(key, written.key));
}

/** Writes a section or group if its `when` holds, and says whether it did. */
function writeNode(node, parent, outer) {
  const written = Object.assign(addItem(node, parent), { subject: outer.subject });
  let context = { ...outer, written };
  if (node.when) {
    const blame = hasRuns(node) ? context.here : context.blame;
    if (!attempt(context.faults, blame, () => evaluate(node.when, { ...context, blame, uses: undefined }))) {
      parent.children.pop();
      return false;
    }
    const isTried = context.isTrial || !isRegrouped(node.layout) || context.subject || !isInRun(node);
    if (dependsOnKept(node.when, context) || !isTried) context = { ...context, isUnderTotal: true, blame: undefined };
  }
  if (node.distinct && isRepeat(written, context)) {
    // With rejects it is tried all the same.
    const faults = [];
    if (context.rejects) writeMembers(written, { ...context, faults, uses: undefined });
    context.faults.push(...faults.filter(({ item }) => item));
    parent.children.pop();
    return false;
  }
  if (node.tag === 'group') writeChildren(written, context);
  else writeMembers(written, context);
  return true;
}

function writeChildren(parent, context) {
  const { node: group } = parent;
  if (group.choice) {
    const isChosen = group.children.some((node) => writeNode(node, parent, context));
    return isChosen || attempt(context.faults, context.blame, () => fail(`no child of ${group.code} is chosen`));
  }
  for (const stream of streamsOf(group)) {
    if (!stream[0].repeats) {
      // Nothing has gone by yet for the header of the file.
      const isHeader =
        !group.parent &&
        !hasRuns(group) &&
        group.children.slice(0, group.children.findIndex(isList)).includes(stream[0]) &&
        group.children.some(isList);
      writeNode(stream[0], parent, isHeader ? { ...context, isAtStart: true } : context);
      continue;
    }
    const due = stream.flatMap((node) => occurrencesOf(node, stream, context).map((inner) => ({ node, inner })));
    for (const { node, inner } of due.sort((left, right) => left.inner.at - right.inner.at)) {
      writeNode(node, parent, inner);
    }
  }
}

/** Controls of inner groups come first, so that a total may add up other totals. */
export function writeControls(file) {
  for (const item of flatten(file).sort((left, right) => right.node.depth - left.node.depth)) {
    for (const field of ownFields(item)) {
      if (field.control) setField(item, field, evaluate(field.control, ownContext(item)));
    }
  }
}

export function textOfFile(file) {
  const layout = file.node;
  const records = flatten(file).filter(isRecord);
  const stored = fieldsIn(layout).filter((field) => !isDerived(field));
  const headings = layout.headings ? [stored.map((field) => [field, field.code])] : [];
  return [...headings, ...records.map(cellsIn)].map((cells) => lineOf(cells, layout)).join('');
}

/** The files of one output, each as `{ part, file }`, and the input items that it `uses`. */
export function writeOutput(output, kept, faults, rejects) {
  const uses = [];
  const everything = (items) => ({
    here: kept[0],
    groupSubject: kept[0],
    order: items,
    scope: { items },
    upTo: kept[0],
    faults,
    rejects,
    uses,
  });
  const unsorted = everything(kept);
  // A key of `sort` or `split` is computed in the order of the input.
  const keyAt = keyIn({ ...unsorted, file: unsorted.scope });
  const sorted = everything(sortedFor(output, kept, keyAt));
  const partsOf = (context) =>
    hasRuns(output)
      ? runsIn(output, context.order, keyAt, context).map((run) => [run.key, inRun(context, run)])
      : [[undefined, context]];
  // docs/rejects.md: under a sort or a limit, each record is tried as if it were the first of its `by` group and of its file.
  if (
    rejects &&
    isRegrouped(output) &&
    flatten(output).some((node) => node.when && node.tag === 'group' && isInRun(node))
  ) {
    const trial = { ...sorted, faults: [], uses: [], isTrial: true };
    for (const [, context] of partsOf(trial)) writeChildren(addItem(output), { ...context, file: sorted.scope });
    faults.push(...trial.faults.filter(({ item }) => item));
  }
  const files = partsOf(sorted).map(([part, context]) => {
    const file = addItem(output);
    writeChildren(file, { ...context, file: context.scope });
    if (faults.length === 0) attempt(faults, undefined, () => writeControls(file));
    return { part, file };
  });
  return { output, files, uses };
}
