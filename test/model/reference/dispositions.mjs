// docs/receipts.md: which records and amounts are converted, and which filtered. Where the manual allows a receipt not
// to tell the two apart, the answer is 'either'.
import { coveredBy, dependsOnTotals, evaluate, isDerived, nodesNamed, ownContext } from './evaluate.mjs';
import { AGGREGATES, conditionOf } from './functions.mjs';
import { driversOf } from './order.mjs';
import { attempt } from './read.mjs';
import { fieldsIn, formulasIn, sectionOf, subexpressions } from './template.mjs';
import { childToward, flatten, holds, isList, isRecord, lineage, repeatedAround, streamsOf } from './tree.mjs';

const laterLists = (group) =>
  streamsOf(group)
    .filter((stream) => stream.some(isList))
    .slice(1)
    .flat();
const isPutOff = (output) => output.sort || output.split || laterLists(output).length > 0;

/** In a second list, or in one of several outputs that are written later than the input is read. */
function comesLate(node, outputs) {
  const isInLaterList = (group) => laterLists(group).includes(childToward(group, node));
  const [output, ...groups] = lineage(node).reverse();
  if (groups.some(isInLaterList) || (isInLaterList(output) && (output.sort || output.split || output.limit)))
    return true;
  return Boolean(isPutOff(output)) && outputs.filter(isPutOff).length > 1;
}

const applied = (call, ...operands) => ({ call, operands });

/** What must hold for an operand to be computed. */
function branchConditions({ call, operands }, index) {
  const [first, ...rest] = operands;
  if (call === 'IF' && index > 0) return [index === 1 ? first : applied('NOT', first)];
  if (call === 'COALESCE') return operands.slice(0, index).map((earlier) => applied('ISEMPTY', earlier));
  if (call !== 'SWITCH' || index === 0) return [];
  if (index % 2 === 0) return [applied('=', first, operands[index - 1])];
  const cases = index === operands.length - 1 ? rest.slice(0, -1).filter((_, place) => place % 2 === 0) : [];
  return cases.map((other) => applied('<>', first, other));
}

/**
 * Each `{ field, isTotal }` whose value can go into that of an expression. It does so at records of the nodes `at`, if
 * the `condition` of its total and those of its `branches` hold.
 */
function sourcesOf(expression, way) {
  const { call, operands = [], fields = [], index } = expression;
  if (call === 'PREVIOUS') return sourcesOf(operands[0], { at: [], branches: [], isTotal: true });
  if (call in AGGREGATES)
    return sourcesOf(operands[0], {
      at: expression.isOfRecord ? [] : [coveredBy(expression)],
      condition: conditionOf(expression),
      branches: [],
      isTotal: true,
    });
  const within = (place) => ({ ...way, branches: [...way.branches, ...branchConditions(expression, place)] });
  return [
    ...fields.flatMap((field) => (isDerived(field) ? sourcesOf(field.formula, way) : [{ field, ...way }])),
    ...operands.flatMap((operand, place) => sourcesOf(operand, within(place))),
    ...(index ? sourcesOf(index, way) : []),
  ];
}

/** Whether it reads nothing but stored fields and constants. */
const isPlain = (condition) =>
  subexpressions(condition).every(
    ({ call, written, index, fields = [] }) =>
      !written && !index && !fields.some(isDerived) && !['SEQ', 'RECORDNO', 'INDEX', 'RECORD'].includes(call),
  );

/** `made` is what `writeOutput` gave for each output. */
export function dispositionsOf(input, made) {
  const outputs = made.map(({ output }) => output);
  const nodes = outputs.flatMap(flatten);
  const written = made.flatMap(({ files }) => files.flatMap(({ file }) => flatten(file)));
  const uses = made.flatMap((each) => each.uses);
  const expressions = [input, ...outputs].flatMap(formulasIn).flatMap(subexpressions);
  const named = [...expressions.flatMap(nodesNamed), ...nodes.flatMap((node) => driversOf(node) ?? [])];
  const sources = outputs
    .flatMap(fieldsIn)
    .flatMap(({ formula, parent }) =>
      formula
        ? sourcesOf(formula, { at: parent.each ?? [], branches: [] }).map((source) => ({ ...source, parent }))
        : [],
    );
  const writersOf = (node) =>
    nodes.filter(({ each }) => each?.some((its) => its === node || (its.parent === node && its.repeat)));

  function ofRecord(record) {
    const unit = repeatedAround(record.node);
    if (!unit) return 'converted';
    if (!named.some((node) => holds(unit, node))) return 'filtered';
    const isUsed = uses.some(({ item }) => holds(record, item));
    const subject = lineage(record).find(({ node }) => writersOf(node).length > 0);
    if (!subject)
      return isUsed && !nodes.some(({ when, choice, distinct }) => when || choice || distinct) ? 'converted' : 'either';
    const writers = writersOf(subject.node);
    const made = written.filter(
      (item) => item.subject === subject || (subject === record && holds(record, item.subject)),
    );
    if (subject === record && made.some(isRecord)) return 'converted';
    if (subject !== record && made.length > 0)
      return isUsed || (!record.node.repeats && unit === subject.node) ? 'converted' : 'either';
    const mayComeAtEnd = subject !== record && writers.some(({ tag }) => tag === 'section');
    return mayComeAtEnd || writers.some((node) => comesLate(node, outputs)) ? 'either' : 'filtered';
  }

  /** Of a record that is converted. */
  function ofAmount(item, field) {
    if (uses.some((use) => use.item === item && use.field === field)) return 'converted';
    const all = sources.filter((source) => source.field === field);
    const fails = (condition) =>
      !dependsOnTotals(condition) &&
      nodesNamed(condition).every((node) => node === item.node) &&
      !attempt([], item, () => evaluate(condition, ownContext(item)));
    const isLeftOut = ({ condition, at, branches }) =>
      (condition && fails(condition)) ||
      (at.length === 1 && at[0] === item.node && branches.filter(isPlain).some(fails));
    const hasNoEntries = ({ parent: { each }, isTotal }) =>
      !isTotal &&
      each?.every((node) => node.repeats && node.parent === item.node.parent) &&
      !item.parent.children.some(({ node }) => each.includes(node));
    const isShared = !item.node.repeats && writersOf(item.node).length + writersOf(item.node.parent).length === 0;
    const isOnlyTotalled = item.node.repeats && all.every(isLeftOut);
    const isShown = all.some(({ parent }) => written.some(({ node }) => node === sectionOf(parent)));
    return !isShown || isOnlyTotalled || (isShared && all.every(hasNoEntries)) ? 'filtered' : 'either';
  }

  return { ofRecord, ofAmount };
}
