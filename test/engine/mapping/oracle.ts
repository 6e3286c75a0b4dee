// The language at its plainest: the whole file is a tree in memory, and the output is made from the top down.
import { holds, lineage, nodesIn, sectionsIn } from './generate';

const sum = (values) => values.reduce((total, value) => total + (value ?? 0), 0);
const within = (occurrences, node) => occurrences.flatMap(nodesIn).filter((each) => each.node === node);
const childToward = (group, node) => lineage(node).find((each) => each.parent === group);

const AGGREGATES = {
  SUM: sum,
  COUNT: (values) => values.length,
  MIN: (values) => (values.length > 0 ? Math.min(...values) : null),
  MAX: (values) => (values.length > 0 ? Math.max(...values) : null),
  FIRST: (values) => values[0],
  LAST: (values) => values.at(-1),
  COUNTDISTINCT: (values) => new Set(values).size,
};

export function lineOf({ node, K, N, parent, isPoisoned }) {
  const control = node.control ? [sum(within([parent], node.control).map((each) => each.N))] : [];
  return `${[node.code, K, isPoisoned ? 'x' : N, ...control].join(',')}\n`;
}

export const fileOf = (file) => sectionsIn(file).map(lineOf).join('');

/** The record of `section` that is meant at the occurrence `here`. */
function recordFor(here, section) {
  const around = lineage(here).find(({ node }) => holds(node, section));
  const [ours, theirs] = [here.node, section].map((node) => childToward(around.node, node));
  if (!ours?.repeats || !theirs?.repeats) return within([around], section)[0];
  const before = around.children.slice(0, around.children.indexOf(childToward(around, here)));
  return within(before, section).at(-1);
}

export function convertPlainly({ target, file }) {
  const written = [];

  /** `scope` has the occurrence that references start from, and the occurrences that aggregates cover. */
  function evaluate({ kind, section, name, inFile, only }, { here, covered }) {
    if (kind === 'reference') return recordFor(here, section)?.[name];
    const records = within(inFile ? [file] : covered, section).filter(
      ({ K, N }) => N !== null && (!only || K === only),
    );
    return AGGREGATES[name](records.map(({ N }) => N));
  }

  function write(node, scope, parent) {
    if (node.when && !(evaluate(node.when, scope) > 0)) return;
    const made = { node, parent, children: node.children && [] };
    parent.children.push(made);
    if (node.children) return writeChildren(node, scope, made);
    written.push(made);
    const sequence = ({ inFile }) => (inFile ? written : parent.children).filter((each) => each.node === node).length;
    made.values = node.values.map((value) => (value.kind === 'sequence' ? sequence(value) : evaluate(value, scope)));
  }

  function writeRuns(node, scope, parent) {
    const runs = [];
    for (const here of within(scope.covered, node.each)) {
      const key = evaluate(node.by, { here });
      if (runs.at(-1)?.key !== key) runs.push({ key, here, covered: [] });
      runs.at(-1).covered.push(here);
    }
    for (const run of runs) write(node, run, parent);
  }

  function writeStream(stream, scope, parent) {
    const offer = (here) => {
      const mine = stream.filter((node) => node.each === here.node);
      // A section for a whole group comes after the sections before it that are written for what the group holds.
      const isLate = (node) =>
        here.children &&
        stream.slice(0, stream.indexOf(node)).some((other) => other.each !== here.node && holds(here.node, other.each));
      const each = (node) => write(node, { here, covered: node.children ? [here] : scope.covered }, parent);
      mine.filter((node) => !isLate(node)).forEach(each);
      here.children?.forEach(offer);
      mine.filter(isLate).forEach(each);
    };
    scope.covered.forEach(offer);
  }

  function writeChildren({ children }, scope, made) {
    for (let start = 0, end = 1; start < children.length; start = end++) {
      const node = children[start];
      while (node.each && children[end]?.each) end++;
      if (node.by) writeRuns(node, scope, made);
      else if (node.each) writeStream(children.slice(start, end), scope, made);
      else write(node, scope, made);
    }
  }

  function controlOf(record) {
    const { name, covered } = record.node.control;
    if (name === 'RECORDNO') return written.indexOf(record) + 1;
    if (name === 'RECORDS') return sectionsIn(record.parent).length;
    const records = within([record.parent], covered);
    return name === 'COUNT' ? records.length : sum(records.map(({ values }) => values[0]));
  }

  writeChildren(target, { here: file, covered: [file] }, { node: target, children: [] });
  const line = (record) => [record.node.code, ...record.values, ...(record.node.control ? [controlOf(record)] : [])];
  return written.map((record) => `${line(record).join(',')}\n`).join('');
}
