// A record as the comparisons see it, whether it was read from a file or written by a run.
import { sameBytes } from '../../base/storage/bytes';
import { compareExact, exactFromText } from '../../base/values/exact';
import type { FieldValue } from '../../engine/trace/field-value';
import { KeptRecords } from '../../engine/trace/kept-records';
import type { Section } from '../../language/layout/layout';

/** Most records are equal byte for byte, so fields are worked out only when they are asked for. */
export abstract class ComparedRecord {
  private cut: FieldValue[] | undefined;

  constructor(
    readonly section: Section,
    /** Records can be paired only if they are of one kind. */
    readonly kind: string,
    readonly line: number,
    readonly bytes: Uint8Array,
  ) {}

  get fields(): FieldValue[] {
    return (this.cut ??= this.cutFields());
  }

  abstract get text(): string;

  protected abstract cutFields(): FieldValue[];
}

/** One of the two is absent if only the other record has the field. */
export interface FieldChange {
  before: FieldValue | undefined;
  after: FieldValue | undefined;
}

/** One of the two is absent if the record was added or removed. */
export type Pair = [before: ComparedRecord | undefined, after: ComparedRecord | undefined];

export interface Rules {
  /** Padding, quoting and the like count too, and not just values. */
  exact: boolean;
  /** Equal bytes mean equal values: not so in files whose encodings or columns differ. */
  bytesAgree: boolean;
}

export function sameValue(before: FieldValue, after: FieldValue): boolean {
  if (before.value === after.value) return true;
  // Two spellings of one number differ in their trailing zeros, and so in their length.
  if (!before.isNumber || !after.isNumber || before.value.length === after.value.length) return false;
  return compareExact(exactFromText(before.value), exactFromText(after.value)) === 0;
}

export function fieldChanges(before: ComparedRecord, after: ComparedRecord, rules: Rules): FieldChange[] {
  if (rules.bytesAgree && sameBytes(before.bytes, after.bytes)) return [];
  const differ = (left: FieldValue, right: FieldValue): boolean =>
    !sameValue(left, right) || (rules.exact && left.raw !== right.raw);
  const [left, right] = [before.fields, after.fields];
  const changes: FieldChange[] = [];
  let index = 0;
  for (; index < left.length && left[index]!.name === right[index]?.name; index++) {
    if (differ(left[index]!, right[index]!)) changes.push({ before: left[index], after: right[index] });
  }
  if (index === left.length && index === right.length) return changes;
  const unpaired = new Map(left.slice(index).map((field) => [field.name.toLowerCase(), field]));
  for (const field of right.slice(index)) {
    const twin = unpaired.get(field.name.toLowerCase());
    unpaired.delete(field.name.toLowerCase());
    if (!twin || differ(twin, field)) changes.push({ before: twin, after: field });
  }
  return [...changes, ...[...unpaired.values()].map((field) => ({ before: field, after: undefined }))];
}

export { isStored, type FieldChoice } from '../../engine/trace/kept-records';

export class ReadRecords extends KeptRecords {
  /** As the section that it was recognised as, unless another is given. It keeps `packed`, which must be a copy. */
  open(packed: Uint8Array, given?: Section): ReadRecord {
    const { section, line, bytes } = this.unpack(packed);
    return new ReadRecord(this, packed, given ?? section, line, bytes);
  }
}

export class ReadRecord extends ComparedRecord {
  private decodedText: string | undefined;

  constructor(
    private readonly records: ReadRecords,
    readonly packed: Uint8Array,
    section: Section,
    line: number,
    bytes: Uint8Array,
  ) {
    super(section, section.code, line, bytes);
  }

  get text(): string {
    return (this.decodedText ??= this.records.textOf(this.packed));
  }

  protected cutFields(): FieldValue[] {
    return this.records.decode(this.packed, this.section);
  }
}
