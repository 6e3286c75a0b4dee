import type { Limits } from '../../../base/diagnostics/limits';
import type { Block, Layout, Member, Section } from '../../../language/layout/layout';
import type { Form } from '../../../vm/kernel/shared/read-descriptors';
import type { Charset } from '../charset';
import { formatOf } from '../../format';
import type { Dialect } from '../dialect';
import type { Cutter } from './cutter';
import { createLengthWordCutter } from './length-cutter';
import { cutLine } from './line-cutter';
import type { RecordSyntax } from './syntax';
import type { Assembler, Operation } from '../../../vm/assembler';
import type { RecordStream } from '../record-stream';

/** How a file falls into records. */
export interface Framing {
  /** The ways of cutting that the kernel knows too. */
  kind?: 'line' | 'length' | 'length-word' | 'row' | 'count' | 'entries';
  cut: Cutter;
  /** The instruction that cuts, where it is none of those. */
  fastNext?: Operation;
  /** The bytes at the start of each record that are not its text. */
  headerSize?: number;
  /** For one that keeps state: a file starts, or the record after one of a section is about to be cut. */
  start?(): void;
  emitBefore?(code: Assembler, after: Section | undefined): void;
  /** What every record's bytes are known to be, if they need no look. */
  form?: Form;
  /** For `line`: the kernel must leave lines with control characters to `cut`. */
  watchesControls?: boolean;
  /** For `length` and `count`: the positions or values in a cut. */
  length?: number;
  /** Set where a cut is a window that starts with a record of unknown length: a cutter for that many positions. */
  cutterFor?: (length: number) => Cutter;
  /** A record as a rejects file holds it, if not as it stands in the file. */
  standalone?(record: Uint8Array): Uint8Array;
}

export interface FramingContext {
  layout: Layout;
  dialect: Dialect;
  syntax: RecordSyntax;
  /** Absent while the file is being opened. */
  charset?: Charset;
  stream?: Pick<RecordStream, 'machine' | 'address' | 'heldBack'>;
}

export function framingOf(layout: Layout, dialect: Dialect, syntax: RecordSyntax, stream?: RecordStream): Framing {
  return formatOf(layout).framing({ layout, dialect, syntax, charset: stream?.charset, stream });
}

export function lineFraming({ syntax }: FramingContext): Framing {
  return { kind: 'line', cut: (input, from) => cutLine(syntax, input, from) };
}

export function lengthWordFraming({ layout, syntax }: FramingContext): Framing {
  const { rdw } = layout.model;
  return {
    kind: rdw?.includes('fullword') ? undefined : 'length-word',
    cut: createLengthWordCutter(rdw, syntax.limits),
  };
}

/** Cuts so many positions or values; where the sections differ in that, a window that holds the longest. */
export function measuredFraming(
  kind: 'length' | 'count',
  { layout: { sections }, syntax: { limits } }: FramingContext,
  create: (length: number, window: boolean) => Cutter,
): Framing {
  const most = kind === 'length' ? limits.recordLength : limits.fieldsPerRecord;
  const cutterFor = (length: number): Cutter => create(length, false);
  const sized = ({ model }: Section): number | undefined => (kind === 'length' ? model.size : undefined);
  const length = Math.max(1, ...sections.map((section) => sized(section) ?? longest(section, limits)));
  if (sections.every((section) => (sized(section) ?? (section.variable ? 0 : section.extent)) === length)) {
    return { kind, length, cut: create(length, false) };
  }
  return { kind, length: Math.min(length, most), cut: create(Math.min(length, most), true), cutterFor };
}

/** The most positions or values that a record, or one repetition, can take. */
function longest(owner: Section | Block, limits: Limits): number {
  const { members, extent } = owner;
  if (owner.kind === 'block' && owner.isMeasured) return limits.recordLength;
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
