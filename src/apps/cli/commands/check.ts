import { Option, type Command } from 'commander';
import { wrongCall, refuseWarnings } from '../../../node/failures';
import { fileInput } from '../../../node/input/file-input';
import { openTemplate } from '../../../node/load/open-template';
import { nowhere } from '../../../node/output/destination';
import type { Report } from '../../../node/report';
import type { Endpoints } from '../../../node/run';
import { findLosses } from '../../../tools/losses';
import { defineCommand, type CommandContext } from '../define-command';
import { inputPaths, runEach } from '../each-input';
import { EXIT, type ExitCode } from '../exit-codes';
import {
  inputOptions,
  loadOptions,
  loadSettings,
  parsePositiveCount,
  runSettings,
  valueOptions,
  type InputFlags,
  type LoadFlags,
  type ValueFlags,
} from '../options';
import { counted } from '../summary';

type CheckFlags = LoadFlags & ValueFlags & InputFlags & { maxFaults: number };

function summarise({ files, records, controls }: Report): string {
  const verified = controls.reduce((sum, control) => sum + control.verified, 0);
  const ofControls = verified > 0 ? `, ${counted(verified, 'control')} verified` : '';
  return `${files.input.name}: valid: ${counted(records.read, 'record')} read${ofControls}`;
}

function check(context: CommandContext<CheckFlags>): ExitCode | Promise<ExitCode> {
  const { operands, flags, messages } = context;
  const template = openTemplate(operands[0]!, loadSettings(flags));
  const { name, kind, diagnostics, plan } = template.contents;
  const settings = { ...runSettings(flags), maxFaults: flags.maxFaults };
  const losses = findLosses(plan);
  messages.diagnostics([...diagnostics, ...losses]);
  if (flags.strict) refuseWarnings([...diagnostics, ...losses], 'template');
  if (operands.length > 1) {
    const inputs = inputPaths(operands.slice(1));
    const endpoints = inputs.map((path): Endpoints => ({ input: () => fileInput(path), output: nowhere }));
    return runEach(context, { template, inputs, endpoints, settings, summarise });
  }
  if ((flags.sha256 ?? flags.expectSize ?? flags.expectRecords) !== undefined) {
    throw wrongCall('missing-input', 'there is no input to verify', 'name a file, or pass - for standard input');
  }
  const warnings = template.warnings.length + losses.filter(({ severity }) => severity === 'warning').length;
  const remark = warnings > 0 ? `, with ${counted(warnings, 'warning')}` : '';
  messages.result(`${name}: the ${kind} is valid${remark}`, { name, kind, warnings });
  return EXIT.done;
}

export function checkCommand(): Command {
  return defineCommand<CheckFlags>({
    name: 'check',
    summary: 'find the mistakes in a template or layout, and the faults in files',
    description: "Reports a template's mistakes and possible losses. With inputs, verifies them and writes nothing.",
    operands: {
      '<template>': 'a template or a layout: a path, or a name on the search path',
      '[input...]': 'the files to verify; - is standard input',
    },
    options: [
      new Option('--max-faults <n>', 'stop a file after this many faults').argParser(parsePositiveCount).default(100),
      ...valueOptions(),
      ...inputOptions(),
      ...loadOptions(),
    ],
    examples: ['check acme.xml', 'check nacha payroll.ach', 'check acme.xml orders.txt --expect-records 1200'],
    run: check,
  });
}
