import { Fault } from '../../base/diagnostics/fault';
import { phrase, INPUT } from '../../base/diagnostics/phrase';
import { quoted } from '../../base/diagnostics/suggest';
import { NO_TRAITS, WHITESPACE } from '../../language/layout/format';
import { hasMeasuredFields } from '../../language/layout/held-values';
import type { Layout, Field } from '../../language/layout/layout';
import type { Resolution } from '../../language/layout/resolution';
import type { Format } from '../format';
import type { Cut } from '../read/cut/cutter';
import { lengthWordFraming, measuredFraming, framingOf, type Framing, type FramingContext } from '../read/cut/framing';
import { createLengthCutter } from '../read/cut/length-cutter';
import { createStartsCutter } from '../read/cut/starts-cutter';
import { hasLines, syntaxOf } from '../read/cut/syntax';
import { TEXT_EXAMINATIONS } from '../read/diagnose';
import { countsBytes, hasBinaryFields, hasLengthWords } from '../read/dialect';
import { looseName, namesOf } from '../read/names';
import { examineStart } from '../read/open/oddities';
import { textBetween, type Opening } from '../read/open/opening';
import { fixedLineFraming } from './lines';
import { MeasuredShape } from './measured-shape';
import { measuredFormat } from './measured-writer';
import { FixedShape } from './shape';
import { examineWholeLines } from './whole-lines';
import { fixedFormat } from './writer';

// The line of headings above fixed columns. Fields still go by their positions.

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
function takeFixedHeadings(opening: Opening): string | undefined {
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

function check(resolution: Resolution): void {
  const { model, sections } = resolution.layout;
  if (model.widths === 'bytes' && resolution.encoding?.kind === 'utf-16') {
    const message = 'positions in UTF-16 cannot be counted in bytes';
    const hint = 'remove widths, and give positions in characters';
    resolution.error(model, 'widths', 'conflicting-properties', message, hint);
  }
  if (model.delimiter === WHITESPACE) {
    const message = 'a run of white space has no fixed width';
    resolution.error(
      model,
      'delimiter',
      'conflicting-properties',
      message,
      phrase`remove delimiter, or set ${{ format: 'delimited' }}`,
    );
  }
  for (const section of resolution.input && model.newline === 'none' ? sections : []) {
    if (section.extent > 0 || section.variable) continue;
    const message = phrase`${section.code} has no length, and with ${{ newline: 'none' }} records are cut by their length`;
    resolution.error(section.model, undefined, 'missing-size', message, 'add size, or fields');
  }
}

function framing(context: FramingContext): Framing {
  const { layout, dialect, syntax, charset } = context;
  if (hasLengthWords(layout)) return lengthWordFraming(context);
  if (layout.model.starts !== undefined) return { cut: createStartsCutter(context, syntax.encode('\n')) };
  if (hasLines(syntax) && !dialect.unbroken) return fixedLineFraming(context);
  const narrow = countsBytes(layout) || !charset || charset.known?.table !== undefined;
  const rules = { binary: hasBinaryFields(layout), advance: narrow ? undefined : charset.advance.bind(charset) };
  return measuredFraming('length', context, (length, window) =>
    createLengthCutter(syntax, { ...rules, length, window }),
  );
}

function isMeasured({ model, sections }: Layout): boolean {
  return model.starts !== undefined || sections.some(hasMeasuredFields);
}

export const fixed: Format = {
  ...NO_TRAITS,
  name: 'fixed',
  title: 'Fixed width',
  extension: 'txt',
  mediaType: 'application/octet-stream',
  properties: ['block', 'starts'],
  isText: true,
  hasPositions: true,
  check,
  open(opening) {
    examineStart(opening, opening.layout.model.headings ? takeFixedHeadings(opening) : undefined);
    examineWholeLines(opening);
  },
  framing,
  createShape: (stream) => new (isMeasured(stream.layout) ? MeasuredShape : FixedShape)(stream),
  examinations: TEXT_EXAMINATIONS,
  createWriter: (target) =>
    isMeasured(target.layout) ? measuredFormat(target, fixedFormat(target)) : fixedFormat(target),
};
