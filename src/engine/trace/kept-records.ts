// The records of a file, kept as they stand. One is decoded, by the engine's own reader, only if it is looked into.
import type { Field, Section } from '../../language/layout/layout';
import { FLOAT, readFloat, withNumbers } from '../../base/storage/bytes';
import type { Label } from '../../vm/machine';
import { guardSilently } from '../codegen/faults';
import { Demand } from '../codegen/demand';
import type { Instance } from '../codegen/instance';
import { emptyFrame, CodegenContext, type Base, type Frame } from '../codegen/context';
import * as formulas from '../codegen/formulas';
import { emitWalk, type Visitor } from '../codegen/walking';
import type { Observer } from '../observer';
import type { Pass } from '../execute/passes';
import { entryOf } from '../collections';
import { SLOT_DETAIL, Tag } from '../../vm/kernel/shared/memory-map';
import type { Slot } from '../../vm/slots';
import { nameOf, Repetitions, type FieldValue } from './field-value';
import { valueToText } from '../../base/values/text';
import { isExact } from '../../base/values/value';

/** A packed record is its section's index, its line and its form, each as a float, and then its bytes. */
const HEADER = 3 * FLOAT;
const COMPACT_EVERY = 64;

/** Which fields to decode. Programs are kept by it, so make it once. */
export type FieldChoice = (field: Field) => boolean;

/** A spacer counts as a field only if a comparison is exact. */
export const isStored: FieldChoice = ({ derived, hidden }) => derived === undefined && !hidden;

export class KeptRecords implements Observer {
  private instance!: Instance;
  private record!: Slot;
  private readonly programs = new Map<FieldChoice, Map<Section, Label>>();
  private readonly repetitions = new Repetitions();
  private decoded: FieldValue[] = [];
  private characters: string[] | undefined;
  private uses = 0;

  /** `keep` gets a copy of each record. They can be opened once the run has ended. */
  constructor(
    private readonly keep: (packed: Uint8Array) => void,
    private readonly choice: FieldChoice,
  ) {}

  get dialect(): string {
    return JSON.stringify(this.instance.dialect);
  }

  attach(instance: Instance): void {
    this.instance = instance;
    this.record = instance.machine.slots.temporary();
  }

  inputRecord({ code, instance, writes }: CodegenContext, _frame: Frame, section: Section): void {
    if (!writes) return;
    const { reader, machine } = instance;
    const { record } = reader.current;
    code.slow(() => {
      const form = machine.memory.words[(record + SLOT_DETAIL) >> 2]!;
      this.keep(withNumbers([section.index, machine.slots.count(reader.line), form], machine.slots.bytesOf(record)));
    });
  }

  /** The section that it was recognised as, its line, and its own bytes. */
  unpack(packed: Uint8Array): { section: Section; line: number; bytes: Uint8Array } {
    return {
      section: this.instance.plan.input.sections[readFloat(packed, 0)]!,
      line: readFloat(packed, FLOAT),
      bytes: packed.subarray(HEADER),
    };
  }

  textOf(packed: Uint8Array): string {
    this.load(packed);
    return this.instance.reader.excerpt(this.record).text;
  }

  /** A value that cannot be read is given as the text that stands there. */
  decode(packed: Uint8Array, section: Section, choice: FieldChoice = this.choice): FieldValue[] {
    const programs = entryOf(this.programs, choice, () => new Map<Section, Label>());
    const program = entryOf(programs, section, () => this.context(section, choice));
    this.load(packed);
    [this.decoded, this.characters] = [[], undefined];
    this.instance.machine.start(program);
    return this.decoded;
  }

  private load(packed: Uint8Array): void {
    const { machine } = this.instance;
    if (++this.uses % COMPACT_EVERY === 0) machine.compact();
    const start = machine.memory.scratchFor(packed.length);
    const end = start + packed.length - HEADER;
    machine.memory.bytes.set(packed.subarray(HEADER), start);
    machine.memory.keepScratch(end);
    const form = readFloat(packed, 2 * FLOAT);
    machine.slots.setWords(this.record, start, end, form, Tag.Bytes);
  }

  private context(section: Section, choice: FieldChoice): Label {
    const { instance, repetitions } = this;
    const pass: Pass = { kind: 'write', gathers: [], validated: false };
    const context = new CodegenContext(formulas, instance, pass, new Demand(instance.plan, pass), new Map());
    const { code } = context;
    const visitor: Visitor = {
      field: (field, base, frame) => (choice(field) ? this.emitField(context, frame, field, base) : undefined),
      block(block) {
        repetitions.emitStart(code, block);
        return (frame, start) => {
          repetitions.emitNext(code, block);
          return { base: emitWalk(context, frame, block.members, start, visitor) };
        };
      },
    };
    guardSilently(context, () => {
      const views = new Map([[section, instance.reader.emitView(code, section, this.record)]]);
      emitWalk(context, { ...emptyFrame(), views }, section.members, undefined, visitor);
    });
    return code.finish();
  }

  private emitField(context: CodegenContext, frame: Frame, field: Field, base: Base): void {
    const { code, instance } = context;
    const { reader, machine } = instance;
    const [view, slot] = [frame.views.get(field.section)!, context.temporary()];
    let isBroken = false;
    code.guarded({ fail: () => void (isBroken = true), warn: () => undefined }, () =>
      reader.emitDecode(code, view, field, base, slot),
    );
    code.slow(() => {
      // With a column of its own, the text is no line of the file, and its span would mean nothing there.
      const { text, span, column } = reader.locate(view, field, base);
      const end = span && span.start + span.length;
      const raw = !span
        ? ''
        : /[\ud800-\udbff]/.test(text)
          ? (this.characters ??= [...text]).slice(span.start, end).join('')
          : text.slice(span.start, end);
      const value = isBroken ? raw : machine.slots.get(slot);
      const name = nameOf(field, this.repetitions.of(field.block));
      this.decoded.push({
        field,
        name,
        value: valueToText(value),
        isNumber: isExact(value),
        raw,
        span: column === undefined ? span : undefined,
      });
      isBroken = false;
    });
  }
}
