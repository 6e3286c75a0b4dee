// docs/templates.md: how fixed and delimited files are cut into records and cells, and put together from them.
import { lengthOf } from './fields.mjs';
import { fail } from './values.mjs';

const DELIMITERS = { tab: '\t', pipe: '|', semicolon: ';' };
const delimiterOf = ({ delimiter = ',' }) => DELIMITERS[delimiter] ?? delimiter;

/** Each line with its line end. A line end between qualifiers is data. */
export function linesOf(text, layout) {
  const delimiter = `[${delimiterOf(layout)}]`;
  const quoted = `(?<=^|${delimiter})"(?:[^"]|"")*"`;
  const line = layout.isFixed ? /[^\n]*\n|[^\n]+/g : new RegExp(`#[^\n]*\n|(?:${quoted}|[^\n])*(?:\n|$)`, 'gm');
  return (text.match(line) ?? []).filter(Boolean);
}

/** Hands out the cells of a line, one for each field that asks. */
export function cellsOf(line, layout) {
  const text = line.replace(/\r?\n$/, '');
  if (layout.isFixed) {
    const rest = [...text];
    return { next: ({ size }) => rest.splice(0, size).join(''), isDone: () => rest.join('').trim() === '' };
  }
  const delimiter = delimiterOf(layout);
  const cell = new RegExp(`[${delimiter}](?:"((?:[^"]|"")*)"|([^${delimiter}]*))`, 'g');
  const rest = [...(delimiter + text).matchAll(cell)].map(([, quoted, plain]) => plain ?? quoted.replaceAll('""', '"'));
  return { next: () => rest.shift() ?? fail('too few values'), isDone: () => rest.length === 0 };
}

function quoted(cell, { quote = 'auto', layout }) {
  const isNeeded = /["\r\n]/.test(cell) || cell.includes(delimiterOf(layout));
  return isNeeded || quote === 'always' || (quote === 'nonempty' && cell !== '')
    ? `"${cell.replaceAll('"', '""')}"`
    : cell;
}

/** The `[field, cell]` pairs of a record or repetition, in order. */
export const cellsIn = (item) =>
  item.node.members.flatMap((member) => {
    if (member.tag === 'field') return item.cells.has(member) ? [[member, item.cells.get(member)]] : [];
    return item.children.filter(({ node }) => node === member).flatMap(cellsIn);
  });

export function lineOf(cells, layout) {
  const end = layout.newline === 'crlf' ? '\r\n' : '\n';
  if (layout.isFixed) return cells.map(([{ size }, cell]) => cell + ' '.repeat(size - lengthOf(cell))).join('') + end;
  // A blank line would be no record.
  return (cells.map(([field, cell]) => quoted(cell, field)).join(delimiterOf(layout)) || '""') + end;
}
