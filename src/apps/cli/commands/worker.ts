import { Option, type Command } from 'commander';
import { defineCommand, type CommandContext } from '../define-command';
import { EXIT, type ExitCode } from '../exit-codes';
import { parsePositiveCount, pluginOption, queueOption, type LoadFlags } from '../options';
import { printEvent, stopOnSignals } from './serve';

type WorkerFlags = Pick<LoadFlags, 'plugin' | 'custom'> & { queue: string; lockSeconds: number };

async function work({ flags, messages }: CommandContext<WorkerFlags>): Promise<ExitCode> {
  const { runWorker } = require('../../server/queue/worker') as typeof import('../../server/queue/worker');
  const { queue, lockSeconds, custom } = flags;
  await runWorker({
    queue,
    lockSeconds,
    custom,
    signal: stopOnSignals(),
    onEvent: (level, text) => printEvent(messages, level, text),
  });
  return EXIT.done;
}

export function workerCommand(): Command {
  return defineCommand<WorkerFlags>({
    name: 'worker',
    summary: 'convert files, and ranges of files, for a queue',
    description: 'Takes one job at a time from convert --queue and serve --queue. Run one worker for each core.',
    operands: {},
    options: [
      queueOption('the Redis server to take jobs from').makeOptionMandatory(),
      new Option('--lock-seconds <n>', 'how long a silent worker keeps its job')
        .argParser(parsePositiveCount)
        .default(30),
      pluginOption(),
    ],
    examples: ['worker --queue redis://queue.internal:6379', 'worker --queue env:REDIS_URL'],
    handlesSignals: true,
    run: work,
  });
}
