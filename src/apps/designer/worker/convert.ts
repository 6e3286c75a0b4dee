// Converts a whole file. The outputs become blobs as they grow, which the browser may keep on disk.
import { expectedFileName, inputFileName, rejectsFileName } from '../../../tools/test/case-format';
import type { Diagnostic } from '../../../base/diagnostics/diagnostic';
import { execute } from '../../../engine/execute/execute';
import type { Outcome, OutputName, Target } from '../../../engine/execute/job';
import type { Plan } from '../../../engine/plan/plan';
import { createMemoryStorage } from '../../../base/storage/memory-storage';
import type { Values } from './analyse';
import { diagnosticsOf } from './failure';
import { fileSource } from './file-source';
import { sourcesFor } from './further-input';

export interface Converted {
  /** `caseName` is what a test case calls it. */
  files: { name: string; caseName: string; content: Blob }[];
  outcome: Outcome;
}

export interface PreviewProgress {
  /** From 0 to 1, over all passes. */
  share: number;
  records: number;
}

const MOST_FAULTS = 100;
/** So that no browser takes a download for a page, or renames it. */
const BYTES = { type: 'application/octet-stream' };

/** A conversion stops at the first fault. This goes on, so that the sender can be told of all of them at once. */
export async function listFaults(plan: Plan, file: File, values: Values): Promise<Diagnostic[]> {
  const openOutput = (): Target => ({ write: () => undefined, end: () => undefined });
  const job = {
    ...values,
    source: fileSource(file),
    inputs: sourcesFor(plan, values.files),
    storage: createMemoryStorage(),
    maxFaults: MOST_FAULTS,
    openOutput,
  };
  return execute(plan, job).then(() => [], diagnosticsOf);
}

export async function convertFile(
  plan: Plan,
  file: File,
  { setsAside, ...values }: Values & { setsAside: boolean; amounts?: boolean },
  onProgress: (progress: PreviewProgress) => void,
): Promise<Converted> {
  const files: Converted['files'] = [];
  const stem = file.name.replace(/(?<=.)(\.[^.]+)?(\.gz)?$/i, '');
  const openOutput = (output: OutputName): Target => {
    const parts: Blob[] = [];
    const caseName = expectedFileName(plan, output);
    const plain = caseName.replace('expected', () => stem);
    const name =
      plain.toLowerCase() === file.name.toLowerCase() ? caseName.replace('expected', () => `${stem}-converted`) : plain;
    return {
      write: (bytes) => void parts.push(new Blob([bytes.slice()])),
      end: () => void files.push({ name, caseName, content: new Blob(parts, BYTES) }),
    };
  };
  const rejected: Blob[] = [];
  let position = 0;
  const outcome = await execute(plan, {
    ...values,
    source: fileSource(file, (bytes) => (position = bytes)),
    inputs: sourcesFor(plan, values.files),
    storage: createMemoryStorage(),
    openOutput,
    rejects: setsAside ? (bytes) => void rejected.push(new Blob([bytes.slice()])) : undefined,
    onProgress: ({ pass, passes, records }) =>
      onProgress({ share: (pass - 1 + position / (file.size || 1)) / passes, records }),
  });
  const caseName = rejectsFileName(inputFileName(file.name));
  if (rejected.length > 0) files.push({ name: `${stem}-${caseName}`, caseName, content: new Blob(rejected, BYTES) });
  return { files, outcome };
}
