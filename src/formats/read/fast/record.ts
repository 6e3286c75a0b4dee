// The fast paths of operations on a whole record.
import {
  FIELD_FLAGS,
  FIELD_SIZE,
  FIELD_TEXT,
  FIELD_TEXT_END,
  FieldFlag,
  LIST_END,
  Read,
} from '../../../vm/kernel/shared/read-operations';
import { binaryOptions } from '../../../language/layout/codec-options';
import type { Field, Section } from '../../../language/layout/layout';
import type { Label } from '../../../vm/machine';
import { isJson } from '../dialect';
import { dropsLeadingZeros } from '../field/padding';
import { keyNames } from '../../json/flatten';
import { looseName, namesOf } from '../names';
import type { Position, View } from '../reader';
import type { RecordStream } from '../record-stream';
import { columnOf, headedCount } from '../../delimited/shape';
import { separatorsOf } from '../../fixed/separators';
import { flagsOf, setWords, storeRange, UNBOUNDED, type FastPath } from './fast-path';
import { splitsRows } from './stream';

const PRINTABLE_ASCII = /^[ -~]+$/;
/** The nesting that the kernel takes for granted in a tagged record. */
const TAGGED_NESTING = 2;
const utf8 = new TextEncoder();

function acceptFixed(stream: RecordStream, section: Section, { base, offset }: Position): FastPath {
  const { size, rest } = section.model;
  const separators = separatorsOf(section, stream).map(({ offset, text }) => [offset, ...stream.syntax.encode(text)]);
  if ((section.variable && size !== undefined) || separators.some(({ length }) => length !== 2)) return undefined;
  if (stream.windowed) return separators.length > 0 ? undefined : [Read.CutWindow, stream.address, offset, base ?? 0];
  const list = separators.length > 0 ? stream.machine.memory.storeWords([separators.length, ...separators.flat()]) : 0;
  return [Read.AcceptFixed, stream.address, offset, base ?? 0, Number(rest === 'ignore'), list];
}

export function fastAccept(stream: RecordStream, section: Section, end: Position): FastPath {
  const { layout, address } = stream;
  if (layout.format === 'fixed') return acceptFixed(stream, section, end);
  if (isJson(layout)) return [Read.AcceptRow, address, 0, UNBOUNDED, 0];
  if (stream.windowed) return undefined;
  const headed = headedCount(stream.dialect, section);
  const wanted = headed ?? end.offset;
  const open = section.model.rest === 'ignore' || section.fields.some(({ model }) => model.greedy);
  const fewest = section.model.missing === 'blank' ? -UNBOUNDED : wanted;
  return [Read.AcceptRow, address, fewest, open ? UNBOUNDED : wanted, headed === undefined ? (end.base ?? 0) : 0];
}

export function fastHasMore(
  { layout }: RecordStream,
  view: View,
  { base, offset }: Position,
  otherwise: Label,
): FastPath {
  if (layout.model.endmark) return undefined;
  return [layout.format === 'fixed' ? Read.FixedHasMore : Read.RowHasMore, otherwise, view.record, offset, base ?? 0];
}

export function fastIdentify(stream: RecordStream, field: Field, identity: string, otherwise: Label): FastPath {
  const { machine, address, layout, charset } = stream;
  const { style, size = 0, model } = field;
  const padded = style.pad !== undefined && style.pad !== ' ' && style.pad !== '0';
  if (padded || model.greedy || binaryOptions(field) || !PRINTABLE_ASCII.test(identity)) return undefined;
  if (charset.known?.kind === 'multi-byte' && field.offset > 0) return undefined;
  const bytes = stream.syntax.encode(identity);
  const fixed = layout.format === 'fixed';
  if (fixed && bytes.length === size && size <= 4) {
    return [
      Read.FixedIdentifyShort,
      otherwise,
      address,
      field.offset,
      size,
      bytes.reduceRight((word, byte) => (word << 8) | byte, 0),
    ];
  }
  const [start, end] = storeRange(machine, bytes);
  const description = machine.memory.allocate(FIELD_SIZE, 0);
  const flags = flagsOf(dropsLeadingZeros(field) && FieldFlag.LeadingZeros);
  setWords(machine, description, { [FIELD_TEXT]: start, [FIELD_TEXT_END]: end, [FIELD_FLAGS]: flags });
  const offset = fixed ? field.offset : columnOf(stream.dialect, field).column;
  return [fixed ? Read.FixedIdentify : Read.RowIdentify, otherwise, address, offset, size, description, 0];
}

function storeList({ machine }: RecordStream, entries: [text: string, index: number][]): number {
  const words = entries.flatMap(([text, index]) => [...storeRange(machine, utf8.encode(text)), index]);
  return machine.memory.storeWords([...words, LIST_END]);
}

const tagLists = new WeakMap<RecordStream, number>();

function tagsOf(stream: RecordStream): number {
  if (!tagLists.has(stream)) {
    const plain = stream.layout.sections.filter(({ code }) => !code.includes('\\'));
    tagLists.set(
      stream,
      storeList(
        stream,
        plain.map(({ code, index }) => [code, index]),
      ),
    );
  }
  return tagLists.get(stream)!;
}

export function fastIdentifyTag(stream: RecordStream, section: Section, otherwise: Label): FastPath {
  return [Read.IdentifyTag, otherwise, stream.address, tagsOf(stream), section.index];
}

/** The likeliest spelling of each key, in order, and then every loose name; nothing if two fields share one. */
function keysOf({ fields, extent }: Section): [string, number][] | undefined {
  // Derived fields share a cell past the last, which nothing reads.
  const cellOf = (field: Field): number => (field.derived === undefined ? field.offset : extent);
  const loose = new Map<string, Field>();
  for (const field of fields) {
    for (const name of keyNames(field).map(looseName)) {
      if ((loose.get(name) ?? field) !== field) return undefined;
      loose.set(name, field);
    }
  }
  const spelt = fields.flatMap((field) =>
    namesOf(field)
      .slice(0, 1)
      .map((name): [string, number] => [name, cellOf(field)]),
  );
  return [...spelt, ...Array.from(loose, ([name, field]): [string, number] => [name, cellOf(field)])];
}

export function fastSplit(stream: RecordStream, view: View, section: Section): FastPath {
  const { layout, limits } = stream;
  if (!isJson(layout)) return splitsRows(stream) && !stream.windowed ? [Read.SplitRow, view.record] : undefined;
  const keys = section.blocks.length === 0 && limits.nesting >= TAGGED_NESTING ? keysOf(section) : undefined;
  if (!keys) return undefined;
  return [
    Read.SplitObject,
    view.record,
    storeList(stream, keys),
    section.extent + 1,
    layout.model.tagged ? tagsOf(stream) : 0,
  ];
}
