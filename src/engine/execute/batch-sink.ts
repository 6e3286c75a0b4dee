import type { Instance } from '../codegen/instance';
import type { OutputFiles } from './output-files';
import type { Pass } from './passes';

/** Takes what a pass makes. */
export type BatchSink = Pick<OutputFiles, 'write' | 'end'>;

export const NOWHERE: BatchSink = { write: () => Promise.resolve(), end: () => Promise.resolve() };

const NO_BYTES = new Uint8Array(0);

export function sinkFor({ plan, mode, run }: Instance, pass: Pass, files: OutputFiles): BatchSink {
  const kept = pass.kind !== 'write' || mode.faults === 'list' ? NOWHERE : files;
  const end: BatchSink['end'] = (index, part) => kept.end(index, part);
  const { sorted } = pass;
  if (sorted)
    return { end, write: (batch, parts) => kept.write(batch, parts).then(() => run.sorter(plan, sorted).ready?.()) };
  if (pass.kind !== 'write' || !plan.outputs.some(({ sort }) => sort)) return kept;
  return {
    end,
    async write({ outputs, rejected }, parts) {
      for (const output of plan.outputs)
        if (output.sort) await run.sorter(plan, output).addEntries(outputs[output.index]!);
      return kept.write(
        {
          outputs: outputs.map((bytes, index) => (plan.outputs[index]!.sort ? NO_BYTES : bytes)),
          rejected,
        },
        parts,
      );
    },
  };
}
