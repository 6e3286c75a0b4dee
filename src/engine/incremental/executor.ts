// Runs a plan's input one record at a time, under the caller's control. A record that is loaded can be asked about and
// processed, and leaves no trace unless it is committed: the next load restores the machine to the state before it.
import { Fault, unlessFault } from '../../base/diagnostics/fault';
import type { Value } from '../../base/values/value';
import type { Dialect } from '../../formats/read/dialect';
import type { Reader } from '../../formats/read/reader';
import type { FieldBounds } from '../../formats/read/shape';
import type { Block, Field, Group, Node, Section } from '../../language/layout/layout';
import { Tag } from '../../vm/kernel/shared/memory-map';
import type { Label } from '../../vm/machine';
import type { Slot, Slots } from '../../vm/slots';
import { emitFeed, emitOpenScope } from '../codegen/accumulators';
import type { CodegenContext, Frame } from '../codegen/context';
import { guardSilently } from '../codegen/faults';
import { emitValue } from '../codegen/formulas';
import { emitInputSteps, emitTakeRecord } from '../codegen/input-record';
import { candidatesAfter, emitMatch, emitNextRecord, emitSkipUnknown } from '../codegen/recognition';
import { baseOf, emitEnter, emitForEach, emitReach } from '../codegen/walking';
import { entryOf } from '../collections';
import type { Job } from '../execute/job';
import { takesTheRest, type Candidate } from '../grammar';
import { bindParameters } from '../parameters';
import { reachOf } from '../plan/dependencies';
import type { Accumulator, Cell, Check, Feed, Formula, Plan } from '../plan/plan-types';
import { homeOf, pathFrom, repeats } from '../plan/tree';
import { deferredIn, type Deferred, type Assumptions } from './lookahead';
import { NO_INDEXES, type Indexes } from './record';
import { Routines } from './routines';

export interface StoredValue {
  field: Field;
  indexes: Indexes;
  value: Value;
  bounds: FieldBounds;
  /** Why it could not be read, or why `invalid` made something else of it. */
  fault?: Fault;
  warning?: Fault;
}

export interface Inspector {
  /** `expected` is what a control must hold, or whether an assertion does. */
  check(check: Check, indexes: Indexes, expected: Value): void;
  derived(cell: Cell, value: Value): void;
}

/** A set of distinct values lies outside the machine and cannot be restored, so it is fed only on commit. */
const waitsForCommit = ({ accumulator }: Feed): boolean => accumulator.name === 'COUNTDISTINCT';

export class IncrementalExecutor {
  readonly reader: Reader;
  /** The place in the file of the last record that was committed. */
  position = 0;
  private readonly routines: Routines;
  private readonly slots: Slots;
  private readonly parameters: Map<Cell, Value>;
  private readonly deferred: Map<Group, Map<Deferred, Formula>>;
  private readonly needs = new Map<Formula, Accumulator[]>();
  private readonly successors = new Map<Section | undefined, Candidate[]>();
  private readonly occurrences = new Map<Node, number>();
  private open: Group[] = [];
  private lookahead: Assumptions | undefined;
  private last: Section | undefined;
  /** What the current record is taken as. */
  private current: Candidate | undefined;
  private rollBack: (() => void) | undefined;
  /** What routines take and give. */
  private indexes = NO_INDEXES;
  private results: [Indexes, Value][] = [];
  private stored: StoredValue[] = [];
  private readonly answer: Slot;

  /** `plan` has no outputs. */
  constructor(
    private readonly plan: Plan,
    dialect: Dialect,
    job: Job,
  ) {
    const { root, groups } = plan.input;
    this.routines = new Routines(plan, dialect, job.storage);
    this.reader = this.routines.instance.reader;
    this.slots = this.routines.instance.machine.slots;
    this.answer = this.slots.temporary();
    this.parameters = bindParameters(plan, job);
    this.deferred = new Map([root, ...groups].map((group) => [group, deferredIn(plan.reading, group)]));
    for (const deferred of this.deferred.values())
      for (const key of deferred.keys()) this.routines.predicted.set(key, undefined);
  }

  /** Starts a file. Without `lookahead`, whatever needs a later record is passed over. */
  start(firstLine: number, lookahead?: Assumptions): void {
    const { instance } = this.routines;
    instance.machine.reset();
    for (const [cell, value] of this.parameters) this.slots.set(instance.cell(cell), value);
    this.reader.start(firstLine);
    [this.open, this.position, this.last, this.rollBack, this.lookahead] = [[], 0, undefined, undefined, lookahead];
    this.openGroup(this.plan.input.root);
  }

  /** Cuts the next record that is no filler from what `reader` was fed. False if it needs more, or the file has ended. */
  next(): boolean {
    const { last, reader } = this;
    const waits = this.routines.run(last, 'next', undefined, (context) =>
      context.code.block((atEnd) => emitNextRecord(context, last, context.code.mark(), atEnd)),
    );
    return !waits && this.slots.holdsBytes(reader.current.record);
  }

  /** Makes `bytes` the current record, in place of any that was loaded since the last commit. */
  load(candidate: Candidate, bytes: Uint8Array, position: number = this.position + 1): void {
    if (this.rollBack) this.rollBack();
    else this.rollBack = this.routines.checkpoint();
    this.current = candidate;
    this.reader.dropPending();
    this.reader.feed(bytes, true);
    if (!this.next()) throw new Fault('rule-not-met', `a record of ${candidate.section.code} would not be read as one`);
    this.slots.setCount(this.reader.physicalNumber, position);
  }

  /** The place in the file of the current record, and the line that it starts on. */
  get place(): { position: number; line: number } {
    return { position: this.slots.count(this.reader.physicalNumber), line: this.slots.count(this.reader.line) };
  }

  /** What may come next, in the order in which it is tried. A record that is held back belongs to a trailer. */
  candidates(isHeldBack: boolean): Candidate[] {
    const { input } = this.plan;
    return entryOf(this.successors, this.last, () => candidatesAfter(input, this.last)).filter(
      ({ section, via }) =>
        !(repeats(via) && (this.occurrences.get(via) ?? 0) >= via.max) && !(isHeldBack && takesTheRest(input, section)),
    );
  }

  matches(candidate: Candidate): boolean {
    return unlessFault(() => this.test(candidate, (context, fails) => emitMatch(context, candidate, fails))) === true;
  }

  /** Takes the record that `next` cut as the first candidate that it matches. The file must be valid, so a record that matches none is one that `unknown` skips. */
  recognise(): Candidate | undefined {
    const isHeldBack = !this.test(this, ({ code }, held) => this.reader.emitJumpIfHeldBack(code, held));
    const found = this.candidates(isHeldBack).find((each) => this.matches(each));
    if (!found) this.routines.run(this, 'skip', undefined, emitSkipUnknown);
    return found && (this.current = found);
  }

  /** Closes and opens groups for the candidate, for good. A record that was loaded must be loaded again. */
  enter({ section, via }: Candidate): void {
    this.closeGroups(via.parent);
    for (const node of pathFrom(via.parent!, section) as Node[]) {
      this.occurrences.set(node, (this.occurrences.get(node) ?? 0) + 1);
      if (node.kind === 'group') this.openGroup(node);
    }
  }

  end(): void {
    this.closeGroups(undefined);
  }

  /** The value of a formula at the current record. Totals include that record once it is processed. */
  valueOf(formula: Formula, indexes: Indexes = NO_INDEXES): Value {
    const { section, via } = this.current!;
    const blocks = indexes.size === 0 ? [] : [...indexes.keys()].sort((left, right) => depthOf(left) - depthOf(right));
    const name = blocks.reduce(
      (all, block) => `${all} ${block.section.index}.${block.section.blocks.indexOf(block)}`,
      via.code,
    );
    this.indexes = indexes;
    this.routines.run(formula, name, section, (context, outer) => {
      const { code } = context;
      code.clear(this.answer);
      code.block((missing) => {
        const frame = blocks.reduce<Frame>(
          (around, block) => {
            const index = context.temporary();
            code.slow(() => this.slots.setCount(index, Math.max(0, this.indexes.get(block)! + 1)));
            return emitEnter(
              context,
              emitReach(context, around, block.section, block.block, missing),
              block,
              index,
              missing,
            );
          },
          { ...outer, driver: via },
        );
        code.copy(this.answer, emitValue(context, frame, formula));
      });
    });
    return this.slots.get(this.answer);
  }

  /** The value of a formula if its group ended after the last commit; empty if it has none. */
  valueSoFar(formula: Formula): Value {
    this.rollBack?.();
    this.rollBack = undefined;
    const compute = (): Value => {
      this.routines.run(formula, 'final', undefined, (context, frame) =>
        context.code.copy(this.answer, emitValue(context, frame, formula)),
      );
      return this.slots.get(this.answer);
    };
    return unlessFault(compute) ?? null;
  }

  /** Each value that the field has in the current record. */
  read(field: Field): StoredValue[] {
    this.stored = [];
    this.routines.run(field, 'read', field.section, (context, frame) => {
      const { code } = context;
      const emit = (at: Frame): void => {
        const [base, slot] = [baseOf(context, at, field), context.temporary()];
        let trouble: Pick<StoredValue, 'fault' | 'warning'> | undefined;
        code.guarded({ fail: (fault) => (trouble = { fault }), warn: (warning) => (trouble = { warning }) }, () =>
          this.reader.emitDecode(code, this.reader.current, field, base, slot),
        );
        code.slow(() => {
          const bounds = this.reader.raw.boundsOf(field, base === undefined ? 0 : this.slots.count(base));
          const value = trouble?.fault ? null : this.slots.get(slot);
          this.stored.push({ field, indexes: this.routines.indexesAt(at), value, bounds, ...trouble });
          trouble = undefined;
        });
      };
      // The bytes of a block that overlaps may well mean something else.
      guardSilently(context, () => (field.block ? emitForEach(context, frame, field.block, emit) : emit(frame)));
    });
    return this.stored;
  }

  /** Verifies the current record's fields, derives and adds up what it should, and shows its checks to `inspector`. */
  process(inspector?: Inspector): void {
    const { section } = this.current!;
    const { routines } = this;
    const { steps, closingChecks, presences } = this.plan.reading;
    routines.run(section, 'take', undefined, (context) => {
      emitTakeRecord(context, section);
      if (presences.has(section)) context.code.setCount(context.instance.cell(presences.get(section)!), 1);
    });
    for (const step of steps.get(section) ?? []) {
      if (step.kind === 'feed' && !waitsForCommit(step.feed)) this.feed(step.feed);
      else if (step.kind === 'cell' && this.isKnown(step.cell.formula!)) {
        const value = this.valueOf(step.cell.formula!);
        this.slots.set(routines.instance.cell(step.cell), value);
        inspector?.derived(step.cell, value);
      } else if (step.kind === 'check' && inspector && this.isKnown(step.check.formula)) {
        for (const [indexes, value] of this.resultsOf(step.check)) inspector.check(step.check, indexes, value);
      }
    }
    for (const check of inspector ? this.open.flatMap((group) => closingChecks.get(group) ?? []) : []) {
      const predicted = routines.predicted.get(check);
      if (check.section === section && predicted !== undefined)
        inspector!.check(check, NO_INDEXES, check.kind === 'control' ? predicted : this.valueOf(check.formula));
    }
  }

  /** Keeps the record that was just processed. */
  commit(): void {
    this.last = this.current!.section;
    for (const step of this.plan.reading.steps.get(this.last) ?? [])
      if (step.kind === 'feed' && waitsForCommit(step.feed)) this.feed(step.feed);
    this.position = this.place.position;
    this.rollBack = undefined;
  }

  /** Whether what `emit` adds goes on without a jump. */
  private test(owner: object, emit: (context: CodegenContext, target: Label) => void): boolean {
    this.routines.run(owner, 'test', undefined, (context) => {
      context.code.clear(this.answer);
      context.code.block((target) => {
        emit(context, target);
        context.code.setCount(this.answer, 1);
      });
    });
    return this.slots.tag(this.answer) !== Tag.Empty;
  }

  private feed(feed: Feed): void {
    this.routines.run(feed, 'feed', this.current!.section, (context, frame) => emitFeed(context, frame, feed));
  }

  private resultsOf(check: Check): [Indexes, Value][] {
    const home = homeOf(check.field!);
    if (home.kind !== 'block') return [[NO_INDEXES, this.valueOf(check.formula)]];
    this.results = [];
    this.routines.run(check, 'results', check.section, (context, frame) =>
      emitForEach(context, frame, home, (at) => {
        const value = emitValue(context, at, check.formula);
        context.code.slow(() => void this.results.push([this.routines.indexesAt(at), this.slots.get(value)]));
      }),
    );
    return this.results;
  }

  private isKnown(formula: Formula): boolean {
    const ahead = entryOf(this.needs, formula, () =>
      reachOf([formula]).flatMap((leaf) => (leaf.kind === 'aggregate' && leaf.ahead ? [leaf.accumulator] : [])),
    );
    return ahead.every((accumulator) => this.routines.predicted.get(accumulator) !== undefined);
  }

  private openGroup(group: Group): void {
    const keys = [...this.deferred.get(group)!.keys()];
    const values = keys.length > 0 ? this.lookahead?.predict(group) : undefined;
    keys.forEach((key, index) => this.routines.predicted.set(key, values?.[index]));
    this.open.push(group);
    for (const child of group.children) this.occurrences.delete(child);
    this.routines.run(group, 'open', undefined, (context, frame) => {
      emitOpenScope(context, this.plan.reading, group, 'own');
      emitInputSteps(context, frame, group);
    });
  }

  private closeGroups(kept: Group | undefined): void {
    this.rollBack?.();
    this.rollBack = undefined;
    while (this.open.at(-1) !== kept) {
      const group = this.open.pop()!;
      const formulas = this.lookahead ? [...this.deferred.get(group)!.values()] : [];
      if (formulas.length > 0)
        this.lookahead!.record(
          group,
          formulas.map((formula) => (this.isKnown(formula) ? this.valueSoFar(formula) : undefined)),
        );
    }
  }
}

function depthOf({ block }: Block): number {
  return block ? depthOf(block) + 1 : 0;
}
