// Runs a template on the input of a case, and keeps what it makes in memory.
import { readingModel } from '../../engine/mirror';
import { fileInput } from '../../node/input/file-input';
import { openTemplate } from '../../node/load/open-template';
import type { Template } from '../../node/load/template';
import type { LoadOptions } from '../../node/options';
import type { OutputName } from '../../engine/execute/job';
import { MemoryDestination } from '../../node/output/destination';
import { run } from '../../node/run';
import { DEFAULT_NOW, expectedFileName, inputFileName, rejectsFileName, type CaseSettings } from './case-format';

export interface CaseRun {
  /** The input's path. */
  input: string;
  /** The paths of further inputs, by code. */
  inputs?: Record<string, string>;
  settings: CaseSettings;
  rejects: boolean;
  strict?: boolean;
  signal?: AbortSignal;
}

export interface Produced {
  /** What a case calls it. */
  file: string;
  /** Absent for the rejects. */
  output?: OutputName;
  bytes: Uint8Array;
}

/** The cases of a layout file test what `read` makes of their inputs. */
export function openTested(path: string, options: LoadOptions): Template {
  return openTemplate(path, {
    ...options,
    transform: (model) => (model.outputs.length > 0 ? model : readingModel(model)),
  });
}

export async function produce(
  template: Template,
  { input, inputs, settings, rejects, strict, signal }: CaseRun,
): Promise<Produced[]> {
  const opened: (Omit<Produced, 'bytes'> & { memory: MemoryDestination })[] = [];
  const open = (file: string, output?: OutputName): MemoryDestination => {
    const memory = new MemoryDestination(file);
    opened.push({ file, output, memory });
    return memory;
  };
  await run(
    template,
    {
      input: () => fileInput(input),
      output: (name) => open(expectedFileName(template.contents.plan, name), name),
      rejects: rejects ? (): MemoryDestination => open(rejectsFileName(inputFileName(input))) : undefined,
    },
    {
      inputs,
      params: settings.params,
      now: settings.now ?? DEFAULT_NOW,
      zone: settings.zone,
      threads: 1,
      strict,
      signal,
    },
  );
  return opened.map(({ memory, ...names }) => ({ ...names, bytes: memory.bytes }));
}
