// Masks the values of one record, and keeps its rules and controls.
import { unlessFault } from '../../base/diagnostics/fault';
import type { Encoding } from '../../base/values/encoding';
import { compareValues, isBlank, valueToText } from '../../base/values/text';
import type { Value } from '../../base/values/value';
import { entryOf } from '../../engine/collections';
import { writtenLayout, type IncrementalExecutor, type Indexes, type StoredValue } from '../../engine/incremental';
import type { Check, Plan } from '../../engine/plan/plan-types';
import { holds } from '../../engine/plan/tree';
import { readBy } from '../../engine/trace/sources';
import { binaryOptions } from '../../language/layout/codec-options';
import type { Field, Section } from '../../language/layout/layout';
import { placeOf } from '../../language/template/model';
import { checksOf } from '../losses/occurrences';
import { FieldRules } from '../sample/field-rules';
import { Random } from '../sample/random';
import { solve, UnmetRule, type RecordDraft } from '../sample/solver';
import type { Permutations } from './permutation';
import { Substitutes } from './substitutes';

/** Two check digits leave one value in a hundred valid. */
const MOST_SUBSTITUTES = 3000;
const MOST_REMEMBERED = 20_000;

/** Of one field's values. */
export interface Counts {
  masked: number;
  /** In the output as they were. */
  left: number;
  /** Masked as text, since they cannot be read as the field's type. */
  unreadable: number;
  /** Masked by the only other value that there is, under any key. */
  swapped: number;
}

/** A value of the record, and the one that takes its place. */
export type MaskedValue = StoredValue & { after: Value };

export interface MaskerOptions {
  plan: Plan;
  fields: Set<Field>;
  permutations: Permutations;
  /** Of the file. It may be known only once a record has shown it. */
  encoding(): Encoding;
  /** As it stands in the current record. */
  textOf(stored: StoredValue): string;
  /** Loads the current record, with the changes made, into the executor. */
  load(changes: MaskedValue[]): void;
}

function keyOf(field: Field, indexes: Indexes): string {
  const blocks = field.section.blocks.filter((block) => holds(block, field.block ?? field.section));
  return [
    field.section.index,
    field.section.fields.indexOf(field),
    ...blocks.map((block) => indexes.get(block) ?? 0),
  ].join();
}

export class Masker {
  readonly counts = new Map<Field, Counts>();
  private changes: MaskedValue[] = [];
  private readonly rules = new Map<Field, FieldRules>();
  private readonly substitutes = new Map<Field, Substitutes>();
  private readonly remembered = new Map<string, Value>();
  /** For each field, the assertions that speak of it alone. */
  private readonly ownChecks = new Map<Field, Check[]>();
  private readonly asserted = new Set<Field | Section>();

  constructor(
    private readonly options: MaskerOptions,
    private readonly executor: IncrementalExecutor,
  ) {
    const { plan, fields } = options;
    const assertions = checksOf(plan.reading).filter(({ kind }) => kind === 'assert');
    const storedIn = ({ formula }: Check): (Field | Section)[] =>
      [...readBy(plan, [formula], true)].filter((each) => each.kind !== 'field' || each.derived === undefined);
    for (const field of fields) {
      this.ownChecks.set(
        field,
        assertions.filter(
          (check) => check.section === field.section && storedIn(check).every((each) => each === field),
        ),
      );
    }
    // A check digit in a field of its own follows the masked number.
    for (const check of assertions)
      if (check.severity === 'error' && storedIn(check).some((each) => fields.has(each as Field)))
        this.asserted.add(check.field!);
  }

  resetCounts(): void {
    for (const field of this.options.fields) this.counts.set(field, { masked: 0, left: 0, unreadable: 0, swapped: 0 });
  }

  /** The masked fields, and those that follow them: controls, and fields that bear an assertion on them. */
  mayChange(field: Field): boolean {
    const follows = field.model.control !== undefined || (this.asserted.has(field) && !field.overlaps);
    return this.options.fields.has(field) || (follows && field.derived === undefined);
  }

  rulesOf(field: Field): FieldRules {
    const { plan } = this.options;
    return entryOf(this.rules, field, () => new FieldRules(field, writtenLayout(plan.input), plan.limits));
  }

  /** `stored` are the values that may change. The executor has then processed the record that was loaded last. */
  mask(section: Section, stored: StoredValue[]): void {
    this.changes = stored.map((each) => ({ ...each, after: each.value }));
    for (const change of this.changes) if (this.options.fields.has(change.field)) this.maskValue(change);
    solve(
      this.draftOf(section),
      this.executor,
      [],
      true,
      ({ kind, severity }) => kind === 'control' || severity === 'error',
    );
  }

  private maskValue(change: MaskedValue): void {
    const { field } = change;
    const counts = this.counts.get(field)!;
    const written = (): string | undefined => unlessFault(() => this.options.textOf(change));
    // What `invalid="blank"` reads as empty is still in the file, so it is taken as text, as `keep` would.
    const isHidden = change.warning !== undefined && field.model.invalid === 'blank';
    const value = !isHidden ? change.value : binaryOptions(field) ? undefined : written();
    if (change.fault || value === undefined) return void counts.left++;
    if (value === null || isBlank(value) || (field.model.default !== undefined && written() === '')) return;
    change.value = value;
    const mask = this.substitute(change, value);
    const text = valueToText(value);
    if (compareValues(mask, value) === 0) counts.left += Number(/[1-9\p{L}]/u.test(text));
    else {
      const isOneOfFew = field.model.values !== undefined || text.length === 1;
      counts.masked++;
      counts.unreadable += Number(typeof value === 'string' && field.type !== 'Char');
      counts.swapped += Number(isOneOfFew && compareValues(this.substitute(change, mask!), value) === 0);
    }
    change.after = mask;
  }

  private substitutesOf(field: Field): Substitutes {
    const { permutations, encoding } = this.options;
    return entryOf(this.substitutes, field, () => new Substitutes(permutations, this.rulesOf(field), encoding));
  }

  private substitute(change: MaskedValue, value: Exclude<Value, null>): Value {
    if (this.remembered.size > MOST_REMEMBERED) this.remembered.clear();
    return entryOf(this.remembered, `${change.field.label} ${valueToText(value)}`, () =>
      this.firstValid(change, value),
    );
  }

  private firstValid(change: MaskedValue, value: Exclude<Value, null>): Value {
    const { field, indexes } = change;
    const [rules, own] = [this.rulesOf(field), this.ownChecks.get(field) ?? []];
    const holds = ({ formula }: Check): boolean => this.executor.valueOf(formula, indexes) === true;
    // A rule that only warns is kept where the real value keeps it.
    if (own.some(({ severity }) => severity === 'warning')) this.options.load(this.changes);
    const checks = own.filter((check) => check.severity === 'error' || unlessFault(() => holds(check)));
    const { comment, continuation } = this.options.plan.input.model;
    const marks = field.offset === 0 && !field.block ? [comment, continuation] : [];
    const isValid = (): boolean => {
      if (marks.some((mark) => mark !== undefined && valueToText(change.after).startsWith(mark))) return false;
      if (checks.length > 0) this.options.load(this.changes);
      return checks.every(holds);
    };
    // Text that is not of the field's type stays such text.
    const isKeptText = typeof value === 'string' && field.type !== 'Char';
    let tries = 0;
    for (const candidate of this.substitutesOf(field).of(value)) {
      const held = isKeptText ? candidate : rules.held(candidate);
      change.after = typeof candidate === 'string' ? candidate : (held ?? null);
      const fits = isKeptText ? rules.read(candidate as string) === null : held !== undefined;
      if (fits && compareValues(change.after, value) !== 0 && unlessFault(isValid)) return change.after;
      if (++tries < MOST_SUBSTITUTES) continue;
      const where = { field: field.label, place: placeOf(field.model) };
      throw new UnmetRule('no other value of the same shape was found that keeps its rules', where);
    }
    return value;
  }

  private draftOf(section: Section): RecordDraft {
    const { options, executor, changes } = this;
    let random: Random | undefined;
    let byKey: Map<string, MaskedValue> | undefined;
    const changeAt = (field: Field, indexes: Indexes): MaskedValue | undefined => {
      byKey ??= new Map(changes.map((each) => [keyOf(each.field, each.indexes), each]));
      return byKey.get(keyOf(field, indexes));
    };
    const mayChange = (field: Field): boolean =>
      field.section === section && (options.fields.has(field) || this.asserted.has(field));
    const fill = (field: Field, indexes: Indexes, value: Value): boolean => {
      const [change, held] = [changeAt(field, indexes), this.rulesOf(field).held(value)];
      if (change && held !== undefined) change.after = held;
      return change !== undefined && held !== undefined;
    };
    const redraw = (field: Field, indexes: Indexes): boolean => {
      const change = mayChange(field) ? changeAt(field, indexes) : undefined;
      return (
        change !== undefined && change.after !== null && fill(field, indexes, this.substitute(change, change.after))
      );
    };
    // To keep a rule, a masked field may take any value but the real one.
    const isReal = (field: Field, indexes: Indexes, value: Value): boolean =>
      options.fields.has(field) && compareValues(changeAt(field, indexes)?.value ?? null, value) === 0;
    const seed = (): string => changes.map(({ value }) => valueToText(value)).join();
    return {
      plan: options.plan,
      get random(): Random {
        return (random ??= new Random(options.permutations.digest(`rules ${seed()}`).join()));
      },
      section,
      load: () => options.load(changes),
      valueOf: (formula, indexes) => executor.valueOf(formula, indexes),
      rulesOf: (field) => this.rulesOf(field),
      put: (field, indexes, value) => mayChange(field) && !isReal(field, indexes, value) && fill(field, indexes, value),
      mayChange,
      fill,
      redraw,
    };
  }
}
