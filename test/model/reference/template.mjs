// docs/templates.md: XML to nodes, with their inherited properties, and with the names in their formulas looked up.
import { fromXml } from '../xml.mjs';
import { TYPES } from './fields.mjs';
import { bindPartners } from './partners.mjs';
import { parseFormulas } from './syntax.mjs';
import { flatten, lineage, repeatedAround } from './tree.mjs';

const INHERITED = ['align', 'pad', 'trim', 'overflow', 'quote', 'decimal', 'grouping', 'rounding'];
const COUNTS = ['size', 'scale', 'pivot', 'min', 'max', 'skip'];
const FLAGS = ['isdetail', 'choice', 'required', 'headings'];
const FORMULAS = ['formula', 'control', 'assert', 'when', 'by', 'split', 'limit', 'distinct', 'key', 'on'];

function propertyOf(name, text) {
  if (COUNTS.includes(name)) return Number(text);
  if (FLAGS.includes(name)) return text === 'true';
  if (!text || !FORMULAS.includes(name)) return text;
  const operands = parseFormulas(text);
  return operands.length > 1 ? { call: ',', operands } : operands[0];
}

function toNode({ tag, attributes, children }, parent) {
  // A field that repeats is a block of one field.
  if (tag === 'field' && attributes.repeat) {
    const { repeat, max, stored, ...field } = attributes;
    const block = { code: field.code, repeat, max, stored };
    return toNode({ tag: 'fields', attributes: block, children: [{ tag, attributes: field, children }] }, parent);
  }
  const node = { tag, parent };
  for (const name of INHERITED) if (parent?.[name] !== undefined) node[name] = parent[name];
  for (const name in attributes) node[name] = propertyOf(name, attributes[name]);
  node.sort &&= parseFormulas(node.sort);
  node.layout = parent?.layout ?? Object.assign(node, { isFixed: node.format === 'fixed' });
  node.repeats = Boolean(node.isdetail || node.each || node.by || node.repeat || (parent && node.limit));
  node.depth = parent ? parent.depth + 1 : 0;
  const members = children.map((child) => toNode(child, node));
  node.members = members;
  node.children = members.filter((member) => member.tag !== 'field');
  return node;
}

export const fieldsIn = (node) => flatten(node).flatMap(({ members }) => members.filter(({ tag }) => tag === 'field'));

export const sectionOf = (node) => (node.tag === 'section' ? node : sectionOf(node.parent));

export const nameOf = (field) => field.label ?? `${sectionOf(field).code}|${field.code}`;

const hasOwnControls = (group) =>
  (group.hasControls ??= fieldsIn(group).some(
    ({ control, parent }) => control && repeatedAround(parent.parent) === group,
  ));

/** docs/rejects.md: the section or group that is set aside for a fault in a node, if any is. */
export function rejectUnitOf(node) {
  const group = lineage(node).find(({ tag, repeats }) => tag === 'group' && repeats);
  if (group && (group.reject === 'whole' || !hasOwnControls(group))) return group;
  return lineage(node).find(({ tag, repeats }) => tag === 'section' && repeats);
}

const partIn = (layout, code) => flatten(layout).find((node) => node !== layout && node.code === code);

export const subexpressions = (expression) => [
  expression,
  ...[...(expression.operands ?? []), expression.index].filter(Boolean).flatMap(subexpressions),
];

/** Gives each reference its `fields` (several sections may share a code), or the `node` that it names. */
function bind(formula, layouts, { params, lookups, further }) {
  for (const expression of subexpressions(formula)) {
    const { call, operands, part, name } = expression;
    if (['COUNT', 'SEQ', 'RECORDNO'].includes(call) && operands[0]?.name && !operands[0].part) {
      const candidates = [...(call === 'COUNT' ? layouts.slice(0, 1) : layouts.toReversed()), further ?? []].flat();
      operands[0].node = candidates.map((layout) => partIn(layout, operands[0].name)).find(Boolean);
    }
    if (call === 'RECORD') operands[0].isOfRecord = true;
    if (call === 'LOOKUP') expression.table = lookups[operands[0].constant];
    if (expression.fields) continue;
    if (part === 'param') expression.constant = params[name];
    else if (name && !expression.node) {
      expression.fields = fieldsIn(part ? partIn(layouts[0], part) : layouts[0]).filter(({ code }) => code === name);
    }
  }
}

function bindLayout(layout, input, declared) {
  const named = (code) => partIn(input, code) ?? partIn(declared.further, code);
  for (const node of flatten(layout)) {
    node.each &&= node.each.split(',').map((text) => {
      const [code, ...inner] = text.trim().split('|');
      return inner.reduce(partIn, named(code));
    });
  }
  for (const node of [...flatten(layout), ...fieldsIn(layout)]) {
    const isField = node.tag === 'field';
    if (isField && layout !== input && !node.formula && !node.control && !(node.identifier ?? node.value)) {
      const isCount = node.parent.children.some(({ repeat }) => repeat === node.code);
      const source = node.source ?? (!isCount && fieldsIn(input).some(({ code }) => code === node.code) && node.code);
      if (source) node.formula = parseFormulas(source)[0];
    }
    const own = [node.control, node.assert, isField && node.when];
    const ofInput = [
      node.formula,
      !isField && node.when,
      node.by,
      node.split,
      node.limit,
      node.distinct,
      ...(node.sort ?? []),
    ];
    if (declared.further)
      for (const formula of ofInput.filter(Boolean)) bindPartners(formula, node, declared, formula !== node.limit);
    for (const formula of own.filter(Boolean)) bind(formula, [layout], declared);
    for (const formula of ofInput.filter(Boolean)) bind(formula, [input, layout], declared);
  }
}

export const formulasIn = (layout) =>
  [...flatten(layout), ...fieldsIn(layout)].flatMap((node) =>
    [
      node.formula,
      node.when,
      node.by,
      node.split,
      node.limit,
      node.distinct,
      node.assert,
      node.control,
      ...(node.sort ?? []),
    ].filter(Boolean),
  );

function markUsed(formula) {
  for (const field of subexpressions(formula).flatMap(({ fields = [] }) => fields)) field.isUsed = true;
}

/** A template that leaves these out is one that the model would misread. */
function requireKnown(layout) {
  const sections = flatten(layout).filter(({ tag }) => tag === 'section');
  const isUnmarked =
    layout.tag === 'input' && sections.length > 1 && sections.some((each) => !each.members[0].identifier);
  const isUnsized = layout.isFixed && fieldsIn(layout).some(({ size, formula }) => !size && !formula);
  if (isUnmarked || isUnsized) throw new Error('the model needs an identifier in each section, and fixed sizes');
}

function declareJoin(input, further, declared) {
  const [keyed] = further.children;
  bind(further.key, [further], declared);
  bind(further.on, [input], declared);
  const host = (further.host = subexpressions(further.on).at(-1).fields[0].parent);
  const matched = { code: 'MATCHED', label: `MATCHED(${keyed.code})`, type: 'Boolean', isMatched: true };
  further.matched = { ...matched, parent: keyed, layout: further };
  keyed.joined = [further.matched];
  host.joined = [...keyed.members, further.matched].map((joined) => {
    const { code, type } = joined;
    return { code, type, label: nameOf(joined), parent: host, layout: input, joined };
  });
}

export function loadTemplate(xml) {
  const { children } = fromXml(xml);
  const all = (name) => children.filter(({ tag }) => tag === name);
  const byCode = (name, read) => Object.fromEntries(all(name).map((each) => [each.attributes.code, read(each)]));
  const declared = {
    params: byCode('param', ({ attributes }) => TYPES[attributes.type].read(attributes.default)),
    lookups: byCode(
      'lookup',
      ({ children }) => new Map(children.map(({ attributes: { key, value } }) => [key, value])),
    ),
  };
  const [[input, further], outputs] = ['input', 'output'].map((tag) => all(tag).map((layout) => toNode(layout)));
  if (further) declareJoin(input, further, declared);
  [input, ...outputs].forEach(requireKnown);
  for (const layout of [input, ...outputs]) bindLayout(layout, input, { ...declared, further });
  for (const formula of outputs.flatMap(formulasIn)) markUsed(formula);
  return { input, further, outputs };
}
