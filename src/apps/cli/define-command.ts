import { Command, Option } from 'commander';
import { loadPlugins } from '../../node/load/plugins';
import type { ExitCode } from './exit-codes';
import { Messages, type MessageFlags } from './messages';
import type { LoadFlags } from './options';

export interface CommandContext<Flags> {
  /** The arguments that are not options. */
  operands: string[];
  flags: Flags;
  messages: Messages;
  /** Aborted by Ctrl-C and the like. The process ends as soon as its listeners have returned. */
  signal: AbortSignal;
}

export interface CommandDefinition<Flags> {
  name: string;
  /** One line, for the list of commands. */
  summary: string;
  description?: string;
  /** Such as `<template>` and `[input...]`, each with its description. */
  operands: Record<string, string>;
  options: Option[];
  /** Command lines, without the program's name. */
  examples: string[];
  /** It serves signals itself, as a server that drains does. */
  handlesSignals?: boolean;
  /** What it throws is shown as a message, and sets the exit code. */
  run(context: CommandContext<Flags>): ExitCode | Promise<ExitCode>;
}

/** Tidies up, and then dies of the same signal, so that a shell sees why and stops its loop. */
function abortOnSignals(stopper: AbortController): void {
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(name, () => {
      stopper.abort();
      process.kill(process.pid, name);
    });
  }
}

/**
 * A handler of ours must wait for whatever JavaScript is running, such as the loading of a huge template. So until
 * something asks to be told, and has anything to tidy up, a signal ends the process at once.
 */
function abortOnSignalsOnceHeard(stopper: AbortController): void {
  const { signal } = stopper;
  signal.addEventListener = (...listening: Parameters<AbortSignal['addEventListener']>): void => {
    signal.addEventListener = AbortSignal.prototype.addEventListener;
    abortOnSignals(stopper);
    signal.addEventListener(...listening);
  };
}

async function start<Flags>(definition: CommandDefinition<Flags>, command: Command): Promise<void> {
  const flags = command.opts() as Flags & MessageFlags & LoadFlags;
  const messages = new Messages(flags);
  const stopper = new AbortController();
  if (!definition.handlesSignals) abortOnSignalsOnceHeard(stopper);
  // Without a listener, a limit on the size of files would kill the process, not fail the write.
  process.on('SIGXFSZ', () => undefined);
  process.on('uncaughtException', (error) => {
    stopper.abort();
    process.exit(messages.failure(error));
  });
  try {
    if (flags.plugin) flags.custom = await loadPlugins(flags.plugin);
    process.exitCode = await definition.run({ operands: command.args, flags, messages, signal: stopper.signal });
  } catch (error) {
    process.exitCode = messages.failure(error);
  }
}

/** A command with the options, messages, signals and exit codes that all have in common. */
export function defineCommand<Flags>(definition: CommandDefinition<Flags>): Command {
  const { name, summary, description = `${summary[0]!.toUpperCase()}${summary.slice(1)}.` } = definition;
  const command = new Command(name).summary(summary).description(description);
  for (const [operand, meaning] of Object.entries(definition.operands)) command.argument(operand, meaning);
  for (const option of definition.options) command.addOption(option);
  return command
    .optionsGroup('Messages:')
    .helpOption('-h, --help', 'show this help')
    .option('--json', 'give messages as JSON, one object a line')
    .addOption(new Option('-q, --quiet', 'show only errors and warnings').conflicts('verbose'))
    .option('-v, --verbose', 'show more of what was done')
    .addHelpText('after', `\nExamples:\n${definition.examples.map((line) => `  flatwright ${line}`).join('\n')}`)
    .action(() => start(definition, command));
}
