// A record while it is made up.
import { Fault } from '../../base/diagnostics/fault';
import type { Block, Field, Member, Section } from '../../language/layout/layout';
import type { Formula, Plan } from '../../engine/plan/plan-types';
import { valueToText } from '../../base/values/text';
import { whole, type Value } from '../../base/values/value';
import {
  CallFault,
  emptyRow,
  rowAt,
  indexesOf,
  NO_INDEXES,
  type Arrangement,
  type Indexes,
  type IncrementalExecutor,
  type Row,
} from '../../engine/incremental';
import type { Candidate } from '../../engine/grammar';
import { MOST_REPETITIONS } from './budget';
import { GoalSeeker } from './goal-seeker';
import type { FieldRules } from './field-rules';
import type { FieldValues } from './field-values';
import type { Hint } from './hints';
import type { Random } from './random';
import type { RecordDraft } from './solver';
import { fieldOf } from './formulas';

export interface DraftContext {
  plan: Plan;
  executor: IncrementalExecutor;
  valuesOf(field: Field): FieldValues;
  /** The record's bytes, good until the next call. */
  write(draft: SampleDraft): Uint8Array;
  readsLine(section: Section): boolean;
}

export class SampleDraft implements RecordDraft {
  readonly plan: Plan;
  readonly section: Section;
  readonly record = emptyRow();
  readonly putLine: ((start: number, text: string) => boolean) | undefined;
  private redrawn = 0;

  constructor(
    private readonly context: DraftContext,
    readonly candidate: Candidate,
    readonly arrangement: Arrangement,
    readonly random: Random,
  ) {
    const section = (this.section = candidate.section);
    this.plan = context.plan;
    this.putLine = context.readsLine(section) ? (start, text) => this.overwrite(start, text) : undefined;
  }

  load(): void {
    this.complete(this.arrangement.section.members, this.record, NO_INDEXES);
    this.loadAsItIs();
  }

  /** Gives it its first values, and follows the hints. */
  start(hints: Hint[]): void {
    const { random, record } = this;
    for (const hint of [undefined, ...hints]) {
      try {
        if (!hint || hint.field.block) this.complete(this.arrangement.section.members, record, NO_INDEXES);
        if (!hint) continue;
        for (const indexes of indexesOf(record, hint.field.block)) {
          if (hint.kind === 'accepted') this.makeAcceptable(hint.formula, indexes);
          else if (random.chance(hint.likelihood)) {
            if (!fieldOf(hint.formula)) this.load();
            new GoalSeeker(this, indexes).set(hint.formula, random.pick(hint.values));
          }
        }
      } catch (error) {
        // A condition of a block cannot be computed yet. The solver meets the same fault, and repairs it.
        if (!(error instanceof Fault)) throw error;
      }
    }
  }

  valueOf(formula: Formula, indexes: Indexes): Value {
    return this.context.executor.valueOf(formula, indexes);
  }

  rulesOf(field: Field): FieldRules {
    return this.context.valuesOf(field).rules;
  }

  mayChange(field: Field): boolean {
    const isFree = field.section === this.section && (field.derived ?? field.model.control) === undefined;
    return isFree && this.rulesOf(field).constant === undefined;
  }

  put(field: Field, indexes: Indexes, value: Value): boolean {
    if (!this.mayChange(field)) return false;
    const isCovered = field.overlaps && !field.block && !this.record.values.has(field);
    return isCovered
      ? this.overwrite(field.offset, this.rulesOf(field).text.format(value))
      : this.fill(field, indexes, value);
  }

  fill(field: Field, indexes: Indexes, value: Value): boolean {
    const [row, held] = [rowAt(this.record, field.block, indexes), this.rulesOf(field).held(value)];
    if (!row?.values.has(field) || held === undefined) return false;
    row.values.set(field, held);
    return true;
  }

  redraw(field: Field, indexes: Indexes): boolean {
    // Numbers get smaller as tries fail, since a result that does not fit is a common cause.
    return (
      this.mayChange(field) &&
      this.put(
        field,
        indexes,
        this.draw(field, (values) => values.usual(this.random, this.random.between(0, this.redrawn++))),
      )
    );
  }

  private makeAcceptable(formula: Formula, indexes: Indexes): void {
    for (let tries = 0; tries < 4; tries++) {
      try {
        this.load();
        return void this.valueOf(formula, indexes);
      } catch (error) {
        if (!(error instanceof CallFault)) throw error;
        new GoalSeeker(this, indexes).repair(error);
      }
    }
  }

  private draw(field: Field, usual: (values: FieldValues) => Value): Value {
    const values = this.context.valuesOf(field);
    const repeats = field.section.blocks.flatMap(({ repeat }) =>
      repeat.kind === 'field' && repeat.field === field ? [repeat] : [],
    );
    if (field.section.fields.some(({ scaledBy }) => scaledBy === field))
      return values.rules.held(whole(this.random.between(0, 3))) ?? usual(values);
    if (repeats.length === 0 || values.rules.constant !== undefined) return usual(values);
    const most = Math.min(...repeats.map(({ max = MOST_REPETITIONS }) => max));
    const count =
      most <= 40 && this.random.chance(0.1) ? most : this.random.between(0, Math.min(most, MOST_REPETITIONS));
    return values.rules.held(whole(count)) ?? usual(values);
  }

  /** Gives a value to each field that has none, and to each block the rows that the fields before it call for. */
  private complete(members: Member[], row: Row, indexes: Indexes): void {
    const { random } = this;
    for (const member of members) {
      const source = this.arrangement.sources.get(member)!;
      if (source.kind === 'field') {
        if (!row.values.has(source))
          row.values.set(
            source,
            this.draw(source, (values) => values.next(random)),
          );
        const holder = source.sizedBy;
        if (holder) {
          const { text } = this.rulesOf(source);
          const size = text.charset.measure(text.format(row.values.get(source)!));
          rowAt(this.record, holder.block, indexes)?.values.set(holder, whole(size));
        }
        continue;
      }
      const earlier = row.blocks.get(source) ?? [];
      const times = this.timesOf(source, indexes) ?? (earlier.length || random.between(1, MOST_REPETITIONS));
      const rows = Array.from({ length: times }, (_, index) => earlier[index] ?? emptyRow());
      row.blocks.set(source, rows);
      rows.forEach((inner, index) =>
        this.complete((member as Block).members, inner, new Map(indexes).set(source, index)),
      );
    }
  }

  /** How often the block is there, or nothing if it runs to the end of the record. Only fields before it can decide. */
  private timesOf(block: Block, indexes: Indexes): number | undefined {
    const { repeat } = block;
    const { reading, limits } = this.plan;
    const valueOf = (formula: Formula): Value => (this.loadAsItIs(), this.valueOf(formula, indexes));
    const condition = reading.presentIf.get(block);
    if (condition && valueOf(condition) !== true) return 0;
    if (repeat.kind !== 'field') return repeat.kind === 'rest' ? undefined : repeat.kind === 'count' ? repeat.count : 1;
    const derived = reading.derivedCounts.get(block);
    const stored = rowAt(this.record, repeat.field.block, indexes)?.values.get(repeat.field) ?? null;
    const count = Number(valueToText(derived ? valueOf(derived) : stored));
    if (Number.isInteger(count) && count >= 0 && count <= (repeat.max ?? limits.repeatCount)) return count;
    throw new Fault('invalid-count', `${repeat.field.label} cannot count ${count} repetitions of ${block.label}`);
  }

  private loadAsItIs(): void {
    this.context.executor.load(this.candidate, this.context.write(this));
  }

  private overwrite(start: number, text: string): boolean {
    const { format, model } = this.plan.input;
    const fields = [...this.record.values.keys()];
    const textOf = (field: Field): string => valueToText(this.record.values.get(field)!);
    if (!format.hasPositions) {
      const parts = text.split(model.delimiter ?? ',');
      const whole = (index: number): string =>
        parts.length > 1 ? parts[index]! : textOf(fields[0]!).slice(0, start).padEnd(start, '0') + text;
      return fields
        .slice(0, parts.length)
        .map((field, index) => parts[index] !== '' && this.put(field, NO_INDEXES, whole(index)))
        .includes(true);
    }
    const changes = fields.map((field) => {
      const [from, to] = [Math.max(start, field.offset), Math.min(start + text.length, field.offset + field.size!)];
      if (from >= to) return false;
      const old =
        field.type === 'Char'
          ? textOf(field).padEnd(field.size!)
          : this.rulesOf(field).text.format(this.record.values.get(field)!).padStart(field.size!, '0');
      const spliced =
        old.slice(0, from - field.offset) + text.slice(from - start, to - start) + old.slice(to - field.offset);
      return this.fill(
        field,
        NO_INDEXES,
        this.mayChange(field) ? this.rulesOf(field).read(spliced) : this.record.values.get(field)!,
      );
    });
    return changes.includes(true);
  }
}
