import type { Command } from 'commander';
import { checkCommand } from './commands/check';
import { compareCommand } from './commands/compare';
import { convertCommand } from './commands/convert';
import { designCommand } from './commands/design';
import { diffCommand } from './commands/diff';
import { docCommand } from './commands/doc';
import { explainCommand } from './commands/explain';
import { importCommand } from './commands/import';
import { initCommand } from './commands/init';
import { listCommand } from './commands/list';
import { maskCommand } from './commands/mask';
import { readCommand, writeCommand } from './commands/read-write';
import { sampleCommand } from './commands/sample';
import { serveCommand } from './commands/serve';
import { templatesCommand } from './commands/templates';
import { testCommand } from './commands/test';
import { typesCommand } from './commands/types';
import { workerCommand } from './commands/worker';
import { runProgram } from './program';

/** In the order of the help. */
const COMMANDS: Record<string, (() => Command)[]> = {
  'Convert and check files:': [convertCommand, checkCommand, listCommand, readCommand, writeCommand],
  'Set up a partner:': [
    designCommand,
    initCommand,
    importCommand,
    docCommand,
    sampleCommand,
    maskCommand,
    typesCommand,
  ],
  'Change a template safely:': [testCommand, compareCommand, diffCommand, explainCommand],
  'Run unattended:': [serveCommand, templatesCommand, workerCommand],
};

void runProgram(
  Object.entries(COMMANDS).flatMap(([heading, commands]) =>
    commands.map((create) => () => create().helpGroup(heading)),
  ),
);
