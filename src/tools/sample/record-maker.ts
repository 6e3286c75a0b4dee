// Makes one record that the reader takes for the section that is wanted.
import { Fault } from '../../base/diagnostics/fault';
import type { Field, Section } from '../../language/layout/layout';
import { entryOf } from '../../engine/collections';
import { trailingParts, type Candidate } from '../../engine/grammar';
import type { Formula, Plan } from '../../engine/plan/plan-types';
import { leavesOf } from '../../engine/plan/dependencies';
import { sectionsIn } from '../../engine/plan/tree';
import { placeOf } from '../../language/template/model';
import { SampleDraft, type Workshop } from './draft';
import { FieldValues, type Room } from './field-values';
import type { Ledger } from './ledger';
import { Random } from './random';
import { conditionsOf } from './reading';
import { entryAt, framesOf, type DataRecord } from './record';
import { solve, Unmet } from './solver';
import type { Tools } from './tools';

const TRIES = 40;

export class RecordMaker implements Workshop {
  readonly plan: Plan;
  /** Why the latest record that could not be made was given up. */
  obstacle: Fault | undefined;
  private readonly values = new Map<Field, FieldValues>();
  private readonly trailers: Section[];

  constructor(
    private readonly tools: Tools,
    readonly ledger: Ledger,
    private readonly seed: string,
    private readonly roomOf: (field: Field) => Room,
  ) {
    const { input } = (this.plan = tools.plan);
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
    return this.tools.reader.readWhole.has(section);
  }

  readBack(draft: SampleDraft): DataRecord {
    const { section } = draft.record;
    this.load(draft);
    const record = this.tools.reader.read(section, this.ledger, true);
    for (const field of section.fields.filter(({ overlaps }) => !overlaps)) {
      const fault = framesOf(record, field.block)
        .map((frame) => entryAt(record, field, frame)?.fault)
        .find(Boolean);
      if (fault)
        throw new Unmet(
          `no value was found that it accepts: ${fault.message}`,
          { field: field.label, place: placeOf(field.model) },
          () => false,
        );
    }
    return record;
  }

  /** Nothing if no such record can come here. Once its groups are opened, failure is thrown. */
  make(candidate: Candidate): SampleDraft | undefined {
    const { ledger, tools, plan } = this;
    const { section, via } = candidate;
    const conditions = conditionsOf(plan, candidate);
    const candidates = tools.reader.candidates(ledger, this.trailers.includes(section));
    const place = candidates.findIndex((each) => each.section === section && each.via === via);
    const rivals = candidates.slice(0, place);
    // Each record has numbers of its own, so that a change in one leaves the others as they were in the pass before.
    const random = new Random(`${this.seed} ${ledger.nextPosition} ${section.index}`);
    let isEntered = false;
    for (let tries = 0; tries < TRIES && place >= 0; tries++) {
      const draft = new SampleDraft(this, section, random.pick(tools.arrangementsOf(section)), random);
      try {
        ledger.via = via;
        draft.start(tools.hints.get(section) ?? []);
        if (!isEntered && (conditions.length > 0 || rivals.some((rival) => !isToldApart(rival.section, section)))) {
          solve(draft, ledger, conditions, false);
          this.load(draft);
          this.expectUnrivalled(section, rivals);
        }
        if (!isEntered) ledger.enter(candidate);
        isEntered = true;
        // A condition that counts records holds only before the groups are opened, and does not vary from try to try.
        solve(draft, ledger, conditions.filter(readsRecordOnly), true);
        // What counts is what a reader gets, with its padding taken off.
        const read = this.readBack(draft);
        this.expectUnrivalled(section, rivals);
        ledger.play(read);
        ledger.commit();
        return draft;
      } catch (error) {
        if (!(error instanceof Fault)) throw error;
        this.obstacle = error;
        if (error instanceof Unmet && !error.mend) break;
      }
    }
    if (isEntered) throw this.obstacle!;
    return undefined;
  }

  private load({ arrangement, record }: SampleDraft): void {
    const { reader, trialWriter } = this.tools;
    reader.stream.start(1);
    reader.feed(trialWriter.write(arrangement, record), true);
    if (!reader.next(this.ledger))
      throw new Fault('rule-not-met', `a record of ${record.section.code} would not be read as one`);
  }

  private expectUnrivalled(section: Section, rivals: Candidate[]): void {
    const rival = rivals.find((each) => this.tools.reader.matches(each, this.ledger));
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
