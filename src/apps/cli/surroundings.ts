// What `sample` and `mask` need of the machine.
import { resolveNow } from '../../node/check-options';
import { DiskStorage } from '../../node/disk-storage';
import type { Delivery } from '../../node/output/delivery';
import type { Environment } from '../../tools/sample/verify';
import type { CommandContext } from './define-command';
import type { ValueFlags } from './options';

export async function withSurroundings<Result>(
  { flags, signal }: CommandContext<ValueFlags>,
  { pace }: Delivery,
  work: (environment: Environment) => Promise<Result>,
): Promise<Result> {
  const storage = new DiskStorage();
  try {
    return await work({ storage, signal, pace, now: resolveNow(flags.now), zone: flags.zone, parameters: flags.param });
  } finally {
    storage.close();
  }
}
