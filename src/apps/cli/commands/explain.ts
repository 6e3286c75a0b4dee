import { InvalidArgumentError, Option, type Command } from 'commander';
import { fileInput } from '../../../node/input/file-input';
import { resolveTemplate } from '../../../node/load/open-template';
import { withPlan } from '../../../node/load/template';
import { nowhere } from '../../../node/output/destination';
import { run, type Endpoints } from '../../../node/run';
import { explain, type ExplainRunner } from '../../../tools/explain/explain';
import type { ExplainedPosition } from '../../../tools/explain/explanation';
import { renderExplanation } from '../../../tools/explain/render-explanation';
import { defineCommand, type CommandContext } from '../define-command';
import { requireRegularFile } from '../each-input';
import { EXIT, type ExitCode } from '../exit-codes';
import { FindingsPrinter } from '../messages';
import {
  furtherInputOption,
  loadOptions,
  loadSettings,
  runSettings,
  valueOptions,
  type LoadFlags,
  type ValueFlags,
} from '../options';

type ExplainFlags = LoadFlags &
  ValueFlags & { at: ExplainedPosition; output?: string; part?: string; withRejects?: boolean };

function parsePosition(text: string): ExplainedPosition {
  const [, line, rest] = /^0*([1-9]\d{0,14})(?::(.+))?$/.exec(text) ?? [];
  if (line === undefined || /^(0+|-\d+)$/.test(rest ?? ''))
    throw new InvalidArgumentError('It must be LINE:COLUMN, LINE:FIELD or LINE, counted from 1.');
  return { line: Number(line), ...(/^\d+$/.test(rest ?? '') ? { column: Number(rest) } : { field: rest }) };
}

async function explainAt({ operands, flags, messages, signal }: CommandContext<ExplainFlags>): Promise<ExitCode> {
  const [name, input] = operands as [string, string];
  const template = resolveTemplate(name, loadSettings(flags));
  const { plan, extensions } = template.contents;
  requireRegularFile(input);
  const endpoints: Endpoints = {
    input: () => fileInput(input),
    output: nowhere,
    rejects: flags.withRejects ? nowhere : undefined,
  };
  const settings = { ...runSettings(flags), signal };
  // An input that is refused has no output to explain, wherever its fault lies.
  messages.diagnostics((await run(template, endpoints, settings)).warnings);
  const runner: ExplainRunner = (observed) => run(withPlan(template, observed), endpoints, { ...settings, threads: 1 });
  const explanation = await explain(plan, runner, { ...flags.at, output: flags.output, part: flags.part }, extensions);
  const printer = new FindingsPrinter({ json: messages.flags.json });
  printer.show(renderExplanation(explanation, input), { type: 'explanation', ...explanation });
  return EXIT.done;
}

export function explainCommand(): Command {
  return defineCommand<ExplainFlags>({
    name: 'explain',
    summary: 'show where a value in the output comes from',
    description:
      'Traces a position in the output to its field, formula, intermediate values, lookup rows and input columns.',
    operands: { '<template>': 'a path, or a name on the search path', '<input>': 'the file to convert' },
    options: [
      new Option('--at <line:column>', 'the position in the output; LINE:FIELD names a field, and LINE takes them all')
        .argParser(parsePosition)
        .makeOptionMandatory(),
      new Option('--output <code>', 'which output, if the template has several'),
      new Option('--part <value>', 'which part, if the output is split'),
      new Option('--with-rejects', 'set bad records aside, as convert --rejects does'),
      ...valueOptions(),
      furtherInputOption(),
      ...loadOptions(),
    ],
    examples: ['explain acme.xml orders.txt --at 4:30', 'explain nacha-to-csv payroll.ach --at 2:AccountType'],
    run: explainAt,
  });
}
