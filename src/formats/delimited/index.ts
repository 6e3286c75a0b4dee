import { Fault } from '../../base/diagnostics/fault';
import { phrase, INPUT } from '../../base/diagnostics/phrase';
import { quoted } from '../../base/diagnostics/suggest';
import { NO_TRAITS, WHITESPACE } from '../../language/layout/format';
import type { Resolution } from '../../language/layout/resolution';
import { CELL_END } from '../../vm/kernel/shared/read-descriptors';
import type { Format } from '../format';
import { firstInvalid, FORM_FEED, NO_BYTES, plural, standsAt } from '../read/bytes';
import type { Cutter, Cut } from '../read/cut/cutter';
import { lengthWordFraming, measuredFraming, type Framing, type FramingContext } from '../read/cut/framing';
import { afterPageBreaks } from '../read/cut/page-breaks';
import { createCountingCutter, cutRow, splitRow } from '../read/cut/row-cutter';
import { createStartsCutter } from '../read/cut/starts-cutter';
import { hasLines, syntaxOf, isBlankBetween, lineEndAt, type RecordSyntax } from '../read/cut/syntax';
import { TEXT_EXAMINATIONS } from '../read/diagnose';
import { hasLengthWords } from '../read/dialect';
import { examineStart } from '../read/open/oddities';
import { textBetween, type Opening } from '../read/open/opening';
import { countLines } from '../read/open/preamble';
import { otherSeparators, segments } from '../segments';
import { checkParts, hasParts, isSegments } from '../segments/checks';
import { ComponentShape } from '../segments/component-shape';
import { segmentFormat } from '../segments/writer';
import { takeRowsAbove } from './above';
import { chooseDelimiter, takeSeparatorLine } from './delimiter';
import { takeHeadings } from './headings';
import { createJoiningCutter } from './joining-cutter';
import { DelimitedShape } from './shape';
import { skippingSideNotes } from './side-notes';
import { surveyRows } from './survey';
import { delimitedFormat } from './writer';

// Rows that follow the rules of quoting, though probably not as their writer meant.

/** The delimiters on each line that is not blank. One with a space after it is prose, unless the row's own have one too. */
function delimitersByLine(syntax: RecordSyntax, row: Uint8Array, bounds: number[]): number[] {
  const { delimiter, blank } = syntax;
  const isSpaced = (position: number): boolean => row[position + delimiter.length] === blank;
  const spacesAll = bounds.some((start, index) => index % 2 === 0 && index > 0 && row[start] === blank);
  const isInValue = (position: number): boolean =>
    bounds.some((start, index) => index % 2 === 0 && position >= start && position < (bounds[index + 1]! & CELL_END));
  const counts: number[] = [];
  let [start, count] = [0, 0];
  for (let position = 0; position <= row.length; position++) {
    if (position === row.length || lineEndAt(syntax, row, position) > 0) {
      if (!isBlankBetween(syntax, row, start, position)) counts.push(count);
      [start, count] = [position + 1, 0];
    } else if (standsAt(row, position, delimiter) && (spacesAll || !isSpaced(position) || !isInValue(position)))
      count++;
  }
  return counts;
}

function doubtAbout(syntax: RecordSyntax, bytes: Uint8Array, { start, end, lines, cells }: Cut): Fault | undefined {
  const { bounds, spaced } = cells!;
  if (spaced !== undefined) {
    const message = `value ${spaced} keeps its qualifiers (quotes), because a space stands before them`;
    return new Fault('qualifier-kept', message, { hint: phrase`to take both off, set ${{ trim: true }} on ${INPUT}` });
  }
  if (lines < 2 || bounds.length < 4 || syntax.runs) return undefined;
  const counts = delimitersByLine(syntax, bytes.subarray(start, end), bounds);
  if (counts.length < 2 || counts.some((count) => count < bounds.length / 2 - 1)) return undefined;
  const message = `qualifiers (quotes) make one record of ${plural(counts.length, 'line')}, each of which has the values of a whole row`;
  const hint = phrase`if the quotes are part of the values, double them and put each such value in quotes, or set ${{ qualifier: 'none' }}`;
  return new Fault('rows-in-value', message, { hint });
}

function doubting(syntax: RecordSyntax, cut: Cutter): Cutter {
  return (input, from) => {
    const found = cut(input, from);
    if (found?.kind === 'record') found.doubt = doubtAbout(syntax, input.bytes, found);
    return found;
  };
}

function check(resolution: Resolution): void {
  const { model } = resolution.layout;
  const { qualifier = '"' } = model;
  const property = model.terminator === undefined ? 'delimiter' : 'terminator';
  if (qualifier !== 'none' && model[property]?.includes(qualifier)) {
    const message = `the ${property} ${quoted(model[property])} holds the qualifier`;
    const hint = phrase`choose another qualifier, or set ${{ qualifier: 'none' }}`;
    resolution.error(model, property, 'conflicting-properties', message, hint);
  }
  if (model.delimiter === WHITESPACE && (model.endmark ?? model.continuation) !== undefined) {
    const message = phrase`${{ delimiter: WHITESPACE }} cannot be used with endmark or continuation`;
    resolution.error(
      model,
      'delimiter',
      'conflicting-properties',
      message,
      'name the one character that parts the values',
    );
  }
  if (model.newline === 'none' && (model.terminator ?? model.endmark) === undefined) {
    const message = phrase`with ${{ newline: 'none' }}, nothing shows where a delimited record ends`;
    resolution.error(model, 'newline', 'conflicting-properties', message, 'use terminator in place of delimiter');
  }
}

function checkPreamble(opening: Opening, syntax: RecordSyntax): void {
  const { dialect, input, position } = opening;
  const bad = dialect.encoding === 'utf-8' || dialect.recoded ? firstInvalid(input.bytes, 0, position) : position;
  if (bad === position || !dialect.headings) return;
  throw new Fault('invalid-encoding', `the line holds bytes that are not ${dialect.encoding}`, {
    line: 1 + countLines(syntax, input.bytes.subarray(0, bad)),
    hint: 'set encoding to the one that the file is really in',
  });
}

function open(opening: Opening): void {
  const { layout, dialect, limits } = opening;
  const { model } = layout;
  const declared = model.terminator ?? takeSeparatorLine(opening) ?? model.delimiter;
  const headings = model.headings ? takeHeadings(opening, declared) : undefined;
  if (!model.headings) dialect.delimiter = chooseDelimiter(opening, declared);
  checkPreamble(opening, syntaxOf(layout, dialect, limits));
  surveyRows(opening, headings?.row.values);
  examineStart(opening, headings && textBetween(opening, headings.row.cut.start, headings.row.cut.end));
  if (headings) takeRowsAbove(opening, headings.titles, headings.row);
}

function framing(context: FramingContext): Framing {
  const { layout, syntax } = context;
  if (hasLengthWords(layout)) {
    const words = lengthWordFraming(context);
    const cut: Cutter = (input, from) => {
      const found = words.cut(input, from);
      return found && { ...found, cells: splitRow(syntax, input.bytes.subarray(found.start, found.end)) };
    };
    return { cut };
  }
  if (layout.model.starts !== undefined) {
    const join = createStartsCutter(context, NO_BYTES);
    const cut: Cutter = (input, from) => {
      const found = join(input, from);
      return (
        found && {
          ...found,
          cells: splitRow(syntax, found.joined?.bytes ?? input.bytes.subarray(found.start, found.end)),
        }
      );
    };
    return { cut };
  }
  if (layout.model.endmark || layout.model.continuation) return { cut: createJoiningCutter(syntax, layout) };
  if (hasLines(syntax) || !syntax.terminated) {
    const cut = doubting(syntax, (input, from) => cutRow(syntax, input, from));
    const rows: Framing = { kind: 'row', cut: syntax.delimiter[0] === FORM_FEED ? cut : afterPageBreaks(cut) };
    return skippingSideNotes(context, rows, false);
  }
  return measuredFraming('count', context, (count, window) => createCountingCutter(syntax, count, window));
}

export const delimited: Format = {
  ...NO_TRAITS,
  name: 'delimited',
  title: 'Delimited',
  extension: 'csv',
  mediaType: 'text/csv',
  properties: [
    'block',
    'continuation',
    'endmark',
    'headings',
    'qualifier',
    'escape',
    'spreadsheet',
    'release',
    'starts',
  ],
  isText: true,
  hasColumns: true,
  hasDelimiters: true,
  variantFor: (model) => (isSegments(model) ? segments : undefined),
  check(resolution) {
    check(resolution);
    checkParts(resolution);
  },
  open,
  framing,
  createShape: (stream) => new (hasParts(stream.layout.model) ? ComponentShape : DelimitedShape)(stream),
  examinations: [otherSeparators, ...TEXT_EXAMINATIONS],
  createWriter: (target) => (hasParts(target.layout.model) ? segmentFormat : delimitedFormat)(target),
};
