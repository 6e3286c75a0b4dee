// For commands that make one file from a template, without converting.
import type { ByteSink } from '../../formats/write/writer';
import type { Template } from '../../node/load/template';
import { Delivery } from '../../node/output/delivery';
import { FileClaims } from '../../node/output/file-claims';
import { fileDestination } from '../../node/output/file-destination';

export interface OneOutput {
  /** `-` is standard output. */
  path: string;
  template: Template;
  /** Other files that are read, with their roles. None of them may be written over. */
  reads?: [path: string, role: string][];
  signal: AbortSignal;
}

/** The file appears only if `work` succeeds. */
export function writeOneOutput<Result>(
  { path, template, reads = [], signal }: OneOutput,
  work: (write: ByteSink, delivery: Delivery) => Promise<Result>,
): Promise<Result> {
  const claims = new FileClaims();
  claims.readTemplate(template);
  for (const [file, role] of reads) claims.read(file, role);
  claims.write(path, 'the output');
  return Delivery.of(signal, async (delivery) => {
    const pending = delivery.add(await fileDestination(path));
    const result = await work(pending.write, delivery);
    await pending.end();
    return result;
  });
}
