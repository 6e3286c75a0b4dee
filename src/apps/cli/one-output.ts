// For commands that make one file from a template, without converting.
import type { ByteSink } from '../../formats/write/writer';
import { resolveNow } from '../../node/check-options';
import { withDiskStorage } from '../../node/disk-storage';
import { wrongCall } from '../../node/failures';
import type { Template } from '../../node/load/template';
import { Delivery } from '../../node/output/delivery';
import { FileClaims } from '../../node/output/file-claims';
import { fileDestination, descriptorOf, statOutput } from '../../node/output/file-destination';
import type { Environment } from '../../tools/sample/verify';
import type { CommandContext } from './define-command';
import { EXIT, type ExitCode } from './exit-codes';
import type { ValueFlags } from './options';

export interface OneOutput {
  /** `-` is standard output. */
  path: string;
  template: Template;
  /** Other files that are read, with their roles. None of them may be written over. */
  reads?: [path: string, role: string][];
  signal: AbortSignal;
}

// For commands that write a template or a layout, which the user then goes on with.

/** A template may hold hours of work, and what it is made from may be the only copy. */
export function refuseToOverwrite(
  path: string,
  force: boolean | undefined,
  sources: (string | undefined)[],
  role: string,
): void {
  const earlier = descriptorOf(path) === undefined ? statOutput(path) : undefined;
  if (!earlier?.isFile()) return;
  const isSame = (other: string | undefined): boolean => other !== undefined && statOutput(other)?.ino === earlier.ino;
  if (sources.some(isSame)) throw wrongCall('output-is-input', `${path} is ${role}`, 'name another file');
  if (!force) throw wrongCall('output-exists', `${path} already exists`, 'name another file, or pass --force');
}

export async function saveText(path: string, text: string): Promise<void> {
  const destination = await fileDestination(path);
  try {
    await destination.write(Buffer.from(text));
    await destination.end();
    await destination.flush?.();
    destination.release?.(false);
    destination.settle?.();
  } finally {
    destination.discard?.();
  }
}

// What `sample` and `mask` need of the machine.

export function withSurroundings<Result>(
  { flags, signal }: CommandContext<ValueFlags>,
  { pace }: Delivery,
  work: (environment: Environment) => Promise<Result>,
): Promise<Result> {
  const settings = { signal, pace, now: resolveNow(flags.now), zone: flags.zone, parameters: flags.param };
  return withDiskStorage((storage) => work({ ...settings, storage }));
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

/** Writes a text that is made of a template alone. */
export async function writeDocument(
  { flags: { output = '-' }, messages, signal }: CommandContext<{ output?: string }>,
  template: Template,
  text: string,
): Promise<ExitCode> {
  const { name } = template.contents;
  messages.diagnostics(template.warnings);
  await writeOneOutput({ path: output, template, signal }, async (write) => write(Buffer.from(text)));
  if (output !== '-') messages.result(`${name} -> ${output}`, { name, output });
  return EXIT.done;
}
