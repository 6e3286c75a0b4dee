// Makes one record that the reader takes for the section that is wanted.
import { Fault } from '../../base/diagnostics/fault';
import type { Field, Section } from '../../language/layout/layout';
import { entryOf } from '../../engine/collections';
import { conditionsOf, trailingParts, type Candidate } from '../../engine/grammar';
import type { Formula, Plan } from '../../engine/plan/plan-types';
import { leavesOf } from '../../engine/plan/dependencies';
import { sectionsIn } from '../../engine/plan/tree';
import { placeOf } from '../../language/template/model';
import type { IncrementalExecutor } from '../../engine/incremental';
import { SampleDraft, type DraftContext } from './draft';
import { FieldValues, type Room } from './field-values';
import { Random } from './random';
import { solve, Unmet } from './solver';
import type { Tools } from './tools';

const TRIES = 40;

export class RecordMaker implements DraftContext {
  readonly plan: Plan;
  /** Why the latest record that could not be made was given up. */
  obstacle: Fault | undefined;
  readonly executor: IncrementalExecutor;
  private readonly values = new Map<Field, FieldValues>();
  private readonly trailers: Section[];

  constructor(
    private readonly tools: Tools,
    private readonly seed: string,
    private readonly roomOf: (field: Field) => Room,
  ) {
    const { input } = (this.plan = tools.plan);
    this.executor = tools.executor;
    this.trailers = trailingParts(input).flatMap(sectionsIn);
  }

  valuesOf(field: Field): FieldValues {
    return entryOf(
      this.values,
      field,
      () => new FieldValues(this.tools.rulesOf(field), this.tools.layout, this.roomOf(field)),
    );
  }

  readsLine(section: Section): boolean {
    return this.tools.readWhole.has(section);
  }

  write({ arrangement, record }: SampleDraft): Uint8Array {
    return this.tools.loneWriter.write(arrangement, record);
  }

  /** Nothing if no such record can come here. Once its groups are opened, failure is thrown. */
  make(candidate: Candidate): SampleDraft | undefined {
    const { executor, tools, plan } = this;
    const { section, via } = candidate;
    const conditions = conditionsOf(plan.reading, candidate);
    const candidates = executor.candidates(this.trailers.includes(section));
    const place = candidates.findIndex((each) => each.section === section && each.via === via);
    const rivals = candidates.slice(0, place).filter((rival) => !isToldApart(rival.section, section));
    // Each record has numbers of its own, so that a change in one leaves the others as they were in the pass before.
    const random = new Random(`${this.seed} ${executor.position + 1} ${section.index}`);
    let isEntered = false;
    for (let tries = 0; tries < TRIES && place >= 0; tries++) {
      const draft = new SampleDraft(this, candidate, random.pick(tools.arrangementsOf(section)), random);
      try {
        draft.start(tools.hints.get(section) ?? []);
        if (!isEntered && conditions.length + rivals.length > 0) {
          solve(draft, executor, conditions, false);
          this.expectUnrivalled(section, rivals);
        }
        if (!isEntered) executor.enter(candidate);
        isEntered = true;
        // A condition that counts records holds only before the groups are opened, and does not vary from try to try.
        solve(draft, executor, conditions.filter(readsRecordOnly), true);
        if (rivals.length > 0) {
          draft.load();
          this.expectUnrivalled(section, rivals);
          executor.process();
        }
        executor.commit();
        return draft;
      } catch (error) {
        if (!(error instanceof Fault)) throw error;
        this.obstacle = error;
        if (error instanceof Unmet && !error.repair) break;
      }
    }
    if (isEntered) throw this.obstacle!;
    return undefined;
  }

  private expectUnrivalled(section: Section, rivals: Candidate[]): void {
    const rival = rivals.find((each) => this.executor.matches(each));
    if (!rival) return;
    const where = { field: section.code, place: placeOf(section.model) };
    throw new Unmet(`every record that was tried is taken for one of ${rival.section.code}`, where, () => false);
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
