import { KeptRecords } from '../../engine/trace/kept-records';
import type { FieldValue } from '../../engine/trace/field-value';
import type { Section } from '../../language/layout/layout';
import { ComparedRecord } from './record';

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
