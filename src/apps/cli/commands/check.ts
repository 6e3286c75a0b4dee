import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { Option, type Command } from 'commander';
import type { Diagnostic } from '../../../base/diagnostics/diagnostic';
import type { Plan } from '../../../engine/plan/plan-types';
import { checksOf } from '../../../tools/losses/occurrences';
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
import { knownKind } from '../../../formats/read/diagnosis/foreign';

type CheckFlags = LoadFlags & ValueFlags & InputFlags & { maxFaults: number };

function verdict({ reading, input }: Plan, { files, records, controls, warnings }: Report): string {
  const total = (diagnostics: Diagnostic[]): number => diagnostics.reduce((sum, { count = 1 }) => sum + count, 0);
  const broken = total(warnings.filter(({ code }) => code === 'rule-broken'));
  const remark = warnings.length > 0 ? `, with ${counted(total(warnings), 'warning')}` : '';
  const state =
    broken > 0 ? `readable, but a rule is broken ${broken === 1 ? 'once' : `${broken} times`}` : `valid${remark}`;
  const verified = controls.reduce((sum, control) => sum + control.verified, 0);
  const rules = checksOf(reading).filter(({ kind }) => kind === 'assert').length;
  const done = [
    `${counted(records.read, 'record')} read`,
    ...(verified > 0 ? [`${counted(verified, 'control')} verified`] : []),
    ...(rules > 0 ? [`${counted(rules, 'rule')} applied`] : []),
  ];
  const { unverified } = input.model;
  return `${files.input.name}: ${state}: ${done.join(', ')}${unverified ? `; not verified: ${unverified}` : ''}`;
}

const SNIFFED_LENGTH = 4096;

/** A file of data that is given in place of the template is told which layout describes it. */
function refuseDataFile(path: string): void {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return;
  const [file, head] = [openSync(path, 'r'), Buffer.alloc(SNIFFED_LENGTH)];
  const kind = knownKind(head.toString('utf8', 0, readSync(file, head)));
  closeSync(file);
  const layout = /the layout (\w+)/.exec(kind ?? '')?.[1];
  if (layout)
    throw wrongCall(
      'missing-input',
      `${path} is no template: it looks like ${kind}`,
      `run "flatwright check ${layout} ${path}"`,
    );
}

function check(context: CommandContext<CheckFlags>): ExitCode | Promise<ExitCode> {
  const { operands, flags, messages } = context;
  refuseDataFile(operands[0]!);
  const template = openTemplate(operands[0]!, loadSettings(flags));
  const { name, kind, diagnostics, plan } = template.contents;
  const settings = { ...runSettings(flags), maxFaults: flags.maxFaults };
  const losses = findLosses(plan);
  messages.diagnostics([...diagnostics, ...losses]);
  if (flags.strict) refuseWarnings([...diagnostics, ...losses], 'template');
  if (operands.length > 1) {
    const inputs = inputPaths(operands.slice(1));
    const endpoints = inputs.map((path): Endpoints => ({ input: () => fileInput(path), output: nowhere }));
    const summarise = (report: Report): string => verdict(plan, report);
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
