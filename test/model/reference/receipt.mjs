// docs/receipts.md: the account of every record and amount.
import { isDerived, UNREADABLE } from './evaluate.mjs';
import { fieldsIn, nameOf } from './template.mjs';
import { flatten, holds, isRecord, lineage, recordOf } from './tree.mjs';
import { total } from './values.mjs';

const TERMS = ['read', 'converted', 'filtered', 'rejected'];

const sectionsIn = (layout) => flatten(layout).filter(({ tag }) => tag === 'section');

const recordsIn = ({ files }) => files.flatMap(({ file }) => flatten(file).filter(isRecord));

function isConvertedBy(record, made) {
  const { output, uses } = made;
  const subjects = recordsIn(made).map(({ subject }) => subject);
  const drivers = flatten(output).flatMap(({ each = [] }) => each);
  if (drivers.some((node) => holds(record.node, node))) return subjects.some((subject) => holds(record, subject));
  const group = lineage(record).find(({ node }) => node.repeats);
  if (!group) return true;
  return [...subjects, ...uses].some((item) => holds(group, item));
}

const isAmount = (field) => field.type === 'Numeric' && !isDerived(field) && !field.control && !field.identifier;

export function receiptOf({ file, skipped, controls, rejected, outputs }) {
  const items = flatten(file);
  const records = items.filter(isRecord);
  const termOf = (record) => {
    if (rejected.includes(record)) return 'rejected';
    return outputs.some((made) => isConvertedBy(record, made)) ? 'converted' : 'filtered';
  };
  const terms = new Map(records.map((record) => [record, termOf(record)]));
  const balance = (among, measure) =>
    Object.fromEntries(
      TERMS.map((term) => [
        term,
        measure(among.filter((item) => term === 'read' || terms.get(recordOf(item)) === term)),
      ]),
    );
  const count = (some) => some.length;
  const sumOf = (field) => (some) =>
    total(some.map(({ values }) => values.get(field)).filter((value) => value && value !== UNREADABLE)).value.toFixed();
  const of = (node, among) => among.filter((item) => item.node === node);
  const written = outputs.flatMap(recordsIn);
  const truncated = written.flatMap(flatten).flatMap((item) => (item.truncated ?? []).map(nameOf));
  return {
    records: { ...balance(records, count), written: written.length, skipped },
    sections: sectionsIn(file.node).map((node) => ({ code: node.code, ...balance(of(node, records), count) })),
    amounts: fieldsIn(file.node)
      .filter(isAmount)
      .map((field) => ({ field: nameOf(field), ...balance(of(field.parent, items), sumOf(field)) })),
    outputs: outputs.map((made) => ({
      written: recordsIn(made).length,
      sections: sectionsIn(made.output).map((node) => ({ code: node.code, written: of(node, written).length })),
    })),
    controls,
    truncations: [...new Set(truncated)].map((field) => ({
      field,
      count: truncated.filter((name) => name === field).length,
    })),
  };
}
