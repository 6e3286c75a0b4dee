// The engine's own verdict on a file, which is given before any of it is released.
import { execute } from '../../engine/execute/execute';
import type { Job, Outcome, Source } from '../../engine/execute/job';
import type { Plan } from '../../engine/plan/plan-types';
import { reachOf } from '../../engine/plan/dependencies';
import type { Spool } from '../../base/storage/spool';
import { IncrementalExecutor } from '../../engine/incremental';
import type { Dialect } from '../../formats/read/dialect';
import { readBack } from '../../engine/execute/rereading';
import { formulasOf } from './formulas';

const CHUNK = 256 * 1024;

export type Environment = Pick<Job, 'storage' | 'now' | 'zone' | 'parameters' | 'signal'> & {
  /** Called now and then in long work, so that the caller can serve signals. */
  pace?(): void | Promise<void>;
};

/** The plan without its outputs, and without the need for parameters that only they use. */
function inputOnly(plan: Plan): Plan {
  const cells = reachOf(formulasOf(plan.reading)).flatMap((leaf) => (leaf.kind === 'cell' ? [leaf.cell] : []));
  const parameters = plan.parameters.map((parameter) =>
    cells.includes(parameter.cell) ? parameter : { ...parameter, model: { default: '', ...parameter.model } },
  );
  return { ...plan, outputs: [], parameters };
}

function jobOf({ storage, now, zone, parameters, signal }: Environment, source: Source): Job {
  const nowhere = { write: () => undefined, end: () => undefined };
  return { storage, now, zone, parameters, signal, source, inputs: 'omitted', openOutput: () => nowhere };
}

export function executorFor(plan: Plan, dialect: Dialect, environment: Environment): IncrementalExecutor {
  const job = jobOf(environment, { name: '', repeatable: true, open: () => [] });
  return new IncrementalExecutor(inputOnly(plan), dialect, job);
}

export function verify(plan: Plan, source: Source, environment: Environment): Promise<Outcome> {
  return execute(inputOnly(plan), jobOf(environment, source));
}

export function spooled(name: string, spool: Spool, { pace }: Environment): Source {
  async function* open(): AsyncGenerator<Uint8Array> {
    for (const chunk of readBack(spool)) {
      yield chunk;
      await pace?.();
    }
  }
  return { name, repeatable: true, open };
}

/** Adds to a spool in large pieces. */
export function bufferedWriter(spool: Spool): { write(bytes: Uint8Array): void; flush(): void } {
  const buffer = new Uint8Array(CHUNK);
  let length = 0;
  const flush = (): void => {
    if (length > 0) spool.append(buffer.subarray(0, length));
    length = 0;
  };
  const write = (bytes: Uint8Array): void => {
    if (length + bytes.length > CHUNK) flush();
    if (bytes.length > CHUNK) return spool.append(bytes);
    buffer.set(bytes, length);
    length += bytes.length;
  };
  return { write, flush };
}
