// docs/receipts.md: the account of every record and amount.
import { dispositionsOf } from './dispositions.mjs';
import { isDerived } from './evaluate.mjs';
import { fieldsIn, nameOf } from './template.mjs';
import { flatten, isRecord, recordOf } from './tree.mjs';
import { Exact, total, whole } from './values.mjs';

const sectionsIn = (layout) => flatten(layout).filter(({ tag }) => tag === 'section');
const recordsIn = ({ files }) => files.flatMap(({ file }) => flatten(file).filter(isRecord));
const occurrences = (node, items) => items.filter((item) => item.node === node);
const isAmount = (field) => field.type === 'Numeric' && !isDerived(field) && !field.control && !field.identifier;

/** Adds up `{ term, quantity }` entries. `converted` is the least and the most that it may be. */
function balanceOf(entries) {
  const sum = (test) => total(entries.filter(test).map(({ quantity }) => quantity));
  const converted = (isNegative) =>
    sum(({ term, quantity }) => term === 'converted' || (term === 'either' && quantity.isNegative === isNegative));
  return {
    read: sum(() => true),
    rejected: sum(({ term }) => term === 'rejected'),
    converted: [converted(true), converted(false)],
  };
}

export function receiptOf({ file, skipped, controls, rejected, outputs }) {
  const items = flatten(file);
  const records = items.filter(isRecord);
  const { ofRecord, ofAmount } = dispositionsOf(file.node, outputs);
  const terms = new Map(records.map((record) => [record, rejected.includes(record) ? 'rejected' : ofRecord(record)]));
  const countOf = (some) => balanceOf(some.map((record) => ({ term: terms.get(record), quantity: whole(1) })));

  function amountOf(item, field) {
    const ofItsRecord = terms.get(recordOf(item));
    const own = ['converted', 'either'].includes(ofItsRecord) ? ofAmount(item, field) : undefined;
    return { term: own === undefined || own === 'converted' ? ofItsRecord : own, quantity: item.values.get(field) };
  }

  const amountsOf = (field) =>
    occurrences(field.parent, items)
      .filter(({ values }) => values.get(field) instanceof Exact)
      .map((item) => amountOf(item, field));
  const written = outputs.flatMap(recordsIn);
  const truncated = written.flatMap(flatten).flatMap((item) => (item.truncated ?? []).map(nameOf));
  return {
    records: { ...countOf(records), written: written.length, skipped },
    sections: sectionsIn(file.node).map((node) => ({ code: node.code, ...countOf(occurrences(node, records)) })),
    amounts: fieldsIn(file.node)
      .filter(isAmount)
      .map((field) => ({ field: nameOf(field), ...balanceOf(amountsOf(field)) })),
    outputs: outputs.map(({ output }) => ({
      sections: sectionsIn(output).map((node) => ({ code: node.code, written: occurrences(node, written).length })),
    })),
    controls,
    truncations: [...new Set(truncated)].map((field) => ({
      field,
      count: truncated.filter((name) => name === field).length,
    })),
  };
}
