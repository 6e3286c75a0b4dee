// Reads records into values, by the slow paths of the engine's reader.
import type { Limits } from '../../base/diagnostics/limits';
import { Fault } from '../../base/diagnostics/fault';
import { unlessFault } from '../../language/formula/evaluate';
import { SUSPEND_AND_REPEAT } from '../../vm/kernel/shared/memory-map';
import { STREAM_HELD, STREAM_PHYSICAL_NUMBER } from '../../vm/kernel/shared/read-operations';
import type { Block, Field, Layout, Member, Section } from '../../language/layout/layout';
import { readBy } from '../losses/uses';
import { Machine } from '../../vm/machine';
import { entryOf } from '../../engine/collections';
import {
  goesByOrder,
  heldBackCount,
  successorsOf,
  takesTheRest,
  type Candidate,
  type Successors,
} from '../../engine/grammar';
import type { Formula, Plan } from '../../engine/plan/plan-types';
import { dispatcherOf, holds, repeats } from '../../engine/plan/tree';
import { isFiller } from '../../formats/read/cut/syntax';
import { formatOf } from '../../formats/format';
import type { Dialect } from '../../formats/read/dialect';
import { decodeField } from '../../formats/read/field/decode';
import { FieldParser } from '../../formats/read/field/field-parser';
import { identityOf } from '../../formats/read/field/padding';
import { RecordStream } from '../../formats/read/record-stream';

import { JsonShape } from '../../formats/json/shape';
import type { Shape } from '../../formats/read/shape';
import { valueToText } from '../../base/values/text';
import { formulasOf } from './formulas';
import type { Ledger } from './ledger';
import { emptyRow, entryAt, TOP, type DataRecord, type Entry, type Frame, type Row } from './record';

/** No program runs on it, so there is no guard to tell. */
class QuietMachine extends Machine {
  override warn(): void {}
}

/** The conditions that a record must meet to be taken as the candidate. */
export function conditionsOf({ reading }: Plan, { section, via }: Candidate): Formula[] {
  return [...(reading.conditions.get(section) ?? [])].flatMap(([node, condition]) =>
    holds(via, node) ? [condition] : [],
  );
}

/** How often the block is there, or nothing if it runs to the end of the record. */
export function timesOf(
  plan: Plan,
  ledger: Ledger,
  record: DataRecord,
  block: Block,
  frame: Frame,
): number | undefined {
  const { repeat } = block;
  const condition = plan.reading.presentIf.get(block);
  if (condition && ledger.valueOf(condition, record, frame) !== true) return 0;
  if (repeat.kind !== 'field') return repeat.kind === 'rest' ? undefined : repeat.kind === 'count' ? repeat.count : 1;
  const count = Number(valueToText(entryAt(record, repeat.field, frame)?.value ?? null));
  if (Number.isInteger(count) && count >= 0 && count <= (repeat.max ?? plan.limits.repeatCount)) return count;
  throw new Fault('invalid-count', `${repeat.field.label} cannot count ${count} repetitions of ${block.label}`);
}

export class RecordReader {
  readonly stream: RecordStream;
  readonly shape: Shape;
  /** Sections whose whole text some formula reads. */
  readonly readWhole: Set<Field | Section>;
  private readonly parsers = new Map<Field, FieldParser>();
  private readonly successors = new Map<Section | undefined, Successors>();
  private readonly takers: Set<Section>;

  /** `layout` is the plan's input, perhaps with another way to store the same records. */
  constructor(
    private readonly plan: Plan,
    layout: Layout,
    dialect: Dialect,
    limits: Limits,
  ) {
    this.stream = new RecordStream(layout, dialect, new QuietMachine(false), limits, heldBackCount(layout));
    this.shape = formatOf(layout).createShape(this.stream);
    this.readWhole = readBy(plan, formulasOf(plan.reading), false);
    this.takers = new Set(layout.sections.filter((section) => takesTheRest(layout, section)));
    this.stream.start(1);
  }

  get physicalNumber(): number {
    return this.stream.machine.slots.count(this.stream.address + STREAM_PHYSICAL_NUMBER);
  }

  /** Whether the current record is one of the last, which belong to trailers. */
  get isHeldBack(): boolean {
    return this.stream.machine.slots.count(this.stream.address + STREAM_HELD) === 1;
  }

  feed(bytes: Uint8Array, last: boolean): void {
    this.stream.machine.compact();
    this.stream.buffer.feed(bytes, last);
  }

  /** Cuts the next record that is no filler. False if that takes more bytes, or the file has ended. */
  next({ last }: Ledger): boolean {
    const { stream } = this;
    const { layout, syntax, current } = stream;
    const { required } = this.successorsOf(last);
    const keepsBlank =
      required?.kind === 'section' && dispatcherOf(required) === layout.root && goesByOrder(layout, required);
    while (stream.next(keepsBlank) !== SUSPEND_AND_REPEAT && stream.machine.slots.holdsBytes(current.record)) {
      const bytes = current.bytes.subarray(0, stream.windowed ? stream.framing.length : undefined);
      if (required || syntax.filler.length === 0 || !isFiller(syntax, bytes)) return true;
      if (stream.windowed) stream.cutWindow(bytes.length);
    }
    return false;
  }

  /** What may come next, in the order in which the engine tries it. */
  candidates(ledger: Ledger, isHeldBack: boolean): Candidate[] {
    return this.successorsOf(ledger.last).candidates.filter(
      ({ section, via }) =>
        !(repeats(via) && ledger.timesOf(via) >= via.max) && !(isHeldBack && this.takers.has(section)),
    );
  }

  /** Whether the current record has the marks of the candidate. */
  matches(candidate: Candidate, ledger: Ledger): boolean {
    ledger.via = candidate.via;
    const isMatch = unlessFault(() => {
      if (!this.identifies(candidate.section)) return false;
      const conditions = conditionsOf(this.plan, candidate);
      const record = conditions.length > 0 ? this.walk(candidate.section, ledger).record : undefined;
      return conditions.every((condition) => ledger.valueOf(condition, record!) === true);
    });
    return isMatch === true;
  }

  /** Takes the current record as one of `section`. */
  read(section: Section, ledger: Ledger, verify: boolean): DataRecord {
    const { record, end } = this.walk(section, ledger);
    this.shape.accept(section, end, verify);
    return record;
  }

  decode(field: Field, base: number): Entry {
    const { stream, shape } = this;
    const parser = entryOf(this.parsers, field, () => new FieldParser(field, stream, undefined));
    try {
      const value = decodeField({ stream, shape, view: stream.current, field, parser }, base);
      return { value: value === '' ? null : value, base };
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      return { value: null, fault: error, base };
    }
  }

  private successorsOf(last: Section | undefined): Successors {
    return entryOf(this.successors, last, () => {
      const { candidates, required } = successorsOf(this.plan.input.root, last);
      const byOrder = ({ section }: Candidate): number => Number(goesByOrder(this.plan.input, section));
      return { required, candidates: candidates.toSorted((first, second) => byOrder(first) - byOrder(second)) };
    });
  }

  private identifies(section: Section): boolean {
    const { shape, stream } = this;
    if (shape instanceof JsonShape && stream.layout.model.tagged) return shape.hasTag(stream.current, section);
    if (shape instanceof JsonShape) shape.split(stream.current, section);
    for (const member of section.members) {
      if (member.kind === 'block' && member.variable) break;
      if (member.kind === 'block' || member.model.identifier === undefined) continue;
      if (identityOf(member, shape.peek(stream.current, member)) !== identityOf(member, member.model.identifier))
        return false;
    }
    return true;
  }

  private walk(section: Section, ledger: Ledger): { record: DataRecord; end: number } {
    const { shape, stream } = this;
    const record: DataRecord = { ...emptyRow(), section };
    if (shape instanceof JsonShape) shape.split(stream.current, section);
    if (this.readWhole.has(section)) record.line = stream.charset.show(stream.current.bytes);
    const walkRow = (members: Member[], row: Row, start: number, frame: Frame): number => {
      let base = start;
      for (const member of members) {
        if (member.kind === 'field') {
          if (member.derived === undefined) row.entries.set(member, this.decode(member, base));
          continue;
        }
        const rows: Row[] = [];
        const count = (): number | undefined => timesOf(this.plan, ledger, record, member, frame);
        const times = member.overlaps ? (unlessFault(count) ?? 0) : count();
        let position = base + member.offset;
        row.blocks.set(member, rows);
        while (times === undefined ? shape.hasMore(stream.current, position) : rows.length < times) {
          const inner = new Map(frame).set(member, rows.push(emptyRow()) - 1);
          position = walkRow(member.members, rows.at(-1)!, position, inner) + member.extent;
        }
        if (member.variable) base = position;
      }
      return base;
    };
    return { record, end: walkRow(section.members, record, 0, TOP) + section.extent };
  }
}
