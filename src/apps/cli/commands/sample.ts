import { Option, type Command } from 'commander';
import { openTemplate } from '../../../node/load/open-template';
import { writeSample, keepDerived } from '../../../tools/sample';
import { defineCommand, type CommandContext } from '../define-command';
import { EXIT, type ExitCode } from '../exit-codes';
import { writeOneOutput, withSurroundings } from '../one-output';
import { loadOptions, loadSettings, parseCount, valueOptions, type LoadFlags, type ValueFlags } from '../options';
import { counted } from '../summary';

type SampleFlags = LoadFlags & ValueFlags & { output?: string; records: number; seed: string; boundaries: boolean };

async function sample(context: CommandContext<SampleFlags>): Promise<ExitCode> {
  const { operands, flags, messages, signal } = context;
  const template = openTemplate(operands[0]!, { ...loadSettings(flags), transform: keepDerived });
  const { plan, name } = template.contents;
  const { output = '-', seed, records: wanted, boundaries } = flags;
  messages.diagnostics(template.warnings);
  const records = await writeOneOutput({ path: output, template, signal }, (write, delivery) =>
    withSurroundings(context, delivery, (surroundings) =>
      writeSample(plan, write, { ...surroundings, seed, records: wanted, boundaries }),
    ),
  );
  messages.result(`${name} -> ${output === '-' ? 'stdout' : output}: ${counted(records, 'record')}, seed ${seed}`, {
    name,
    output,
    records,
    seed,
  });
  return EXIT.done;
}

export function sampleCommand(): Command {
  return defineCommand<SampleFlags>({
    name: 'sample',
    summary: 'make up a valid file for a layout',
    description:
      'Makes up a file that passes check, with boundary values and right controls. A seed always gives the same file.',
    operands: { '<layout>': 'a layout, or a template for its input: a path, or a name on the search path' },
    options: [
      new Option('-o, --output <file>', 'write here, not to standard output'),
      new Option('-n, --records <n>', 'the records in the parts that repeat; open groups are completed')
        .argParser(parseCount)
        .default(20),
      new Option('--seed <text>', 'another seed gives another file').default('1'),
      new Option('--no-boundaries', 'leave out the longest, largest, smallest and empty values'),
      ...valueOptions(),
      ...loadOptions(),
    ],
    examples: ['sample nacha -o test.ach', 'sample acme.xml --records 1000 --seed 7 --no-boundaries'],
    run: sample,
  });
}
