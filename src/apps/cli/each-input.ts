import { readdirSync } from 'node:fs';
import type { SingleBar } from 'cli-progress';
import { visible } from '../../base/diagnostics/render';
import { ifPossible, wrongCall } from '../../node/failures';
import { statInput } from '../../node/input/file-input';
import type { Template } from '../../node/load/template';
import type { Progress } from '../../node/options';
import type { Report } from '../../node/report';
import { run, type Endpoints, type RunSettings } from '../../node/run';
import type { CommandContext } from './define-command';
import { EXIT, worse, type ExitCode } from './exit-codes';
import { showReport } from './summary';
import { isTerminal } from './terminal';
import type { HeldCounters } from '../server/shared/counters';

/** A run that is over by then shows no bar. */
const DELAY_MILLISECONDS = 400;
const STEPS = 1000;

/** For a command that runs its input several times. */
export function requireRegularFile(path: string): void {
  if (path !== '-' && statInput(path).isFile()) return;
  throw wrongCall(
    'wrong-call',
    `${path === '-' ? 'standard input' : path} can be read only once`,
    'save it in a file, and name that',
  );
}

function startBar(measurable: boolean): SingleBar {
  const { SingleBar, Presets } = require('cli-progress') as typeof import('cli-progress');
  const format = measurable ? '{bar} {percentage}%  {eta_formatted} left  {state}' : '{state}';
  const bar = new SingleBar({ format, barsize: 24, clearOnComplete: true, linewrap: true }, Presets.shades_classic);
  bar.start(STEPS, 0, { state: '' });
  return bar;
}

/** Runs `work` with a bar on standard error, if that is a terminal, and takes the bar away afterwards. */
async function withProgressBar<Result>(
  name: string,
  work: (onProgress: ((progress: Progress) => void) | undefined) => Promise<Result>,
): Promise<Result> {
  if (!isTerminal(2) || process.env.TERM === 'dumb') return work(undefined);
  const started = Date.now();
  let bar: SingleBar | undefined;
  try {
    return await work(({ pass, passes, records, bytes, totalBytes }) => {
      if (Date.now() - started < DELAY_MILLISECONDS) return;
      bar ??= startBar(Boolean(totalBytes));
      const share = totalBytes ? (pass - 1 + bytes / totalBytes) / passes : 0;
      const state = `${records} records${passes > 1 ? `, pass ${pass} of ${passes}` : ''}  ${visible(name)}`;
      bar.update(Math.min(STEPS, Math.round(share * STEPS)), { state });
    });
  } finally {
    bar?.stop();
  }
}

/** The shells of Windows leave `*` and `?` to the program. They count in a file's name, not in its folder's. */
function expandWildcards(path: string): string[] {
  const [, folder = '', name = ''] = /^(.*[/\\:])?(.*)$/s.exec(path)!;
  if (process.platform !== 'win32' || !/[*?]/.test(name)) return [path];
  const source = name
    .replace(/[.+^${}()|[\]]/g, '\\$&')
    .replace(/\*+/g, '.*')
    .replaceAll('?', '.');
  const pattern = new RegExp(`^(?!\\.)${source}$`, 'isu');
  const entries = ifPossible(() => readdirSync(folder || '.', { withFileTypes: true })) ?? [];
  const found = entries.filter((entry) => !entry.isDirectory() && pattern.test(entry.name));
  return found.length > 0 ? found.map((entry) => folder + entry.name).sort() : [path];
}

/** The inputs of a call, all of which must exist before any is read. With none, it is standard input. */
export function inputPaths(operands: string[]): string[] {
  if (operands.length === 0 && isTerminal(0)) {
    throw wrongCall('missing-input', 'no input is given', 'name a file, pipe one in, or pass - to type it');
  }
  if (operands.filter((path) => path === '-').length > 1) {
    throw wrongCall('wrong-call', 'standard input can be read only once');
  }
  const paths = operands.flatMap(expandWildcards);
  for (const path of paths) if (path !== '-') statInput(path);
  return paths.length > 0 ? paths : ['-'];
}

/** As `run`; `input` is the operand that it reads. */
export type Runner = (
  template: Template,
  endpoints: Endpoints,
  settings: RunSettings,
  input: string,
  counters?: HeldCounters,
) => Promise<Report>;

export interface InputsRun {
  template: Template;
  inputs: string[];
  /** One for each input. */
  endpoints: Endpoints[];
  settings: RunSettings;
  runner?: Runner;
  summarise(report: Report): string;
}

/** Runs each input on its own, and gives the worst exit code. */
export async function runEach({ messages, signal }: CommandContext<unknown>, batch: InputsRun): Promise<ExitCode> {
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
