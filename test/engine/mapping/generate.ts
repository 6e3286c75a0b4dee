// Makes up an input layout, a file in it, and an output, as plain trees that `oracle.ts` can run.
import { group, input, marked, output, section, setting } from './build';

const AGGREGATES = ['SUM', 'COUNT', 'MIN', 'MAX', 'FIRST', 'LAST', 'COUNTDISTINCT'];

export const lineage = (node) => (node ? [node, ...lineage(node.parent)] : []);
export const holds = (outer, inner) => lineage(inner).includes(outer);
export const nodesIn = (node) => [node, ...(node.children ?? []).flatMap(nodesIn)];
export const sectionsIn = (node) => nodesIn(node).filter((each) => !each.children);
const unitOf = (node) => lineage(node).find((each) => each.repeats);

/** `next(n)` gives a whole number below n. With `keepsNear`, no reference leads into another detail. */
export function generate(next, keepsNear = false) {
  const pick = (choices) => choices[next(choices.length)];
  const some = (most, make) => Array.from({ length: next(most + 1) }, make);
  const maybe = (odds, make) => (next(odds) === 0 ? make() : undefined);
  let count = 0;
  const adopt = (node, children) => {
    node.children = children.filter(Boolean);
    for (const child of node.children) child.parent = node;
    return node;
  };

  function inputGroup(depth) {
    const once = (optional) => ({ code: `S${count++}`, optional });
    const detail = () => (depth < 2 && next(2) ? inputGroup(depth + 1) : { code: `S${count++}`, repeats: true });
    const node = { code: `G${count++}`, repeats: depth > 0 };
    const head = depth > 0 || keepsNear || next(2) ? once(false) : undefined;
    const foot = next(2) ? once(next(2) === 0) : undefined;
    adopt(node, [head, maybe(4, () => once(true)), detail(), maybe(3, detail), foot]);
    for (const each of [head, foot]) if (each && next(2)) each.control = pick(sectionsIn(node));
    return node;
  }
  const layout = inputGroup(0);

  /** An occurrence of an input node. */
  function occurrence(node, parent) {
    const made = { node, parent };
    if (!node.children)
      return Object.assign(made, { K: pick(['a', 'b', 'b', 'cc']), N: next(6) ? next(30) - 9 : null });
    const stream = node.children.filter((child) => child.repeats);
    const nodes = node.children.flatMap((child) => {
      if (child.repeats) return child === stream[0] ? some(node.parent ? 3 : 5, () => pick(stream)) : [];
      return child.optional && next(2) ? [] : [child];
    });
    return Object.assign(made, { children: nodes.map((child) => occurrence(child, made)) });
  }

  const reference = (scope, name = pick(['K', 'N'])) => {
    const isNear = (each) => !unitOf(each) || holds(unitOf(each), scope.subject ?? scope.holds);
    return { kind: 'reference', section: pick(sectionsIn(layout).filter((each) => !keepsNear || isNear(each))), name };
  };
  const aggregate = (scope, name = pick(AGGREGATES)) => {
    const inFile = next(4) === 0;
    const covered = pick(sectionsIn(inFile ? layout : scope.covers));
    return { kind: 'aggregate', name, section: covered, inFile, only: maybe(3, () => 'b') };
  };
  const condition = (scope) => (next(3) ? undefined : next(3) ? reference(scope, 'N') : aggregate(scope, 'SUM'));
  const value = (scope) =>
    pick([reference, reference, aggregate, () => ({ kind: 'sequence', inFile: next(2) === 0 })])(scope);
  const record = (around, each) => {
    const scope = { ...around, subject: each };
    const values = [reference(scope, 'N'), ...some(2, () => value(scope))];
    return { code: `O${count++}`, each, when: condition(scope), values };
  };

  /** `scope.holds` is what `each` may name inside the group, and `scope.covers` what its aggregates may. */
  function outputChildren(scope, depth) {
    const choices = nodesIn(scope.holds).filter((node) => unitOf(node) && (node !== scope.holds || scope.isKeyGroup));
    const list = () => {
      if (choices.length === 0) return [];
      const each = scope.isKeyGroup ? scope.holds : pick(choices);
      const kind = depth > 2 ? 0 : next(5);
      if (kind < 2 || (kind < 4 && !each.repeats)) {
        const sections = choices.filter((node) => !node.children);
        return [
          record(scope, kind === 0 && !scope.isKeyGroup ? each : pick(sections)),
          maybe(3, () => record(scope, pick(sections))),
        ];
      }
      if (kind === 4) return [adopt({ code: `P${count++}`, when: condition(scope) }, outputChildren(scope, depth + 1))];
      const isKeyGroup = kind === 3;
      const inner = { holds: each, covers: each, isKeyGroup };
      const by = isKeyGroup ? { kind: 'reference', section: sectionsIn(each)[0], name: 'K' } : undefined;
      return [adopt({ code: `P${count++}`, each, by, when: condition(inner) }, outputChildren(inner, depth + 1))];
    };
    const [first, second] = [list(), next(4) ? [] : list()];
    const isBare = first.length + second.length === 0;
    return [
      maybe(2, () => record(scope)),
      ...first,
      second.length > 0 || isBare || next(2) ? record(scope) : undefined,
      ...second,
    ];
  }
  const target = adopt({ code: 'file' }, outputChildren({ holds: layout, covers: layout }, 0));
  for (const node of sectionsIn(target)) {
    const covered = pick(sectionsIn(node.parent));
    node.control = maybe(3, () =>
      pick([{ name: 'SUM', covered }, { name: 'COUNT', covered }, { name: 'RECORDS' }, { name: 'RECORDNO' }]),
    );
  }
  return { layout, target, file: occurrence(layout) };
}

function formulaOf({ kind, section, name, inFile, only }) {
  if (kind === 'reference') return `${section.code}|${name}`;
  const call =
    kind === 'sequence' ? 'SEQ()' : `${name}(${section.code}|N${only ? `, ${section.code}|K = '${only}'` : ''})`;
  return inFile ? `FILE(${call})` : call;
}

function inputXml(node) {
  const head = node.code + (node.repeats ? '*' : node.optional ? '?' : '');
  if (node.children) return group(head, ...node.children.map(inputXml));
  return marked(head, 'K', '#N', ...(node.control ? [`#C control="SUM(${node.control.code}|N)"`] : []));
}

function outputXml({ code, each, by, when, children, values, control }) {
  const head = [
    code,
    each && `each="${each.code}"`,
    by && `by="${formulaOf(by)}"`,
    when && `when="${formulaOf(when)} > 0"`,
  ]
    .filter(Boolean)
    .join(' ');
  if (children) return group(head, ...children.map(outputXml));
  const argument = control?.covered ? control.covered.code + (control.name === 'SUM' ? '|F0' : '') : '';
  const fields = values.map((value, index) => `F${index} formula="${formulaOf(value)}"`);
  return section(
    head,
    `Mark value="${code}"`,
    ...fields,
    ...(control ? [`C control="${control.name}(${argument})"`] : []),
  );
}

export function templateOf({ layout, target }, attributes = '') {
  return setting(input(layout.children.map(inputXml)), output(target.children.map(outputXml), attributes));
}
