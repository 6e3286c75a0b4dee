// `convert --log`, which is loaded only when it is asked for.
import { wrongCall } from '../../node/failures';
import { realTarget } from '../../node/output/file-destination';
import { isSplit } from '../../node/output/output-paths';
import { Log, DEFAULT_ROTATION } from '../server/log/log';
import { recordFailure, recordSuccess, type RunStart } from '../server/log/run-record';
import type { ConversionFlags } from './conversion';
import type { CommandContext } from './define-command';
import type { Runner } from './each-input';
import type { ExitCode } from './exit-codes';

export interface LogFlags {
  log?: string;
  logValues?: boolean;
}

function checkApart(log: string, { operands, flags }: CommandContext<ConversionFlags>): void {
  const others = [...operands, ...(flags.output ?? []), flags.rejects ?? [], flags.report ?? []].flat();
  if (!others.some((path) => realTarget(path) === realTarget(log))) return;
  throw wrongCall('outputs-collide', `${log} would be both the log and another file of this call`, 'log elsewhere');
}

/** Logs each run of `convert`, and a failure that comes before any. */
export async function convertLogged(
  context: CommandContext<ConversionFlags & LogFlags>,
  runner: Runner,
  convert: (runner: Runner) => Promise<ExitCode>,
): Promise<ExitCode> {
  const { flags, operands, messages, signal } = context;
  checkApart(flags.log!, context);
  const log = new Log({ ...DEFAULT_ROTATION, file: flags.log! }, { broken: (error) => messages.failure(error) });
  const values = Boolean(flags.logValues);
  const begin = (file: string): RunStart => {
    return { via: 'command', template: operands[0]!, file, started: new Date().toISOString() };
  };
  const logged: Runner = async (template, endpoints, settings, input) => {
    const { plan } = template.contents;
    const disclosure = { values, split: plan.outputs.some((_, index) => isSplit(plan, index)) };
    const start = begin(input);
    try {
      const report = await runner(template, endpoints, settings, input);
      log.run(recordSuccess(start, report, disclosure));
      return report;
    } catch (error) {
      log.run(recordFailure(start, error, disclosure));
      throw error;
    }
  };
  const call = begin(operands.slice(1).join(' ') || '-');
  signal.addEventListener('abort', () => log.write('error', 'interrupted', `${call.file}: interrupted`, call));
  try {
    return await convert(logged);
  } catch (error) {
    log.run(recordFailure(call, error, { values, split: false }));
    throw error;
  }
}
