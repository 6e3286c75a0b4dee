import { Option, type Command } from 'commander';
import { sealsOutputs, unsealsInput, type PgpSettings } from '../../pgp/settings';
import { wrongCall } from '../../run/failures';
import { resolveTemplate } from '../../run/load/open-template';
import { run } from '../../run/run';
import { conversionOptions, convertInputs, type ConversionFlags } from '../conversion';
import { defineCommand, type Context } from '../define-command';
import type { Runner } from '../each-input';
import type { ExitCode } from '../exit-codes';
import type { LogFlags } from '../logged-conversion';
import { collect, loadSettings } from '../options';

const unattendedOptions = (): Option[] => [
  new Option('--decrypt <key>', 'decrypt the input with this OpenPGP private key: a file, or env:NAME').argParser(
    collect,
  ),
  new Option('--verify <key>', 'require a signature by this public key').argParser(collect),
  new Option('--encrypt <key>', 'encrypt the outputs to this public key').argParser(collect),
  new Option('--sign <key>', 'sign the outputs with this private key').argParser(collect),
  new Option('--passphrase <file>', 'where the passphrase of the private keys is: a file, or env:NAME'),
  new Option('--armor', 'write OpenPGP as text'),
  new Option('--log <file>', 'append a line of JSON for each input to this rotated log'),
  new Option('--log-values', 'let field values into the log'),
];

function runnerFor(pgp: PgpSettings): Runner {
  if (pgp.armor && !sealsOutputs(pgp)) throw wrongCall('wrong-call', '--armor needs --encrypt or --sign');
  if (!unsealsInput(pgp) && !sealsOutputs(pgp)) return run;
  const { runWithPgp } = require('../../pgp/run-with-pgp') as typeof import('../../pgp/run-with-pgp');
  return (template, route, settings) => runWithPgp(template, route, settings, pgp);
}

function convert(context: Context<ConversionFlags & LogFlags>): Promise<ExitCode> {
  const { operands, flags } = context;
  const convertWith = (runner: Runner): Promise<ExitCode> =>
    convertInputs(context, resolveTemplate(operands[0]!, loadSettings(flags)), runner);
  if (flags.log === undefined) return convertWith(runnerFor(flags));
  const { convertLogged } = require('../logged-conversion') as typeof import('../logged-conversion');
  return convertLogged(context, runnerFor(flags), convertWith);
}

export function convertCommand(): Command {
  return defineCommand<ConversionFlags & LogFlags>({
    name: 'convert',
    summary: 'convert files with a template',
    description: 'Converts each input on its own. An output appears under its name only when it is complete.',
    operands: {
      '<template>': 'a path, or a name on the search path',
      '[input...]': 'the files to convert (default: standard input); .gz is unpacked',
    },
    options: [...conversionOptions(), ...unattendedOptions()],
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
