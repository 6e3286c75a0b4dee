// A pass over a file, which notes the bytes that change.
import { DataError } from '../../base/diagnostics/errors';
import { Fault } from '../../base/diagnostics/fault';
import type { SpillFile } from '../../base/storage/spill-file';
import { findEncoding, type Encoding } from '../../base/values/encoding';
import { compareValues } from '../../base/values/text';
import type { Candidate } from '../../engine/grammar';
import type { Plan } from '../../engine/plan/plan-types';
import type { Rewriter } from '../../formats/format';
import { joinBytes, NO_BYTES } from '../../formats/read/bytes';
import type { Dialect } from '../../formats/read/dialect';
import type { Edit, RawRecord } from '../../formats/read/raw-record';
import type { OpenInput } from '../../formats/read/reader';
import type { Field, Layout } from '../../language/layout/layout';
import { executorFor, type Environment } from '../sample/verify';
import {
  RecordFault,
  writtenLayout,
  type IncrementalExecutor,
  type Assumptions,
  type StoredValue,
} from '../../engine/incremental';
import { keepEdit } from './edits';
import { Masker, type MaskedValue } from './masker';
import type { Permutations } from './permutation';
import { fieldBytes } from './field-bytes';

export interface PassSetup {
  plan: Plan;
  name: string;
  fields: Set<Field>;
  permutations: Permutations;
  /** Where the changes are kept: as edits of the file's bytes, or by the format of a file that is unpacked. */
  edits: SpillFile;
  rewriter: Rewriter | undefined;
}

function withEdits(bytes: Uint8Array, edits: Edit[]): Uint8Array {
  let reached = 0;
  const parts = edits.flatMap((edit) => {
    const kept = bytes.subarray(reached, edit.start);
    reached = edit.start + edit.length;
    return [kept, edit.bytes];
  });
  return joinBytes([...parts, bytes.subarray(reached)]);
}

/** The masked records are fed one at a time, so no headings or titles stand among them. */
function forRecordsAlone(dialect: Dialect): Dialect {
  const { headings } = dialect;
  return headings?.above
    ? { ...dialect, headings: { ...headings, above: { ...headings.above, passedLines: [] } } }
    : dialect;
}

export class MaskingPass {
  readonly masker: Masker;
  /** The file as it is, which says how to read on; and as it will be, which gives the controls. */
  private readonly real: IncrementalExecutor;
  private readonly masked: IncrementalExecutor;
  private readonly raw: RawRecord;
  private readonly layout: Layout;
  /** The bytes that the reader has been given, and those before them. */
  private fed = 0;
  /** Of the current record. */
  private candidate!: Candidate;
  private edits: Edit[] = [];

  constructor(
    private readonly setup: PassSetup,
    dialect: Dialect,
    private readonly environment: Environment,
  ) {
    const { plan, fields, permutations, rewriter } = setup;
    this.real = executorFor(plan, dialect, environment);
    this.masked = executorFor(plan, forRecordsAlone(dialect), environment);
    this.layout = writtenLayout(plan.input);
    const raw = (this.raw = this.real.reader.raw);
    const encoding = (): Encoding => (dialect.recoded ? findEncoding(dialect.encoding!) : raw.encoding);
    const textOf = ({ bounds }: StoredValue): string =>
      raw.encoding.decode(raw.bytes.subarray(bounds.start, bounds.end)).trim();
    const load = (changes: MaskedValue[]): void => {
      this.edits = raw.inSource(this.editsOf(changes));
      this.masked.load(this.candidate, (rewriter?.edited ?? withEdits)(raw.source, this.edits), this.real.position);
    };
    this.masker = new Masker({ plan, fields, permutations, encoding, textOf, load }, this.masked);
  }

  async run(input: OpenInput, lookahead: Assumptions): Promise<void> {
    this.fed = input.dialect.recoded ? 0 : input.preamble.length;
    this.setup.edits.clear();
    this.setup.rewriter?.clear();
    this.masker.resetCounts();
    this.real.start(input.firstLine);
    this.masked.start(input.firstLine, lookahead);
    for await (const chunk of input.chunks) await this.feed(chunk, false);
    await this.feed(NO_BYTES, true);
    this.masked.end();
  }

  private async feed(chunk: Uint8Array, last: boolean): Promise<void> {
    this.real.reader.feed(chunk, last);
    this.fed += chunk.length;
    while (this.real.next()) {
      try {
        this.maskRecord();
      } catch (error) {
        throw error instanceof Fault ? this.failure(error) : error;
      }
      await this.environment.pace?.();
    }
  }

  private maskRecord(): void {
    const { real, masked, masker, raw } = this;
    const candidate = real.recognise();
    if (!candidate) return;
    this.candidate = candidate;
    real.enter(candidate);
    masked.enter(candidate);
    real.process();
    real.commit();
    const fields = candidate.section.fields.filter((field) => masker.mayChange(field));
    masker.mask(
      candidate.section,
      fields.flatMap((field) => real.read(field)),
    );
    masked.commit();
    if (this.setup.rewriter) return this.setup.rewriter.add(raw.source, this.edits);
    const start = this.fed - real.reader.pending().length - raw.source.length;
    for (const edit of this.edits) keepEdit(this.setup.edits, { ...edit, start: start + edit.start });
  }

  /** In order. Where two masked fields overlap, the one that starts first or is wider has the bytes. */
  private editsOf(changes: MaskedValue[]): Edit[] {
    const { masker, raw, layout } = this;
    const edits = changes.flatMap(({ field, value: before, after, bounds: { start, end, isQuoted } }): Edit[] => {
      if (before === after || compareValues(before, after) === 0) return [];
      const change = { rules: masker.rulesOf(field), before, after, isQuoted };
      return [
        { start, length: end - start, bytes: fieldBytes(raw.bytes.subarray(start, end), change, layout, raw.encoding) },
      ];
    });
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

  private failure(fault: Fault): DataError {
    const place = { file: this.setup.name, line: this.real.place.line };
    const { field, place: definedAt } = fault instanceof RecordFault ? fault.where : {};
    const hint = 'also mask the other fields of the rule, leave this one out, or try another key';
    const message = `the masked record would not be valid: ${fault.message}`;
    return new DataError([{ severity: 'error', code: 'not-maskable', message, place, field, definedAt, hint }]);
  }
}
