// One pass over a file, which notes the bytes that change.
import { DataError } from '../../base/diagnostics/errors';
import { Fault } from '../../base/diagnostics/fault';
import { STREAM_LINE } from '../../vm/kernel/shared/read-operations';
import type { Field } from '../../language/layout/layout';
import { NO_BYTES } from '../../formats/read/bytes';
import { fedEncoding } from '../../formats/read/dialect';
import type { OpenInput } from '../../formats/read/reader';
import type { Foresight } from '../sample/foresight';
import { Ledger, type Setting } from '../sample/ledger';
import { RecordReader } from '../sample/reading';
import { entryAt, framesOf, type DataRecord } from '../sample/record';
import { Unmet } from '../sample/solver';
import { writtenLayout } from '../sample/writing';
import type { SpillFile } from '../../base/storage/spill-file';
import { findEncoding, type Encoding } from '../../base/values/encoding';
import { compareValues } from '../../base/values/text';
import { keepEdit, type Edit } from './edits';
import { Masker, type Masking } from './masker';
import type { Permutations } from './permutation';
import { boundsOf, inSource } from './places';
import { respell } from './respell';

export interface PassSetup {
  setting: Setting;
  name: string;
  fields: Set<Field>;
  permutations: Permutations;
  foresight: Foresight;
  edits: SpillFile;
  pace?(): void | Promise<void>;
}

export class MaskingPass {
  readonly masker: Masker;
  private readonly reader: RecordReader;
  /** The file as it is, which says how to read on; and as it will be, which gives the controls. */
  private readonly real: Ledger;
  private readonly masked: Ledger;
  /** The bytes that the reader has been given, and those before them. */
  private fed: number;

  constructor(
    private readonly setup: PassSetup,
    private readonly input: OpenInput,
    start: number,
  ) {
    const { setting, fields, permutations, foresight } = setup;
    const { plan } = setting;
    this.fed = start;
    this.reader = new RecordReader(plan, plan.input, input.dialect, plan.limits);
    this.reader.stream.start(input.firstLine);
    this.real = new Ledger(setting);
    this.masked = new Ledger(setting, foresight);
    const masking: Masking = {
      plan,
      fields,
      permutations,
      encoding: () => (input.dialect.recoded ? findEncoding(input.dialect.encoding!) : this.encoding),
      isStored: (field, base) =>
        field.model.default === undefined || this.reader.stream.charset.show(this.bytesOf(field, base)).trim() !== '',
      refresh: (original, masked) => this.refresh(original, masked),
    };
    this.masker = new Masker(masking, this.masked);
  }

  private get encoding(): Encoding {
    return this.reader.stream.charset.encoding ?? fedEncoding(this.input.dialect) ?? findEncoding('utf-8');
  }

  async run(): Promise<void> {
    for await (const chunk of this.input.chunks) await this.feed(chunk, false);
    await this.feed(NO_BYTES, true);
    this.masked.end();
  }

  private async feed(chunk: Uint8Array, last: boolean): Promise<void> {
    const { reader, real } = this;
    reader.feed(chunk, last);
    this.fed += chunk.length;
    while (reader.next(real)) {
      try {
        this.maskRecord();
      } catch (error) {
        throw error instanceof Fault ? this.failure(error) : error;
      }
      await this.setup.pace?.();
    }
  }

  private maskRecord(): void {
    const { reader, real, masked } = this;
    real.nextPosition = masked.nextPosition = reader.physicalNumber;
    const candidate = reader.candidates(real, reader.isHeldBack).find((each) => reader.matches(each, real))!;
    real.enter(candidate);
    masked.enter(candidate);
    const original = reader.read(candidate.section, real, false);
    real.play(original);
    real.commit();
    const record = this.masker.mask(original);
    masked.commit();
    const edits = this.editsOf(original, record);
    if (edits.length === 0) return;
    const { buffer } = reader.stream;
    const start = this.fed - buffer.pending().length - (buffer.cursor - buffer.source);
    for (const edit of inSource(reader, edits)) keepEdit(this.setup.edits, { ...edit, start: start + edit.start });
  }

  private bytesOf(field: Field, base: number): Uint8Array {
    return this.reader.stream.current.bytes.subarray(...boundsOf(this.reader, field, base));
  }

  private isOwn(field: Field): boolean {
    return !field.overlaps || this.setup.fields.has(field) || field.model.control !== undefined;
  }

  /** In order. Where two masked fields overlap, the one that starts first or is wider has the bytes. */
  private editsOf(original: DataRecord, record: DataRecord): Edit[] {
    const layout = writtenLayout(this.setup.setting.plan.input);
    const edits = record.section.fields.flatMap((field) =>
      (field.derived === undefined && this.isOwn(field) ? framesOf(record, field.block) : []).flatMap(
        (frame): Edit[] => {
          const [{ value: before, base }, { value: after }] = [
            entryAt(original, field, frame)!,
            entryAt(record, field, frame)!,
          ];
          if (before === after || compareValues(before, after) === 0) return [];
          const [start, end] = boundsOf(this.reader, field, base!);
          const change = { rules: this.masker.rulesOf(field), before, after };
          return [
            { start, length: end - start, bytes: respell(this.bytesOf(field, base!), change, layout, this.encoding) },
          ];
        },
      ),
    );
    let reached = 0;
    return edits
      .sort((left, right) => left.start - right.start || right.length - left.length)
      .flatMap(({ start, length, bytes }) => {
        const covered = Math.max(0, reached - start);
        reached = Math.max(reached, start + length);
        return covered > 0 && covered >= length
          ? []
          : [{ start: start + covered, length: length - covered, bytes: bytes.subarray(covered) }];
      });
  }

  /** Tries the edits on the reader's copy of the record, for what is read from the same bytes in another way. */
  private refresh(original: DataRecord, masked: DataRecord): void {
    const { reader } = this;
    const shared = masked.section.fields.filter((field) => field.overlaps);
    if (shared.length === 0 && masked.line === undefined) return;
    const edits = this.editsOf(original, masked).filter(({ length, bytes }) => length === bytes.length);
    const saved = reader.stream.current.bytes.slice();
    for (const { start, bytes } of edits) reader.stream.current.bytes.set(bytes, start);
    if (masked.line !== undefined) masked.line = reader.stream.charset.show(reader.stream.current.bytes);
    for (const field of shared.filter((each) => !this.isOwn(each))) {
      for (const entry of framesOf(masked, field.block).map((frame) => entryAt(masked, field, frame)!))
        Object.assign(entry, { fault: undefined }, reader.decode(field, entry.base!));
    }
    reader.stream.current.bytes.set(saved);
  }

  private failure(fault: Fault): DataError {
    const { stream } = this.reader;
    const place = { file: this.setup.name, line: stream.machine.slots.count(stream.address + STREAM_LINE) };
    const { field, place: definedAt } = fault instanceof Unmet ? fault.where : {};
    const hint = 'also mask the other fields of the rule, leave this one out, or try another key';
    const message = `the masked record would not be valid: ${fault.message}`;
    return new DataError([{ severity: 'error', code: 'not-maskable', message, place, field, definedAt, hint }]);
  }
}
