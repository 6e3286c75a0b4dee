// Masks the values of one record, and keeps its rules and controls.
import { unlessFault } from '../../language/formula/evaluate';
import type { Field, Section } from '../../language/layout/layout';
import { checksOf } from '../losses/occurrences';
import { readBy } from '../losses/uses';
import { entryOf } from '../../engine/collections';
import type { Check, Formula, Plan } from '../../engine/plan/plan-types';
import { placeOf } from '../../language/template/model';
import { FieldRules } from '../sample/field-rules';
import type { Ledger } from '../sample/ledger';
import { Random } from '../sample/random';
import { copyOf, entryAt, framesOf, type DataRecord, type Frame } from '../sample/record';
import { solve, Unmet, type Draft } from '../sample/solver';
import { writtenLayout } from '../sample/writing';
import type { Encoding } from '../../base/values/encoding';
import { compareValues, isBlank, valueToText } from '../../base/values/text';
import type { Value } from '../../base/values/value';
import type { Permutations } from './permutation';
import { StandIns } from './stand-ins';

/** Two check digits leave one value in a hundred valid. */
const MOST_STAND_INS = 3000;
const MOST_REMEMBERED = 20_000;

export interface Place {
  field: Field;
  frame: Frame;
}

export interface Masking {
  plan: Plan;
  fields: Set<Field>;
  permutations: Permutations;
  /** Of the file. It may be known only once a record has shown it. */
  encoding(): Encoding;
  /** Whether a value is there in the file, and is not one that `default` supplies. */
  isStored(field: Field, base: number): boolean;
  /** Gives overlapping fields the values that the masked bytes make. */
  refresh(original: DataRecord, masked: DataRecord): void;
}

export class Masker {
  /** Values that were replaced, and those left because no other has their shape or they could not be read. */
  readonly counts = new Map<Field, { masked: number; left: number }>();
  private readonly rules = new Map<Field, FieldRules>();
  private readonly standIns = new Map<Field, StandIns>();
  private readonly remembered = new Map<string, Value>();
  /** For each field, the assertions that speak of it alone. */
  private readonly ownChecks = new Map<Field, Formula[]>();
  private readonly asserted = new Set<Field | Section>();

  constructor(
    private readonly masking: Masking,
    private readonly ledger: Ledger,
  ) {
    const { plan, fields } = masking;
    const assertions = checksOf(plan.reading).filter(({ kind }) => kind === 'assert');
    const storedIn = ({ formula }: Check): (Field | Section)[] =>
      [...readBy(plan, [formula], true)].filter((each) => each.kind !== 'field' || each.derived === undefined);
    for (const field of fields) {
      this.counts.set(field, { masked: 0, left: 0 });
      this.ownChecks.set(
        field,
        assertions
          .filter((check) => check.section === field.section && storedIn(check).every((each) => each === field))
          .map(({ formula }) => formula),
      );
    }
    // A check digit in a field of its own follows the masked number.
    for (const check of assertions)
      if (storedIn(check).some((each) => fields.has(each as Field))) this.asserted.add(check.field!);
  }

  rulesOf(field: Field): FieldRules {
    const { plan } = this.masking;
    return entryOf(this.rules, field, () => new FieldRules(field, writtenLayout(plan.input), plan.limits));
  }

  /** The ledger has played the record that is returned. */
  mask(original: DataRecord): DataRecord {
    const { fields } = this.masking;
    const record = copyOf(original);
    let seed = '';
    for (const field of original.section.fields.filter((each) => fields.has(each))) {
      for (const frame of framesOf(record, field.block)) {
        const entry = entryAt(record, field, frame)!;
        const { value, fault, base } = entry;
        if (!fault && (isBlank(value) || !this.masking.isStored(field, base!))) continue;
        if (!fault) entry.value = this.standIn(record, { field, frame }, value!);
        const isKept = fault !== undefined || compareValues(entry.value, value) === 0;
        if (!isKept || fault || /[1-9\p{L}]/u.test(valueToText(value)))
          this.counts.get(field)![isKept ? 'left' : 'masked']++;
        seed += valueToText(value);
      }
    }
    return solve(this.draftOf(original, record, seed), this.ledger, [], true);
  }

  private standInsOf(field: Field): StandIns {
    const { permutations, encoding } = this.masking;
    return entryOf(this.standIns, field, () => new StandIns(permutations, this.rulesOf(field), encoding));
  }

  private standIn(record: DataRecord, place: Place, value: Exclude<Value, null>): Value {
    if (this.remembered.size > MOST_REMEMBERED) this.remembered.clear();
    return entryOf(this.remembered, `${place.field.label} ${valueToText(value)}`, () =>
      this.firstValid(record, place, value),
    );
  }

  private firstValid(record: DataRecord, { field, frame }: Place, value: Exclude<Value, null>): Value {
    const entry = entryAt(record, field, frame)!;
    const holds = (check: Formula): boolean => unlessFault(() => this.ledger.valueOf(check, record, frame)) === true;
    const { comment, continuation } = this.masking.plan.input.model;
    const marks =
      field.offset === 0 && !field.block ? [comment, continuation].filter((mark) => mark !== undefined) : [];
    const isRecord = (): boolean => !marks.some((mark) => valueToText(entry.value).startsWith(mark));
    let tries = 0;
    for (const candidate of this.standInsOf(field).of(value)) {
      // Text that a typed field keeps although it is not valid stays such text.
      const held = typeof value === 'string' && field.type !== 'Char' ? candidate : this.rulesOf(field).held(candidate);
      entry.value = typeof candidate === 'string' ? candidate : (held ?? null);
      if (
        held !== undefined &&
        compareValues(entry.value, value) !== 0 &&
        isRecord() &&
        this.ownChecks.get(field)!.every(holds)
      )
        return entry.value;
      if (++tries === MOST_STAND_INS)
        throw new Unmet('no other value of the same shape was found that keeps its rules', {
          field: field.label,
          place: placeOf(field.model),
        });
    }
    return value;
  }

  private draftOf(original: DataRecord, record: DataRecord, seed: string): Draft {
    const { masking, ledger } = this;
    let random: Random | undefined;
    const mayChange = (field: Field): boolean =>
      field.section === record.section && (masking.fields.has(field) || this.asserted.has(field));
    const fill = (field: Field, frame: Frame, value: Value): boolean => {
      const [entry, held] = [entryAt(record, field, frame), this.rulesOf(field).held(value)];
      if (entry && held !== undefined) entry.value = held;
      return entry !== undefined && held !== undefined;
    };
    const redraw = (field: Field, frame: Frame): boolean => {
      const value = mayChange(field) ? (entryAt(record, field, frame)?.value ?? null) : null;
      return value !== null && fill(field, frame, this.standIn(record, { field, frame }, value));
    };
    // To keep a rule, a masked field may take any value but the real one.
    const isReal = (field: Field, frame: Frame, value: Value): boolean =>
      masking.fields.has(field) && compareValues(entryAt(original, field, frame)?.value ?? null, value) === 0;
    return {
      plan: masking.plan,
      get random(): Random {
        return (random ??= new Random(masking.permutations.digest(`rules ${seed}`).join()));
      },
      look: () => (masking.refresh(original, record), record),
      valueOf: (formula, frame) => ledger.valueOf(formula, record, frame),
      rulesOf: (field) => this.rulesOf(field),
      put: (field, frame, value) => mayChange(field) && !isReal(field, frame, value) && fill(field, frame, value),
      mayChange,
      fill,
      redraw,
    };
  }
}
