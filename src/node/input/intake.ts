import { Fault } from '../../base/diagnostics/fault';
import type { Limits } from '../../base/diagnostics/limits';
import type { Source, Job } from '../../engine/execute/job';
import { wrongInput, wrongCall } from '../failures';
import { gunzip } from '../gzip';
import { createDigest, Measure, type Digest } from '../measure';
import type { RunOptions } from '../options';
import type { Pacer } from '../pacer';
import type { FileReport, Report } from '../report';
import { fileInput } from './file-input';
import { memoryInput, type Input } from './input';

type Expectations = Pick<RunOptions, 'sha256' | 'expectedSize'> & { hashed: boolean; createDigest?(): Digest };
const hint = 'the transfer may be cut off or altered, or this is another file: ask for it again';

/** An input on its way to the engine: measured, held to what is expected of it, and unpacked. */
export class Intake implements Source {
  readonly name: string;
  readonly repeatable: boolean;
  /** Stored bytes read in the current pass. */
  position = 0;
  private measured: FileReport | undefined;

  constructor(
    private readonly input: Input,
    private readonly expected: Expectations,
    private readonly limits: Limits,
    private readonly pace: Pacer,
  ) {
    this.name = input.name;
    this.repeatable = input.repeatable;
  }

  /** Where the input can be read twice, a wrong file is named as such before its first symptom. */
  async verifyAhead(): Promise<void> {
    if (this.input.size !== undefined) this.checkSize(this.input.size);
    if (this.expected.sha256 !== undefined && this.repeatable) await this.readThrough();
  }

  open(): AsyncIterable<Uint8Array> {
    return this.input.gzip ? gunzip(this.name, this.storedChunks(), this.limits) : this.storedChunks();
  }

  async finish(): Promise<FileReport> {
    if (!this.measured && this.repeatable && this.expected.hashed) await this.readThrough();
    this.input.checkUnchanged?.();
    if (this.measured) return this.measured;
    if (this.input.size === undefined) throw new Error('the run ended before its input did');
    return { name: this.name, size: this.input.size };
  }

  private async readThrough(): Promise<void> {
    const chunks = this.storedChunks();
    while (!(await chunks.next()).done);
  }

  private async *storedChunks(): AsyncGenerator<Uint8Array> {
    const hashed = this.expected.hashed || this.expected.sha256 !== undefined;
    const measure = new Measure(
      this.name,
      hashed && !this.measured ? (this.expected.createDigest ?? createDigest)() : undefined,
    );
    this.position = 0;
    for await (const chunk of this.input.open()) {
      const backlog = measure.add(chunk);
      this.position = measure.size;
      yield chunk;
      await backlog;
      await this.pace();
    }
    await measure.end();
    this.measured ??= this.verified(measure.report());
  }

  private verified(report: FileReport): FileReport {
    this.checkSize(report.size);
    const wanted = this.expected.sha256?.toLowerCase();
    if (wanted === undefined || wanted === report.sha256) return report;
    const message = `its SHA-256 digest is ${report.sha256}, but ${wanted} is expected`;
    throw wrongInput(this.name, new Fault('digest-mismatch', message, { hint }));
  }

  private checkSize(size: number): void {
    const wanted = this.expected.expectedSize;
    if (wanted === undefined || wanted === size) return;
    const message = `its size is ${size} bytes, but ${wanted} are expected`;
    throw wrongInput(this.name, new Fault('size-mismatch', message, { hint }));
  }
}

function inputOf(code: string, given: unknown): Input {
  if (given instanceof Uint8Array) return memoryInput(given, code);
  if (typeof given === 'string' && given !== '-') return fileInput(given);
  throw wrongCall('invalid-option', `the input ${code} must be a file or bytes`, 'only the main input can be a stream');
}

/** The further inputs of one run. */
export class FurtherInputs {
  private readonly opened: Input[] = [];
  private readonly intakes = new Map<string, Intake>();

  /** Whatever it has opened must be closed, even if it throws. */
  open(given: RunOptions['inputs'] = {}, hashed: boolean, limits: Limits, pace: Pacer): Job['inputs'] {
    for (const [code, each] of Object.entries(given)) {
      this.opened.push(inputOf(code, each));
      this.intakes.set(code, new Intake(this.opened.at(-1)!, { hashed }, limits, pace));
    }
    return Object.fromEntries(this.intakes);
  }

  async finish(): Promise<Pick<Report['files'], 'inputs'>> {
    const inputs = [];
    for (const [code, intake] of this.intakes) inputs.push({ ...(await intake.finish()), code });
    return inputs.length > 0 ? { inputs } : {};
  }

  close(): void {
    for (const input of this.opened) input.close?.();
  }
}
