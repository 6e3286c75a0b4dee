// docs/joins.md, "What its fields mean": a field of the further input is that of a main record's partner, or that of the
// further input's own record.
import { AGGREGATES } from './functions.mjs';
import { subexpressions } from './template.mjs';
import { flatten, lineage } from './tree.mjs';

const isOfPartner = ({ part, call }, keyed) => part === keyed?.code || call === 'MATCHED';

/** Of a formula: the parts of those totals of the file that name nothing but the further input. */
function inPartnerTotals(expression, keyed, isFile) {
  const { call, operands = [] } = expression;
  if (!(call in AGGREGATES)) return operands.flatMap((each) => inPartnerTotals(each, keyed, isFile || call === 'FILE'));
  const isOfMain = ({ part, name }) => name && ![keyed.code, 'param'].includes(part ?? name);
  return isFile && call !== 'RUNNINGSUM' && !subexpressions(expression).some(isOfMain)
    ? subexpressions(expression)
    : [];
}

const eachIn = (node) => flatten(node).flatMap(({ each }) => each ?? []);

/** Whether the formulas of an output node speak of the records of the further input, not of the main one's partners. */
function listsPartners(node, keyed) {
  const around = lineage(node).find(({ repeats, tag }) => repeats && tag !== 'fields') ?? node.layout;
  const isSteered = around !== node.layout || node === around;
  return isSteered && eachIn(around).length > 0 && eachIn(around).every((each) => each === keyed);
}

export function bindPartners(formula, node, { further }, mayTotal) {
  const [keyed] = further.children;
  const { layout } = node;
  const isWhole = mayTotal && layout.tag === 'output' && !layout.split && !layout.limit;
  const isFile = !lineage(node).some(({ tag, repeats }) => tag === 'group' && repeats);
  const totalled = isWhole ? inPartnerTotals(formula, keyed, isFile) : [];
  for (const expression of subexpressions(formula).filter((each) => isOfPartner(each, keyed))) {
    const isListed = totalled.includes(expression) || (layout.tag === 'output' && listsPartners(node, keyed));
    const fields = isListed ? [...keyed.members, further.matched] : further.host.joined;
    expression.fields = fields.filter(({ code }) => code === (expression.name ?? 'MATCHED'));
    expression.operands &&= [];
  }
}
