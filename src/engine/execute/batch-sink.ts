import type { Instance } from '../codegen/instance';
import type { OutputFiles } from './output-files';
import type { Pass } from './passes';

/** Takes what a pass makes. */
export type BatchSink = Pick<OutputFiles, 'write' | 'end'>;

export const NOWHERE: BatchSink = { write: () => Promise.resolve(), end: () => Promise.resolve() };

const NO_BYTES = new Uint8Array(0);

export function sinkFor({ plan, mode, run }: Instance, pass: Pass, files: OutputFiles): BatchSink {
  if (pass.kind !== 'write') return NOWHERE;
  const kept = mode.faults === 'list' ? NOWHERE : files;
  if (pass.sorted || !plan.outputs.some(({ sort }) => sort)) return kept;
  return {
    write({ outputs, rejected }, parts) {
      for (const output of plan.outputs) if (output.sort) run.sorter(plan, output).addEntries(outputs[output.index]!);
      return kept.write(
        {
          outputs: outputs.map((bytes, index) => (plan.outputs[index]!.sort ? NO_BYTES : bytes)),
          rejected,
        },
        parts,
      );
    },
    end: (index, part) => kept.end(index, part),
  };
}
