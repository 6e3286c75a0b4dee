// Watches a run, to learn which section took each record and which field wrote each byte.
import type { Observer } from '../../../engine/observer';
import { defersRecords } from '../../../engine/plan/output-tree';
import type { OutputPlan } from '../../../engine/plan/plan-types';
import { watchReads } from '../../../engine/trace/watched-reader';
import { watchWrites, type FieldMark } from '../../../engine/trace/written-records';
import { decodeLeniently } from '../../../formats/read/charset';
import type { Dialect } from '../../../formats/read/dialect';
import { createCharset } from '../../../formats/write/charset';
import type { InputRecord, OutputRecord } from '../outline';

/** A repeat can make far more records than were read. */
const MOST_WRITTEN = 20_000;

export class Trace implements Observer {
  records: InputRecord[] = [];
  dialect: Dialect = {};
  private written: OutputRecord[][] = [];
  private flush = (): void => undefined;
  /** The index of the record that was accepted last, where that tells what is being written for. */
  private latest: number | undefined;
  private readonly writes = watchWrites({
    onRecord: ({ output, bytes, section, marks }) => this.add(output, bytes, section.index, marks),
    onText: (output, bytes) => this.add(output, bytes, undefined, []),
  });
  readonly outputRecord = this.writes.outputRecord;

  /** A run that fails leaves some of them in the writers. */
  get outputs(): OutputRecord[][] {
    this.flush();
    return this.written;
  }

  attach: NonNullable<Observer['attach']> = (instance) => {
    const isInStep = !defersRecords(instance.plan);
    this.writes.attach(instance);
    this.dialect = instance.dialect;
    this.written = instance.writers.map(() => []);
    this.flush = () => instance.writers.forEach((writer) => writer.take());
    this.records = watchReads(instance, (index) => {
      this.flush();
      if (isInStep) this.latest = index;
    });
  };

  private add({ index, layout }: OutputPlan, bytes: Uint8Array, section: number | undefined, marks: FieldMark[]): void {
    if (bytes.length === 0 || this.written[index]!.length >= MOST_WRITTEN) return;
    const { encoding } = createCharset(layout);
    const [fields, ends] = [marks.map(([field]) => field), marks.map(([, , , end]) => end)];
    if (bytes.length > (ends.at(-1) ?? 0)) [fields[marks.length], ends[marks.length]] = [-1, bytes.length];
    const whole = decodeLeniently(encoding, bytes);
    const pieces = ends.map((to, at) => {
      const from = ends[at - 1] ?? 0;
      return whole.length === bytes.length
        ? whole.slice(from, to)
        : decodeLeniently(encoding, bytes.subarray(from, to));
    });
    this.written[index]!.push({ section, pieces, fields, after: this.latest });
  }
}
