// Tabs, form feeds and other control characters in fixed lines, where each would shift the columns after it.
import { Fault } from '../../base/diagnostics/fault';
import { INPUT, phrase } from '../../base/diagnostics/phrase';
import type { Layout, Section } from '../../language/layout/layout';
import { firstInvalid, FORM_FEED, SPACE, TAB } from '../read/bytes';
import { tooLong, type Cut, type Cutter } from '../read/cut/cutter';
import { lineFraming, type Framing, type FramingContext } from '../read/cut/framing';
import { afterPageBreaks } from '../read/cut/page-breaks';
import { isBlankBetween, tabOf } from '../read/cut/syntax';
import { countsBytes, hasBinaryFields } from '../read/dialect';
import { joiningShortLines } from './whole-lines';

export const TABS_HINT = phrase`if tabs stand for spaces up to every eighth position, set ${{ tabs: 8 }} on ${INPUT}`;

/** Whether the first position may be a printer's carriage control: it is free text of its own, or is passed over. */
function hasControlColumn({ fields, model }: Section): boolean {
  if (/\\f|\\x0c|CHAR\(12\)/i.test(model.when ?? '')) return true;
  const first = fields.find(
    ({ offset, block, derived }) => offset + (block?.offset ?? 0) === 0 && derived === undefined,
  );
  if (!first) return true;
  const { identifier, value, values } = first.model;
  return first.size === 1 && first.type === 'Char' && (identifier ?? value ?? values) === undefined;
}

/** A form feed takes a position only where the layout may have one for it, and the line has room. */
function withPageBreaks(cut: Cutter, { sections }: Layout): Cutter {
  const skipping = afterPageBreaks(cut);
  const room = Math.max(
    0,
    ...sections
      .filter(hasControlColumn)
      .map(({ variable, extent, model }) => (variable || model.rest === 'ignore' ? Infinity : extent)),
  );
  return (input, from) => {
    const found = skipping(input, from);
    if (found?.kind !== 'record' || found.start !== from + 1) return found;
    const isCounted = (byte: number): boolean => (byte & 0xc0) !== 0x80;
    return input.bytes.subarray(from, found.end).filter(isCounted).length <= room ? { ...found, start: from } : found;
  };
}

function expandTabs({ layout, syntax, charset }: FramingContext, record: Uint8Array): Uint8Array {
  const [tab, stops] = [tabOf(syntax), layout.model.tabs!];
  const isUtf8 =
    !countsBytes(layout) && !charset?.known?.table && firstInvalid(record, 0, record.length) === record.length;
  const expanded = new Uint8Array(record.length + stops * record.filter((byte) => byte === tab).length);
  let [length, column] = [0, 0];
  for (const byte of record) {
    const width = byte === tab ? stops - (column % stops) : 1;
    if (byte === tab) expanded.fill(syntax.blank, length, length + width);
    else expanded[length] = byte;
    length += width;
    if (!isUtf8 || (byte & 0xc0) !== 0x80) column += width;
  }
  if (length > syntax.limits.recordLength) throw tooLong(syntax.limits);
  return expanded.subarray(0, length);
}

function controlDoubt({ syntax }: FramingContext, record: Uint8Array): Fault | undefined {
  const position = record.findIndex((byte) => byte > 0 && byte < SPACE);
  if (position < 0 || isBlankBetween(syntax, record, position, record.length)) return undefined;
  const byte = record[position]!;
  const name = byte === TAB ? 'a tab' : byte === FORM_FEED ? 'a form feed' : `the control character ${byte}`;
  const ignore = `\\x${byte.toString(16).padStart(2, '0')}`;
  const hint = byte === TAB ? TABS_HINT : phrase`if it takes no position, set ${{ ignore }} on ${INPUT}`;
  return new Fault('control-character', `the line holds ${name}, which is counted as one position`, { hint });
}

export function fixedLineFraming(context: FramingContext): Framing {
  const { layout, syntax } = context;
  const { tabs, delimiter = '', terminator = '', pad = '' } = layout.model;
  const plain = lineFraming(context);
  if (hasBinaryFields(layout)) return plain;
  const isEbcdic = syntax.blank !== SPACE;
  const hasOwnControls = syntax.lineEnds.length === 0 || /\p{Cc}/u.test(delimiter + terminator + pad);
  const warns = !isEbcdic && !hasOwnControls;
  const paged = withPageBreaks(plain.cut, layout);
  const cut: Cutter = (input, from): Cut | undefined => {
    const found = paged(input, from);
    if (found?.kind !== 'record') return found;
    let record = input.bytes.subarray(found.start, found.end);
    if (tabs && record.includes(tabOf(syntax)))
      found.joined = { bytes: (record = expandTabs(context, record)), count: 1 };
    if (warns) found.doubt = controlDoubt(context, record);
    return found;
  };
  const { lineLength } = context.dialect;
  if (lineLength) return { cut: joiningShortLines(cut, syntax, lineLength) };
  return { kind: tabs && isEbcdic ? undefined : 'line', watchesControls: warns || tabs !== undefined, cut };
}
