import type { SingleBar } from 'cli-progress';
import { visible } from '../../base/diagnostics/render';
import type { Progress } from '../../node/options';
import { isTerminal } from './terminal';

/** A run that is over by then shows no bar. */
const DELAY_MILLISECONDS = 400;
const STEPS = 1000;

function startBar(measurable: boolean): SingleBar {
  const { SingleBar, Presets } = require('cli-progress') as typeof import('cli-progress');
  const format = measurable ? '{bar} {percentage}%  {eta_formatted} left  {state}' : '{state}';
  const bar = new SingleBar({ format, barsize: 24, clearOnComplete: true, linewrap: true }, Presets.shades_classic);
  bar.start(STEPS, 0, { state: '' });
  return bar;
}

/** Runs `work` with a bar on standard error, if that is a terminal, and takes the bar away afterwards. */
export async function withProgressBar<Result>(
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
