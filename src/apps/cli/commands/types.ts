import { basename } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { blueprintOf } from '../../../node/code/blueprint';
import { declarationsOf, RESERVED, typeName } from '../../../node/code/declarations';
import { openLayout } from '../../../node/code/load-layout';
import { defineCommand, type CommandContext } from '../define-command';
import type { ExitCode } from '../exit-codes';
import { writeDocument } from '../one-output';
import { loadOptions, loadSettings, type LoadFlags } from '../options';

type TypesFlags = LoadFlags & { output?: string; name?: string };

function isUsable(name: string): boolean {
  return /^\p{Lu}[\p{L}\d_]*$/u.test(name) && !RESERVED.includes(name);
}

function parseName(text: string): string {
  if (isUsable(text)) return text;
  throw new InvalidArgumentError(`It must be one word that starts with a capital, and none of ${RESERVED.join(', ')}.`);
}

function types(context: CommandContext<TypesFlags>): Promise<ExitCode> {
  const { operands, flags } = context;
  const template = openLayout(operands[0]!, loadSettings(flags));
  const ofFile = typeName(basename(template.contents.name, '.xml'));
  const name = flags.name ?? (isUsable(ofFile) ? ofFile : `Layout${ofFile}`);
  return writeDocument(context, template, declarationsOf(blueprintOf(template).shape, name));
}

export function typesCommand(): Command {
  return defineCommand<TypesFlags>({
    name: 'types',
    summary: "write the TypeScript types of a layout's records",
    description: "Writes the types of what parse and records give, and generate takes: loadLayout<Nacha>('nacha').",
    operands: { '<layout>': 'a path, or a name on the search path' },
    options: [
      new Option('-o, --output <file>', 'write here, not to standard output'),
      new Option('--name <name>', "the name of the main type (default: from the file's name)").argParser(parseName),
      ...loadOptions(),
    ],
    examples: ['types nacha -o nacha.ts', 'types bank.xml --name Statement > statement.d.ts'],
    run: types,
  });
}
