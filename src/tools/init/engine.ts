// Tries drafts on the sample, with the engine that will run them.
import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import { FlatwrightError } from '../../base/diagnostics/errors';
import { Fault } from '../../base/diagnostics/fault';
import type { Limits } from '../../base/diagnostics/limits';
import { execute } from '../../engine/execute/execute';
import type { Source } from '../../engine/execute/job';
import type { Plan } from '../../engine/plan/plan';
import { joinBytes } from '../../formats/read/bytes';
import { compileTemplate, type Compiled } from '../../engine/compile';
import { createMemoryStorage } from '../../base/storage/memory-storage';
import type { Storage } from '../../base/storage/spool';
import type { TemplateFiles } from '../../language/template/files';
import { documentStart, needsRest } from './document-start';
import { sourceOf, START_LENGTH, type Sample } from './sample';

/** A layout file or a template, by the name that a template would use for it. */
export interface KnownLayout {
  name: string;
  content: string | Uint8Array;
}

export interface DraftRun {
  faults: Diagnostic[];
  /** The start of the output. */
  output: Uint8Array;
}

const MOST_FAULTS = 50;
/** No draft looks at the clock. */
const NOW = '2000-01-01T00:00:00';

function errorsIn(diagnostics: Diagnostic[]): Diagnostic[] {
  return diagnostics.filter(({ severity }) => severity === 'error');
}

export class DraftRunner implements TemplateFiles {
  constructor(
    readonly layouts: readonly KnownLayout[],
    readonly limits: Limits,
    readonly storage: Storage = createMemoryStorage(),
  ) {}

  read(reference: string): { file: string; bytes: Uint8Array } {
    const content = this.layouts.find(({ name }) => name === reference)?.content;
    if (content === undefined) throw new Fault('missing-file', `there is no layout ${reference}`);
    return { file: reference, bytes: typeof content === 'string' ? new TextEncoder().encode(content) : content };
  }

  compile(content: string | Uint8Array, transform?: (model: Plan['model']) => Plan['model']): Compiled {
    return compileTemplate({ file: 'draft.xml', content }, { files: this, limits: this.limits, transform });
  }

  /** Runs on all of the sample that there is. */
  async run({ plan, diagnostics }: Compiled, sample: Sample): Promise<DraftRun> {
    if (!plan) return { faults: errorsIn(diagnostics), output: new Uint8Array(0) };
    const closed =
      sample.complete || sample.rest ? undefined : (await documentStart(plan.input, sample, this.limits))?.closed;
    if (closed) {
      const { faults, output } = await this.runOn(plan, sourceOf(sample.name, closed));
      return { faults: faults.filter((fault) => !needsRest(fault)), output };
    }
    const trial = await this.runOn(plan, sample.rest?.source ?? sourceOf(sample.name, sample.bytes));
    if (sample.complete || sample.rest) return trial;
    // The start of a file breaks off in its last record, and lacks the trailers.
    const lines = sample.bytes.filter((byte) => byte === 0x0a).length;
    const isAtBreak = ({ code, place }: Diagnostic): boolean =>
      ['missing-section', 'record-cut-short', 'unclosed-qualifier', 'invalid-json'].includes(code) ||
      (lines > 0 && (place?.line ?? 0) >= lines);
    return { ...trial, faults: trial.faults.filter((fault) => !isAtBreak(fault)) };
  }

  /** A run that lists faults writes nothing, so it is made only once there is known to be one. */
  private async runOn(plan: Plan, source: Source): Promise<DraftRun> {
    const trial = await this.attempt(plan, source, undefined);
    return trial.faults.length === 0
      ? trial
      : { ...trial, faults: (await this.attempt(plan, source, MOST_FAULTS)).faults };
  }

  private async attempt(plan: Plan, source: Source, maxFaults: number | undefined): Promise<DraftRun> {
    const chunks: Uint8Array[] = [];
    let room = 8 * START_LENGTH;
    const write = (bytes: Uint8Array): void => {
      if (room > 0) chunks.push(new Uint8Array(bytes));
      room -= bytes.length;
    };
    try {
      const openOutput = (): { write: typeof write; end(): void } => ({ write, end: () => undefined });
      await execute(plan, { source, storage: this.storage, now: NOW, maxFaults, openOutput });
      return { faults: [], output: joinBytes(chunks) };
    } catch (error) {
      if (!(error instanceof FlatwrightError) || error.name === 'SystemError') throw error;
      return { faults: errorsIn(error.diagnostics), output: joinBytes(chunks) };
    }
  }
}
