import { dirname } from 'node:path';
import { quoted } from '../base/diagnostics/suggest';
import { wrongCall } from './failures';
import { fileInput } from './input/file-input';
import type { Template } from './load/template';
import type { RunOptions } from './options';
import type { Delivery } from './output/delivery';
import type { Destination } from './output/destination';
import { FileClaims } from './output/file-claims';
import { fileDestination } from './output/file-destination';
import { isSplit, outputCodes, PART, partPath } from './output/output-paths';
import type { Endpoints } from './run';

/** The files of one run. `-` is a standard stream. */
export interface RunPaths {
  /** Absent where the caller supplies the bytes, as is `outputs` where it takes them. */
  input?: string;
  /** The further inputs, which must not be written over. */
  inputs?: RunOptions['inputs'];
  /** One for each output, in the template's order. */
  outputs?: string[];
  rejects?: string;
  receipt?: string;
  /** Missing folders are made. */
  createFolders?: boolean;
}

type Open = (path: string) => Destination | Promise<Destination>;

function fileEndpoints(
  template: Template,
  paths: RunPaths,
  claim: (path: string, role: string) => void,
  openOutput: Open,
): Endpoints {
  const { plan } = template.contents;
  const { input, outputs = [], rejects, receipt } = paths;
  const codes = outputCodes(plan);
  const roleOf = (index: number): string => (codes.length > 1 ? `the output ${quoted(codes[index]!)}` : 'the output');
  for (const [index, path] of outputs.entries()) {
    if (!isSplit(plan, index)) claim(path, roleOf(index));
    else if (!path.includes(PART)) {
      const hint = `put ${PART} in its name, as in -o 'sales-${PART}.csv'; or use --out-dir DIR`;
      throw wrongCall('missing-output', `${roleOf(index)} is split, so it needs a file for each part`, hint);
    }
  }
  if (rejects !== undefined) claim(rejects, 'the rejects');
  if (receipt !== undefined) claim(receipt, 'the report');

  const open = async (path: string, delivery: Delivery, create: Open = fileDestination): Promise<Destination> => {
    if (paths.createFolders) delivery.createFolder(dirname(path));
    return create(path);
  };
  return {
    input: () => fileInput(input!),
    output({ index, part }, delivery) {
      if (!isSplit(plan, index)) return open(outputs[index]!, delivery, openOutput);
      const path = partPath(outputs[index]!, part ?? '');
      claim(path, `the part ${quoted(part ?? '')} of ${roleOf(index)}`);
      return open(path, delivery, openOutput);
    },
    rejects: rejects === undefined ? undefined : (delivery): Promise<Destination> => open(rejects, delivery),
    receipt:
      receipt === undefined
        ? undefined
        : async (delivery): Promise<Destination> => Object.assign(await open(receipt, delivery), { last: true }),
  };
}

/** The endpoints of each run. Before any starts, it refuses files that would be written twice or over one that is read. */
export function fileEndpointsOfEach(
  template: Template,
  runs: RunPaths[],
  openOutput: Open = fileDestination,
): Endpoints[] {
  const claims = new FileClaims();
  claims.readTemplate(template);
  for (const { input } of runs) if (input !== undefined) claims.read(input, 'an input');
  for (const given of runs.flatMap(({ inputs }) => Object.values(inputs ?? {})))
    if (typeof given === 'string') claims.read(given, 'an input');
  return runs.map((paths, index) => {
    const suffix = runs.length > 1 ? ` for ${paths.input}` : '';
    return fileEndpoints(template, paths, (path, role) => claims.write(path, role + suffix, index), openOutput);
  });
}

/** The paths among the options of the library. */
export function sidePaths({
  rejects,
  receipt,
  inputs,
}: { rejects?: unknown; receipt?: unknown } & Pick<RunPaths, 'inputs'>): RunPaths {
  if (rejects !== undefined && typeof rejects !== 'string') throw wrongCall('invalid-option', 'rejects must be a path');
  return { inputs, rejects, receipt: typeof receipt === 'string' ? receipt : undefined };
}
