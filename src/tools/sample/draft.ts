// A record while it is made up.
import { Refusal } from '../../language/formula/evaluate';
import { Fault } from '../../base/diagnostics/fault';
import type { Block, Field, Member, Section } from '../../language/layout/layout';
import type { Formula, Leaf, Plan } from '../../engine/plan/plan-types';
import { valueToText } from '../../base/values/text';
import { whole, type Value } from '../../base/values/value';
import type { Arrangement } from './arrangement';
import { MOST_REPETITIONS } from './budget';
import { Editor } from './editor';
import type { FieldRules } from './field-rules';
import type { FieldValues } from './field-values';
import type { Hint } from './hints';
import type { Ledger } from './ledger';
import type { Random } from './random';
import { timesOf } from './reading';
import { emptyRow, entryAt, framesOf, TOP, type DataRecord, type Frame, type Row } from './record';
import type { Draft } from './solver';

export interface Workshop {
  plan: Plan;
  ledger: Ledger;
  valuesOf(field: Field): FieldValues;
  /** Writes the record and reads it again. */
  readBack(draft: SampleDraft): DataRecord;
  readsLine(section: Section): boolean;
}

export class SampleDraft implements Draft {
  readonly plan: Plan;
  readonly record: DataRecord;
  readonly putLine: ((start: number, text: string) => boolean) | undefined;
  /** Some values come only from its bytes. */
  private readonly needsBytes: boolean;
  private seen: DataRecord;
  private redrawn = 0;

  constructor(
    private readonly workshop: Workshop,
    section: Section,
    readonly arrangement: Arrangement,
    readonly random: Random,
  ) {
    this.plan = workshop.plan;
    this.seen = this.record = { ...emptyRow(), section };
    this.putLine = workshop.readsLine(section) ? (start, text) => this.overwrite(start, text) : undefined;
    this.needsBytes = this.putLine !== undefined || section.fields.some(({ overlaps }) => overlaps);
  }

  look(): DataRecord {
    this.complete(this.arrangement.section.members, this.record, TOP);
    return (this.seen = this.needsBytes ? this.workshop.readBack(this) : this.record);
  }

  /** Gives it its first values, and follows the hints. */
  start(hints: Hint[]): void {
    const { random, record } = this;
    for (const hint of [undefined, ...hints]) {
      try {
        if (!hint || hint.field.block) this.complete(this.arrangement.section.members, record, TOP);
        if (!hint) continue;
        for (const frame of framesOf(record, hint.field.block)) {
          if (hint.kind === 'accepted') this.makeAcceptable(hint.formula, frame);
          else if (random.chance(hint.likelihood)) new Editor(this, frame).set(hint.formula, random.pick(hint.values));
        }
      } catch (error) {
        // A condition of a block cannot be computed yet. The solver meets the same fault, and mends it.
        if (!(error instanceof Fault)) throw error;
      }
    }
  }

  valueOf(formula: Formula, frame: Frame): Value {
    return this.workshop.ledger.valueOf(formula, this.seen, frame);
  }

  rulesOf(field: Field): FieldRules {
    return this.workshop.valuesOf(field).rules;
  }

  mayChange(field: Field): boolean {
    const isFree = field.section === this.record.section && (field.derived ?? field.model.control) === undefined;
    return isFree && this.rulesOf(field).constant === undefined;
  }

  put(field: Field, frame: Frame, value: Value): boolean {
    if (!this.mayChange(field)) return false;
    const isCovered = field.overlaps && !field.block && !entryAt(this.record, field, frame);
    return isCovered
      ? this.overwrite(field.offset, this.rulesOf(field).text.format(value))
      : this.fill(field, frame, value);
  }

  fill(field: Field, frame: Frame, value: Value): boolean {
    const [entry, held] = [entryAt(this.record, field, frame), this.rulesOf(field).held(value)];
    if (entry && held !== undefined) entry.value = held;
    return entry !== undefined && held !== undefined;
  }

  redraw(field: Field, frame: Frame): boolean {
    // Numbers get smaller as tries fail, since a result that does not fit is a common cause.
    return (
      this.mayChange(field) &&
      this.put(
        field,
        frame,
        this.draw(field, (values) => values.usual(this.random, this.random.between(0, this.redrawn++))),
      )
    );
  }

  private makeAcceptable(formula: Formula, frame: Frame): void {
    for (let tries = 0; tries < 4; tries++) {
      try {
        return void this.valueOf(formula, frame);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        new Editor(this, frame).repair(error as Refusal<Leaf>);
      }
    }
  }

  private draw(field: Field, usual: (values: FieldValues) => Value): Value {
    const values = this.workshop.valuesOf(field);
    const repeats = field.section.blocks.flatMap(({ repeat }) =>
      repeat.kind === 'field' && repeat.field === field ? [repeat] : [],
    );
    if (repeats.length === 0 || values.rules.constant !== undefined) return usual(values);
    const most = Math.min(...repeats.map(({ max = MOST_REPETITIONS }) => max));
    const count =
      most <= 40 && this.random.chance(0.1) ? most : this.random.between(0, Math.min(most, MOST_REPETITIONS));
    return values.rules.held(whole(count)) ?? usual(values);
  }

  /** Gives a value to each field that has none, and to each block the rows that the fields before it call for. */
  private complete(members: Member[], row: Row, frame: Frame): void {
    const { plan, record, random } = this;
    for (const member of members) {
      const source = this.arrangement.sources.get(member)!;
      if (source.kind === 'field') {
        if (!row.entries.has(source))
          row.entries.set(source, { value: this.draw(source, (values) => values.next(random)) });
        continue;
      }
      const earlier = row.blocks.get(source) ?? [];
      const times =
        timesOf(plan, this.workshop.ledger, record, source, frame) ??
        (earlier.length || random.between(1, MOST_REPETITIONS));
      const rows = Array.from({ length: times }, (_, index) => earlier[index] ?? emptyRow());
      row.blocks.set(source, rows);
      rows.forEach((inner, index) =>
        this.complete((member as Block).members, inner, new Map(frame).set(source, index)),
      );
    }
  }

  private overwrite(start: number, text: string): boolean {
    const { format, model } = this.plan.input;
    const fields = [...this.record.entries.keys()];
    const textOf = (field: Field): string => valueToText(this.record.entries.get(field)!.value);
    if (!format.hasPositions) {
      const parts = text.split(model.delimiter ?? ',');
      const whole = (index: number): string =>
        parts.length > 1 ? parts[index]! : textOf(fields[0]!).slice(0, start).padEnd(start, '0') + text;
      return fields
        .slice(0, parts.length)
        .map((field, index) => parts[index] !== '' && this.put(field, TOP, whole(index)))
        .includes(true);
    }
    const changes = fields.map((field) => {
      const [from, to] = [Math.max(start, field.offset), Math.min(start + text.length, field.offset + field.size!)];
      if (from >= to) return false;
      const old =
        field.type === 'Char'
          ? textOf(field).padEnd(field.size!)
          : this.rulesOf(field).text.format(this.record.entries.get(field)!.value).padStart(field.size!, '0');
      const spliced =
        old.slice(0, from - field.offset) + text.slice(from - start, to - start) + old.slice(to - field.offset);
      return this.fill(
        field,
        TOP,
        this.mayChange(field) ? this.rulesOf(field).read(spliced) : this.record.entries.get(field)!.value,
      );
    });
    return changes.includes(true);
  }
}
