// What the writer hands to the finisher. A cell's address and the number of its style depend on earlier records, so
// the writer leaves them out: a draft is its kind, its number format, and its content, both escaped for XML.

export const CELL_END = '\x01';
export const ROW_END = '\n';
const FORMAT_END = '\x02';

export type DraftKind = 'text' | 'number' | 'boolean';

export function draftCell(kind: DraftKind, content: string, format: string = ''): string {
  return kind[0] + format + FORMAT_END + content;
}

export function cellXml(draft: string, address: string, styleOf: (format: string) => number): string {
  if (draft === '') return '';
  const cut = draft.indexOf(FORMAT_END);
  const content = draft.slice(cut + 1);
  if (draft[0] === 't') return `<c r="${address}" t="inlineStr"><is><t xml:space="preserve">${content}</t></is></c>`;
  const kind = draft[0] === 'b' ? 't="b"' : `s="${styleOf(draft.slice(1, cut))}"`;
  return `<c r="${address}" ${kind}><v>${content}</v></c>`;
}
