// What `convert`, `read` and `write` have in common.
import { Option } from 'commander';
import { refuseWarnings } from '../../node/failures';
import { fileEndpointsOfEach } from '../../node/file-endpoints';
import type { Template } from '../../node/load/template';
import { runPaths, type NameFlags } from '../../node/output/file-names';
import { misleadingNames } from '../../node/output/misleading-names';
import type { CommandContext } from './define-command';
import { inputPaths, runEach, type Runner } from './each-input';
import type { ExitCode } from './exit-codes';
import {
  collect,
  inputOptions,
  loadOptions,
  parseCount,
  runSettings,
  under,
  valueOptions,
  type InputFlags,
  type LoadFlags,
} from './options';
import { conversionSummary } from './summary';

export type ConversionFlags = LoadFlags & InputFlags & NameFlags & { maxRejects?: number };

const outputOptions = (): Option[] => [
  new Option('-o, --output <file>', 'write here, not to standard output; CODE=FILE for each of several outputs')
    .argParser(collect)
    .conflicts(['outDir', 'name']),
  new Option('--out-dir <dir>', 'write into this folder, which is made if it is missing'),
  new Option('--name <pattern>', 'name files with {file}, {stem}, {date}, {output}, {part} and parameters'),
  new Option('--rejects <file>', 'set bad records aside in this file, and go on'),
  new Option('--max-rejects <n>', 'fail if more records than this are rejected').argParser(parseCount),
  new Option('--report <file>', 'write a receipt in JSON: digests, counts, amounts and controls'),
];

export const conversionOptions = (): Option[] => [
  ...under('Output', outputOptions()),
  ...valueOptions(),
  ...inputOptions(),
  ...loadOptions(),
];

/** Converts every operand after the first. */
export function convertInputs(
  context: CommandContext<ConversionFlags>,
  template: Template,
  runner?: Runner,
): Promise<ExitCode> {
  const { flags, operands, messages } = context;
  messages.diagnostics(template.warnings);
  if (flags.strict) refuseWarnings(template.warnings, 'template');
  const settings = { ...runSettings(flags), receipt: flags.report !== undefined };
  const inputs = inputPaths(operands.slice(1));
  const paths = inputs.map((input) => ({
    ...runPaths(template.contents.plan, input, flags, settings.now),
    inputs: flags.input,
  }));
  const doubts = misleadingNames(template.contents.plan, paths[0]!.outputs!);
  messages.diagnostics(doubts);
  if (flags.strict) refuseWarnings(doubts, 'template');
  const endpoints = fileEndpointsOfEach(template, paths);
  return runEach(context, { template, inputs, endpoints, settings, runner, summarise: conversionSummary });
}
