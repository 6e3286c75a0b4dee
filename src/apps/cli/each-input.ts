import { wrongCall } from '../../node/failures';
import { statInput } from '../../node/input/file-input';
import type { Template } from '../../node/load/template';
import type { Report } from '../../node/report';
import { run, type Endpoints, type RunSettings } from '../../node/run';
import type { CommandContext } from './define-command';
import { EXIT, worse, type ExitCode } from './exit-codes';
import { withProgressBar } from './progress-bar';
import { showReport } from './summary';
import { isTerminal } from './terminal';

/** The inputs of a call, all of which must exist before any is read. With none, it is standard input. */
export function inputPaths(operands: string[]): string[] {
  if (operands.length === 0 && isTerminal(0)) {
    throw wrongCall('missing-input', 'no input is given', 'name a file, pipe one in, or pass - to type it');
  }
  if (operands.filter((path) => path === '-').length > 1) {
    throw wrongCall('wrong-call', 'standard input can be read only once');
  }
  for (const path of operands) if (path !== '-') statInput(path);
  return operands.length > 0 ? operands : ['-'];
}

/** As `run`; `input` is the operand that it reads. */
export type Runner = (
  template: Template,
  endpoints: Endpoints,
  settings: RunSettings,
  input: string,
) => Promise<Report>;

export interface Batch {
  template: Template;
  inputs: string[];
  /** One for each input. */
  endpoints: Endpoints[];
  settings: RunSettings;
  runner?: Runner;
  summarise(report: Report): string;
}

/** Runs each input on its own, and gives the worst exit code. */
export async function runEach({ messages, signal }: CommandContext<unknown>, batch: Batch): Promise<ExitCode> {
  let exitCode: ExitCode = EXIT.done;
  for (const [index, input] of batch.inputs.entries()) {
    const start = (onProgress?: RunSettings['onProgress']): Promise<Report> =>
      (batch.runner ?? run)(batch.template, batch.endpoints[index]!, { ...batch.settings, signal, onProgress }, input);
    try {
      const report = await (messages.flags.quiet || messages.flags.json ? start() : withProgressBar(input, start));
      showReport(messages, report, batch.summarise(report));
      if (report.records.rejected > 0) exitCode = worse(exitCode, EXIT.rejects);
    } catch (error) {
      const failed = messages.failure(error);
      if (batch.inputs.length > 1) messages.result(`${input}: failed`, { input, failed: true, exitCode: failed });
      exitCode = worse(exitCode, failed);
    }
  }
  return exitCode;
}
