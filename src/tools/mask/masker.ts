// Masks the values of one record, and keeps its rules and controls.
import type { Field, Section } from '../../language/layout/layout';
import { checksOf } from '../losses/occurrences';
import { readBy } from '../../engine/trace/sources';
import { entryOf } from '../../engine/collections';
import type { Check, Formula, Plan } from '../../engine/plan/plan-types';
import { placeOf } from '../../language/template/model';
import { FieldRules } from '../sample/field-rules';
import { Random } from '../sample/random';
import { solve, Violation, type Draft } from '../sample/solver';
import { writtenLayout } from '../sample/record-writer';
import type { Encoding } from '../../base/values/encoding';
import { compareValues, isBlank, valueToText } from '../../base/values/text';
import type { Value } from '../../base/values/value';
import { unlessFault } from '../../base/diagnostics/fault';
import {
  copyOf,
  entryAt,
  indexesOf,
  type DataRecord,
  type Entry,
  type Indexes,
  type IncrementalExecutor,
} from '../../engine/incremental';
import { binaryOptions } from '../../language/layout/codec-options';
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

/** One value of the record that is being masked. */
interface Target {
  field: Field;
  indexes: Indexes;
  entry: Entry;
  /** Loads the record as it stands into the executor. */
  load(): void;
}

export interface MaskerOptions {
  plan: Plan;
  fields: Set<Field>;
  permutations: Permutations;
  /** Of the file. It may be known only once a record has shown it. */
  encoding(): Encoding;
  /** As it stands in the current record. */
  textOf(field: Field, base: number): string;
}

export class Masker {
  readonly counts = new Map<Field, Counts>();
  /** The masked fields, and those that follow them: controls, and fields that bear an assertion on them. */
  readonly changeable: ReadonlySet<Field>;
  private readonly bySection = new Map<Section, Field[]>();
  private readonly rules = new Map<Field, FieldRules>();
  private readonly substitutes = new Map<Field, Substitutes>();
  private readonly remembered = new Map<string, Value>();
  /** For each field, the assertions that speak of it alone. */
  private readonly ownChecks = new Map<Field, Formula[]>();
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
        assertions
          .filter((check) => check.section === field.section && storedIn(check).every((each) => each === field))
          .map(({ formula }) => formula),
      );
    }
    // A check digit in a field of its own follows the masked number.
    for (const check of assertions)
      if (storedIn(check).some((each) => fields.has(each as Field))) this.asserted.add(check.field!);
    const follows = (field: Field): boolean =>
      field.model.control !== undefined || (this.asserted.has(field) && !field.overlaps);
    const stored = plan.input.sections
      .flatMap((section) => section.fields)
      .filter(({ derived }) => derived === undefined);
    this.changeable = new Set(stored.filter((field) => fields.has(field) || follows(field)));
  }

  resetCounts(): void {
    for (const field of this.options.fields) this.counts.set(field, { masked: 0, left: 0, unreadable: 0, swapped: 0 });
  }

  changeableIn(section: Section): Field[] {
    return entryOf(this.bySection, section, () => section.fields.filter((field) => this.changeable.has(field)));
  }

  rulesOf(field: Field): FieldRules {
    const { plan } = this.options;
    return entryOf(this.rules, field, () => new FieldRules(field, writtenLayout(plan.input), plan.limits));
  }

  /** The executor has then processed the record that `load` was given last. */
  mask(original: DataRecord, load: (record: DataRecord) => void): void {
    const fields = this.changeableIn(original.section).filter((field) => this.options.fields.has(field));
    for (const field of fields)
      for (const indexes of indexesOf(original, field.block)) this.expose(field, entryAt(original, field, indexes)!);
    const record = copyOf(original);
    const loadRecord = (): void => load(record);
    let seed = '';
    for (const field of fields) {
      for (const indexes of indexesOf(record, field.block)) {
        const entry = entryAt(record, field, indexes)!;
        seed += valueToText(entry.value);
        this.maskValue({ field, indexes, entry, load: loadRecord });
      }
    }
    solve(this.draftOf(original, record, seed, loadRecord), this.executor, [], true);
  }

  /** What `invalid="blank"` reads as empty is still in the file, so it is taken as text, as `keep` would. */
  private expose(field: Field, entry: Entry): void {
    if (!entry.warning || field.model.invalid !== 'blank') return;
    const text = binaryOptions(field) ? undefined : unlessFault(() => this.options.textOf(field, entry.base!));
    if (text === undefined) entry.fault = entry.warning;
    else entry.value = text;
  }

  private maskValue(target: Target): void {
    const { field, entry } = target;
    const { value, fault, base } = entry;
    const counts = this.counts.get(field)!;
    if (fault) return void counts.left++;
    const isDefault = field.model.default !== undefined && unlessFault(() => this.options.textOf(field, base!)) === '';
    if (value === null || isBlank(value) || isDefault) return;
    const mask = this.substitute(target, value);
    const text = valueToText(value);
    if (compareValues(mask, value) === 0) counts.left += Number(/[1-9\p{L}]/u.test(text));
    else {
      const isOneOfFew = field.model.values !== undefined || text.length === 1;
      counts.masked++;
      counts.unreadable += Number(typeof value === 'string' && field.type !== 'Char');
      counts.swapped += Number(isOneOfFew && compareValues(this.substitute(target, mask!), value) === 0);
    }
    entry.value = mask;
  }

  private substitutesOf(field: Field): Substitutes {
    const { permutations, encoding } = this.options;
    return entryOf(this.substitutes, field, () => new Substitutes(permutations, this.rulesOf(field), encoding));
  }

  private substitute(target: Target, value: Exclude<Value, null>): Value {
    if (this.remembered.size > MOST_REMEMBERED) this.remembered.clear();
    return entryOf(this.remembered, `${target.field.label} ${valueToText(value)}`, () =>
      this.firstValid(target, value),
    );
  }

  private firstValid({ field, indexes, entry, load }: Target, value: Exclude<Value, null>): Value {
    const rules = this.rulesOf(field);
    const checks = this.ownChecks.get(field) ?? [];
    const keepsChecks = (): boolean => (
      load(),
      checks.every((check) => this.executor.valueOf(check, indexes) === true)
    );
    const { comment, continuation } = this.options.plan.input.model;
    const marks =
      field.offset === 0 && !field.block ? [comment, continuation].filter((mark) => mark !== undefined) : [];
    const isRecord = (): boolean => !marks.some((mark) => valueToText(entry.value).startsWith(mark));
    let tries = 0;
    for (const candidate of this.substitutesOf(field).of(value)) {
      // Text that a typed field keeps although it is not valid stays such text.
      const isKeptText = typeof value === 'string' && field.type !== 'Char';
      const held = !isKeptText
        ? rules.held(candidate)
        : rules.read(candidate as string) === null
          ? candidate
          : undefined;
      entry.value = typeof candidate === 'string' ? candidate : (held ?? null);
      if (
        held !== undefined &&
        compareValues(entry.value, value) !== 0 &&
        isRecord() &&
        (checks.length === 0 || unlessFault(keepsChecks))
      )
        return entry.value;
      if (++tries === MOST_SUBSTITUTES)
        throw new Violation('no other value of the same shape was found that keeps its rules', {
          field: field.label,
          place: placeOf(field.model),
        });
    }
    return value;
  }

  private draftOf(original: DataRecord, record: DataRecord, seed: string, load: () => void): Draft {
    const { options, executor } = this;
    let random: Random | undefined;
    const mayChange = (field: Field): boolean =>
      field.section === record.section && (options.fields.has(field) || this.asserted.has(field));
    const fill = (field: Field, indexes: Indexes, value: Value): boolean => {
      const [entry, held] = [entryAt(record, field, indexes), this.rulesOf(field).held(value)];
      if (entry && held !== undefined) entry.value = held;
      return entry !== undefined && held !== undefined;
    };
    const redraw = (field: Field, indexes: Indexes): boolean => {
      const entry = mayChange(field) ? entryAt(record, field, indexes) : undefined;
      if (!entry || entry.value === null) return false;
      return fill(field, indexes, this.substitute({ field, indexes, entry, load }, entry.value));
    };
    // To keep a rule, a masked field may take any value but the real one.
    const isReal = (field: Field, indexes: Indexes, value: Value): boolean =>
      options.fields.has(field) && compareValues(entryAt(original, field, indexes)?.value ?? null, value) === 0;
    return {
      plan: options.plan,
      get random(): Random {
        return (random ??= new Random(options.permutations.digest(`rules ${seed}`).join()));
      },
      section: record.section,
      load,
      valueOf: (formula, indexes) => executor.valueOf(formula, indexes),
      rulesOf: (field) => this.rulesOf(field),
      put: (field, indexes, value) => mayChange(field) && !isReal(field, indexes, value) && fill(field, indexes, value),
      mayChange,
      fill,
      redraw,
    };
  }
}
