import type { Limits } from '../../../base/diagnostics/limits';
import type { Block, Layout, Member, Section } from '../../../language/layout/layout';
import type { Charset } from '../charset';
import { countsBytes, hasBinaryFields, hasLengthWords, type Dialect } from '../dialect';
import type { Cut, Cutter } from './cutter';
import { createJoiningCutter } from '../../delimited/joining-cutter';
import { createLengthCutter, createLengthWordCutter } from './length-cutter';
import { cutLine } from './line-cutter';
import { createObjectCutter } from '../../json/object-cutter';
import { createCountingCutter, cutRow, splitRow } from './row-cutter';
import { hasLines, type Syntax } from './syntax';

/** How a file falls into records. */
export interface Framing {
  kind: 'line' | 'length' | 'length-word' | 'row' | 'count' | 'joined' | 'object';
  cut: Cutter;
  /** For `length` and `count`: the positions or values in a cut. */
  length?: number;
  /** Set where a cut is a window that starts with a record of unknown length: a cutter for that many positions. */
  cutterFor?: (length: number) => Cutter;
}

/** A line break in a cell does not start another row of the sheet. */
function asOneLine(cut: Cut | undefined): Cut | undefined {
  if (cut) cut.lines = Math.min(cut.lines, 1);
  return cut;
}

export function framingOf(layout: Layout, dialect: Dialect, syntax: Syntax, charset?: Charset): Framing {
  const { format, model } = layout;
  if (format === 'json' || dialect.array)
    return { kind: 'object', cut: createObjectCutter(syntax, dialect.array ?? false) };
  if (dialect.sheet) return { kind: 'row', cut: (input, from) => asOneLine(cutRow(syntax, input, from)) };
  if (hasLengthWords(layout)) return lengthWordFraming(layout, syntax);
  if (format === 'jsonl' || (format === 'fixed' && hasLines(syntax) && !dialect.unbroken)) {
    return { kind: 'line', cut: (input, from) => cutLine(syntax, input, from) };
  }
  if (format === 'fixed') {
    const narrow = countsBytes(layout) || !charset || charset.known?.table !== undefined;
    const rules = { binary: hasBinaryFields(layout), advance: narrow ? undefined : charset.advance.bind(charset) };
    const create = (length: number, window: boolean): Cutter =>
      createLengthCutter(syntax, { ...rules, length, window });
    const exact = (length: number): Cutter => create(length, false);
    return measuredFraming('length', layout, syntax.limits.recordLength, syntax.limits, create, exact);
  }
  if (model.endmark || model.continuation) return { kind: 'joined', cut: createJoiningCutter(syntax, layout) };
  if (hasLines(syntax) || !syntax.terminated) return { kind: 'row', cut: (input, from) => cutRow(syntax, input, from) };
  const create = (count: number, window: boolean): Cutter => createCountingCutter(syntax, count, window);
  return measuredFraming('count', layout, syntax.limits.fieldsPerRecord, syntax.limits, create, (count) =>
    create(count, false),
  );
}

function lengthWordFraming({ format, model }: Layout, syntax: Syntax): Framing {
  const cutter = createLengthWordCutter(model.rdw);
  if (format !== 'delimited') return { kind: 'length-word', cut: cutter };
  return {
    kind: 'joined',
    cut(input, from) {
      const cut = cutter(input, from);
      return cut && { ...cut, cells: splitRow(syntax, input.bytes.subarray(cut.start, cut.end)) };
    },
  };
}

function measuredFraming(
  kind: 'length' | 'count',
  { sections }: Layout,
  most: number,
  limits: Limits,
  create: (length: number, window: boolean) => Cutter,
  cutterFor: (length: number) => Cutter,
): Framing {
  const sized = ({ model }: Section): number | undefined => (kind === 'length' ? model.size : undefined);
  const length = Math.max(1, ...sections.map((section) => sized(section) ?? longest(section, limits)));
  if (sections.every((section) => (sized(section) ?? (section.variable ? 0 : section.extent)) === length)) {
    return { kind, length, cut: create(length, false) };
  }
  return { kind, length: Math.min(length, most), cut: create(Math.min(length, most), true), cutterFor };
}

/** The most positions or values that a record, or one repetition, can take. */
function longest({ members, extent }: Section | Block, limits: Limits): number {
  const variable = (member: Member): member is Block => member.kind === 'block' && member.variable;
  const ends = members
    .filter(variable)
    .map((block) => block.offset + mostRepetitions(block, limits) * longest(block, limits));
  return ends.reduce((sum, end) => sum + end, extent);
}

function mostRepetitions({ repeat }: Block, { repeatCount }: Limits): number {
  if (repeat.kind === 'once') return 1;
  if (repeat.kind === 'count') return repeat.count;
  if (repeat.kind === 'rest') return repeatCount;
  const { size, model } = repeat.field;
  const display = (model.usage ?? 'display') === 'display';
  return repeat.max ?? Math.min(repeatCount, size === undefined ? Infinity : (display ? 10 : 256) ** size - 1);
}
