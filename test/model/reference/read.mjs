// docs/templates.md: a file to a tree of items, and the checks of a layout on its own records.
import { blaming, evaluate, isDerived, ownContext, UNREADABLE, valueOf } from './evaluate.mjs';
import { readField, writeField } from './fields.mjs';
import { cellsOf, linesOf } from './records.mjs';
import { fieldsIn, nameOf } from './template.mjs';
import { addItem, flatten, lineage, streamsOf } from './tree.mjs';
import { equal, fail, Fault, textOf } from './values.mjs';

export const ownFields = ({ node }) => node.members.filter(({ tag }) => tag === 'field');

/** Runs `work`, and adds its fault to `faults`. Gives undefined after a fault. */
export function attempt(faults, blame, work) {
  try {
    return blaming(blame, work);
  } catch (fault) {
    if (!(fault instanceof Fault)) throw fault;
    faults.push(fault);
  }
}

/** The field in the record before, within the group around what repeats. */
function valueAbove(record, field) {
  if (!field.fill) return null;
  const group = lineage(record).find(({ node }) => node.repeats).parent;
  return (
    flatten(group)
      .filter(({ node }) => node === record.node)
      .at(-2)
      ?.values.get(field) ?? null
  );
}

function readMembers(item, cells, faults) {
  for (const member of item.node.members) {
    if (isDerived(member) || (member.when && !evaluate(member.when, ownContext(item)))) continue;
    if (member.tag === 'field') {
      const cell = cells.next(member);
      const { value = UNREADABLE } =
        attempt(faults, item, () => ({ value: readField(cell, member, valueAbove(item, member)) })) ?? {};
      item.values.set(member, value);
      continue;
    }
    const counter = ownFields(item).find(({ code }) => code === member.repeat);
    const count = Number(counter ? textOf(valueOf(item, counter)) : member.repeat);
    if (count > member.max) fail(`${member.code} repeats more than ${member.max} times`);
    for (let done = 0; member.repeat === '*' ? !cells.isDone() : done < count; done++) {
      readMembers(addItem(member, item), cells, faults);
    }
  }
}

function readRecord(record, faults) {
  const cells = cellsOf(record.line, record.node.layout);
  const isWhole = attempt(faults, record, () => {
    readMembers(record, cells, faults);
    return cells.isDone() || fail('the record is too long');
  });
  if (isWhole) return;
  record.isMalformed = true;
  faults.at(-1).item = record;
}

/** Whether a line can be the first of a section or group. Only a section's first field may be its identifier. */
function starts(node, line) {
  if (node.tag === 'section') {
    const [first] = node.members;
    return !first.identifier || cellsOf(line, node.layout).next(first) === first.identifier;
  }
  const required = node.choice ? -1 : node.children.findIndex((child) => (child.min ?? (child.repeats ? 0 : 1)) > 0);
  return node.children.slice(0, required + 1 || undefined).some((child) => starts(child, line));
}

export function checkOccurrences({ node, children }) {
  if (node.choice) return children.length === 1 || fail(`${node.code} holds none of its children`);
  for (const child of node.children) {
    const count = children.filter((item) => item.node === child).length;
    if (count < (child.min ?? (child.repeats ? 0 : 1)) || count > child.max)
      fail(`${child.code} occurs ${count} times`);
  }
}

function readChildren(item, lines, faults) {
  for (const stream of item.node.choice ? [item.node.children] : streamsOf(item.node)) {
    for (let node; lines.length > 0 && (node = stream.find((each) => starts(each, lines[0])));) {
      const child = addItem(node, item);
      if (node.tag === 'group') readChildren(child, lines, faults);
      else readRecord(Object.assign(child, { line: lines.shift() }), faults);
      if (!node.repeats) break;
    }
  }
  checkOccurrences(item);
}

/** Gives the `file`, the text `above` its first record, and how many lines were `skipped`. */
export function readFile(layout, text, faults) {
  const all = linesOf(text, layout);
  const isSkipped = (line) =>
    (layout.isFixed ? /^\s*$/ : /^[\s,;|]*$/).test(line) || (layout.comment && line.startsWith(layout.comment));
  // The generator's only condition is LEFT(LINE(), 4) = 'PAGE'.
  const isTitle = (line) => layout.skipwhen !== undefined && line.startsWith('PAGE');
  const isUnknown = (line) =>
    layout.unknown === 'skip' && !flatten(layout).some((node) => node.tag === 'section' && starts(node, line));
  const lines = all.filter((line) => !isSkipped(line) && !isTitle(line) && !isUnknown(line));
  const skipped = all.length - lines.length;
  const headings = layout.headings ? (lines.shift() ?? fail('the headings are missing')) : undefined;
  const above = all.slice(0, headings ? all.indexOf(headings) + 1 : all.findIndex((line) => !isSkipped(line))).join('');
  const file = addItem(layout);
  readChildren(file, lines, faults);
  if (lines.length > 0) fail('a record fits no section');

  return { file, above, skipped };
}

/** Assertions, and the derived fields that an output uses. */
export function checkRecords(file, faults) {
  for (const item of flatten(file)) {
    for (const field of ownFields(item)) {
      const problems = [];
      attempt(problems, item, () => {
        if (isDerived(field) && field.isUsed) valueOf(item, field);
        if (field.assert && !evaluate(field.assert, ownContext(item))) fail(`the assertion of ${field.code} fails`);
      });
      faults.push(...problems.filter(({ isUnreadable }) => !isUnreadable));
    }
  }
}

/** Verifies each control of the input, and counts how often. */
export function verifyControls(file) {
  const verify = (item, field) => {
    const expected = writeField(evaluate(field.control, ownContext(item)), field).value;
    return equal(expected, valueOf(item, field)) || fail(`the control ${field.code} does not match`);
  };
  return fieldsIn(file.node)
    .filter(({ control }) => control)
    .map((field) => {
      const faults = [];
      const items = flatten(file).filter(({ node }) => node === field.parent);
      for (const item of items) attempt(faults, undefined, () => verify(item, field));
      for (const fault of faults) if (!fault.isUnreadable) fail(fault.message);
      return { field: nameOf(field), verified: items.length - faults.length, unverified: faults.length };
    });
}
