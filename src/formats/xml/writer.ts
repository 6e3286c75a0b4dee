import { Fault, unlessFault } from '../../base/diagnostics/fault';
import { quoted } from '../../base/diagnostics/suggest';
import type { Encoding } from '../../base/values/encoding';
import type { Layout } from '../../language/layout/layout';
import { TreeOutline, type TreeElement } from '../tree/outline';
import type { Respell } from '../tree/rewriter';
import { TreeWriter } from '../tree/writer';
import { fileEncoding } from '../write/charset';
import type { RecordFormat, WriterTarget } from '../write/record-format';

const REFERENCES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const FORBIDDEN = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;
/** A reader would turn a carriage return into a line feed, and any white space in an attribute into a space. */
const ESCAPED = { text: /[&<>\r]/g, attribute: /[&<>"\t\n\r]/g };
const DECLINED = `${String.fromCharCode(...Array(32).keys())}&<>\uffff`;

const reference = (character: string): string => REFERENCES[character] ?? `&#${character.codePointAt(0)};`;

function escape(text: string, place: keyof typeof ESCAPED, encoding: Encoding): string {
  const forbidden = FORBIDDEN.exec(text)?.[0].codePointAt(0);
  if (forbidden !== undefined) {
    const name = `U+${forbidden.toString(16).toUpperCase().padStart(4, '0')}`;
    const hint = 'correct the record, or take it out with REPLACE in a formula';
    throw new Fault('invalid-character', `${quoted(text)} holds ${name}, which XML cannot hold`, { value: text, hint });
  }
  const escaped = text.replace(ESCAPED[place], reference);
  if (encoding.kind.startsWith('utf')) return escaped;
  return escaped.replace(/[^\0-\x7f]/gu, (character) =>
    unlessFault(() => encoding.encode(character)) ? character : reference(character),
  );
}

export const respell: Respell = (text, { text: old, isAttribute, encoding }) => {
  if (isAttribute) {
    const escaped = escape(text, 'attribute', encoding);
    return old[0] === '"' ? `"${escaped}"` : `'${escaped.replaceAll("'", '&apos;')}'`;
  }
  const staysInSection =
    text !== '' && old.startsWith('<') && !/\]\]>|\r/.test(text) && unlessFault(() => encoding.encode(text));
  return staysInSection ? `<![CDATA[${text}]]>` : escape(text, 'text', encoding);
};

export function xmlOutline(layout: Layout): TreeOutline {
  const outline = new TreeOutline({ hasAttributes: true, hasLists: false });
  outline.addNode(layout.root, outline.document, layout.root.path!);
  return outline;
}

/** White space would become part of a text. */
function isLaidOut(element: TreeElement | undefined): boolean {
  return !element || (!element.hasText && isLaidOut(element.parent));
}

export function xmlWriter(target: WriterTarget): RecordFormat {
  const { layout, charset, buffer, newline } = target;
  const { namespace, indent = 0, bom } = layout.model;
  const file = fileEncoding(layout);
  const lineAt = ({ depth }: TreeElement): string => newline + ' '.repeat(indent * (depth - 1));
  const start = (element: TreeElement): string => {
    const { kind, name, parent, depth } = element;
    if (kind !== 'element') return kind === 'text' ? '' : ` ${name}="`;
    const prefix = name!.includes(':') ? `:${name!.split(':')[0]}` : '';
    const declaration = depth === 1 && namespace ? ` xmlns${prefix}="${escape(namespace, 'attribute', file)}"` : '';
    return `${indent > 0 && depth > 1 && isLaidOut(parent) ? lineAt(element) : ''}<${name}${declaration}>`;
  };
  const end = (element: TreeElement): string => {
    if (element.kind !== 'element') return element.kind === 'text' ? '' : '">';
    const hasLines = indent > 0 && isLaidOut(element) && element.children.some(({ kind }) => kind === 'element');
    return `${hasLines ? lineAt(element) : ''}</${element.name}>`;
  };
  const isUtf16 = file.kind === 'utf-16';
  return new TreeWriter(target, xmlOutline(layout), {
    start,
    end,
    separator: '',
    emitBeforeAttribute: (code) => buffer.emitDropLast(code, charset.encoding.encode('>')),
    value: (field, { kind }) => ({
      place(value, text, warn) {
        const fitted = value === null ? (field.field.model.null ?? '') : field.fit(text, warn);
        return charset.encoding.encode(escape(fitted, kind === 'text' ? 'text' : 'attribute', file));
      },
      shape: () => ({ declined: kind === 'text' ? DECLINED : `${DECLINED}"` }),
    }),
    opening: `${isUtf16 && !bom ? '\ufeff' : ''}<?xml version="1.0" encoding="${isUtf16 ? 'UTF-16' : file.name.toUpperCase()}"?>${newline}`,
    closing: newline,
  });
}
