import { Fault } from '../../base/diagnostics/fault';
import { quoted } from '../../base/diagnostics/suggest';
import { INPUT, phrase } from '../../base/diagnostics/phrase';
import type { Layout, Section } from '../../language/layout/layout';
import { WHITESPACE } from '../../language/layout/format';
import { cutLine } from '../read/cut/line-cutter';
import { syntaxOf } from '../read/cut/syntax';
import { SAMPLED_ROWS, textBetween, type Opening } from '../read/open/opening';
import { sampleRows, type SampleRow } from './sample';

const NAMES = new Map([
  [',', 'comma'],
  [';', 'semicolon'],
  ['\t', 'tab'],
  ['|', 'pipe'],
]);

function describe(delimiter: string): string {
  return NAMES.has(delimiter) ? `${quoted(delimiter)} (${NAMES.get(delimiter)})` : quoted(delimiter);
}

export function wrongDelimiter({ line }: Opening, declared: string, used: string): Fault {
  return new Fault(
    'wrong-delimiter',
    `the layout's delimiter is ${describe(declared)}, but the file uses ${describe(used)}`,
    {
      line,
      hint: phrase`set ${{ delimiter: used }} on ${INPUT}, or remove delimiter to have it detected`,
    },
  );
}

/** The delimiters that the start of the file holds, other than `first`, which leads the list whether it does or not. */
export function candidates(opening: Opening, first: string = ','): string[] {
  const { layout, dialect, limits, input, position } = opening;
  if (layout.model.terminator !== undefined || !layout.format.isText || first === WHITESPACE) return [first];
  const { encode } = syntaxOf(layout, dialect, limits);
  const isPresent = (delimiter: string): boolean => input.bytes.includes(encode(delimiter)[0]!, position);
  return [first, ...[...NAMES.keys()].filter((delimiter) => delimiter !== first && isPresent(delimiter))];
}

/** Passes over a line such as `sep=;`, which spreadsheets honour, and returns the delimiter that it names. */
export function takeSeparatorLine(opening: Opening): string | undefined {
  const { layout, dialect, limits, input, position } = opening;
  const bytes = input.bytes.subarray(0, position + 32);
  const syntax = syntaxOf(layout, dialect, limits);
  const cut =
    position < bytes.length &&
    cutLine(syntax, { bytes, last: input.last && bytes.length === input.bytes.length }, position);
  const named = cut && /^("?)sep=(.)\1\2*$/iu.exec(textBetween(opening, cut.start, cut.end))?.[2];
  if (!cut || !named) return undefined;
  const declared = layout.model.delimiter;
  if (declared !== undefined && declared !== named) throw wrongDelimiter(opening, declared, named);
  opening.position = cut.next;
  opening.line++;
  return named;
}

/** Whether the section takes any number of further values. */
export function isOpen({ model, variable, fields }: Section): boolean {
  return variable || model.rest === 'ignore' || fields.some((field) => field.model.greedy);
}

export function fits(section: Section, count: number, wanted: number = section.extent): boolean {
  return count === wanted || (count > wanted ? isOpen(section) : section.model.missing === 'blank');
}

interface Trial {
  delimiter: string;
  rows: SampleRow[];
  /** The share of rows that have as many values as a section does, and that have more than one. */
  fitting: number;
  split: number;
}

function tryDelimiter(opening: Opening, delimiter: string): Trial {
  const { rows } = sampleRows(opening, delimiter, SAMPLED_ROWS);
  const share = (test: (count: number) => boolean): number =>
    rows.filter(({ values, cut }) => cut.cells!.flaw === 0 && test(values.length)).length / (rows.length || 1);
  const fitting = share((count) => opening.layout.sections.some((section) => fits(section, count)));
  return { delimiter, rows, fitting, split: share((count) => count > 1) };
}

function hasOneColumn({ sections }: Layout): boolean {
  return sections.every(({ variable, extent }) => !variable && extent <= 1);
}

function rank(left: Trial, right: Trial): number {
  return right.fitting - left.fitting || right.split - left.split;
}

/** The delimiter of a file with no headings: the one that gives rows as many values as the layout has fields. */
export function chooseDelimiter(opening: Opening, declared: string | undefined): string {
  const [first, ...others] = candidates(opening, declared) as [string, ...string[]];
  if (others.length === 0 || hasOneColumn(opening.layout)) return first;
  const given = tryDelimiter(opening, first);
  if (declared !== undefined && (given.split > 0 || given.fitting === 1)) return declared;
  const trials = [given, ...others.map((other) => tryDelimiter(opening, other)).filter(({ split }) => split > 0)].sort(
    rank,
  );
  const [best, second] = trials as [Trial, Trial?];
  if (declared !== undefined) {
    if (best === given || (best.fitting === 0 && best.split < 1)) return declared;
    throw wrongDelimiter(opening, declared, best.delimiter);
  }
  if (!second || rank(best, second) !== 0 || best.fitting === 0) return best.delimiter;
  const commasInNumbers = second.rows.every(({ values }) => values.every((value) => !/(?<!\d),|,(?!\d)/.test(value)));
  const [chosen, other] = best.delimiter === ',' && commasInNumbers ? [second, best] : [best, second];
  const message = `the file is read with the delimiter ${describe(chosen.delimiter)}, but ${describe(other.delimiter)} fits as well`;
  opening.warn(new Fault('delimiter-guessed', message, { hint: phrase`set delimiter on ${INPUT}` }));
  return chosen.delimiter;
}
