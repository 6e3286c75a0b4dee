import { quoted } from '../../base/diagnostics/suggest';
import { phrase, sideName, type Text } from '../../base/diagnostics/phrase';
import type { Described } from '../template/model';
import type { Group, Node, Section } from './layout';
import type { Resolution } from './resolution';

/** Checks the properties of one section or group. */
export function checkNode(resolution: Resolution, node: Node): void {
  const { model, code, min, max } = node;
  if (min > max) {
    const hint = model.min === undefined ? phrase`add ${{ min: 0 }}, or raise max` : 'lower min, or raise max';
    resolution.error(model, 'max', 'invalid-occurrence', `${code}: min ${min} is more than max ${max}`, hint);
  }
  if (model.code?.toLowerCase() === 'param') {
    const message = phrase`the code ${quoted(code)} is reserved for parameters`;
    resolution.error(model, 'code', 'reserved-code', message, `give the ${node.kind} another code`);
  }
  if (resolution.input && model.each !== undefined) refuseOnInput(resolution, node, 'each');
  if (node.kind === 'group') checkGroup(resolution, node);
  else checkSection(resolution, node);
}

function refuseOnInput(resolution: Resolution, node: Node, property: string): void {
  const hint = phrase`an input ${node.kind} that repeats has ${{ isdetail: true }}`;
  resolution.error(
    node.model,
    property,
    'misplaced-property',
    `${node.code}: ${property} applies only to an output`,
    hint,
  );
}

function checkGroup(resolution: Resolution, group: Group): void {
  for (const property of ['by', 'limit'] as const)
    if (resolution.input && group.model[property] !== undefined) refuseOnInput(resolution, group, property);
  if (group.children.length > 0) return;
  const message = `the group ${group.code} has no sections`;
  resolution.error(group.model, undefined, 'missing-sections', message, 'add a <section> to it, or remove it');
}

function checkSection(resolution: Resolution, section: Section): void {
  if (resolution.input && section.model.distinct !== undefined) refuseOnInput(resolution, section, 'distinct');
  const members = [...section.fields, ...section.blocks.filter((block) => !block.single)];
  refuseDuplicates(resolution, members, `in ${section.code}`);
}

/** Sections and groups share one set of codes. */
export function checkCodes(resolution: Resolution): void {
  const inOrder = (node: Node): Node[] => (node.kind === 'group' ? [node, ...node.children.flatMap(inOrder)] : [node]);
  const { root, side } = resolution.layout;
  refuseDuplicates(resolution, root.children.flatMap(inOrder), phrase`in ${sideName(side)}`);
}

function refuseDuplicates(resolution: Resolution, owners: { model: Described }[], where: Text): void {
  const seen = new Map<string, Described>();
  for (const { model } of owners) {
    if (model.code === undefined) continue;
    const first = seen.get(model.code.toLowerCase());
    if (!first) {
      seen.set(model.code.toLowerCase(), model);
      continue;
    }
    const other = first.place ? `the one at line ${first.place.line}` : 'the other';
    const hint = `rename this one or ${other}; codes ignore letter case`;
    resolution.error(
      model,
      'code',
      'duplicate-code',
      phrase`the code ${quoted(model.code)} is used twice ${where}`,
      hint,
    );
  }
}
