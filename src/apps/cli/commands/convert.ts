import { Option, type Command } from 'commander';
import { sealsOutputs, unsealsInput, type PgpSettings } from '../../../node/pgp/settings';
import { wrongCall } from '../../../node/failures';
import { resolveTemplate } from '../../../node/load/open-template';
import { run } from '../../../node/run';
import { conversionOptions, convertInputs, type ConversionFlags } from '../conversion';
import { defineCommand, type CommandContext } from '../define-command';
import type { Runner } from '../each-input';
import type { ExitCode } from '../exit-codes';
import type { LogFlags } from '../logged-conversion';
import { collect, loadSettings, parsePositiveCount, queueOption, under } from '../options';
import type { QueueFlags } from '../queued-conversion';

type ConvertFlags = ConversionFlags & LogFlags & QueueFlags & { state?: string };

const pgpOptions = (): Option[] => [
  new Option('--decrypt <key>', 'decrypt the input with this OpenPGP private key: a file, or env:NAME').argParser(
    collect,
  ),
  new Option('--verify <key>', 'require a signature by this public key').argParser(collect),
  new Option('--encrypt <key>', 'encrypt the outputs to this public key').argParser(collect),
  new Option('--sign <key>', 'sign the outputs with this private key').argParser(collect),
  new Option('--passphrase <file>', 'where the passphrase of the private keys is: a file, or env:NAME'),
  new Option('--armor', 'write OpenPGP as text'),
];

const unattendedOptions = (): Option[] => [
  new Option('--state <dir>', "keep the template's counters in this folder"),
  new Option('--log <file>', 'append a line of JSON for each input to this rotated log'),
  new Option('--log-values', 'let field values into the log'),
  queueOption('hand the work to the workers of this queue'),
  new Option('--range-size <bytes>', 'how much of a large file one worker takes (default: 128 MB)').argParser(
    parsePositiveCount,
  ),
  new Option('--parts', 'with --queue: leave each output as a folder of ordered parts and a manifest'),
];

function runnerFor(context: CommandContext<ConvertFlags>): Runner {
  const pgp: PgpSettings = context.flags;
  if (pgp.armor && !sealsOutputs(pgp)) throw wrongCall('wrong-call', '--armor needs --encrypt or --sign');
  if (context.flags.queue !== undefined)
    return (require('../queued-conversion') as typeof import('../queued-conversion')).queueRunner(context);
  if (context.flags.parts) throw wrongCall('wrong-call', '--parts needs --queue');
  if (!unsealsInput(pgp) && !sealsOutputs(pgp)) return run;
  const { runWithPgp } = require('../../../node/pgp/run-with-pgp') as typeof import('../../../node/pgp/run-with-pgp');
  return (template, endpoints, settings) => runWithPgp(template, endpoints, settings, pgp);
}

function countingRunner(context: CommandContext<ConvertFlags>): Runner {
  const { state } = context.flags;
  if (state === undefined) return runnerFor(context);
  const { withCounters } = require('../counted-conversion') as typeof import('../counted-conversion');
  return withCounters(context, state, runnerFor(context));
}

function convert(context: CommandContext<ConvertFlags>): Promise<ExitCode> {
  const { operands, flags } = context;
  const convertWith = (runner: Runner): Promise<ExitCode> =>
    convertInputs(context, resolveTemplate(operands[0]!, loadSettings(flags)), runner);
  if (flags.log === undefined) return convertWith(countingRunner(context));
  const { convertLogged } = require('../logged-conversion') as typeof import('../logged-conversion');
  return convertLogged(context, countingRunner(context), convertWith);
}

export function convertCommand(): Command {
  return defineCommand<ConvertFlags>({
    name: 'convert',
    summary: 'convert files with a template',
    description: 'Converts each input on its own. An output appears under its name only when it is complete.',
    operands: {
      '<template>': 'a path, or a name on the search path',
      '[input...]': 'the files to convert (default: standard input); .gz is unpacked',
    },
    options: [
      ...conversionOptions(),
      ...under('OpenPGP', pgpOptions()),
      ...under('Unattended runs', unattendedOptions()),
    ],
    examples: [
      'convert acme.xml orders.txt -o orders.csv',
      'convert acme.xml --param RunDate=2026-01-31 < orders.txt > orders.csv',
      "convert acme.xml inbox/*.txt --out-dir outbox --name '{stem}-{date}.csv'",
      'convert acme.xml orders.txt.gz -o orders.csv --rejects bad.txt --report receipt.json',
      'convert acme.xml orders.txt.pgp --decrypt ours.key --verify acme.pub -o orders.csv',
    ],
    run: convert,
  });
}
