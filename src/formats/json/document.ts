// JSON with paths: one nested document, or records whose fields are nested.
import { unlessFault } from '../../base/diagnostics/fault';
import { quoted } from '../../base/diagnostics/suggest';
import type { Layout, Path } from '../../language/layout/layout';
import type { Resolution } from '../../language/layout/resolution';
import type { Format } from '../format';
import { treeFormat } from '../tree';
import { checkPaths, checkSiblings, labelOf, refusePath } from '../tree/checks';
import type { Respell } from '../tree/rewriter';
import { TreeOutline, type TreeElement } from '../tree/outline';
import { hasElement, repeats } from '../tree/steps';
import { TreeWriter, type Markup } from '../tree/writer';
import type { RecordFormat, WriterTarget } from '../write/record-format';
import { WORD } from './parse';
import { JsonTokenizer } from './tokenizer';
import { jsonValue, recordEndOf, jsonEnds } from './writer';

/** The document is an element with no name. */
const rootOf = ({ root }: Layout): Path => ['', ...root.path!];

function outlineOf(layout: Layout): TreeOutline {
  const outline = new TreeOutline({ hasAttributes: false, hasLists: true });
  if (layout.format.isTree) outline.addNode(layout.root, outline.document, rootOf(layout));
  else for (const section of layout.sections) outline.addNode(section, outline.document, [''], false);
  return outline;
}

function markupOf(target: WriterTarget): Omit<Markup, 'opening' | 'closing'> {
  const { layout, newline } = target;
  const indent = layout.format.isTree ? (layout.model.indent ?? 0) : 0;
  // The element around an array that is the whole document is not written.
  const isWhole = ({ kind, name }: TreeElement): boolean => kind === 'list' && name === '';
  const isSilent = (element: TreeElement): boolean =>
    element.hasText || element.kind === 'text' || element.children.some(isWhole);
  const levelOf = ({ parent }: TreeElement): number =>
    parent?.parent ? levelOf(parent) + Number(!isSilent(parent)) : 0;
  const lineAt = (element: TreeElement): string => (indent > 0 ? newline + ' '.repeat(indent * levelOf(element)) : '');
  return {
    start(element) {
      if (element.kind === 'text') return '';
      const key = element.name ? `${JSON.stringify(element.name)}:${indent > 0 ? ' ' : ''}` : '';
      return (
        (levelOf(element) > 0 ? lineAt(element) : '') +
        key +
        (isSilent(element) ? '' : element.kind === 'list' ? '[' : '{')
      );
    },
    end: (element) => (isSilent(element) ? '' : lineAt(element) + (element.kind === 'list' ? ']' : '}')),
    separator: ',',
    emptyItem: 'null',
    value: (text) => jsonValue(text, target),
  };
}

/** For an array, or lines, of records that have paths inside them. */
export function nestedRecordWriter(target: WriterTarget): RecordFormat {
  return new TreeWriter(target, outlineOf(target.layout), {
    ...markupOf(target),
    ...jsonEnds(target),
    recordEnd: recordEndOf(target),
  });
}

export function checkNesting(resolution: Resolution): void {
  checkPaths(resolution, false);
  if (resolution.input) return;
  const outline = outlineOf(resolution.layout);
  const isValue = ({ kind, name }: TreeElement): boolean => kind === 'text' || name === '';
  const clashes = (element: TreeElement, earlier: TreeElement): boolean =>
    element.depth > 1 &&
    element.parent!.kind !== 'list' &&
    (isValue(element) || isValue(earlier) || element.name === earlier.name);
  checkSiblings(outline, clashes, (part, { name, parent }, earlier) => {
    const what = `it and ${labelOf(earlier)} would both write ${quoted((parent!.hasText ? parent!.name : name) || 'the document')}`;
    refusePath(resolution, part, what, 'give one of them another path; parts that share an object must stand together');
  });
  for (const group of resolution.layout.format.isTree ? resolution.layout.groups : []) {
    if (repeats(group) && !hasElement(group))
      refusePath(resolution, group, 'it repeats, but has no array of its own', 'set path to the key of the array');
  }
  for (const { hasText, owner } of outline.all)
    if (hasText && owner && owner.kind !== 'block' && !owner.parent)
      refusePath(resolution, owner, 'the document cannot be a single value', 'give the field a path');
}

const respell: Respell = (text, old) => {
  if (!old.text.startsWith('"') && WORD.test(text)) return text;
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(text).replace(/[^\0-\x7f]/gu, (character) =>
    unlessFault(() => old.encoding.encode(character)) ? character : character.replace(/[^]/g, escape),
  );
};

export const jsonDocument: Format = {
  ...treeFormat({
    rootOf,
    nameOf: (step) => step,
    hasAttributes: false,
    respell,
    createTokenizer: (limits) => new JsonTokenizer(limits),
  }),
  name: 'json',
  title: 'JSON, one nested document',
  extension: 'json',
  mediaType: 'application/json',
  properties: ['path', 'indent'],
  hasNumbers: true,
  hasArrays: true,
  check: checkNesting,
  createWriter: (target) =>
    new TreeWriter(target, outlineOf(target.layout), { ...markupOf(target), opening: '', closing: target.newline }),
};
