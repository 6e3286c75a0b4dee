import type { Limits } from '../../base/diagnostics/limits';
import type { Job } from '../../engine/execute/job';
import { wrongCall } from '../failures';
import type { RunOptions } from '../options';
import type { Pacer } from '../pacer';
import type { Report } from '../report';
import { fileInput } from './file-input';
import { memoryInput, type Input } from './input';
import { Intake } from './intake';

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
