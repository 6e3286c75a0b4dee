import { resolve } from 'node:path';
import { Option, type Command } from 'commander';
import { visible } from '../../../base/diagnostics/render';
import type { LoggedCause } from '../../server/log/disclosure';
import type { RunRecord } from '../../server/log/run-record';
import type { Configuration } from '../../server/service/configuration/configuration';
import { defineCommand, type CommandContext } from '../define-command';
import { EXIT, worse, type ExitCode } from '../exit-codes';
import type { Messages } from '../messages';
import { pluginOption, queueOption } from '../options';
import { print } from '../terminal';

interface ServeFlags {
  config: string;
  init?: boolean;
  once?: boolean;
  arrived?: string;
  resend?: string;
  plugin?: string[];
  queue?: string;
}

const GRACE_MILLISECONDS = 30_000;
const BY_CAUSE: Record<LoggedCause, ExitCode> = {
  data: EXIT.data,
  template: EXIT.call,
  system: EXIT.system,
  internal: EXIT.system,
};

export const configOption = (): Option =>
  new Option('-c, --config <file>', "the service's configuration").default('flatwright.json');

export function readConfiguration(file: string): Configuration {
  type Loader = typeof import('../../server/service/configuration/load');
  return (require('../../server/service/configuration/load') as Loader).loadConfiguration(file);
}

function exitCodeOfRun({ status, cause }: RunRecord): ExitCode {
  if (status === 'failed') return BY_CAUSE[cause!];
  return status === 'rejects' ? EXIT.rejects : EXIT.done;
}

/** The first signal lets the work under way end. A second, or the end of the grace, leaves it to the next start. */
export function stopOnSignals(): AbortSignal {
  const stopper = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(name, () => {
      if (stopper.signal.aborted) process.exit(EXIT.system);
      setTimeout(() => process.exit(EXIT.system), GRACE_MILLISECONDS).unref();
      stopper.abort();
    });
  }
  return stopper.signal;
}

export function printEvent(messages: Messages, level: string, text: string, data?: object): void {
  if (messages.flags.quiet && level === 'info') return;
  if (messages.flags.json) messages.data({ type: 'event', level, text, ...data });
  else print(2, `${visible(text)}\n`);
}

function initialise({ flags, messages }: CommandContext<ServeFlags>): ExitCode {
  type Starter = typeof import('../../server/service/configuration/starter');
  (require('../../server/service/configuration/starter') as Starter).writeStarter(flags.config);
  const next = 'put NAME.xml into templates/, run flatwright serve, and drop files into inbox/NAME/';
  messages.result(`wrote ${flags.config}; ${next}`, { file: flags.config });
  return EXIT.done;
}

async function resolveRun({ flags, messages }: CommandContext<ServeFlags>, run: string): Promise<ExitCode> {
  type Uploads = typeof import('../../server/service/state/uploads');
  const { resolveUpload } = require('../../server/service/state/uploads') as Uploads;
  const hasArrived = flags.arrived !== undefined;
  const name = await resolveUpload(readConfiguration(flags.config).folders.state, run, hasArrived);
  const outcome = hasArrived ? 'counts as delivered' : 'will be sent again';
  messages.result(`${name} ${outcome}; the route goes on at its next try`, { run, file: name });
  return EXIT.done;
}

function dispatch(context: CommandContext<ServeFlags>): ExitCode | Promise<ExitCode> {
  const { init, arrived, resend } = context.flags;
  const run = arrived ?? resend;
  if (run !== undefined) return resolveRun(context, run);
  return init ? initialise(context) : serve(context);
}

async function serve({ flags, messages }: CommandContext<ServeFlags>): Promise<ExitCode> {
  const configuration = readConfiguration(flags.config);
  if (flags.plugin)
    configuration.plugins = [...(configuration.plugins ?? []), ...flags.plugin.map((path) => resolve(path))];
  const { runService } = require('../../server/service/service') as typeof import('../../server/service/service');
  const signal = stopOnSignals();
  let exitCode: ExitCode = EXIT.done;
  const problems = await runService(configuration, {
    once: Boolean(flags.once),
    signal,
    onRun: (record) => (exitCode = worse(exitCode, exitCodeOfRun(record))),
    broken: (error) => messages.failure(error),
    line: (level, text, data) => printEvent(messages, level, text, data),
    queue: flags.queue,
  }).catch((error: unknown) => process.exit(messages.failure(error)));
  if (!flags.once) return EXIT.done;
  // A sweep that was cut short must not look complete.
  return signal.aborted ? EXIT.system : problems.map(({ cause }) => BY_CAUSE[cause]).reduce(worse, exitCode);
}

export function serveCommand(): Command {
  return defineCommand<ServeFlags>({
    name: 'serve',
    summary: 'convert files as they arrive: drop folders, schedules, SFTP and HTTP',
    description: 'Runs unattended. Each templates/NAME.xml converts what is dropped into inbox/NAME/ to outbox/NAME/.',
    operands: {},
    options: [
      configOption(),
      pluginOption(),
      queueOption('hand conversions to the workers of this queue'),
      new Option('--init', 'write a starter configuration and its folders').conflicts('once'),
      new Option('--once', 'convert what is waiting, whatever the schedules say, and end'),
      new Option('--arrived <run>', 'say that the output of a held run reached its server').conflicts(['init', 'once']),
      new Option('--resend <run>', 'say that it did not, so that it is sent again').conflicts([
        'init',
        'once',
        'arrived',
      ]),
    ],
    examples: ['serve --init', 'serve', 'serve --once --config /srv/flatwright/flatwright.json'],
    handlesSignals: true,
    run: dispatch,
  });
}
