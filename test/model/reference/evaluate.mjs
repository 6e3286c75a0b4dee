// docs/formulas.md: references, positions and aggregates. A formula is computed afresh each time, in a context:
//
//   here     the current item
//   order    the items that references can reach, in their order
//   groupSubject  the input item that the enclosing output group is written for
//   scope    `{ items }`: what an aggregate covers; `file` is the same for `FILE(...)`
//   subject  the input item that is being written, and `subjects` the nodes that it may be an occurrence of
//   outside  in a group with `each`: its `subject`, and the `scope` and `outside` around it
//   upTo     the last item of a running total
//   written  the output item that is being made, for `SEQ` and `@Code`
//   blame    the item that a fault rejects. Without one, a fault fails the run
//   uses     a list that gathers each `{ item, field }` that goes into a value
import { AGGREGATES, conditionOf, LAZY, LENIENT, STRICT } from './functions.mjs';
import { rejectUnitOf, sectionOf, subexpressions } from './template.mjs';
import {
  childToward,
  deepest,
  flatten,
  holds,
  isRecord,
  lineage,
  recordOf,
  repeatedAround,
  streamOf,
} from './tree.mjs';
import { fail, Fault, isBlank, textOf, whole } from './values.mjs';

/** Stands for a value that could not be read. */
export const UNREADABLE = Symbol('unreadable');

/** The context of a formula on a layout's own records: a control, an assertion or a derived field. */
export function ownContext(here) {
  const order = flatten(lineage(here).at(-1));
  const scope = { items: flatten(recordOf(here).parent) };
  return { here, order, scope, file: { items: order }, upTo: here, blame: here };
}

export const isDerived = (field) => field.layout.tag === 'input' && field.formula !== undefined;

const isTotal = ({ call, operands, isOfRecord }) =>
  (call in AGGREGATES && !isOfRecord) ||
  ['RECORDS', 'PREVIOUS'].includes(call) ||
  (call === 'SEQ' && operands[0]?.node.layout.tag !== 'input');

/** Whether it depends on which records are rejected. A derived field and `SEQ` of the input count those too. */
export const dependsOnTotals = (expression) => (expression.isOnTotals ??= subexpressions(expression).some(isTotal));

/** Whether a reference means the first that is kept of several records. */
function meansFirstKept({ fields }, { here, groupSubject }) {
  if (!fields?.length || fields.some(({ parent }) => holds(sectionOf(parent), here.node))) return false;
  const section = sectionOf(fields[0]);
  const around = lineage(here.node).find((node) => holds(node, section));
  const ours = childToward(around, here.node);
  if (ours && streamOf(ours).includes(childToward(around, section))) return false;
  const unit = here === groupSubject && around === here.node ? repeatedAround(section) : rejectUnitOf(section);
  return unit !== undefined && !holds(unit, around);
}

/** Whether its value changes with the records that are kept, so that it cannot be tried beforehand. */
export const dependsOnKept = (expression, context) =>
  dependsOnTotals(expression) ||
  (context.faults !== undefined &&
    (expression.references ??= subexpressions(expression).filter(({ fields }) => fields)).some((each) =>
      meansFirstKept(each, context),
    ));

export const blameFor = (expression, context) =>
  context.blame && !dependsOnKept(expression, context) ? context.blame : undefined;

/** The sections, groups and blocks that an expression names, outside any aggregate within it. */
export function nodesNamed(expression) {
  if (expression.call in AGGREGATES) return [];
  const own = expression.node ? [expression.node] : (expression.fields ?? []).map(({ parent }) => parent);
  const named = expression.index ? own.map(({ parent }) => parent) : own;
  return [...named, ...[...(expression.operands ?? []), expression.index].filter(Boolean).flatMap(nodesNamed)];
}

export const coveredBy = ({ operands }) => deepest(operands.flatMap(nodesNamed))[0];

function coveredIn(expression, isFile) {
  const { call, operands = [] } = expression;
  if ((call === 'FILE' && !isFile) || call === 'RECORD') return [];
  return [
    ...(call in AGGREGATES ? [coveredBy(expression)] : []),
    ...operands.flatMap((each) => coveredIn(each, isFile)),
  ];
}

/** The input that an output node adds up, or takes as repetitions. */
export function nodesCovered(node, isFile = !node.parent) {
  const own = [node.formula, node.when].filter(Boolean);
  const rows = node.parent?.tag === 'fields' ? own.flatMap(nodesNamed) : [];
  return [
    ...own.flatMap((each) => coveredIn(each, isFile)),
    ...rows,
    ...node.members.flatMap((each) => nodesCovered(each, isFile)),
  ];
}

/** The record that needs it is a good one, so there is nothing to reject. */
const needsRejected = ({ code }) =>
  Object.assign(new Fault(`${code} is of a rejected record`), { isUnreadable: true, item: undefined });

/** The occurrence of `node` that a reference means. */
function itemMeant(node, context) {
  const { here, order, groupSubject } = context;
  const around = lineage(here).find((item) => holds(item.node, node));
  if (around.node === node) return around;
  const [ours, theirs] = [childToward(around, here), childToward(around.node, node)];
  const isNeighbour = ours && !isRecord(around) && streamOf(ours.node).includes(theirs);
  if (node.tag === 'fields') return itemMeant(node.parent, context)?.children.find((item) => item.node === node);
  if (!isNeighbour) {
    // Only in an output group for the same input does a sort change which is the first.
    const candidates =
      here === groupSubject && around === here ? order : flatten(around).filter((item) => order.includes(item));
    return candidates.find((item) => item.node === node && holds(around, item));
  }
  // The latest one read. If that is rejected, the one before it would be the wrong one.
  const latest = around.children.slice(0, around.children.indexOf(ours)).findLast((item) => item.node === theirs);
  const meant = latest && flatten(latest).find((item) => item.node === node);
  if (meant && !order.includes(meant)) throw needsRejected(node);
  return meant;
}

export function valueOf(item, field, uses) {
  uses?.push({ item, field });
  if (isDerived(field)) return evaluate(field.formula, { ...ownContext(item), uses });
  if (field.joined && item.isUnjoined) throw needsRejected(field);
  if (field.joined?.isMatched) return item.partner !== undefined;
  const value = (field.joined ? item.partner?.values.get(field.joined) : item.values.get(field)) ?? null;
  if (value === UNREADABLE || recordOf(item).isMalformed) throw needsRejected(field);
  return value;
}

function reference({ fields, index }, context) {
  const field = fields.find(({ parent }) => holds(parent, context.here.node)) ?? fields[0];
  const item = index
    ? itemMeant(field.parent.parent, context)?.children.filter(({ node }) => node === field.parent)[
        Number(textOf(evaluate(index, context))) - 1
      ]
    : itemMeant(field.parent, context);
  return item ? valueOf(item, field, context.uses) : null;
}

function aggregate(expression, context) {
  const { call, operands } = expression;
  const [argument, condition] = [operands[0], conditionOf(expression)];
  const { scope, order, upTo, uses } = context;
  const node = coveredBy(expression);
  const end =
    call === 'RUNNINGSUM'
      ? context.isAtStart
        ? order.indexOf(upTo)
        : order.findLastIndex((item) => holds(upTo, item))
      : Infinity;
  const values = [];
  for (const here of scope.items) {
    if (here.node !== node || order.indexOf(here) > end) continue;
    const inner = { ...context, here, upTo: here, blame: here };
    if (condition && !evaluate(condition, { ...inner, uses: undefined })) continue;
    uses?.push({ item: here });
    values.push(argument.node ? true : evaluate(argument, inner));
  }
  return AGGREGATES[call](
    values.filter((value) => !isBlank(value)),
    operands[1]?.constant,
  );
}

const placeAmong = (items, item) => whole(items.filter(({ node }) => node === item.node).indexOf(item) + 1);

/** Counts what is written; or, given a part of the input, what is read. */
function sequence([part], { here, written, isInFile }) {
  const from = written && (!part || part.node.layout === written.node.layout) ? written : here;
  const item = part ? lineage(from).find(({ node }) => node === part.node) : (recordOf(from) ?? from);
  return placeAmong(isInFile ? flatten(lineage(item).at(-1)) : item.parent.children, item);
}

function recordNumber([part], { here }) {
  const within = part ? lineage(here).find(({ node }) => node === part.node) : lineage(here).at(-1);
  const record = recordOf(here) ?? flatten(here).find(isRecord);
  return whole(flatten(within).filter(isRecord).indexOf(record) + 1);
}

/** It covers the record that a reference to its fields would mean. */
function recordTotal([inner], context) {
  const record = itemMeant(sectionOf(coveredBy(inner)), context);
  return evaluate(inner, { ...context, scope: { items: record ? flatten(record) : [] } });
}

/** A group that is written for this very record is looked through. */
function previous([value], context) {
  const { here, subject, subjects = [here.node], isInFile } = context;
  const isAlike = ({ node }) => subjects.includes(node);
  const isOwn = (group) => [here, lineage(here).find(({ node }) => node.repeats)].includes(group.subject);
  let { scope, outside } = context;
  for (; outside && !isInFile && isOwn(outside); outside = outside.outside) scope = outside.scope;
  const alike = scope.items.filter(isAlike);
  // The trailer of a `by` group comes after the last of its records.
  const before = context.written && !subject ? alike.at(-2) : alike[alike.indexOf(here) - 1];
  return before && evaluate(value, { ...context, here: before, upTo: before, groupSubject: undefined });
}

/** They need more of the context than the values of their operands. */
const CONTEXTUAL = {
  FILE: ([inner], context) => evaluate(inner, { ...context, scope: context.file, isInFile: true }),
  RECORD: recordTotal,
  SEQ: sequence,
  PREVIOUS: previous,
  RECORDNO: recordNumber,
  RECORDS: (_, { scope }) => whole(scope.items.filter(isRecord).length),
  INDEX: (_, { here }) => placeAmong(here.parent.children, here),
  LOOKUP([, key, fallback], context, { table }) {
    const text = textOf(evaluate(key, context));
    return table.get(text) ?? (fallback ? evaluate(fallback, context) : fail(`"${text}" is not in the lookup`));
  },
};

function compute(expression, context) {
  const { call, operands } = expression;
  if ('constant' in expression) return expression.constant;
  if (expression.written) return [...context.written.values].find(([{ code }]) => code === expression.written)[1];
  if (expression.fields) return reference(expression, context);
  if (call in AGGREGATES) return aggregate(expression, context);
  if (call in CONTEXTUAL) return CONTEXTUAL[call](operands, context, expression);
  if (call in LAZY) return LAZY[call](...operands.map((operand) => () => evaluate(operand, context)));
  const values = operands.map((operand) => evaluate(operand, context));
  if (call in LENIENT) return LENIENT[call](...values);
  return values.includes(null) ? null : STRICT[call](...values);
}

/** Runs `work`, and says of a fault in it what it rejects, unless that is said already. */
export function blaming(item, work) {
  try {
    return work();
  } catch (fault) {
    if (fault instanceof Fault && !('item' in fault)) fault.item = item;
    throw fault;
  }
}

export function evaluate(expression, context) {
  const value = blaming(blameFor(expression, context), () => compute(expression, context));
  return value === '' || value === undefined ? null : value;
}
