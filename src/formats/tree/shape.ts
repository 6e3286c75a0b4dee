import { Fault } from '../../base/diagnostics/fault';
import { phrase, type Text } from '../../base/diagnostics/phrase';
import { countCharacters } from '../../base/values/text';
import { whole } from '../../base/values/value';
import type { Field, Member, Node, Section } from '../../language/layout/layout';
import { pathWithin, showFullPath, showPath } from '../../language/layout/paths';
import type { Assembler } from '../../vm/assembler';
import { CELL_COUNT, CELL_END } from '../../vm/kernel/shared/read-descriptors';
import type { Label } from '../../vm/machine';
import { Op } from '../../vm/opcodes';
import { acceptAny, contentOfWord } from '../json/shape';
import type { ReadFastPath } from '../read/fast/fast-path';
import type { Excerpt } from '../read/reader';
import type { RecordStream } from '../read/record-stream';
import type { RecordView } from '../read/record-view';
import type { Content, FieldBounds, Shape } from '../read/shape';
import * as Record from './record';
import {
  ENTRY_SIZE,
  entryLength,
  HEADER_SIZE,
  Kind,
  MOST_FAST_ENTRIES,
  NO_ENTRY,
  numberedMembers,
  wordAt,
} from './record';
import { depthOf, hasElement, recordSectionOf } from './steps';

/** A member that has cells, by its number. A block has its members. */
interface Numbered {
  number: number;
  members: Numbered[] | undefined;
}

/** The members as `SplitEntries` takes them, if they are stored at `address`. */
function wordsOf(members: Numbered[], address: number): number[] {
  const words: number[] = [];
  for (const { number, members: inner } of members) {
    const start = address + 4 * (words.length + 2);
    const own = wordsOf(inner ?? [], start);
    words.push(number, inner ? start + 4 * own.length : 0);
    for (const word of own) words.push(word);
  }
  return words;
}

/** Lays a record's entries out in the order of a section's fields, as if they were a delimited row. */
export class TreeShape implements Shape {
  readonly hasFastFields = true;
  private readonly members: Member[];
  private readonly sections: Numbered[][];
  /** The entries of the record being split, as a list for each member: their addresses, and the index of the next. */
  private readonly offsets: number[] = [];
  private readonly following: number[] = [];
  private readonly firsts: Int32Array;
  private readonly table: number;
  private readonly descriptions = new Map<Section, [start: number, end: number]>();
  private cells: number[] = [];
  private start = 0;
  private flaw: (() => Fault) | undefined;

  constructor(private readonly stream: RecordStream) {
    this.members = numberedMembers(stream.layout);
    const numbers = new Map(this.members.map((member, number) => [member, number]));
    const numbered = (members: Member[]): Numbered[] =>
      members
        .filter((member) => member.kind === 'block' || (!member.hidden && member.derived === undefined))
        .map((member) => ({
          number: numbers.get(member)!,
          members: member.kind === 'block' ? numbered(member.members) : undefined,
        }));
    this.sections = stream.layout.sections.map(({ members }) => numbered(members));
    this.firsts = new Int32Array(this.members.length).fill(NO_ENTRY);
    const { memory } = stream.machine;
    this.table = memory.allocate(8 * MOST_FAST_ENTRIES + this.firsts.byteLength, 0);
    memory.words.set(this.firsts, (this.table >> 2) + 2 * MOST_FAST_ENTRIES);
  }

  split(view: RecordView, section: Section): void {
    // Addresses, since a view of the record would cost more than all the rest.
    const { bytes, words } = this.stream.machine.memory;
    const { offsets, following, firsts } = this;
    const end = words[(view.record >> 2) + 1]!;
    let count = 0;
    this.start = words[view.record >> 2]!;
    for (let at = this.start + HEADER_SIZE; at < end; at += entryLength(bytes, at))
      if (bytes[at] !== Kind.Origin) offsets[count++] = at;
    for (let index = count - 1; index >= 0; index--) {
      const number = wordAt(bytes, offsets[index]!) >> 8;
      following[index] = firsts[number]!;
      firsts[number] = index;
    }
    this.cells = [];
    this.flaw = undefined;
    this.addCells(bytes, this.sections[section.index]!, NO_ENTRY);
    for (let index = 0; index < count; index++) firsts[wordAt(bytes, offsets[index]!) >> 8] = NO_ENTRY;
    view.setCells({ bounds: this.cells, flaw: Number(this.flaw !== undefined) });
  }

  fastSplit(view: RecordView, section: Section): ReadFastPath {
    if (!this.descriptions.has(section)) {
      const { memory } = this.stream.machine;
      const members = this.sections[section.index]!;
      const start = memory.allocate(4 * wordsOf(members, 0).length, 0);
      const words = wordsOf(members, start);
      memory.words.set(words, start >> 2);
      this.descriptions.set(section, [start, start + 4 * words.length]);
    }
    return [Op.SplitEntries, view.record, ...this.descriptions.get(section)!, this.table];
  }

  fastAccept(): ReadFastPath {
    return acceptAny(this.stream);
  }

  emitIdentify(code: Assembler, section: Section, otherwise: Label, via: Node | undefined): boolean {
    const { current, machine } = this.stream;
    const { index } = recordSectionOf(section);
    let opens = 0;
    for (let node: Node = section; via && node !== via; node = node.parent!)
      if (hasElement(node.parent!)) opens = depthOf(node.parent!);
    code.emitOperation([Op.IdentifyEntries, otherwise, current.record, index, via ? opens : -1], () => {
      const { bytes, words } = machine.memory;
      const start = words[current.record >> 2]!;
      const isThis =
        wordAt(bytes, start + Record.RECORD_SECTION) === index &&
        (!via || wordAt(bytes, start + Record.RECORD_OPENS) === opens);
      return isThis ? undefined : otherwise;
    });
    return false;
  }

  content(view: RecordView, field: Field, base: number): Content {
    const cell = base + field.offset;
    if (cell >= view.count) return '';
    const [start, end] = [view.startOf(cell), view.endOf(cell)];
    if (end & CELL_COUNT) return { value: whole(start), text: String(start) };
    const { bytes } = view;
    const text = this.stream.charset.show(bytes.subarray(start, end));
    return start > 0 && bytes[start - ENTRY_SIZE] === Kind.Word ? contentOfWord(field, text, this.stream.limits) : text;
  }

  peek(view: RecordView, field: Field): string {
    const content = this.content(view, field, 0);
    return typeof content === 'string' ? content : content.text;
  }

  span(): undefined {
    return undefined;
  }

  bounds(view: RecordView, field: Field, base: number): FieldBounds {
    const cell = base + field.offset;
    const isThere = cell < view.count && view.endOf(cell) <= CELL_END;
    return { start: isThere ? view.startOf(cell) : 0, end: isThere ? view.endOf(cell) : 0, isQuoted: false };
  }

  hasMore(view: RecordView, position: number): boolean {
    return position < view.count;
  }

  accept(section: Section, _end: number, verify: boolean): void {
    const { current } = this.stream;
    if (!verify || !current.flaw) return;
    this.split(current, section);
    throw this.flaw!();
  }

  explain(view: RecordView, field: Field, base: number, fault: Fault): Fault {
    return fault.with(this.excerpt(view, field, base));
  }

  /** A value with its path; or the record's path, with all its values. */
  excerpt(view: RecordView, field?: Field, base: number = 0): Excerpt {
    const { bytes } = view;
    if (bytes.length < HEADER_SIZE) return { text: '' };
    const cell = field && base + field.offset;
    const isThere = cell !== undefined && cell < view.count && view.endOf(cell) > 0 && view.endOf(cell) <= CELL_END;
    if (isThere) return this.entryExcerpt(bytes, view.startOf(cell) - ENTRY_SIZE);
    const place = { line: wordAt(bytes, Record.RECORD_LINE), column: wordAt(bytes, Record.RECORD_COLUMN) };
    if (field) return { ...place, text: `${this.show(field)} is absent` };
    const section = this.stream.layout.sections[wordAt(bytes, Record.RECORD_SECTION)]!;
    const values: string[] = [];
    for (let at = HEADER_SIZE; at < bytes.length; at += entryLength(bytes, at)) {
      const member = this.members[wordAt(bytes, at) >> 8]!;
      const path = showPath(pathWithin(member, section));
      if (bytes[at]! <= Kind.Word && member.section === section)
        values.push(`${path}=${JSON.stringify(this.textAt(bytes, at))}`);
    }
    return { ...place, text: [`${this.show(section)}:`, ...values].join(' ') };
  }

  /** Takes the entries that come before the one at index `bound`. */
  private addCells(bytes: Uint8Array, members: Numbered[], bound: number): void {
    const { offsets, following, firsts, cells } = this;
    for (const { number, members: inner } of members) {
      let index = firsts[number]!;
      if (inner) {
        const count = cells.push(0, CELL_COUNT) - 2;
        for (; index < bound; index = following[index]!, cells[count]!++)
          this.addCells(bytes, inner, Math.min(bound, following[index]!));
      } else if (index >= bound) cells.push(0, 0);
      else {
        const at = offsets[index]!;
        const start = at + ENTRY_SIZE - this.start;
        cells.push(start, start + wordAt(bytes, at + Record.ENTRY_LENGTH));
        if (bytes[at] === Kind.Branch)
          this.note(
            bytes,
            at,
            'not-a-value',
            'holds other elements, not a value',
            'add the name of one of them to the path',
          );
        for (index = following[index]!; index < bound; index = following[index]!)
          this.note(
            bytes,
            offsets[index]!,
            'repeated-value',
            'stands more than once',
            phrase`to read all of them, set ${{ repeat: '*' }} on the field`,
          );
      }
      firsts[number] = index;
    }
  }

  private note(bytes: Uint8Array, at: number, code: 'not-a-value' | 'repeated-value', what: string, hint: Text): void {
    const member = this.members[wordAt(bytes, at) >> 8]!;
    this.flaw ??= (): Fault =>
      new Fault(code, `${this.show(member)} ${what}, so ${member.label} cannot read it`, {
        ...this.entryExcerpt(bytes, at),
        hint,
      });
  }

  private entryExcerpt(bytes: Uint8Array, at: number): Excerpt {
    const [lead, value] = [`${this.show(this.members[wordAt(bytes, at) >> 8]!)}: `, this.textAt(bytes, at)];
    const span = { start: countCharacters(lead), length: countCharacters(value) };
    return {
      text: lead + value,
      span,
      line: wordAt(bytes, at + Record.ENTRY_LINE),
      column: wordAt(bytes, at + Record.ENTRY_COLUMN),
    };
  }

  private textAt(bytes: Uint8Array, at: number): string {
    return this.stream.charset.show(
      bytes.subarray(at + ENTRY_SIZE, at + ENTRY_SIZE + wordAt(bytes, at + Record.ENTRY_LENGTH)),
    );
  }

  private show(part: Node | Member): string {
    return showFullPath(this.stream.layout, part);
  }
}
