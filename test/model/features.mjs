// What a case puts to the test. It is read from the template and the model's result, not from what the generator meant.
import { AGGREGATES } from './reference/functions.mjs';
import { driversOf } from './reference/order.mjs';
import { nodesNamed } from './reference/evaluate.mjs';
import { fieldsIn, subexpressions } from './reference/template.mjs';
import { depthOf, flatten, lineage } from './reference/tree.mjs';

const byGroupsAround = (node) => lineage(node.parent).filter(({ by }) => by);
const levelOf = ({ by }) => Math.max(...nodesNamed(by).map(depthOf));

/** Every two of these must meet in some case. `written` are the output nodes that something was written for. */
export const STRUCTURES = {
  by: ({ written }) => written.some(({ by }) => by),
  'nested by': ({ written }) => written.some((node) => node.by && byGroupsAround(node).length > 0),
  'each on a group': ({ written }) => written.some(({ tag, each }) => tag === 'group' && each),
  when: ({ written }) => written.some(({ when }) => when),
  choice: ({ written }) => written.some(({ choice }) => choice),
  sort: ({ written }) => written.some(({ sort }) => sort),
  split: ({ written }) => written.some(({ split }) => split),
  'several outputs': ({ outputs }) => outputs.length > 1,
  repeats: ({ used }) => used.some(({ parent }) => parent.repeat),
  'derived field': ({ used }) => used.some(({ formula }) => formula),
  'input control': ({ result }) => result.receipt.controls.some(({ verified }) => verified > 0),
  'output control': ({ fields }) => fields.some(({ control }) => control),
  rejects: ({ result }) => result.rejects !== '',
  'fixed input': ({ input }) => input.isFixed,
  'fixed output': ({ written }) => written.some(({ isFixed }) => isFixed),
};

export const FEATURES = {
  ...STRUCTURES,
  'by a batch inside by an entry': ({ written }) =>
    written.some((node) => node.by && byGroupsAround(node).some((outer) => levelOf(outer) > levelOf(node))),
  'by an entry inside by a batch': ({ written }) =>
    written.some((node) => node.by && byGroupsAround(node).some((outer) => levelOf(outer) < levelOf(node))),
  'each of two sections': ({ written }) => written.some(({ each }) => each?.length > 1),
  'each repetition': ({ written }) => written.some((node) => driversOf(node)?.[0].repeat),
  'second list': ({ written }) => written.filter(({ tag, repeats }) => tag === 'group' && !repeats).length > 1,
  'output repeats': ({ fields }) => fields.some(({ parent }) => parent.repeat),
  'first record rejected': ({ result }) => result.isFirstRejected,
  'unverified control': ({ result }) => result.receipt.controls.some(({ unverified }) => unverified > 0),
  'by a list': ({ written }) => written.some(({ by }) => by?.call === ','),
  'limit on a group': ({ written }) => written.some(({ limit, parent }) => limit && parent),
  'limit on a file': ({ written }) => written.some(({ limit, parent }) => limit && !parent),
  distinct: ({ written }) => written.some(({ distinct }) => distinct),
  'joined field': ({ used }) => used.some(({ joined }) => joined),
  'partners listed': ({ written, result }) =>
    written.some(({ each }) => each && each[0].layout === result.template.further),
  'time with an offset': ({ used }) => used.some(({ code }) => code === 'Stamp'),
  truncation: ({ result }) => result.receipt.truncations.length > 0,
  ...Object.fromEntries(
    ['sign', 'scale', 'format'].flatMap((name) => [
      [`${name} read`, ({ used }) => used.some((field) => field[name] !== undefined)],
      [`${name} written`, ({ fields }) => fields.some((field) => field[name] !== undefined)],
    ]),
  ),
  'fill down': ({ used }) => used.some(({ fill }) => fill),
  accept: ({ used }) => used.some(({ accept }) => accept),
  skipwhen: ({ input, result }) => input.skipwhen !== undefined && result.receipt.records.skipped > 0,
  unknown: ({ input, result }) => input.unknown === 'skip' && result.receipt.records.skipped > 0,
  date: ({ used }) => used.some(({ type }) => type === 'Date'),
  ...Object.fromEntries(
    [
      ...Object.keys(AGGREGATES),
      'FILE',
      'RECORD',
      'SEQ',
      'RECORDNO',
      'INDEX',
      'PREVIOUS',
      'TRY',
      'WORKDAY',
      'MATCHED',
    ].map((name) => [name, ({ expressions }) => expressions.some(({ call }) => call === name)]),
  ),
};

export function featuresOf(result) {
  const { input, outputs } = result.template;
  const counts = result.receipt.outputs.flatMap(({ sections }) => sections);
  const isWritten = ({ code }) => counts.some((section) => section.code === code && section.written > 0);
  const sections = outputs.flatMap(flatten).filter(isWritten);
  const fields = sections.flatMap(fieldsIn);
  const expressions = fields.flatMap(({ formula }) => (formula ? subexpressions(formula) : []));
  const used = expressions.flatMap((expression) => expression.fields ?? []);
  const facts = { input, outputs, result, written: [...new Set(sections.flatMap(lineage))], fields, expressions, used };
  return Object.keys(FEATURES).filter((name) => FEATURES[name](facts));
}
