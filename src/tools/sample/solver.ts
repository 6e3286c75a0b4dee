// Changes a record until it keeps the rules of its layout, and fills in its controls.
import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import { Fault } from '../../base/diagnostics/fault';
import { Refusal, unlessFault } from '../../language/formula/evaluate';
import type { Field } from '../../language/layout/layout';
import type { Check, Formula, Leaf } from '../../engine/plan/plan-types';
import { placeOf } from '../../language/template/model';
import { compareValues, valueToText } from '../../base/values/text';
import type { Value } from '../../base/values/value';
import { Editor, type Subject } from './editor';
import type { FieldRules } from './field-rules';
import type { Inspector, Ledger } from './ledger';
import { TOP, type DataRecord, type Frame } from './record';

const ROUNDS = 60;

export interface Draft extends Subject {
  /** The record as it stands now. */
  look(): DataRecord;
  rulesOf(field: Field): FieldRules;
  /** Sets a control. False if the field cannot hold the value. */
  fill(field: Field, frame: Frame, value: Value): boolean;
}

/** A rule that the record breaks. */
export class Unmet extends Fault {
  constructor(
    message: string,
    readonly where: Pick<Diagnostic, 'field' | 'place'>,
    /** What would mend it; absent if nothing in this record can. */
    readonly mend?: () => boolean,
  ) {
    super('rule-not-met', message);
  }
}

function whereOf({ origin }: Check): Unmet['where'] {
  return { field: origin.label, place: origin.place };
}

function unmet(
  draft: Draft,
  frame: Frame,
  formula: Formula,
  [message, where]: [string, Unmet['where']],
  mend: (editor: Editor) => boolean,
): Unmet {
  const editor = new Editor(draft, frame);
  return new Unmet(message, where, editor.bearsOn(formula) ? () => mend(editor) : undefined);
}

function inspectorOf(draft: Draft, onChange: () => void): Inspector {
  return {
    check(check, frame, expected) {
      const { kind, formula, field, text } = check;
      if (kind !== 'control') {
        if (expected === true) return;
        throw unmet(
          draft,
          frame,
          formula,
          [`no value was found that satisfies ${text}`, whereOf(check)],
          (editor) =>
            (draft.random.chance(0.9) && editor.only(field!).wish(formula, true)) || editor.wish(formula, true),
        );
      }
      const held = field!.type === formula.type ? draft.rulesOf(field!).text.codec.asWritten(expected) : expected;
      if (unlessFault(() => compareValues(held, draft.valueOf(check.actual!, frame))) === 0) return;
      if (draft.fill(field!, frame, held)) return onChange();
      const message = `it cannot hold ${valueToText(held) || 'an empty value'}, the result of ${text}`;
      throw unmet(draft, frame, formula, [message, whereOf(check)], (editor) => editor.redraw(formula));
    },
    derived({ field, formula }, value) {
      const { label, model } = field!;
      if ((model.required || model.values || model.pattern) && draft.rulesOf(field!).held(value) === undefined) {
        const allowed = (): Value =>
          draft.rulesOf(field!).readConstant(draft.random.pick(model.values!.split(',')).trim());
        const mend = (editor: Editor): boolean =>
          (model.values !== undefined && editor.set(formula!, allowed())) || editor.redraw(formula!);
        throw unmet(
          draft,
          TOP,
          formula!,
          ['no value was found that it allows', { field: label, place: placeOf(model) }],
          mend,
        );
      }
    },
  };
}

/**
 * Meets the `conditions`, and with `isEntered` all else too; the ledger has then played the record that is returned.
 * It throws the fault that it could not mend.
 */
export function solve(draft: Draft, ledger: Ledger, conditions: Formula[], isEntered: boolean): DataRecord {
  for (let round = 1; ; round++) {
    try {
      const record = draft.look();
      const failed = conditions.find((condition) => ledger.valueOf(condition, record) !== true);
      if (failed) {
        const { code, model } = record.section;
        throw unmet(
          draft,
          TOP,
          failed,
          ['no record was found that meets its condition', { field: code, place: placeOf(model, 'when') }],
          (editor) => editor.wish(failed, true),
        );
      }
      let isChanged = false;
      if (isEntered)
        ledger.play(
          record,
          inspectorOf(draft, () => (isChanged = true)),
        );
      if (!isChanged) return record;
      if (round > ROUNDS) throw new Fault('rule-not-met', `the controls of ${record.section.code} do not settle`);
    } catch (error) {
      if (round >= ROUNDS) throw error;
      if (error instanceof Unmet && error.mend) error.mend();
      else if (error instanceof Refusal) new Editor(draft, ledger.frame).repair(error as Refusal<Leaf>);
      else throw error;
    }
  }
}
