// Standard streams by descriptor: `process.stderr` would load Node's streams into every start.
import { fstatSync, writeSync } from 'node:fs';
import type { Palette } from '../../base/diagnostics/render';
import { errorCode, ifPossible } from '../../node/failures';

export function isTerminal(descriptor: number): boolean {
  if (!ifPossible(() => fstatSync(descriptor).isCharacterDevice())) return false;
  return (require('node:tty') as typeof import('node:tty')).isatty(descriptor);
}

/** Colours for a terminal, unless NO_COLOR is set; FORCE_COLOR gives them anywhere. */
export function paletteFor(descriptor: number): Palette | undefined {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const wanted = FORCE_COLOR ? FORCE_COLOR !== '0' : TERM !== 'dumb' && isTerminal(descriptor);
  return wanted && !NO_COLOR ? (require('picocolors') as typeof import('picocolors')).createColors(true) : undefined;
}

/** For messages. If nobody can read them any more, the exit code still tells. */
export function print(descriptor: 1 | 2, text: string): void {
  if (process.platform === 'win32') return void (descriptor === 1 ? process.stdout : process.stderr).write(text);
  for (let rest = Buffer.from(text); rest.length > 0;) {
    try {
      rest = rest.subarray(writeSync(descriptor, rest));
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') return;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}
