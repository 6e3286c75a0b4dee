// An empty line inside a record of several lines is either one of them, stripped of its spaces, or a stray.
import { Fault, unlessFault } from '../../../base/diagnostics/fault';
import type { Group, Layout, Section } from '../../../language/layout/layout';
import type { Cut } from '../cut/cutter';
import { framingOf } from '../cut/framing';
import { syntaxOf } from '../cut/syntax';
import type { Opening } from './opening';

const SAMPLED_LINES = 2000;

/** The repeating group whose lines only their order tells apart. */
function groupOfLines({ groups }: Layout): Group | undefined {
  const isUnmarked = ({ min, detail, model, fields }: Section): boolean =>
    min === 1 && !detail && model.when === undefined && fields.every((field) => field.model.identifier === undefined);
  return groups.find(
    ({ detail, max, children, model }) =>
      (detail || max > 1) &&
      !model.choice &&
      children.length > 1 &&
      children.every((child, index) => child.kind === 'section' && (index === 0 || isUnmarked(child))),
  );
}

function sampleLines({ layout, dialect, limits, input, position }: Opening): { areEmpty: boolean[]; isWhole: boolean } {
  const framing = framingOf(layout, dialect, syntaxOf(layout, dialect, limits));
  const areEmpty: boolean[] = [];
  let next = position;
  while (next < input.bytes.length && areEmpty.length < SAMPLED_LINES && !framing.cutterFor) {
    const cut: Cut | undefined = unlessFault(() => framing.cut(input, next));
    if (!cut) break;
    if (cut.kind === 'record' || cut.kind === 'blank') areEmpty.push(cut.start === cut.end);
    next = cut.next;
  }
  return { areEmpty, isWhole: input.last && next === input.bytes.length };
}

/** Notes in the dialect what the start of the file shows. Without evidence, an empty line is a stray. */
export function examineEmptyLines(opening: Opening): void {
  const { layout, dialect } = opening;
  const group = layout.format.hasKeys ? undefined : groupOfLines(layout);
  if (!group) return;
  const { areEmpty, isWhole } = sampleLines(opening);
  const size = group.children.length;
  const before = (group.children[0] as Section).index;
  const after = layout.sections.length - before - size;
  const lines = areEmpty.slice(before, isWhole && after > 0 ? areEmpty.lastIndexOf(false) + 1 - after : undefined);
  let [place, kept] = [0, 0];
  for (const isEmpty of lines) {
    if (isEmpty && place === 0) continue;
    [place, kept] = [(place + 1) % size, kept + Number(isEmpty)];
  }
  if (kept === 0) return;
  const filled = lines.filter((isEmpty) => !isEmpty).length;
  const isSpaced = areEmpty.every((isEmpty, index) => isEmpty || areEmpty[index + 1] !== false);
  if (isSpaced && (!isWhole || filled % size === 0)) dialect.emptyLines = size > 2 ? 'spacing' : undefined;
  else if (!isWhole || place === 0) dialect.emptyLines = 'kept';
}

export function emptyLineNotice(isKept: boolean): Fault {
  const message = `an empty line stands inside a record of several lines, and is ${isKept ? 'read as one of them' : 'skipped'}`;
  const hint = isKept
    ? 'if it is a stray, the lines after it are read in the wrong places: remove it'
    : 'if it is one of them, the lines after it are read in the wrong places: put a space in it';
  return new Fault('empty-line-in-record', message, { hint });
}
