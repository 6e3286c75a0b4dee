import { Command, CommanderError } from 'commander';
import { wrongCall } from '../../node/failures';
import { PACKAGE_VERSION } from '../../node/package-files';
import { EXIT } from './exit-codes';
import { Messages } from './messages';
import { print } from './terminal';

const EPILOGUE = `
Examples:
  flatwright convert acme.xml orders.txt -o orders.csv
  flatwright check nacha payroll.ach
  flatwright convert --help

Exit codes:
  0  done
  1  the data is wrong
  2  the template or the call is wrong
  3  done, with rejects
  4  the system failed`;

const fullName = (command: Command): string =>
  command.parent ? `${fullName(command.parent)} ${command.name()}` : command.name();

/** Commander's errors become diagnostics like any other. */
function adopt(command: Command): Command {
  for (const child of command.commands) adopt(child);
  return command
    .configureOutput({ writeOut: (text) => print(1, text), writeErr: (text) => print(2, text), outputError: () => {} })
    .exitOverride((error) => {
      if (error.exitCode === 0 || error.code === 'commander.help') throw error;
      const [cause = '', guess] = error.message.replace(/^error: /, '').split('\n');
      const help = `see ${fullName(command)} --help`;
      throw wrongCall('wrong-call', cause, guess?.replace(/^\(Did(.*)\)$/, 'did$1') ?? help);
    });
}

export async function runProgram(commands: (() => Command)[]): Promise<void> {
  const program = new Command('flatwright')
    .description('Converts one flat-file layout into another, driven by an XML template.')
    .option('-V, --version', 'show the version')
    .on('option:version', () => {
      print(1, `${PACKAGE_VERSION}\n`);
      throw new CommanderError(EXIT.done, 'commander.version', '');
    })
    .enablePositionalOptions()
    .commandsGroup('Help:')
    .helpCommand('help [command]', 'show the options of a command')
    .addHelpText('after', EPILOGUE);
  for (const create of commands) program.addCommand(create());
  try {
    await adopt(program).parseAsync();
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.call;
    else process.exitCode = new Messages({ json: process.argv.includes('--json') }).failure(error);
  }
}
