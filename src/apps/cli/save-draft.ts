// For commands that write a template or a layout, which the user then goes on with.
import { wrongCall } from '../../node/failures';
import { descriptorOf, fileDestination, statOutput } from '../../node/output/file-destination';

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
