import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Diagnostic } from '../../../base/diagnostics/diagnostic';
import { FlatwrightError } from '../../../base/diagnostics/errors';
import { visible } from '../../../base/diagnostics/render';
import { resolveNow } from '../../../node/check-options';
import { ifPossible, wrongCall } from '../../../node/failures';
import { FileClaims } from '../../../node/output/file-claims';
import { addCase } from '../../../tools/test/add-case';
import { findCases, titleOf, type StoredCase } from '../../../tools/test/find-cases';
import { toJunit } from '../../../tools/test/junit';
import { openTested } from '../../../tools/test/produce';
import { describeCoverage, renderGaps, renderReasons } from '../../../tools/test/render-results';
import type { CasesOptions, CaseResult, CasesReport } from '../../../tools/test/results';
import { CaseRunner } from '../../../tools/test/run-cases';
import { saveFiles } from '../../../tools/test/save-files';
import { nextChange, stampsOf } from '../../../tools/test/watch';
import { defineCommand, type CommandContext } from '../define-command';
import { EXIT, type ExitCode } from '../exit-codes';
import type { Messages } from '../messages';
import {
  furtherInputOption,
  loadOptions,
  loadSettings,
  strictOption,
  valueOptions,
  type LoadFlags,
  type ValueFlags,
} from '../options';
import { counted } from '../summary';
import { paletteFor, print } from '../terminal';

interface TestFlags extends LoadFlags, ValueFlags {
  input?: Record<string, string>;
  strict?: boolean;
  update?: boolean;
  watch?: boolean;
  filter?: string;
  junit?: string;
  coverage?: boolean;
  minCoverage?: number;
  add?: string;
  name?: string;
  expectError?: boolean;
  withRejects?: boolean;
}

const ADDING = {
  name: '--name',
  expectError: '--expect-error',
  withRejects: '--with-rejects',
  param: '--param',
  now: '--now',
  zone: '--zone',
};

// What `test` says.

const LABELS: Record<CaseResult['status'], string> = { passed: 'ok     ', failed: 'FAILED ', updated: 'updated' };

class TestReport {
  /** A template's mistakes fail each of its cases, and are shown for the first. */
  private readonly shown = new WeakSet<Diagnostic[]>();

  constructor(private readonly messages: Messages) {}

  showCase(result: CaseResult): void {
    const { json, quiet } = this.messages.flags;
    const { status, diagnostics } = result;
    if (quiet && status !== 'failed') return;
    if (json) return this.messages.data({ type: 'case', ...result });
    const palette = paletteFor(2);
    const paint = status === 'passed' ? palette?.dim : status === 'failed' ? palette?.red : palette?.yellow;
    // Advice to update is stale once that is done.
    const reasons = status === 'updated' ? diagnostics.map((each) => ({ ...each, hint: undefined })) : diagnostics;
    const lines = this.shown.has(diagnostics) ? [] : renderReasons(reasons, palette);
    this.shown.add(diagnostics);
    this.lines(`${paint?.(LABELS[status]) ?? LABELS[status]} ${visible(titleOf(result))}`, lines);
  }

  showEnd({ passed, cases, coverage }: CasesReport, minCoverage = 0): void {
    const { json, quiet, verbose } = this.messages.flags;
    for (const each of coverage.filter(({ percent }) => !quiet || percent < minCoverage)) {
      if (json) this.messages.data({ type: 'coverage', ...each });
      else this.lines(describeCoverage(each, minCoverage), renderGaps(each.gaps, verbose));
    }
    const count = (status: CaseResult['status']): number => cases.filter((each) => each.status === status).length;
    const counts = { passed: count('passed'), failed: count('failed'), updated: count('updated') };
    const parts = Object.entries(counts).flatMap(([status, number]) => (number > 0 ? `${number} ${status}` : []));
    const low = coverage.filter(({ percent }) => percent < minCoverage).length;
    const shortfall = low > 0 ? `; ${counted(low, 'template')} below ${minCoverage}% coverage` : '';
    this.messages.result(`${counted(cases.length, 'case')}: ${parts.join(', ')}${shortfall}`, {
      passed,
      cases: counts,
    });
    const differs = cases.some(
      ({ status, diagnostics }) =>
        status === 'failed' &&
        diagnostics.some(({ code }) => /-differs?$|-record$/.test(code) && code !== 'unknown-record'),
    );
    if (differs && !json && !quiet) print(2, 'If the new output is right, accept it with --update.\n');
  }

  private lines(heading: string, details: string[]): void {
    print(2, [heading, ...details.map((line) => `  ${line}`), ''].join('\n'));
  }
}

function parsePercent(text: string): number {
  if (/^\d{1,3}(\.\d+)?%?$/.test(text) && parseFloat(text) <= 100) return parseFloat(text);
  throw new InvalidArgumentError('It must be a number from 0 to 100.');
}

async function add({ operands, flags, messages, signal }: CommandContext<TestFlags>): Promise<ExitCode> {
  if (operands.length !== 1)
    throw wrongCall('wrong-call', '--add needs one template', 'write flatwright test TEMPLATE --add FILE');
  const template = openTested(operands[0]!, loadSettings(flags));
  messages.diagnostics(template.warnings);
  const added = await addCase(template, {
    ...flags,
    input: flags.add!,
    inputs: flags.input,
    params: flags.param,
    now: resolveNow(flags.now),
    signal,
  });
  messages.result(`added ${added.folder}: ${added.files.join(', ')}; check that it expects what is right`, added);
  return EXIT.done;
}

function optionsOf({ flags, signal }: CommandContext<TestFlags>): CasesOptions {
  const { update, filter, coverage, minCoverage, strict } = flags;
  return { ...loadSettings(flags), update, filter, coverage, minCoverage, strict, signal };
}

/** `used` gets the layout and lookup files of the templates, and the files that their mistakes are in. */
async function runOnce(context: CommandContext<TestFlags>, used = new Set<string>()): Promise<ExitCode> {
  const { operands, flags, messages, signal } = context;
  const shown = new TestReport(messages);
  const options: CasesOptions = { ...optionsOf(context), onCase: (result) => shown.showCase(result) };
  const [runner, cases] = [new CaseRunner(options), findCases(operands, options)];
  const report = await runner.runAll(cases);
  const templates = [...runner.templates.values()];
  for (const each of templates) {
    const files =
      each instanceof FlatwrightError
        ? each.diagnostics.flatMap(({ place }) => place?.file ?? [])
        : each.contents.used.keys();
    for (const file of files) used.add(file);
  }
  shown.showEnd(report, flags.minCoverage);
  if (flags.junit !== undefined) {
    const claims = new FileClaims();
    for (const file of stampsOf(cases, used).keys()) claims.read(file, 'a file under test');
    claims.write(flags.junit, 'the JUnit report');
    await saveFiles(new Map([[flags.junit, toJunit(report, flags.minCoverage)]]), signal);
  }
  if (templates.some((each) => each instanceof FlatwrightError)) return EXIT.call;
  return report.passed ? EXIT.done : EXIT.data;
}

async function watch(context: CommandContext<TestFlags>): Promise<never> {
  const { operands, messages, signal } = context;
  const used = new Set<string>();
  const cases = (): StoredCase[] => ifPossible(() => findCases(operands, optionsOf(context))) ?? [];
  const look = (): Map<string, string> => stampsOf(cases(), used);
  for (;;) {
    // Taken before the run, so that a file saved during it starts another.
    const before = look();
    await runOnce(context, used).catch((error: unknown) => messages.failure(error));
    const known = new Map([...look(), ...before]);
    messages.result('Watching for changes; Ctrl-C ends it.', { watching: true });
    await nextChange(known, look, signal);
  }
}

function test(context: CommandContext<TestFlags>): Promise<ExitCode> {
  const { flags } = context;
  if (flags.add !== undefined) return add(context);
  const stray = Object.entries(ADDING).find(([key]) => flags[key as keyof TestFlags] !== undefined);
  if (stray)
    throw wrongCall('wrong-call', `${stray[1]} goes with --add`, 'a stored case has its settings in its case.json');
  return flags.watch ? watch(context) : runOnce(context);
}

export function testCommand(): Command {
  return defineCommand<TestFlags>({
    name: 'test',
    summary: 'run the test cases of templates, or add one',
    description: 'Runs the cases that lie beside templates: acme.xml has acme.cases/NAME/ with input.* and expected.*.',
    operands: { '[path...]': 'templates, .cases folders, single cases, or folders to search (default: this folder)' },
    options: [
      new Option('-u, --update', 'accept what the templates give now as expected').conflicts('watch'),
      new Option('-w, --watch', 'run again whenever a template, layout, lookup or case changes'),
      new Option('-f, --filter <text>', 'run only the cases whose TEMPLATE/NAME holds this text'),
      new Option('--junit <file>', 'write the results as JUnit XML'),
      new Option('--coverage', 'list the sections, conditions, branches and lookup entries that no case reaches'),
      new Option('--min-coverage <percent>', 'fail if the cases reach less of a template').argParser(parsePercent),
      strictOption().conflicts('add'),
      new Option('--add <file>', 'make a case of this input').conflicts([
        'update',
        'watch',
        'filter',
        'junit',
        'coverage',
        'minCoverage',
      ]),
      new Option('--name <name>', "the new case's name (default: the input's)"),
      new Option('--expect-error', 'the new case is one that the template must refuse'),
      new Option('--with-rejects', 'the new case sets bad records aside, and expects those too').conflicts(
        'expectError',
      ),
      ...valueOptions(),
      furtherInputOption(),
      ...loadOptions(),
    ],
    examples: [
      'test',
      'test acme.xml --add orders.txt --param RunDate=2026-01-31',
      'test acme.xml --update',
      'test templates --min-coverage 90 --junit results.xml',
    ],
    run: test,
  });
}
