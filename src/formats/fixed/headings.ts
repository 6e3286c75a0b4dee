// The line of headings above fixed columns. Fields still go by their positions.
import { Fault } from '../../base/diagnostics/fault';
import { INPUT, phrase } from '../../base/diagnostics/phrase';
import { quoted } from '../../base/diagnostics/suggest';
import type { Field, Layout } from '../../language/layout/layout';
import type { Cut } from '../read/cut/cutter';
import { framingOf } from '../read/cut/framing';
import { syntaxOf } from '../read/cut/syntax';
import { looseName, namesOf } from '../read/names';
import { textBetween, type Opening } from '../read/open/opening';

const UNDERLINE = /^[\s+|]*[-=_]{2}[-=_\s+|]*$/;

/** Whether the line names a field in its place, or has words and no digit where numbers and dates belong. */
function isHeadingLine({ sections }: Layout, line: string): boolean {
  const characters = [...line];
  const textOf = ({ offset, size = 0 }: Field): string =>
    characters
      .slice(offset, offset + size)
      .join('')
      .trim();
  const fields = sections
    .flatMap((section) => section.fields)
    .filter(({ derived, block }) => derived === undefined && !block);
  const words = line.trim().split(/\s+/).map(looseName);
  const isNamed = (field: Field): boolean =>
    namesOf(field)
      .map(looseName)
      .some((name) => name === looseName(textOf(field)) || words.includes(name));
  const typed = fields.filter(
    (field) => (field.type === 'Numeric' || field.type === 'Date') && textOf(field) !== field.model.null,
  );
  const isWorded =
    typed.some((field) => /\p{L}/u.test(textOf(field))) && !typed.some((field) => /^[\d\W]+$/.test(textOf(field)));
  return (
    isWorded ||
    2 * fields.filter(isNamed).length >= Math.min(fields.length, 4) ||
    (!/\d/.test(line) && fields.some(isNamed))
  );
}

/** Moves past the headings and any rule under them, and gives their line. A line that may be a record is never passed. */
export function takeFixedHeadings(opening: Opening): string | undefined {
  const { layout, dialect, limits, input } = opening;
  const framing = framingOf(layout, dialect, syntaxOf(layout, dialect, limits));
  const pass = (cut: Cut): void => void Object.assign(opening, { position: cut.next, line: opening.line + cut.lines });
  const peek = (): Cut | undefined =>
    opening.position < input.bytes.length ? framing.cut(input, opening.position) : undefined;
  const textOf = (cut: Cut): string => textBetween(opening, cut.start, cut.end);
  let cut = framing.cutterFor ? undefined : peek();
  for (; cut && cut.kind !== 'record'; cut = peek()) pass(cut);
  if (!cut) return undefined;
  const line = textOf(cut);
  if (!isHeadingLine(layout, line)) {
    const message = `the first line names no field, so it is read as a record: ${quoted(line)}`;
    const hint = phrase`if it holds the headings, set ${{ skip: opening.line }} on ${INPUT} in place of headings`;
    opening.warn(new Fault('headings-doubted', message, { line: opening.line, hint }));
    return undefined;
  }
  pass(cut);
  const rule = peek();
  if (rule && UNDERLINE.test(textOf(rule))) pass(rule);
  return line;
}
