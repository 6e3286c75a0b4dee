// Changes a record until it keeps the rules of its layout, and fills in its controls.
import { Fault, unlessFault } from '../../base/diagnostics/fault';
import { compareValues, valueToText } from '../../base/values/text';
import type { Value } from '../../base/values/value';
import {
  CallFault,
  NO_INDEXES,
  RecordFault,
  type IncrementalExecutor,
  type Indexes,
  type Inspector,
} from '../../engine/incremental';
import type { Check, Formula } from '../../engine/plan/plan-types';
import type { Field, Section } from '../../language/layout/layout';
import { placeOf } from '../../language/template/model';
import { GoalSeeker, type MutableRecord } from './goal-seeker';
import type { FieldRules } from './field-rules';

const ROUNDS = 60;

export interface RecordDraft extends MutableRecord {
  section: Section;
  /** Writes the record as it stands, and loads it into the executor. Formulas see no change before that. */
  load(): void;
  rulesOf(field: Field): FieldRules;
  /** Sets a control. False if the field cannot hold the value. */
  fill(field: Field, indexes: Indexes, value: Value): boolean;
}

/** A rule that the search has not met. */
export class UnmetRule extends RecordFault {
  constructor(
    message: string,
    where: RecordFault['where'],
    /** Absent if nothing in this record bears on the rule. */
    readonly repair?: () => boolean,
  ) {
    super('rule-not-met', message, where);
  }
}

function whereOf({ origin }: Check): UnmetRule['where'] {
  return { field: origin.label, place: origin.place };
}

function violationOf(
  draft: RecordDraft,
  indexes: Indexes,
  formula: Formula,
  [message, where]: [string, UnmetRule['where']],
  repair: (seeker: GoalSeeker) => boolean,
): UnmetRule {
  const seeker = new GoalSeeker(draft, indexes);
  return new UnmetRule(message, where, seeker.bearsOn(formula) ? () => repair(seeker) : undefined);
}

/** Fills in controls, and throws at the first rule that is broken. True if it changed a control. */
function inspect(draft: RecordDraft, executor: IncrementalExecutor, heeds: (check: Check) => boolean): boolean {
  // After a change the loaded record is out of date, so no rule is judged until the next round.
  let isChanged = false;
  const inspector: Inspector = {
    check(check, indexes, expected) {
      const { kind, formula, field, text } = check;
      if (!heeds(check)) return;
      if (kind !== 'control') {
        if (expected === true || isChanged) return;
        const repair = (seeker: GoalSeeker): boolean =>
          (draft.random.chance(0.9) && seeker.only(field!).satisfy(formula, true)) || seeker.satisfy(formula, true);
        throw violationOf(
          draft,
          indexes,
          formula,
          [`no value was found that satisfies ${text}`, whereOf(check)],
          repair,
        );
      }
      const held = field!.type === formula.type ? draft.rulesOf(field!).text.codec.asWritten(expected) : expected;
      const stated = unlessFault(() => draft.valueOf(check.actual!, indexes));
      // A document may leave a control out.
      if (stated === null && draft.plan.input.format.isTree && !field!.model.required) return;
      if (stated !== undefined && unlessFault(() => compareValues(held, stated)) === 0) return;
      if ((isChanged = draft.fill(field!, indexes, held) || isChanged)) return;
      const message = `it cannot hold ${valueToText(held) || 'an empty value'}, the result of ${text}`;
      throw violationOf(draft, indexes, formula, [message, whereOf(check)], (seeker) => seeker.redraw(formula));
    },
    derived({ field, formula }, value) {
      const { label, model } = field!;
      const hasRule = model.required || model.values || model.pattern;
      if (isChanged || !hasRule || draft.rulesOf(field!).held(value) !== undefined) return;
      const allowed = (): Value =>
        draft.rulesOf(field!).readConstant(draft.random.pick(model.values!.split(',')).trim());
      const repair = (seeker: GoalSeeker): boolean =>
        (model.values !== undefined && seeker.set(formula!, allowed())) || seeker.redraw(formula!);
      const where = { field: label, place: placeOf(model) };
      throw violationOf(draft, NO_INDEXES, formula!, ['no value was found that it allows', where], repair);
    },
  };
  executor.process(inspector);
  return isChanged;
}

/**
 * Meets the `conditions`, and with `isEntered` all else too; the executor has then processed the record.
 * It throws the fault that it could not repair.
 */
export function solve(
  draft: RecordDraft,
  executor: IncrementalExecutor,
  conditions: Formula[],
  isEntered: boolean,
  heeds: (check: Check) => boolean = (): boolean => true,
): void {
  const { code, model } = draft.section;
  for (let round = 1; ; round++) {
    try {
      draft.load();
      const failed = conditions.find((condition) => executor.valueOf(condition) !== true);
      if (failed) {
        const [message, place] = ['no record was found that meets its condition', placeOf(model, 'when')];
        throw violationOf(draft, NO_INDEXES, failed, [message, { field: code, place }], (seeker) =>
          seeker.satisfy(failed, true),
        );
      }
      if (!isEntered || !inspect(draft, executor, heeds)) return;
      if (round > ROUNDS) throw new Fault('rule-not-met', `the controls of ${code} do not settle`);
    } catch (error) {
      if (round >= ROUNDS) throw error;
      if (error instanceof UnmetRule && error.repair) error.repair();
      else if (error instanceof CallFault) new GoalSeeker(draft, error.indexes).repair(error);
      else throw error;
    }
  }
}
