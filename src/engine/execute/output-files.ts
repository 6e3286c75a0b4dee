import { DataError } from '../../base/diagnostics/errors';
import { Fault } from '../../base/diagnostics/fault';
import { formatOf, type Rejects } from '../../formats/format';
import { createFinisher, withCarriageReturns } from '../../formats/write/finisher';
import type { ByteSink, Finisher } from '../../formats/write/writer';
import { wantsCrlf } from '../parameters';
import type { Job, Source, Target } from './job';
import type { Plan } from '../plan/plan-types';

/** What a chunk of the input made: the bytes of each output, and the rejected records. */
export interface OutputBatch {
  outputs: Uint8Array[];
  rejected: Uint8Array[];
}

/** The files of a run. Each is opened when it is first needed. */
export class OutputFiles {
  private readonly open = new Map<number, { target: Target; finisher: Finisher }>();
  private hasRejects = false;
  private rejects: Rejects | undefined;

  constructor(
    private readonly plan: Plan,
    private readonly job: Job,
    private readonly preamble: Uint8Array,
  ) {}

  async write({ outputs, rejected }: OutputBatch, parts: (string | undefined)[] = []): Promise<void> {
    for (const [index, bytes] of outputs.entries()) {
      if (bytes.length > 0) await this.finishing(index, parts[index], (finisher) => finisher.push(bytes));
    }
    if (rejected.length === 0) return;
    const { input, limits } = this.plan;
    this.rejects ??= formatOf(input).unpacking?.createRejects?.(input, {
      limits,
      storage: this.job.storage,
      warn: () => undefined,
    });
    if (this.rejects) return rejected.forEach(this.rejects.add);
    if (!this.hasRejects && this.preamble.length > 0) await this.job.rejects!(this.preamble);
    this.hasRejects = true;
    for (const bytes of rejected) await this.job.rejects!(bytes);
  }

  /** Opens an output that has one file. */
  start(index: number): Promise<void> {
    return this.finishing(index, undefined, () => Promise.resolve());
  }

  /** For a format that makes its rejects from the input as a whole. */
  async endRejects(source: Source): Promise<void> {
    for await (const bytes of this.rejects?.write(source.open()) ?? [])
      if (bytes.length > 0) await this.job.rejects!(bytes);
  }

  /** Ends an output's current file, which is empty if nothing was written to it. */
  async end(index: number, part?: string): Promise<void> {
    await this.finishing(index, part, (finisher) => finisher.end());
    await this.open.get(index)!.target.end();
    this.open.delete(index);
  }

  private async finishing(
    index: number,
    part: string | undefined,
    work: (finisher: Finisher) => Promise<void>,
  ): Promise<void> {
    const { layout, root } = this.plan.outputs[index]!;
    if (!this.open.has(index)) {
      const target = await this.job.openOutput({
        index,
        code: layout.model.code,
        part: root.isKeyGroup ? part : undefined,
      });
      const write: ByteSink = (bytes) => target.write(bytes);
      const finisher = createFinisher(
        layout,
        wantsCrlf(this.plan, this.job, layout) ? withCarriageReturns(write) : write,
        {
          limits: this.plan.limits,
          storage: this.job.storage,
        },
      );
      this.open.set(index, { target, finisher });
    }
    try {
      await work(this.open.get(index)!.finisher);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      throw new DataError([{ severity: 'error', ...error.worded(layout.audience), definedAt: layout.model.place }]);
    }
  }
}
