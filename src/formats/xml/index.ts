import { quoted } from '../../base/diagnostics/suggest';
import { phrase } from '../../base/diagnostics/phrase';
import type { Resolution } from '../../language/layout/resolution';
import { declaredEncoding } from '../../language/template/document';
import type { Format } from '../format';
import { treeFormat } from '../tree';
import { checkPaths, checkSiblings, labelOf, pathsOf, refusePath } from '../tree/checks';
import type { TreeElement, TreePart } from '../tree/outline';
import { isName } from './names';
import { XmlTokenizer } from './tokenizer';
import { respell, xmlOutline, xmlWriter } from './writer';

function sectionOf(part: TreePart): unknown {
  return part.kind === 'field' || part.kind === 'block' ? part.section : part;
}

function isDeclared(prefix: string, element: TreeElement | undefined, namespace: string | undefined): boolean {
  if (!element) return prefix === 'xml' || prefix === 'xmlns';
  if (element.depth === 1 && namespace && element.name!.startsWith(`${prefix}:`)) return true;
  return (
    element.children.some(({ kind, name }) => kind === 'attribute' && name === `xmlns:${prefix}`) ||
    isDeclared(prefix, element.parent, namespace)
  );
}

function checkOutput(resolution: Resolution): void {
  const { model } = resolution.layout;
  const outline = xmlOutline(resolution.layout);
  // An attribute goes into a start tag that has just been written.
  const isLate = ({ kind, name, users }: TreeElement, earlier: TreeElement): boolean =>
    kind === 'attribute' &&
    (earlier.kind !== 'attribute' || earlier.name === name || sectionOf(earlier.users[0]!) !== sectionOf(users[0]!));
  checkSiblings(outline, isLate, (part, { name }, earlier) => {
    const hint = "give each attribute once, and all of an element's in the first section that writes to it";
    refusePath(resolution, part, `the attribute ${name} cannot be written after ${labelOf(earlier)}`, hint);
  });
  for (const element of outline.all) {
    const { kind, name = '', users, depth } = element;
    const [prefix, local] = name.split(':');
    if (local !== undefined && !isDeclared(prefix!, element, model.namespace))
      refusePath(
        resolution,
        users[0]!,
        `the prefix of ${name} is not declared`,
        `add <field path="@xmlns:${prefix}" value="..."/> to the first section`,
      );
    if (kind === 'attribute' && name === 'xmlns' && depth === 2 && model.namespace)
      refusePath(resolution, users[0]!, 'the layout declares a namespace already', 'remove namespace, or this field');
  }
  if (/[^\r\n]/.test(['lf', 'crlf', 'cr', 'none'].includes(model.newline ?? 'lf') ? '' : model.newline!))
    resolution.error(
      model,
      'newline',
      'conflicting-properties',
      'the lines of XML end in lf, crlf or cr',
      'remove newline',
    );
}

function check(resolution: Resolution): void {
  const { root, model, side } = resolution.layout;
  if (root.path!.length === 0)
    return resolution.error(
      model,
      undefined,
      'missing-property',
      `the ${side} has no path`,
      phrase`name the root element, as in ${{ path: 'Orders' }}`,
    );
  checkPaths(resolution, true);
  for (const [part, path] of pathsOf(resolution)) {
    const bad = path.find((step) => !isName(step.replace(/^@/, '')));
    if (bad !== undefined)
      refusePath(
        resolution,
        part,
        `${quoted(bad)} cannot be a name in XML`,
        'set path to names without spaces, parted by /',
      );
  }
  if (!resolution.input) checkOutput(resolution);
}

export const xml: Format = {
  ...treeFormat({
    rootOf: ({ root }) => root.path!,
    nameOf: (step) => (step.startsWith('@xmlns:') ? step : step.replace(/[^@]*:/, '')),
    hasAttributes: true,
    declaredEncoding,
    respell,
    createTokenizer: (limits, { name }) => Object.assign(new XmlTokenizer(limits), { encoding: name }),
  }),
  name: 'xml',
  title: 'XML',
  extension: 'xml',
  mediaType: 'application/xml',
  omitsEmpty: true,
  hasZonedDays: true,
  properties: ['path', 'namespace', 'indent', 'schema'],
  check,
  createWriter: xmlWriter,
};
