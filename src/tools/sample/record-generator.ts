// Makes one record that the reader takes for the section that is wanted.
import { Fault } from '../../base/diagnostics/fault';
import type { Field, Group, Node, Section } from '../../language/layout/layout';
import { entryOf } from '../../engine/collections';
import { conditionsOf, trailingParts, type Candidate } from '../../engine/grammar';
import type { Formula, Leaf, Plan } from '../../engine/plan/plan-types';
import { leavesOf } from '../../engine/plan/dependencies';
import { sectionsIn } from '../../engine/plan/tree';
import { placeOf } from '../../language/template/model';
import type { IncrementalExecutor } from '../../engine/incremental';
import { SampleDraft, type DraftContext } from './draft';
import { FieldValues, type ValueBounds } from './field-values';
import { partsBehind } from './formulas';
import { Random } from './random';
import { solve, UnmetRule } from './solver';
import type { SampleContext } from './context';

const TRIES = 40;

export class RecordGenerator implements DraftContext {
  readonly plan: Plan;
  /** Why the latest record that could not be made was given up. */
  lastFault: Fault | undefined;
  readonly executor: IncrementalExecutor;
  private readonly values = new Map<Field, FieldValues>();
  private readonly settled = new Map<Node, Map<Section, Formula[]>>();
  private readonly trailers: Section[];

  constructor(
    private readonly context: SampleContext,
    private readonly seed: string,
    private readonly boundsOf: (field: Field) => ValueBounds,
  ) {
    const { input } = (this.plan = context.plan);
    this.executor = context.executor;
    this.trailers = trailingParts(input).flatMap(sectionsIn);
  }

  valuesOf(field: Field): FieldValues {
    return entryOf(
      this.values,
      field,
      () => new FieldValues(this.context.rulesOf(field), this.context.layout, this.boundsOf(field)),
    );
  }

  readsLine(section: Section): boolean {
    return this.context.readWhole.has(section);
  }

  write({ arrangement, record }: SampleDraft): Uint8Array {
    return this.context.loneWriter.write(arrangement, record);
  }

  /** Nothing if no such record can come here. Once its groups are opened, failure is thrown. */
  make(candidate: Candidate): SampleDraft | undefined {
    const { executor, context, plan } = this;
    const { section, via } = candidate;
    const conditions = conditionsOf(plan.reading, candidate);
    const candidates = executor.candidates(this.trailers.includes(section));
    const place = candidates.findIndex((each) => each.section === section && each.via === via);
    // In a tree it is the elements that show where a group starts.
    const isRival = (other: Section): boolean =>
      !(plan.input.format.isTree && other === section) && !isToldApart(other, section);
    const earlier = candidates.slice(0, place).filter((other) => isRival(other.section));
    // Each record has numbers of its own, so that a change in one leaves the others as they were in the pass before.
    const random = new Random(`${this.seed} ${executor.position + 1} ${section.index}`);
    const settled = via.min === 0 ? this.settledRules(candidate) : [];
    let isEntered = false;
    for (let tries = 0; tries < TRIES && place >= 0; tries++) {
      const draft = new SampleDraft(this, candidate, random.pick(context.arrangementsOf(section)), random);
      try {
        draft.start(context.hints.get(section) ?? []);
        if (!isEntered && conditions.length + earlier.length + settled.length > 0) {
          solve(draft, executor, [...settled, ...conditions], false);
          this.expectRecognised(section, earlier);
        }
        if (!isEntered) executor.enter(candidate);
        isEntered = true;
        // A condition that counts records holds only before the groups are opened, and does not vary from try to try.
        solve(draft, executor, conditions.filter(readsRecordOnly), true);
        if (earlier.length > 0) {
          draft.load();
          this.expectRecognised(section, earlier);
          executor.process();
        }
        executor.commit();
        return draft;
      } catch (error) {
        if (!(error instanceof Fault)) throw error;
        this.lastFault = error;
        if (error instanceof UnmetRule && !error.repair) break;
      }
    }
    const isRuledOut = this.lastFault instanceof UnmetRule && !this.lastFault.repair;
    if (isEntered && !(isRuledOut && via === section && via.min === 0)) throw this.lastFault!;
    return undefined;
  }

  /** Whether the group, if it ended here, would break a rule that its field cannot mend. Further records may. */
  lacksRecords(group: Group): boolean {
    const { plan, executor } = this;
    return (plan.reading.closingChecks.get(group) ?? []).some(
      ({ kind, field, formula }) =>
        kind === 'assert' && !partsBehind(plan, formula).includes(field!) && executor.valueSoFar(formula) !== true,
    );
  }

  /** The section's rules that speak only of earlier records, and so say whether it may come here at all. */
  private settledRules({ section, via }: Candidate): Formula[] {
    return entryOf(
      entryOf(this.settled, via, () => new Map<Section, Formula[]>()),
      section,
      () => this.findSettledRules(section, sectionsIn(via)),
    );
  }

  private findSettledRules(section: Section, opened: Section[]): Formula[] {
    const isEarlier = (leaf: Leaf): boolean =>
      leaf.kind === 'cell' && leaf.cell.field !== undefined && !opened.includes(leaf.cell.field.section);
    return (this.plan.reading.steps.get(section) ?? []).flatMap((step) =>
      step.kind === 'check' && step.check.kind === 'assert' && leavesOf(step.check.formula).every(isEarlier)
        ? step.check.formula
        : [],
    );
  }

  private expectRecognised(section: Section, earlier: Candidate[]): void {
    const other = earlier.find((each) => this.executor.matches(each));
    if (!other) return;
    const where = { field: section.code, place: placeOf(section.model) };
    throw new UnmetRule(`every record that was tried is taken for one of ${other.section.code}`, where, () => false);
  }
}

function readsRecordOnly(condition: Formula): boolean {
  const leaves = leavesOf(condition);
  return (
    !leaves.some(({ kind }) => kind === 'aggregate' || kind === 'arrival') &&
    leaves.some(({ kind }) => kind === 'decode' || kind === 'line')
  );
}

/** Whether their identifiers alone settle it. */
function isToldApart(first: Section, second: Section): boolean {
  const marks = (section: Section): Field[] =>
    section.fields.filter(({ model, block }) => model.identifier !== undefined && !block);
  return marks(first).some(({ offset, size, model }) =>
    marks(second).some(
      (other) => other.offset === offset && other.size === size && other.model.identifier !== model.identifier,
    ),
  );
}
