// The state of a file after some records, in which the layout's own formulas can be computed for a record on trial.
// The engine cannot take a record back, which is why this exists; it has the last word on every finished file.
import { DistinctValues } from '../../language/formula/distinct-values';
import { evaluate, unlessFault } from '../../language/formula/evaluate';
import type { Field, Group, Node, Section } from '../../language/layout/layout';
import { entryOf } from '../../engine/collections';
import type { Candidate } from '../../engine/grammar';
import type { Accumulator, Cell, Check, Feed, Formula, InputPlan, Leaf, Plan } from '../../engine/plan/plan-types';
import { leavesOf, reachOf } from '../../engine/plan/dependencies';
import { homeOf, nodeOf, pathFrom, type Item } from '../../engine/plan/tree';
import type { Storage } from '../../base/storage/spool';
import { isBlank, valueToText } from '../../base/values/text';
import { whole, type Value } from '../../base/values/value';
import type { Foresight } from './foresight';
import { chosenFrame, entryAt, framesOf, TOP, type DataRecord, type Frame } from './record';
import { NO_TALLY, resultOf, tallied, type Tally } from './tally';

export interface Setting {
  plan: Plan;
  /** The parameters and the clock. */
  given: ReadonlyMap<Cell, Value>;
  storage: Storage;
}

export interface Inspector {
  /** `expected` is what a control must hold, or whether an assertion does. */
  check(check: Check, frame: Frame, expected: Value): void;
  derived?(cell: Cell, value: Value): void;
}

/** What is known only at the end of a group: a total, a control, or what an assertion reads beyond its own record. */
type Awaited = Accumulator | Check | Leaf;

/** What a record on trial would change. */
interface Trial {
  record: DataRecord;
  tallies: Map<Accumulator, Tally>;
  derived: Map<Cell, Value>;
  distinct: [Accumulator, Value][];
}

export class Ledger {
  /** The section of the latest record. */
  last: Section | undefined;
  /** Where the latest formula was computed, for whoever catches its fault. */
  frame: Frame = TOP;
  /** The place in the file of the latest record, and of the one on trial. */
  private position = 0;
  nextPosition = 1;
  /** What the record on trial would start one more of. */
  via: Node | undefined;
  private trial: Trial | undefined;
  private readonly side: InputPlan;
  private readonly open: Group[] = [];
  private readonly occurrences = new Map<Node, number>();
  private readonly positions = new Map<Node, number>();
  private readonly latest = new Map<Section, DataRecord>();
  private readonly derived = new Map<Cell, Value>();
  private readonly tallies = new Map<Accumulator, Tally>();
  private readonly distinct = new Map<Accumulator, DistinctValues>();
  private readonly foreseen = new Map<Awaited, Value | undefined>();
  private readonly awaitedIn = new Map<Group, Awaited[]>();
  private readonly needs = new Map<Formula, Accumulator[]>();

  constructor(
    private readonly setting: Setting,
    private readonly foresight?: Foresight,
  ) {
    this.side = setting.plan.reading;
    this.openGroup(this.side.layout.root);
  }

  timesOf(node: Node): number {
    return this.occurrences.get(node) ?? 0;
  }

  /** Closes and opens groups, for a record that starts one more occurrence of `via`. */
  enter({ section, via }: Candidate): void {
    while (this.open.at(-1) !== via.parent) this.closeGroup();
    for (const node of pathFrom(via.parent!, section) as Node[]) {
      this.occurrences.set(node, this.timesOf(node) + 1);
      if (node.kind === 'group') this.openGroup(node);
    }
  }

  end(): void {
    while (this.open.length > 0) this.closeGroup();
  }

  /** The value of a formula if `record` came next. After `play`, its totals include that record. */
  valueOf(formula: Formula, record: DataRecord, frame: Frame = TOP): Value {
    if (this.trial?.record !== record) this.begin(record);
    return this.compute(formula, frame);
  }

  /** Goes through all that happens at a record, and keeps nothing until `commit`. */
  play(record: DataRecord, inspector?: Inspector): void {
    const trial = this.begin(record);
    const { section } = record;
    for (const step of this.side.steps.get(section) ?? []) {
      if (step.kind === 'feed') this.feed(step.feed, trial);
      else if (step.kind === 'cell' && this.isKnown(step.cell.formula!)) {
        trial.derived.set(step.cell, this.compute(step.cell.formula!, TOP));
        inspector?.derived?.(step.cell, trial.derived.get(step.cell)!);
      } else if (step.kind === 'check' && inspector && this.isKnown(step.check.formula)) {
        for (const frame of this.framesIn(homeOf(step.check.field!), TOP))
          inspector.check(step.check, frame, this.compute(step.check.formula, frame));
      }
    }
    for (const group of inspector ? this.open : []) {
      for (const check of this.side.closingChecks.get(group) ?? []) {
        const foreseen = this.foreseen.get(check);
        if (check.section !== section || foreseen === undefined) continue;
        inspector!.check(check, TOP, check.kind === 'control' ? foreseen : this.compute(check.formula, TOP));
      }
    }
  }

  /** Keeps the record that was played last. */
  commit(): void {
    const { record, tallies, derived, distinct } = this.trial!;
    for (const [accumulator, tally] of tallies) this.tallies.set(accumulator, tally);
    for (const [cell, value] of derived) this.derived.set(cell, value);
    for (const [accumulator, value] of distinct)
      entryOf(this.distinct, accumulator, () => new DistinctValues(() => this.setting.storage)).add(value);
    this.last = record.section;
    this.position = this.nextPosition++;
    this.latest.set(record.section, record);
    this.positions.set(record.section, this.position);
    this.trial = undefined;
  }

  private begin(record: DataRecord): Trial {
    return (this.trial = { record, tallies: new Map(), derived: new Map(), distinct: [] });
  }

  private isKnown(formula: Formula): boolean {
    const ahead = entryOf(this.needs, formula, () =>
      reachOf([formula]).flatMap((leaf) => (leaf.kind === 'aggregate' && leaf.ahead ? [leaf.accumulator] : [])),
    );
    return ahead.every((accumulator) => this.foreseen.get(accumulator) !== undefined);
  }

  private awaited(group: Group): Awaited[] {
    const beyond = ({ kind, formula, section }: Check): Leaf[] =>
      leavesOf(formula).filter(
        (leaf) =>
          kind === 'assert' && (leaf.kind === 'aggregate' || (leaf.kind === 'cell' && leaf.cell.node !== section)),
      );
    return entryOf(this.awaitedIn, group, () => [
      ...this.side.accumulators.filter(({ scope, readAhead }) => scope === group && readAhead),
      ...(this.side.closingChecks.get(group) ?? []).flatMap((check) => [check, ...beyond(check)]),
    ]);
  }

  private outcomeOf(awaited: Awaited): Value {
    if ('feeds' in awaited) return this.result(awaited);
    if ('origin' in awaited && awaited.kind !== 'control') return null;
    return (
      unlessFault(() => ('origin' in awaited ? this.compute(awaited.formula, TOP) : this.leaf(awaited, TOP))) ?? null
    );
  }

  private openGroup(group: Group): void {
    this.trial = undefined;
    this.open.push(group);
    this.positions.set(group, this.position);
    for (const child of group.children) this.occurrences.delete(child);
    for (const accumulator of this.side.accumulators.filter(({ scope }) => scope === group)) {
      this.tallies.delete(accumulator);
      this.distinct.get(accumulator)?.release();
      this.distinct.delete(accumulator);
    }
    for (const stale of this.side.cleared.get(group) ?? []) {
      const section = (stale.kind === 'section' ? stale : stale.node) as Section;
      if (stale.kind === 'position') this.positions.delete(section);
      else if (stale.kind !== 'section' && stale.formula) this.derived.delete(stale);
      else this.latest.delete(section);
    }
    const awaited = this.awaited(group);
    const values = awaited.length > 0 ? this.foresight?.foresee(group) : undefined;
    awaited.forEach((each, index) => this.foreseen.set(each, values?.[index]));
    for (const step of this.side.steps.get(group) ?? [])
      if (step.kind === 'feed') this.feed(step.feed, { tallies: this.tallies, distinct: [] });
  }

  private closeGroup(): void {
    this.trial = undefined;
    const group = this.open.pop()!;
    const values = this.awaited(group).map((each) => this.outcomeOf(each));
    if (values.length > 0) this.foresight?.record(group, values);
  }

  private recordOf(section: Section): DataRecord | undefined {
    return this.trial?.record.section === section ? this.trial.record : this.latest.get(section);
  }

  private framesIn(item: Item, frame: Frame): Frame[] {
    if (item.kind !== 'block') return [frame];
    const record = this.recordOf(item.section);
    return record ? framesOf(record, item, frame) : [];
  }

  private valuesFed({ trigger, values: [value], condition }: Feed, outer: Frame): Value[] {
    const frames = this.framesIn(trigger, outer).filter(
      (frame) => !condition || this.compute(condition, frame) === true,
    );
    return frames.map((frame) => (value ? this.compute(value, frame) : null));
  }

  private feed(feed: Feed, into: Pick<Trial, 'tallies' | 'distinct'>): void {
    const { accumulator } = feed;
    for (const value of this.valuesFed(feed, TOP)) {
      if (accumulator.name !== 'COUNTDISTINCT')
        into.tallies.set(accumulator, tallied(accumulator.name, this.tallyOf(accumulator), value));
      else if (!isBlank(value)) into.distinct.push([accumulator, value]);
    }
  }

  private tallyOf(accumulator: Accumulator): Tally {
    return this.trial?.tallies.get(accumulator) ?? this.tallies.get(accumulator) ?? NO_TALLY;
  }

  private result(accumulator: Accumulator): Value {
    const { name, scope } = accumulator;
    if (name === 'records') return whole((this.trial ? this.nextPosition : this.position) - this.positions.get(scope)!);
    if (name === 'COUNTDISTINCT') return whole(this.distinct.get(accumulator)?.count() ?? 0);
    return resultOf(name, this.tallyOf(accumulator));
  }

  private compute(formula: Formula, frame: Frame): Value {
    this.frame = frame;
    return evaluate(formula, (leaf) => this.leaf(leaf, frame));
  }

  private stored(field: Field, frame: Frame): Value {
    const record = this.recordOf(field.section);
    const entry = record && entryAt(record, field, frame);
    if (entry?.fault) throw entry.fault;
    return entry?.value ?? null;
  }

  private cell(cell: Cell, frame: Frame): Value {
    const isCurrent = cell.node !== undefined && cell.node === this.trial?.record.section;
    if (cell.kind === 'parameter') return this.setting.given.get(cell) ?? null;
    if (cell.kind === 'position') {
      const position = isCurrent ? this.nextPosition : this.positions.get(cell.node!);
      return position === undefined ? null : whole(position);
    }
    if (!cell.formula) return cell.field ? this.stored(cell.field, frame) : null;
    return isCurrent ? this.compute(cell.formula, frame) : (this.derived.get(cell) ?? null);
  }

  private leaf(leaf: Leaf, frame: Frame): Value {
    const foreseen = this.trial && this.foreseen.get(leaf);
    if (foreseen !== undefined) return foreseen;
    switch (leaf.kind) {
      case 'cell':
        return this.cell(leaf.cell, frame);
      case 'decode':
        return this.stored(leaf.field, frame);
      case 'arrival':
        return whole(this.nextPosition);
      case 'driven':
        return this.compute(leaf.cases.get(this.via!) ?? [...leaf.cases.values()][0]!, frame);
      case 'line':
        return this.recordOf(leaf.section)?.line || null;
      case 'index':
        return whole((frame.get(leaf.block) ?? 0) + 1);
      case 'within':
        return this.compute(
          leaf.formula,
          chosenFrame(leaf, frame, (index) => this.compute(index, frame)),
        );
      case 'aggregate':
        return leaf.ahead ? (this.foreseen.get(leaf.accumulator) ?? null) : this.result(leaf.accumulator);
      case 'repetitions': {
        const { name, feeds } = leaf.accumulator;
        const outer = leaf.from === nodeOf(leaf.from) ? TOP : frame;
        const values = feeds.flatMap((feed) => this.valuesFed(feed, outer));
        if (name === 'COUNTDISTINCT')
          return whole(new Set(values.filter((each) => !isBlank(each)).map(valueToText)).size);
        return resultOf(
          name,
          values.reduce((tally, value) => tallied(name, tally, value), NO_TALLY),
        );
      }
    }
  }
}
