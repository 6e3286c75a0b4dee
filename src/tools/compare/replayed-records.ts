// The records that one version of a template writes, keyed by the input that each is written for. So a record finds
// its twin in the other version even if every field of it changed, or if the order did.
import type { Layout, Section } from '../../language/layout/layout';
import { sameCode } from '../../engine/collections';
import type { Observer } from '../../engine/observer';
import type { Plan } from '../../engine/plan/plan';
import type { FieldValue } from '../../engine/trace/field-value';
import { WrittenFields } from '../../engine/trace/written-fields';
import { watchWrites, type FieldMark, type WrittenRecord } from '../../engine/trace/written-records';
import { outputCodes } from '../../node/output/output-paths';
import { readWord, withCapacity, WORD, writeWord } from '../../base/storage/bytes';
import { SortKey } from '../../vm/sort/sort-key';
import type { Storage } from '../../base/storage/spool';
import { KeyedRecords } from './by-key';
import { ComparedRecord } from './record';

/** The output's index, the section's, the line, and the length of the bytes. The bytes follow, then JSON. */
const HEAD = 4 * WORD;
const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];

/** Names that agree between two lists: an item goes by its own code, unless it was only renamed. */
function sharedNames(own: string[], others: string[], leads: boolean): string[] {
  const lacking = (list: string[], from: string[]): string[] =>
    list.filter((code) => !from.some((other) => sameCode(other, code)));
  const [ours, theirs] = [lacking(own, others), lacking(others, own)];
  const isRenamed = !leads && ours.length === theirs.length;
  return own.map((code) => ((isRenamed && theirs[ours.indexOf(code)]) || code).toLowerCase());
}

const sectionCodes = (layout: Layout | undefined): string[] => layout?.sections.map(({ code }) => code) ?? [];

export class ReplayedRecord extends ComparedRecord {
  private parsed: [part: string | null, marks: FieldMark[]] | undefined;

  constructor(
    readonly output: string,
    section: Section,
    kind: string,
    private readonly payload: Uint8Array,
    private readonly cutter: WrittenFields,
  ) {
    super(section, kind, readWord(payload, 2 * WORD), payload.subarray(HEAD, HEAD + readWord(payload, 3 * WORD)));
  }

  get part(): string | undefined {
    return this.details[0] ?? undefined;
  }

  get text(): string {
    return this.cutter.textOf(this.bytes, this.details[1]);
  }

  protected cutFields(): FieldValue[] {
    return this.cutter.fieldsOf(this.section, this.bytes, this.details[1]);
  }

  private get details(): NonNullable<ReplayedRecord['parsed']> {
    return (this.parsed ??= JSON.parse(decoder.decode(this.payload.subarray(HEAD + this.bytes.length))) as [
      string | null,
      FieldMark[],
    ]);
  }
}

/** `leads` is true for the version whose names count where one was changed. */
export function replayedRecords(
  plan: Plan,
  other: Plan,
  leads: boolean,
  storage: Storage,
): { records: KeyedRecords; observer: Observer } {
  const [codes, otherCodes] = [outputCodes(plan), outputCodes(other)];
  const [names, otherNames] = [sharedNames(codes, otherCodes, leads), sharedNames(otherCodes, codes, !leads)];
  const kinds = plan.outputs.map(({ layout }, index) => {
    const twin = other.outputs[otherNames.indexOf(names[index]!)]?.layout;
    return sharedNames(sectionCodes(layout), sectionCodes(twin), leads).map((section) => `${names[index]}|${section}`);
  });
  const cutters = plan.outputs.map(({ layout }) => new WrittenFields(layout));
  const records = new KeyedRecords(storage, (payload) => {
    const [output, section] = [readWord(payload, 0), readWord(payload, WORD)];
    const { sections } = plan.outputs[output]!.layout;
    return new ReplayedRecord(codes[output]!, sections[section]!, kinds[output]![section]!, payload, cutters[output]!);
  });
  const encodedKinds = kinds.map((list) => list.map((kind) => encoder.encode(kind)));
  const key = new SortKey();
  let payload: Uint8Array = new Uint8Array(0);
  const onRecord = ({ output, section, part, line, inputLine, groupKeys, bytes, marks }: WrittenRecord): void => {
    key.reset();
    // A group keeps its value when its first record changes.
    key.addCount(groupKeys.length > 0 ? 0 : inputLine);
    key.addText(encodedKinds[output.index]![section.index]!, false);
    for (const value of [part ?? null, ...groupKeys]) key.addValue(value, false);
    const json = JSON.stringify([part, marks]);
    const start = HEAD + bytes.length;
    payload = withCapacity(payload, 0, start + 3 * json.length);
    [output.index, section.index, line, bytes.length].forEach((word, index) => writeWord(payload, index * WORD, word));
    payload.set(bytes, HEAD);
    records.add(key.bytes(), payload.subarray(0, start + encoder.encodeInto(json, payload.subarray(start)).written));
  };
  return { records, observer: watchWrites({ onRecord }) };
}
