// `convert --queue`, which is loaded only when it is asked for.
import type { PgpSettings } from '../../node/pgp/settings';
import { runOnQueue } from '../server/queue/submit';
import type { ConversionFlags } from './conversion';
import type { CommandContext } from './define-command';
import type { Runner } from './each-input';
import { runPaths } from '../../node/output/file-names';

export interface QueueFlags {
  queue?: string;
  rangeSize?: number;
  parts?: boolean;
}

export function queueRunner({ flags, messages }: CommandContext<ConversionFlags & QueueFlags & PgpSettings>): Runner {
  const { queue, rangeSize, parts, templates } = flags;
  const hint = 'start one with flatwright worker --queue URL';
  const onWaiting = (): void =>
    messages.diagnostics([
      { severity: 'warning', code: 'no-worker', message: 'the job is waiting for a worker', hint },
    ]);
  return (template, _endpoints, settings, input, counters) => {
    const paths = runPaths(
      template.contents.plan,
      input,
      { ...flags, param: counters?.params ?? flags.param },
      settings.now as string,
    );
    const hasPlugins = flags.plugin !== undefined;
    return runOnQueue(template, settings, {
      queue: queue!,
      rangeSize,
      parts,
      paths,
      templates,
      hasPlugins,
      pgp: flags,
      onWaiting,
      counters,
    });
  };
}
