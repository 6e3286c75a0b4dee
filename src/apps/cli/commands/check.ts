import { Option, type Command } from 'commander';
import type { Diagnostic } from '../../../base/diagnostics/diagnostic';
import { TemplateError } from '../../../base/diagnostics/errors';
import type { Plan } from '../../../engine/plan/plan-types';
import { checksOf } from '../../../tools/losses/occurrences';
import { wrongCall, refuseWarnings } from '../../../node/failures';
import { fileInput } from '../../../node/input/file-input';
import { openTemplate } from '../../../node/load/open-template';
import type { Template } from '../../../node/load/template';
import { nowhere } from '../../../node/output/destination';
import type { Report } from '../../../node/report';
import type { Endpoints } from '../../../node/run';
import { findLosses } from '../../../tools/losses';
import { defineCommand, type CommandContext } from '../define-command';
import { inputPaths, runEach } from '../each-input';
import { EXIT, worse, type ExitCode } from '../exit-codes';
import { layoutOf, sampleOfData } from '../known-layouts';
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

/** Files of data with no layout named: each is checked against the one that it is in. */
async function checkRecognised(context: CommandContext<CheckFlags>, failure: unknown): Promise<ExitCode> {
  const { operands, flags, messages } = context;
  const layouts: string[] = [];
  for (const path of operands) {
    const sample = failure instanceof TemplateError ? await sampleOfData(path, flags) : undefined;
    const layout = sample && (await layoutOf(sample, flags));
    if (!sample || (!layout && /\.xml$/i.test(path))) throw failure;
    const hint = `name its template first, or draft one: flatwright init ${path}`;
    if (!layout) throw wrongCall('missing-template', `${path} is no template, and is in no known layout`, hint);
    layouts.push(layout);
  }
  let code: ExitCode = EXIT.done;
  for (const [index, layout] of layouts.entries()) {
    const message = `${operands[index]} looks like the layout ${layout}, and is checked as that`;
    messages.diagnostics([{ severity: 'note', code: 'layout-recognised', message }]);
    const own = { ...context, operands: [layout, operands[index]!] };
    code = worse(code, await checkWith(own, openTemplate(layout, loadSettings(flags))));
  }
  return code;
}

function check(context: CommandContext<CheckFlags>): ExitCode | Promise<ExitCode> {
  let template: Template;
  try {
    template = openTemplate(context.operands[0]!, loadSettings(context.flags));
  } catch (error) {
    return checkRecognised(context, error);
  }
  return checkWith(context, template);
}

function checkWith(context: CommandContext<CheckFlags>, template: Template): ExitCode | Promise<ExitCode> {
  const { operands, flags, messages } = context;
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
      '<template>': 'a template or a layout: a path, or a name on the search path; or a file in a known layout',
      '[input...]': 'the files to verify; - is standard input',
    },
    options: [
      new Option('--max-faults <n>', 'stop a file after this many faults').argParser(parsePositiveCount).default(100),
      ...valueOptions(),
      ...inputOptions(),
      ...loadOptions(),
    ],
    examples: [
      'check acme.xml',
      'check nacha payroll.ach',
      'check payroll.ach',
      'check acme.xml orders.txt --expect-records 1200',
    ],
    run: check,
  });
}
