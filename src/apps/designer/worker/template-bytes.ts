// A template goes back to disk with the encoding, the mark and the line ends that it came with.
import { TemplateError } from '../../../base/diagnostics/errors';
import { DEFAULT_LIMITS as limits } from '../../../base/diagnostics/limits';
import { loadOptions } from '../../../engine/compile';
import { LoadContext } from '../../../language/template/context';
import { readDocument } from '../../../language/template/document';
import type { TemplateFiles } from '../../../language/template/files';
import { findEncoding } from '../../../base/values/encoding';

export interface Spelling {
  lineEnd: string;
  /** The encoding whose byte-order mark it starts with. */
  marked?: string;
}

const MARKS: Record<string, number[]> = {
  'utf-8': [0xef, 0xbb, 0xbf],
  'utf-16le': [0xff, 0xfe],
  'utf-16be': [0xfe, 0xff],
};

export function decodeTemplate(
  file: string,
  bytes: Uint8Array,
  files: TemplateFiles,
): { xml: string; spelling: Spelling } {
  const context = new LoadContext(loadOptions({ files, limits }));
  const xml = readDocument(context, { file, content: bytes }, 'templateSize');
  if (xml === undefined) throw new TemplateError(context.diagnostics);
  const marked = Object.keys(MARKS).find((name) => MARKS[name]!.every((byte, index) => bytes[index] === byte));
  return { xml, spelling: { lineEnd: bytes.includes(0x0d) ? '\r\n' : '\n', marked } };
}

export function encodeTemplate(xml: string, { lineEnd, marked }: Spelling): Uint8Array<ArrayBuffer> {
  const declared = /^\s*<\?xml[^>]*\sencoding\s*=\s*["'](?!utf-?16|unicode)([^"']+)/i.exec(xml)?.[1];
  const text = (marked ? '\ufeff' : '') + xml.replaceAll('\n', lineEnd);
  return new Uint8Array(findEncoding(marked ?? declared ?? 'utf-8').encode(text));
}
